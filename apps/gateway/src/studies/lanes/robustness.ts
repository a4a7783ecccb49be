import { CHICAGO_INSTRUMENTS, keepsCaps, shareIn, summariseDraws, type Estimates } from '@modeshare/bike-lanes';
import {
  Variation,
  type AssumptionRow,
  type Check,
  type LaneReview,
  type Limits,
  type PlanCase,
  type PlanOutline,
  type PlanSetting,
} from '@modeshare/contracts';
import { assertInput } from '@modeshare/diagnostics';
import type { City } from '../city.js';
import type { StudyContext } from '../study.js';
import { outlineOf, type Effects } from './effects.js';

const [DRAWS, MOST_DRAWS] = [20, 1000];
const CONGESTION_SCALES = [0.5, 2, 4];
/** For each minute. */
const DISPERSION = 0.5;
/** A plan that is chosen only for comparison gets this share of the search. */
const REPLANNING_EFFORT = 0.5;

interface Tested {
  city: City;
  lanes: string;
  review: LaneReview;
  effects: Effects;
  /** For lanes that were chosen, and so can be chosen again. */
  replanning?: { setting: PlanSetting; limits: Limits; effort: number };
}

/** The lanes under draws of the parameters, and under other parameters and behaviour. Each is a job of its own. */
export async function testPlan(
  context: StudyContext,
  { city, lanes, review, effects, replanning }: Tested,
): Promise<Pick<PlanCase, 'robustness' | 'uncertainty'>> {
  const { seed } = context.study;
  const { assumptions } = effects.report;
  const draws = review.draws || (review.robustness ? DRAWS : 0);
  assertInput(draws !== 1 && draws <= MOST_DRAWS, `There may be 2 to ${MOST_DRAWS} draws.`);
  const drawn = describeDrawn(assumptions);
  assertInput(
    review.draws === 0 || drawn.length > 0,
    'No parameter has an error to draw from: they were all set for this run.',
  );

  const replan = async (
    { step, read, optimiser }: StudyContext,
    variation: Variation,
  ): Promise<PlanOutline | undefined> => {
    if (!replanning) return undefined;
    const { plan } = await step(optimiser.chooseLanes, {
      ...replanning,
      effort: REPLANNING_EFFORT * (replanning.effort || 1),
      seed,
      start: 0,
      variation,
    });
    return plan ? read<PlanOutline>(plan) : undefined;
  };
  const cases = review.robustness ? await casesOf(context, city, assumptions) : [];
  const [checks, outcomes] = await Promise.all([
    context.fanOut(cases, async ({ kind, name, ...request }, branch): Promise<Check> => {
      const [outcome, other] = await Promise.all([
        outlineOf(branch, { model: city.model, lanes, ...request }),
        kind === 'instruments' && request.variation ? replan(branch, request.variation) : undefined,
      ]);
      const { newCyclists, worstDelay } = outcome;
      const replanned = other && {
        newCyclists: other.newCyclists,
        keptShare: shareIn(effects.stretches, other.lanes),
      };
      return {
        kind,
        name,
        newCyclists,
        worstDelay,
        keepsCaps: replanning && keepsCaps(outcome, replanning.limits),
        replanned,
      };
    }),
    context.fanOut(drawn.length > 0 ? [...Array(draws).keys()] : [], async (draw, branch) => {
      const variation = Variation.create({ draw: draw + 1, seed });
      const [outcome, replanned] = await Promise.all([
        outlineOf(branch, { model: city.model, lanes, variation }),
        replan(branch, variation),
      ]);
      return { outcome, replanned };
    }),
  ]);
  return {
    robustness: checks.length > 0 ? checks : undefined,
    uncertainty:
      outcomes.length > 0 ? { drawn, ...summariseDraws(outcomes, effects.stretches, replanning?.limits) } : undefined,
  };
}

const rowOf = (assumptions: AssumptionRow[], name: string): AssumptionRow | undefined =>
  assumptions.find((row) => row.name === name);

function describeDrawn(assumptions: AssumptionRow[]): string[] {
  const words = {
    'choice.coverage': 'the response to lanes',
    'choice.drivingTime': 'the response to delay',
    'congestion.crowding': 'how traffic slows a street',
  };
  return Object.entries(words).flatMap(([name, what]) => {
    const { stdError, source = '' } = rowOf(assumptions, name) ?? {};
    if (stdError !== undefined) return [`${what} (as estimated here)`];
    return name.startsWith('choice.') && source.startsWith('Borrowed') ? [`${what} (with Chicago’s error)`] : [];
  });
}

type Case = Pick<Check, 'kind' | 'name'> & { variation?: Variation; dispersion?: number; rerouting?: boolean };

async function casesOf(context: StudyContext, city: City, assumptions: AssumptionRow[]): Promise<Case[]> {
  const isEstimated = (name: string): boolean => rowOf(assumptions, name)?.stdError !== undefined;
  const instruments =
    isEstimated('choice.coverage') || isEstimated('choice.drivingTime')
      ? await ownInstruments(context, city)
      : Object.entries(CHICAGO_INSTRUMENTS);
  const notSet = (values: Record<string, number>): Record<string, number> =>
    Object.fromEntries(Object.entries(values).filter(([name]) => !(name in context.study.assumptions)));
  const dispersion = Math.max(DISPERSION, -(rowOf(assumptions, 'choice.drivingTime')?.value ?? 0));
  return [
    ...(isEstimated('congestion.crowding') ? [] : CONGESTION_SCALES).map((congestionScale): Case => ({
      kind: 'congestion',
      name: `Congestion ×${congestionScale}`,
      variation: Variation.create({ congestionScale }),
    })),
    ...instruments
      .filter(([, values]) => Object.keys(notSet(values)).length > 0)
      .map(([name, values]): Case => ({
        kind: 'instruments',
        name,
        variation: Variation.create({ assumptions: notSet(values) }),
      })),
    { kind: 'behaviour', name: 'Cyclists change route to use the lanes', rerouting: true },
    { kind: 'behaviour', name: `Drivers choose routes by a logit, at ${dispersion} a minute`, dispersion },
  ];
}

/** Those families that identify something by themselves (Liu, Siddiq and Zhang 2024, §EC.3). */
async function ownInstruments(
  context: StudyContext,
  { modeChoice }: City,
): Promise<[string, Record<string, number>][]> {
  return context.fanOut(
    modeChoice ? ['ring', 'hausman', 'network'] : [],
    async (instruments, { step, read, demand: service }) => {
      const { estimates } = await step(service.estimateModeChoice, { ...modeChoice, instruments, quiet: true });
      const values = Object.entries((await read<Estimates>(estimates)).assumptions).flatMap(([name, one]) =>
        'value' in one ? [[name, one.value]] : [],
      );
      return [`The ${instruments} instruments`, Object.fromEntries(values)];
    },
  );
}
