import { unspent, type Brief } from '@modeshare/bike-lanes';
import {
  LaneReview,
  type EvaluateStudy,
  type FrontierPoint,
  type Phase,
  type PlanLimits,
  type PlanOutline,
  type PlanStudy,
} from '@modeshare/contracts';
import { assertInput } from '@modeshare/diagnostics';
import { modelCity } from '../city.js';
import type { StudyContext, StudyResult } from '../study.js';
import { budgetOf, chooseFrontier, limitsOf, settingOf } from './choose.js';
import { effectsOf, groupZones, lanesIn, resultOf } from './effects.js';
import { testPlan } from './robustness.js';

const PHASES = 3;

export async function plan(context: StudyContext, study: PlanStudy): Promise<StudyResult> {
  const { step, read, write, equilibrium, optimiser } = context;
  const { review = LaneReview.create() } = study;
  const grid = limitsOf(study);
  const [limits] = grid;
  const city = await modelCity(context);
  const setting = await settingOf(context, study, city, await groupZones(context, city, review));
  // A slip in a street's name or in the other plan is reported before the search, not after it.
  if (context.study.inputs['compare']) await lanesIn(context, city.model, 'compare');
  if (review.streets.length > 0) await step(equilibrium.checkStreets, { model: city.model, names: review.streets });
  const { frontier, program, notices } = await chooseFrontier(context, study, setting, grid);
  const chosen = frontier[0].plan;
  assertInput(
    chosen,
    'No plan was found that has the streets that must have a lane and keeps the limits. Raise the budget or the cap, or require fewer.',
  );
  const brief = await read<Brief>(setting.brief);
  context.notify([...notices, ...unspent(brief, chosen.cost, limits)]);

  const phaseIn = async (): Promise<Phase[] | undefined> => {
    if (study.phases === 1 || chosen.lanes.length === 0) return undefined;
    const request = {
      setting,
      limits,
      plan: await write(chosen),
      phases: study.phases || PHASES,
      seed: context.study.seed,
    };
    return read<Phase[]>((await step(optimiser.phasePlan, request)).phases);
  };
  const lanes = await write(chosen.lanes);
  const [effects, phases] = await Promise.all([effectsOf(context, setting, lanes, review), phaseIn()]);
  effects.report.candidates = brief.pieces.map(({ name, streets }) => ({ name, streets }));
  effects.report.required = brief.required;
  const tests = await testPlan(context, {
    city,
    lanes,
    review,
    effects,
    replanning: { setting, limits, effort: study.effort },
  });
  const certified = { ...certify(study, frontier[0], chosen), hasProjects: brief.hasProjects || undefined };
  return { ...(await resultOf(context, city, effects, { frontier, phases, program, ...tests }, certified)), setting };
}

export async function evaluate(
  context: StudyContext,
  { review = LaneReview.create(), dispersion }: EvaluateStudy,
): Promise<StudyResult> {
  const city = await modelCity(context);
  const [lanes, grouping] = await Promise.all([
    lanesIn(context, city.model, 'lanes'),
    groupZones(context, city, review),
  ]);
  assertInput(
    !(dispersion > 0 && (review.robustness || review.draws > 0)),
    'The checks are of the usual route choice, and one of them is the logit. Leave out --dispersion.',
  );
  const setting = { model: city.model, brief: '', grouping };
  const effects = await effectsOf(context, setting, lanes, review, dispersion);
  const result = await resultOf(context, city, effects, await testPlan(context, { city, lanes, review, effects }));
  return dispersion > 0 ? result : { ...result, setting };
}

function certify(
  study: PlanStudy,
  { maxDelay, upperBound }: FrontierPoint,
  { cyclists, newCyclists, cost }: PlanOutline,
): PlanLimits {
  return {
    ...budgetOf(study, study.budgets[0]),
    ...(study.currency && { currency: study.currency, cost }),
    maxDelay,
    maxTotalDelay: study.maxTotalDelay,
    minGroupShare: study.minGroupShare || undefined,
    upperBound,
    certifiedGap: cyclists > 0 ? upperBound / cyclists - 1 : 0,
    certifiedGapOnGain: newCyclists > 0 ? (upperBound - cyclists) / newCyclists : undefined,
  };
}
