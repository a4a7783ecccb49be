import { bestWithin, keepsLimits, type Benchmarks } from '@modeshare/bike-lanes';
import type {
  Budget,
  FrontierPoint,
  Limits,
  PlanOutline,
  PlanSetting,
  PlanStudy,
  ProgramFigures,
} from '@modeshare/contracts';
import { assertInput, note, warning, type Notice } from '@modeshare/diagnostics';
import type { City } from '../city.js';
import type { StudyContext } from '../study.js';

const [MOST_SETTINGS, MOST_STARTS] = [100, 100];

/** By budget, and then by cap. */
export function limitsOf({
  budgets,
  maxDelays,
  maxTotalDelay,
  minGroupShare,
  review,
  program,
  starts,
}: PlanStudy): Limits[] {
  assertInput(
    budgets.length > 0 && (maxDelays.length > 0 || maxTotalDelay !== undefined),
    'A plan needs a budget, and a cap on delay: --max-delay, --max-total-delay, or both.',
  );
  assertInput(
    !minGroupShare || review?.group,
    'A floor on the share of the gain needs a group, as in --group "income<25000".',
  );
  assertInput(
    !program || (maxTotalDelay === undefined && !minGroupShare),
    "The paper's program has no cap on the total delay, and no floor for a group.",
  );
  assertInput(starts <= MOST_STARTS, `There may be up to ${MOST_STARTS} starts.`);
  const caps = maxDelays.length > 0 ? [...new Set(maxDelays)] : [undefined];
  const grid = [...new Set(budgets)].flatMap((budget) =>
    caps.map((maxDelay) => ({ budget, maxDelay, maxTotalDelay, minGroupShare })),
  );
  assertInput(grid.length <= MOST_SETTINGS, `There may be up to ${MOST_SETTINGS} pairs of a budget and a cap.`);
  return grid;
}

export function budgetOf({ currency }: PlanStudy, amount: number): Budget {
  return currency ? { budgetMoney: amount } : { budgetKm: amount / 1000 };
}

export async function settingOf(
  { study, source, step, ingestion, optimiser }: StudyContext,
  plan: PlanStudy,
  { model }: City,
  grouping: string,
): Promise<PlanSetting> {
  const [must, mustNot, projects] = await Promise.all(
    ['must', 'mustNot', 'projects'].map(async (role) =>
      study.inputs[role]
        ? (await step(ingestion.readLines, { source: source(role), areProjects: role === 'projects' })).lines
        : '',
    ),
  );
  const { costs, mustStreets, mustNotStreets } = plan;
  const { brief } = await step(optimiser.writeBrief, {
    model,
    isMoney: plan.currency !== '',
    costs,
    must,
    mustNot,
    projects,
    mustStreets,
    mustNotStreets,
  });
  return { model, brief, grouping };
}

/**
 * Every start for every setting is a job. A setting's plan is then the best of all that were found and keep its limits, so that
 * more budget or a looser cap never gives fewer cyclists.
 */
export async function chooseFrontier(
  context: StudyContext,
  study: PlanStudy,
  setting: PlanSetting,
  grid: Limits[],
): Promise<{ frontier: FrontierPoint[]; program?: ProgramFigures; notices: Notice[] }> {
  const { read, optimiser } = context;
  const { seed } = context.study;
  const starts = grid.flatMap((limits) => Array.from({ length: study.starts || 1 }, (_, start) => ({ limits, start })));
  const byBudget = [...new Set(grid.map(({ budget }) => budget))].map((budget) =>
    grid.filter((limits) => limits.budget === budget),
  );
  const [searches, simpler] = await Promise.all([
    context.fanOut(starts, ({ limits, start }, { step }) =>
      step(optimiser.chooseLanes, { setting, limits, start, seed, effort: study.effort, variation: undefined }),
    ),
    context.fanOut(byBudget, async (limits, { step }) =>
      read<Benchmarks>((await step(optimiser.planBenchmarks, { setting, limits, seed })).benchmarks),
    ),
  ]);
  const benchmarks = simpler.flatMap(({ fixedTime, greedy, demand: byDemand }) =>
    greedy.map((own) => ({ 'fixed-time': fixedTime, greedy: own, demand: byDemand })),
  );
  const firsts = searches.filter((_, k) => starts[k].start === 0);
  const programs = await context.fanOut(study.program ? [...grid.keys()] : [], (k, { step }) =>
    step(optimiser.solveProgram, { setting, limits: grid[k], settings: study.program }),
  );

  // Under the paper's method, the usual plans count only if the program found none for some setting.
  const readAll = (found: { plan: string }[]): Promise<PlanOutline[]> =>
    Promise.all(found.filter(({ plan }) => plan).map(({ plan }) => read<PlanOutline>(plan)));
  const isSolved = programs.length > 0 && programs.every(({ plan }) => plan);
  const own = await readAll(isSolved ? programs : [...programs, ...searches]);
  const all = isSolved ? own : [...own, ...benchmarks.flatMap(Object.values)];
  const frontier = grid.map((limits, k): FrontierPoint => ({
    ...budgetOf(study, limits.budget),
    maxDelay: limits.maxDelay,
    plan: bestWithin(all, limits),
    upperBound: firsts[k].upperBound,
    benchmarks: (['fixed-time', 'greedy', 'demand'] as const).map((method) => ({
      method,
      ...benchmarks[k][method],
      keepsLimits: keepsLimits(benchmarks[k][method], limits),
    })),
  }));
  const isBorrowed = frontier[0].plan && !own.includes(frontier[0].plan);
  return {
    frontier,
    program: programs[0] && (await read<ProgramFigures>(programs[0].report)),
    notices: [
      ...(isBorrowed
        ? [note('benchmark-plan', 'One of the simpler methods did better than the search, so the plan is that one.')]
        : []),
      ...(study.program && context.study.assumptions['pointsPerZone'] === 1
        ? [
            warning(
              'one-point-zones',
              "The paper's method puts all of a zone's trips at one point, which can change the gain greatly. Compare it only with a run under --assume pointsPerZone=1.",
            ),
          ]
        : []),
    ],
  };
}
