import {
  CHICAGO_INSTRUMENTS,
  keepsCaps,
  overlapShare,
  summariseDraws,
  type Plan,
  type Variation,
} from '@modeshare/bike-lanes';
import type { Scheme } from '@modeshare/city';
import type { AssumptionRow, Check, PlanCase } from '@modeshare/contracts';
import { assertInput } from '@modeshare/diagnostics';
import type { Artifact } from '@modeshare/service';
import { MODE_CHOICE_INSTRUMENTS } from '@modeshare/studies';
import type { RequestOf, Steps } from '../../services.js';
import type { ModelledCity } from '../city.js';
import type { Effects, LanesContext, SchemeRequest } from './effects.js';

/** With --robustness. */
const DRAWS = 20;
const CONGESTION_SCALES = [0.5, 2, 4];
/** For each minute. */
const DISPERSION = 0.5;
/** A plan that is chosen only for comparison gets this share of the search. */
const REPLANNING_EFFORT = 0.5;

interface Tested {
  city: ModelledCity;
  scheme: Artifact<Scheme>;
  effects: Effects;
  /** The model's cyclists change route already, as those of the paper's do not. */
  choosesRoutes?: boolean;
  /** For lanes that were chosen, and so can be chosen again. */
  search?: Omit<RequestOf<Steps['optimiser']['chooseLanes']>, 'seed' | 'start'>;
}

/** The lanes under draws of the parameters, and under other parameters and behaviour. Each is a job of its own. */
export async function testPlan(
  context: LanesContext,
  { city, scheme, effects, choosesRoutes, search }: Tested,
): Promise<Pick<PlanCase, 'robustness' | 'uncertainty'> & { replanned: Scheme[] }> {
  const { settings, store } = context;
  const { seed, robustness, draws = robustness ? DRAWS : 0 } = settings;
  const { assumptions } = effects.report;
  const drawn = describeDrawn(assumptions);
  assertInput(
    !settings.draws || drawn.length > 0,
    'No parameter has an error to draw from: they were all set for this run.',
  );
  const test = async ({ equilibrium }: Steps, changes: Partial<SchemeRequest>): Promise<Plan> =>
    store.read(await equilibrium.testLanes({ model: city.model, scheme, ...changes }));
  const replan = async ({ optimiser }: Steps, variation?: Variation): Promise<Plan | undefined> => {
    if (!search) return undefined;
    const { plan } = await optimiser.chooseLanes({
      ...search,
      effort: REPLANNING_EFFORT * search.effort,
      seed,
      start: 0,
      variation,
    });
    return store.read(plan);
  };

  const cases = robustness ? await casesOf(context, city, assumptions, choosesRoutes) : [];
  const [checks, outcomes] = await Promise.all([
    context.fanOut(cases, async ({ kind, name, ...changes }, branch): Promise<Check> => {
      const [outcome, other] = await Promise.all([
        test(branch, changes),
        kind === 'instruments' ? replan(branch, changes.variation) : undefined,
      ]);
      const { newCyclists, worstDelay } = outcome;
      const replanned = other && {
        newCyclists: other.newCyclists,
        keptShare: overlapShare(effects.parts, other.scheme),
      };
      return {
        kind,
        name,
        newCyclists,
        worstDelay,
        keepsCaps: search && keepsCaps(outcome, search.limits),
        replanned,
      };
    }),
    context.fanOut(drawn.length > 0 ? [...Array(draws).keys()] : [], async (draw, branch) => {
      const variation = { draw: { number: draw + 1, seed } };
      const [outcome, replanned] = await Promise.all([test(branch, { variation }), replan(branch, variation)]);
      return { outcome, replanned };
    }),
  ]);
  return {
    replanned: outcomes.flatMap(({ replanned }) => (replanned ? [replanned.scheme] : [])),
    robustness: checks.length > 0 ? checks : undefined,
    uncertainty:
      outcomes.length > 0 ? { drawn, ...summariseDraws(outcomes, effects.parts, search?.limits) } : undefined,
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
    return name.startsWith('choice.') && source.startsWith('Borrowed')
      ? [`${what} (with ${source.includes('Chicago') ? 'Chicago’s' : 'an assumed'} error)`]
      : [];
  });
}

type Case = Pick<Check, 'kind' | 'name'> & Partial<SchemeRequest>;

const REROUTING: Case = { kind: 'behaviour', name: 'Cyclists change route to use the lanes', rerouting: true };

async function casesOf(
  context: LanesContext,
  city: ModelledCity,
  assumptions: AssumptionRow[],
  choosesRoutes = false,
): Promise<Case[]> {
  const isEstimated = (name: string): boolean => rowOf(assumptions, name)?.stdError !== undefined;
  const instruments =
    isEstimated('choice.coverage') || isEstimated('choice.drivingTime')
      ? await ownInstruments(context, city)
      : Object.entries(CHICAGO_INSTRUMENTS);
  const notSet = (values: Record<string, number>): Record<string, number> =>
    Object.fromEntries(Object.entries(values).filter(([name]) => !(name in context.settings.assume)));
  const dispersion = Math.max(DISPERSION, -(rowOf(assumptions, 'choice.drivingTime')?.value ?? 0));
  return [
    ...(isEstimated('congestion.crowding') ? [] : CONGESTION_SCALES).map((congestionScale): Case => ({
      kind: 'congestion',
      name: `Congestion ×${congestionScale}`,
      variation: { congestionScale },
    })),
    ...instruments
      .filter(([, values]) => Object.keys(notSet(values)).length > 0)
      .map(([name, values]): Case => ({
        kind: 'instruments',
        name,
        variation: { assumptions: notSet(values) },
      })),
    ...(choosesRoutes ? [] : [REROUTING]),
    { kind: 'behaviour', name: `Drivers choose routes by a logit, at ${dispersion} a minute`, dispersion },
  ];
}

/** Those families that identify something by themselves (Liu, Siddiq and Zhang 2024, §EC.3). */
async function ownInstruments(
  context: LanesContext,
  { estimated }: ModelledCity,
): Promise<[string, Record<string, number>][]> {
  if (!estimated) return [];
  return context.fanOut(MODE_CHOICE_INSTRUMENTS, async (instruments, { demand }) => {
    const { estimates } = await demand.estimateModeChoice({
      ...estimated.modeChoice,
      instruments,
      isForComparison: true,
    });
    const values = Object.entries((await context.store.read(estimates)).assumptions).flatMap(([name, one]) =>
      'value' in one ? [[name, one.value]] : [],
    );
    return [`The ${instruments} instruments`, Object.fromEntries(values)];
  });
}
