import { planForReport, unspentBudget, type Plan } from '@modeshare/bike-lanes';
import { editedStreets } from '@modeshare/city';
import type { FrontierPoint, Phase, PlanLimits } from '@modeshare/contracts';
import { assertInput, noEffect, warning } from '@modeshare/diagnostics';
import { baseCity, presetOf, validateCity, type ModelledCity } from '../city.js';
import type { Context, StudyResult } from '../study.js';
import { budgetOf, chooseFrontier, limitsOf, listCandidates, type Problem } from './choose.js';
import { effectsOf, groupZones, lanesIn, resultOf } from './effects.js';
import { testPlan } from './robustness.js';

const BY_PAPERS_MODEL = warning(
  'planned-on-paper-model',
  "A plan is chosen and judged by the paper's model, which has no capacities or junctions, and in which other traffic cannot " +
    'reroute. For delays that allow for those, give its plan.geojson to `modeshare evaluate`.',
);

/** What any lanes are judged by in a run of plan. */
export async function buildDesignProblem(context: Context<'plan'>): Promise<{ city: ModelledCity; problem: Problem }> {
  const city = await baseCity(context, 'paper');
  const [grouping, candidates] = await Promise.all([groupZones(context, city), listCandidates(context, city.model)]);
  return { city, problem: { model: city.model, candidates, grouping } };
}

export async function plan(context: Context<'plan'>): Promise<StudyResult> {
  const { inputs, settings, store, equilibrium, optimiser } = context;
  const grid = limitsOf(context);
  const [limits] = grid;
  const { city, problem } = await buildDesignProblem(context);
  if (settings.model === 'full')
    context.notify([
      settings.method === 'paper' ? noEffect('model', "--method paper implies the paper's model") : BY_PAPERS_MODEL,
    ]);
  // A slip in a street's name or in the other plan is reported before the search, not after it.
  if (inputs.compare) await lanesIn(context, city.model, inputs.compare);
  if (settings.street.length > 0) await equilibrium.checkStreets({ model: city.model, names: settings.street });
  const { chosen, frontier, program, notices } = await chooseFrontier(context, problem, grid);
  assertInput(
    chosen,
    'No plan was found that has the streets that must have a lane and keeps the limits. Raise the budget or the cap, or require fewer.',
  );
  const candidates = await store.read(problem.candidates);
  context.notify([...notices, ...unspentBudget(candidates, chosen.cost, limits)]);

  const phaseIn = async (): Promise<Phase[] | undefined> => {
    const { phases, seed } = settings;
    if (phases === 1 || chosen.scheme.length === 0) return undefined;
    const request = { ...problem, limits, plan: await store.write(chosen), phases, seed };
    return (await store.read(await optimiser.phasePlan(request))).map(planForReport);
  };
  const scheme = await store.write(chosen.scheme);
  const [effects, phases] = await Promise.all([effectsOf(context, { ...problem, scheme }), phaseIn()]);
  effects.report.candidates = candidates.units.map(({ name, scheme }) => ({ name, streets: editedStreets(scheme) }));
  effects.report.required = editedStreets(candidates.required);
  const tests = await testPlan(context, {
    city,
    scheme,
    effects,
    search: { ...problem, limits, effort: settings.effort },
  });
  const certified = { ...certify(context, frontier[0], chosen), hasProjects: candidates.hasProjects || undefined };
  return resultOf(
    context,
    { ...city, ...(await validateCity(context, city)) },
    effects,
    { frontier, phases, program, ...tests },
    certified,
  );
}

export async function evaluate(context: Context<'evaluate'>): Promise<StudyResult> {
  const preset = presetOf(context);
  const city = await baseCity(context, preset);
  const { model } = city;
  const [scheme, grouping] = await Promise.all([
    lanesIn(context, model, context.inputs.lanes),
    groupZones(context, city),
  ]);
  // Side by side, so that a second worker has loaded the model when the corridors are weighed.
  const [effects, validated] = await Promise.all([
    effectsOf(context, { model, scheme, grouping, dispersion: context.settings.dispersion }),
    validateCity(context, city),
  ]);
  return resultOf(
    context,
    { ...city, ...validated },
    effects,
    await testPlan(context, { city, scheme, effects, choosesRoutes: preset === 'full' }),
  );
}

function certify(
  context: Context<'plan'>,
  { maxDelay, upperBound }: FrontierPoint,
  { cyclists, newCyclists, cost }: Plan,
): PlanLimits {
  const {
    budget: { budgets, currency },
    maxTotalDelay,
    minGroupShare,
  } = context.settings;
  return {
    ...budgetOf(context, budgets[0]),
    ...(currency && { currency, cost }),
    maxDelay,
    maxTotalDelay,
    minGroupShare,
    upperBound,
    certifiedGap: cyclists > 0 ? upperBound / cyclists - 1 : 0,
    certifiedGapOnGain: newCyclists > 0 ? (upperBound - cyclists) / newCyclists : undefined,
  };
}
