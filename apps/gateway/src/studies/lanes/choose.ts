import { bestWithin, keepsLimits, planForReport, type Candidates, type Limits, type Plan } from '@modeshare/bike-lanes';
import type { Budget, FrontierPoint, ProgramFigures } from '@modeshare/contracts';
import { assertInput, hadEffect, noEffects, note, warning, type Notice } from '@modeshare/diagnostics';
import type { Artifact } from '@modeshare/service';
import type { RequestOf, Steps } from '../../services.js';
import type { Context } from '../study.js';

export type Problem = Omit<RequestOf<Steps['optimiser']['planBenchmarks']>, 'limits' | 'seed'>;

/** A request may ask for the paper's program apart from its estimator. */
const usesProgram = ({ study: { kind } }: Context<'plan'>): boolean =>
  kind?.$case === 'plan' && kind.value.program !== undefined;

/** By budget, and then by cap. */
export function limitsOf(context: Context<'plan'>): Limits[] {
  const { budget, maxDelay: caps, maxTotalDelay, minGroupShare = 0 } = context.settings;
  assertInput(
    !usesProgram(context) || (maxTotalDelay === undefined && !minGroupShare),
    "The paper's program has no cap on the total delay, and no floor for a group.",
  );
  return [...new Set(budget.budgets)].flatMap((amount) =>
    (caps.length > 0 ? [...new Set(caps)] : [undefined]).map((maxDelay) => ({
      budget: amount,
      maxDelay,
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
): Promise<Artifact<Candidates>> {
  const [must, mustNot, projects] = await Promise.all([
    inputs.must && ingestion.readLines({ source: inputs.must }),
    inputs.mustNot && ingestion.readLines({ source: inputs.mustNot }),
    inputs.projects && ingestion.readLines({ source: inputs.projects, areProjects: true }),
  ]);
  const isMoney = settings.budget.currency !== '';
  return optimiser.listCandidates({
    model,
    isMoney,
    costs: Object.fromEntries(
      Object.entries(isMoney ? settings.cost : {}).map(([roadClass, { amount }]) => [roadClass, amount]),
    ),
    must,
    mustNot,
    projects,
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
  grid: Limits[],
): Promise<{ chosen?: Plan; frontier: FrontierPoint[]; program?: ProgramFigures; notices: Notice[] }> {
  const { settings, store } = context;
  const { seed, effort } = settings;
  const starts = grid.flatMap((limits) => Array.from({ length: settings.starts }, (_, start) => ({ limits, start })));
  const byBudget = [...new Set(grid.map(({ budget }) => budget))].map((budget) =>
    grid.filter((limits) => limits.budget === budget),
  );
  const [searches, simpler] = await Promise.all([
    context.fanOut(starts, (start, { optimiser }) => optimiser.chooseLanes({ ...problem, ...start, seed, effort })),
    context.fanOut(byBudget, async (limits, { optimiser }) =>
      store.read(await optimiser.planBenchmarks({ ...problem, limits, seed })),
    ),
  ]);
  const benchmarks = simpler.flatMap(({ fixedTime, greedy, demand }) =>
    greedy.map((own) => ({ 'fixed-time': fixedTime, greedy: own, demand })),
  );
  const firsts = searches.filter((_, k) => starts[k].start === 0);
  const programs = await context.fanOut(usesProgram(context) ? grid : [], (limits, { optimiser }) =>
    optimiser.solveProgram({ ...problem, limits, pieces: settings.pieces, seconds: settings.timeLimit }),
  );

  // Under the paper's method, the usual plans count only if the program found none for some limits.
  const isSolved = programs.length > 0 && programs.every(({ plan }) => plan);
  const own: Plan[] = await store.readAll(
    (isSolved ? programs : [...programs, ...searches]).flatMap(({ plan }) => plan ?? []),
  );
  const all = isSolved ? own : [...own, ...benchmarks.flatMap(Object.values)];
  const best = grid.map((limits) => bestWithin(all, limits));
  const frontier = grid.map((limits, k): FrontierPoint => ({
    ...budgetOf(context, limits.budget),
    maxDelay: limits.maxDelay,
    plan: best[k] && planForReport(best[k]),
    upperBound: firsts[k].upperBound,
    benchmarks: (['fixed-time', 'greedy', 'demand'] as const).map((method) => ({
      method,
      ...planForReport(benchmarks[k][method]),
      keepsLimits: keepsLimits(benchmarks[k][method], limits),
    })),
  }));
  const isBorrowed = best[0] && !own.includes(best[0]);
  return {
    chosen: best[0],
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
