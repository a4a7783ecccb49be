import { isOfCosts, isOfRoutes, unspentBudget, type Plan, type Preset } from '@modeshare/bike-lanes';
import { editedStreets } from '@modeshare/city';
import type { FrontierPoint, PlanLimits } from '@modeshare/contracts';
import { assertInput, noEffect } from '@modeshare/diagnostics';
import { baseCity, presetOf, validateCity } from '../city.js';
import type { Context, StudyResult } from '../study.js';
import { businessCase, overBudgetToday, readValuation, type Valuation } from './business-case.js';
import { budgetOf, chooseFrontier, limitsOf, listCandidates, type Problem } from './choose.js';
import { effectsOf, groupZones, lanesIn } from './effects.js';
import { resultOf } from './result.js';
import { testPlan } from './robustness.js';
import { withProgramme } from './routes.js';

export function presetOfPlan({ settings, notify }: Context<'plan'>): Preset {
  if (settings.method !== 'paper') return settings.model;
  if (settings.model === 'full') notify([noEffect('model', "--method paper implies the paper's model")]);
  return 'paper';
}

export async function plan(context: Context<'plan'>): Promise<StudyResult> {
  const { inputs, settings, store, equilibrium, optimiser } = context;
  const { seed, effort } = settings;
  const grid = limitsOf(context);
  const [limits] = grid;
  const preset = presetOfPlan(context);
  const hasOwnCosts = Object.keys(context.given.cost ?? {}).length > 0 || context.given.projects;
  const valuation = await readValuation(context, hasOwnCosts ? settings.budget.currency : undefined);
  const objective = objectiveOf(context, valuation);
  const city = await baseCity(context, preset);
  const { model } = city;
  const [{ candidates, sampleParts }, grouping] = await Promise.all([
    listCandidates(context, model),
    groupZones(context, city),
  ]);
  // A slip in a street's name or in the other plan is reported before the search, not after it.
  if (inputs.compare) await lanesIn(context, model, inputs.compare);
  if (settings.street.length > 0) await equilibrium.checkStreets({ model, names: settings.street });
  const problem = { model, candidates, grouping, objective };
  const sample = await context.fanOut([...Array(sampleParts).keys()], (part, branch) =>
    branch.optimiser.drawSample({ model, candidates, budget: limits.budget, seed, part }),
  );
  const { chosen, rivals, frontier, program, notices } = await chooseFrontier(context, problem, sample, grid);
  assertInput(
    chosen,
    'No plan was found that has the streets that must have a lane and keeps the limits. Raise the budget or the cap, or require fewer.',
  );
  const listed = await store.read(candidates);
  context.notify([...notices, ...unspentBudget(listed, chosen, limits)]);

  const [scheme, stored] = await Promise.all([store.write(chosen.scheme), store.write(chosen)]);
  const phased = optimiser
    .phasePlan({ ...problem, limits, plan: stored, phases: settings.phases, seed })
    .then((id) => store.read(id));
  const trial = { model, candidates, grouping, scheme };
  const [effects, programme, validated] = await Promise.all([
    effectsOf(context, { ...trial, prices: await store.write(listed.prices) }),
    phased,
    validateCity(context, city),
  ]);
  effects.report.candidates = listed.offered;
  effects.report.required = editedStreets(listed.required.scheme);
  const search = { ...problem, limits, sample, effort };
  const [{ replanned, ...tests }, appraised] = await Promise.all([
    testPlan(context, { city, scheme, effects, search, choosesRoutes: preset === 'full' }),
    businessCase(context, valuation, trial, effects, programme),
  ]);
  context.notify(overBudgetToday(appraised.figures, settings.budget));
  const phases =
    settings.phases > 1 && programme.phases.length > 0
      ? programme.phases.map((phase, k) => ({ ...phase, appraisal: appraised.phases.at(k) }))
      : undefined;
  return resultOf(
    context,
    { ...city, ...validated },
    await withProgramme(context, effects, programme, replanned.length > 0 ? replanned : rivals, appraised.routes),
    { ...valuation, ...appraised },
    { frontier, phases, program, ...tests },
    { ...certify(context, frontier[0], chosen, programme.cost), hasProjects: listed.hasProjects || undefined },
  );
}

export async function evaluate(context: Context<'evaluate'>): Promise<StudyResult> {
  const preset = presetOf(context);
  const { cost } = context.settings;
  const { costs } = cost
    ? { costs: { ownCost: cost.amount, publishedCost: 0, currency: cost.currency } }
    : await context.ingestion.readSchemeCosts({ source: context.inputs.lanes });
  const unusedRates = costs ? Object.keys(context.settings.assume).filter(isOfCosts) : [];
  context.notify(unusedRates.map((name) => noEffect(`assume.${name}`, "the scheme's cost is given")));
  const valuation = await readValuation(context, costs?.currency);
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
  effects.report.assumptions = effects.report.assumptions.filter(({ name }) => !isOfRoutes(name));
  if (costs) effects.impacts = { ...effects.impacts, publishedCost: costs.publishedCost, ownCost: costs.ownCost };
  const [{ replanned, ...tests }, appraised] = await Promise.all([
    testPlan(context, { city, scheme, effects, choosesRoutes: preset === 'full' }),
    businessCase(context, valuation, { model, scheme, dispersion: context.settings.dispersion }, effects),
  ]);
  return resultOf(context, { ...city, ...validated }, effects, { ...valuation, ...appraised }, tests);
}

function objectiveOf({ settings }: Context<'plan'>, { method, stored, fitsCosts }: Valuation): Problem['objective'] {
  if (settings.objective === 'cyclists') return undefined;
  assertInput(fitsCosts, `--objective net-benefit needs --values in ${settings.budget.currency}, as the costs are.`);
  assertInput(
    settings.method !== 'paper',
    "The paper's program plans for cyclists. Leave out --objective, or --method.",
  );
  return { method, values: stored };
}

function certify(
  context: Context<'plan'>,
  { maxDelay, maxDelayMinutes, upperBound }: FrontierPoint,
  { cyclists, newCyclists, cost: spent }: Plan,
  cost: number,
): PlanLimits {
  const {
    budget: { budgets, currency },
    maxTotalDelay,
    minGroupShare,
  } = context.settings;
  return {
    ...budgetOf(context, budgets[0]),
    ...(currency ? { currency } : { currency: '£', spentKm: spent / 1000 }),
    cost,
    objective: context.settings.objective,
    maxDelay,
    maxDelayMinutes,
    maxTotalDelay,
    minGroupShare,
    upperBound,
    certifiedGap: cyclists > 0 ? upperBound / cyclists - 1 : 0,
    certifiedGapOnGain: newCyclists > 0 ? (upperBound - cyclists) / newCyclists : undefined,
  };
}
