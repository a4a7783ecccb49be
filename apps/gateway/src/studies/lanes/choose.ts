import { bestWithin, keepsLimits, planForReport, type Limits, type Plan } from '@modeshare/bike-lanes';
import type { Scheme } from '@modeshare/city';
import type { Budget, FrontierPoint, PlanOutline, ProgramFigures } from '@modeshare/contracts';
import { assertInput, hadEffect, noEffects, note, warning, type Notice } from '@modeshare/diagnostics';
import type { OutputsOf, RequestOf, Steps } from '../../services.js';
import type { Context } from '../study.js';

export type Problem = Omit<RequestOf<Steps['optimiser']['drawSample']>, 'budget' | 'seed' | 'part'>;
export type Sample = RequestOf<Steps['optimiser']['chooseLanes']>['sample'];

/** A request may ask for the paper's program apart from its estimator. */
const usesProgram = ({ study: { kind } }: Context<'plan'>): boolean =>
  kind?.$case === 'plan' && kind.value.program !== undefined;

/** By budget, and then by cap. */
export function limitsOf(context: Context<'plan'>): Limits[] {
  const {
    budget,
    maxDelay: { caps, inMinutes },
    maxTotalDelay,
    minGroupShare = 0,
  } = context.settings;
  assertInput(
    !usesProgram(context) || (maxTotalDelay === undefined && !minGroupShare),
    "The paper's program has no cap on the total delay, and no floor for a group.",
  );
  return [...new Set(budget.budgets)].flatMap((amount) =>
    (caps.length > 0 ? [...new Set(caps)] : [undefined]).map((cap) => ({
      budget: amount,
      ...(inMinutes ? { maxDelayMinutes: cap } : { maxDelay: cap }),
      maxTotalDelay,
      minGroupShare,
    })),
  );
}

export function budgetOf({ settings }: Context<'plan'>, amount: number): Budget {
  return settings.budget.currency ? { budgetMoney: amount } : { budgetKm: amount / 1000 };
}

export async function listCandidates(
  { inputs, settings, ingestion, optimiser }: Context<'plan'>,
  model: Problem['model'],
): Promise<OutputsOf<Steps['optimiser']['listCandidates']>> {
  const [must, mustNot, projects, boundary] = await Promise.all([
    inputs.must && ingestion.readLines({ source: inputs.must }),
    inputs.mustNot && ingestion.readLines({ source: inputs.mustNot }),
    inputs.projects && ingestion.readLines({ source: inputs.projects, areProjects: true }),
    inputs.boundary && ingestion.readBoundary({ source: inputs.boundary }),
  ]);
  const { budgets, currency } = settings.budget;
  return optimiser.listCandidates({
    model,
    budget: Math.max(...budgets),
    currency,
    costs: Object.fromEntries(
      Object.entries(currency ? settings.cost : {}).map(([roadClass, { amount }]) => [roadClass, amount]),
    ),
    must,
    mustNot,
    projects,
    boundary,
    mustStreets: settings.mustStreet,
    mustNotStreets: settings.mustNotStreet,
  });
}

/**
 * Every start for every setting is a job. A setting's plan is then the best of all that were found and keep its limits, so that
 * more budget or a looser cap never gives fewer cyclists.
 */
export async function chooseFrontier(
  context: Context<'plan'>,
  problem: Problem,
  sample: Sample,
  grid: Limits[],
): Promise<{
  chosen?: Plan;
  rivals: Scheme[];
  frontier: FrontierPoint[];
  program?: ProgramFigures;
  notices: Notice[];
}> {
  const { settings, store } = context;
  const { seed, effort } = settings;
  const starts = grid.flatMap((limits) => Array.from({ length: settings.starts }, (_, start) => ({ limits, start })));
  const byBudget = [...new Set(grid.map(({ budget }) => budget))].map((budget) =>
    grid.filter((limits) => limits.budget === budget),
  );
  const [searches, simpler] = await Promise.all([
    context.fanOut(starts, (start, { optimiser }) =>
      optimiser.chooseLanes({ ...problem, ...start, sample, seed, effort, hasRivals: start === starts[0] }),
    ),
    context.fanOut(byBudget, async (limits, { optimiser }) =>
      store.read(await optimiser.planBenchmarks({ ...problem, limits, sample, seed })),
    ),
  ]);
  const ofSearches = await Promise.all(
    searches.filter((_, k) => starts[k].start === 0).map(({ fixedTime }) => store.read(fixedTime)),
  );
  const benchmarks = simpler
    .flatMap(({ greedy, upperBounds, ...shared }) =>
      greedy.map((own, k) => ({ ...shared, greedy: own, upperBound: upperBounds[k] })),
    )
    .map(({ fixedTime, greedy, demand, ...rest }, k) => {
      const atFixedTimes = fixedTime ?? ofSearches[k];
      if (!atFixedTimes) throw new Error('Neither the search nor the simpler methods gave a fixed-time plan.');
      return { ...rest, plans: { 'fixed-time': atFixedTimes, greedy, demand } };
    });
  const programs = await context.fanOut(usesProgram(context) ? grid : [], (limits, { optimiser }) =>
    optimiser.solveProgram({ ...problem, limits, pieces: settings.pieces, seconds: settings.timeLimit }),
  );

  // Under the paper's method, the usual plans count only if the program found none for some limits.
  const isSolved = programs.length > 0 && programs.every(({ plan }) => plan);
  const own: Plan[] = await store.readAll(
    (isSolved ? programs : [...programs, ...searches]).flatMap(({ plan }) => plan ?? []),
  );
  const all = isSolved
    ? own
    : [...own, ...benchmarks.flatMap(({ plans, practices }) => Object.values({ ...plans, ...practices }))];
  const best = grid.map((limits) => bestWithin(all, limits));
  const frontier = grid.map((limits, k): FrontierPoint => {
    const { plans, practices, upperBound } = benchmarks[k];
    const outline = (plan: Plan): PlanOutline & { keepsLimits: boolean } => ({
      ...planForReport(plan),
      keepsLimits: keepsLimits(plan, limits),
    });
    return {
      ...budgetOf(context, limits.budget),
      maxDelay: limits.maxDelay,
      maxDelayMinutes: limits.maxDelayMinutes,
      plan: best[k] && planForReport(best[k]),
      upperBound,
      benchmarks: (['fixed-time', 'greedy', 'demand'] as const).map((method) => ({
        method,
        ...outline(plans[method]),
      })),
      practices:
        practices && (['potential', 'geometric'] as const).map((method) => ({ method, ...outline(practices[method]) })),
    };
  });
  const isBorrowed = best[0] && !own.includes(best[0]);
  return {
    chosen: best[0],
    rivals: await store.read(searches[0].rivals),
    frontier,
    program: await store.read(programs.at(0)?.figures),
    notices: [
      ...noEffects([isSolved, ['starts'], "the plan is that of the paper's program, not of a search"]),
      ...(isBorrowed
        ? [note('benchmark-plan', 'One of the simpler methods did better than the search, so the plan is that one.')]
        : []),
      ...(usesProgram(context) && settings.assume['pointsPerZone'] === 1
        ? [
            // The method sets it, whether or not the user did.
            hadEffect('assume.pointsPerZone'),
            warning(
              'one-point-zones',
              "The paper's method puts all of a zone's trips at one point, which can change the gain greatly. Compare it only with a run under --assume pointsPerZone=1.",
            ),
          ]
        : []),
    ],
  };
}
