import { tracksOn } from '@modeshare/city';
import { count, InputError, note, warning, type Notice } from '@modeshare/diagnostics';
import type { ProgramFigures } from '@modeshare/figures';
import { mean, sum } from '@modeshare/numerics';
import { routesAround, type RouteChoices } from '@modeshare/traffic';
import { drivingCostsWith, type Model, type Progress } from '../model/model.js';
import type { Outcome } from '../model/simulator.js';
import { budgetLeft } from '../problem/candidates.js';
import { keepsLimits, planOf, type DesignProblem, type Limits, type Plan } from '../problem/plan.js';
import { searchCandidates, schemeOf } from '../search/search-candidates.js';
import { linearise, routeMinutes, type Linearised } from './linearised.js';
import { addCap, addChoice } from './single-level.js';
import type { Highs, Model as HighsModel } from 'highs';

/** The paper's, which has about three routes for each pair. */
const [MIP_GAP, ROUTES] = [1e-3, 3];
const TRIED_PIECES = [3, 5, 10];
/** Past this many columns, HiGHS's 32-bit memory would not hold the program. */
const MOST_COLUMNS = 400_000;
const FEASIBLE = 2;
/** The relaxation is too weak for HiGHS's heuristics and trial branchings to repay their time, and its presolve overruns the limit. */
const PLAIN_BRANCHING = {
  mip_heuristic_effort: 0,
  mip_heuristic_run_feasibility_jump: false,
  mip_heuristic_run_rins: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_root_reduced_cost: false,
  mip_pscost_minreliable: 0,
  presolve: 'off',
};

export interface MilpOptions extends Progress {
  highs: Highs;
  pieces: number;
  seconds: number;
}

export function milpRoutes({ driving, today }: Model): RouteChoices {
  return routesAround(driving.roads, driving.pairs, [today], ROUTES);
}

/** The paper's own method. A plan that breaks a limit at the exact equilibrium is cut off, and the program solved again while there is time. */
export function solveMilp(
  problem: DesignProblem,
  limits: Limits,
  { highs, pieces, seconds, onProgress }: MilpOptions,
): { plan?: Plan; figures: ProgramFigures; notices: Notice[] } {
  const { simulator, candidates } = problem;
  const { model } = simulator;
  const budget = budgetLeft(candidates, limits.budget);
  const [routes, base] = [milpRoutes(model), simulator.exact(candidates.required.scheme)];
  const affordable = candidates.units.filter(({ cost }) => cost <= budget);
  const options = searchCandidates(model, affordable);
  const linearised = linearise(model, base, options, routes, pieces);
  const { program } = linearised;
  if (program.columns.length > MOST_COLUMNS)
    throw new InputError(
      `The paper's program would have over ${count(MOST_COLUMNS)} pieces in all. Give fewer --pieces, or a smaller area, or leave out --method paper.`,
    );
  const built = addChoice(linearised, options, budget);
  const { maxDelay = Infinity, maxDelayMinutes = Infinity } = limits;
  if (Math.min(maxDelay, maxDelayMinutes) < Infinity) {
    const longest = routeMinutes(routes, model.today.linkCost).map(
      (minutes) => minutes + Math.min(minutes * maxDelay, maxDelayMinutes),
    );
    addCap(linearised, options, built, base.costs, routes, longest);
  }

  const inTrips = (value: number | bigint): number => -Number(value) / model.assumed.peakHourShare;
  const figures: ProgramFigures = {
    pieces,
    seconds: 0,
    isOptimal: false,
    objective: NaN,
    dualBound: NaN,
    theoremBound: theoremBound(model, base, linearised, pieces),
    errors: [],
  };
  const plan = highs.withModel(program.toHighs(), (solver): Plan | undefined => {
    solver.options.set({ output_flag: false, mip_rel_gap: MIP_GAP, ...PLAIN_BRANCHING });
    while (figures.seconds < seconds) {
      onProgress?.(
        `solving a program of ${count(program.rows.length)} rows, for up to ${count(seconds - figures.seconds)} s`,
      );
      solver.options.set({ time_limit: seconds - figures.seconds });
      solver.run();
      [figures.seconds, figures.dualBound] = [solver.getRunTime(), inTrips(solver.info.get('mip_dual_bound'))];
      if (Number(solver.info.get('primal_solution_status')) !== FEASIBLE) break;
      const { colValue } = solver.getSolution();
      const selection = Uint8Array.from(built, (column) => Math.round(colValue[column]));
      const found = planOf(problem, schemeOf(options, selection, candidates.required));
      if (keepsLimits(found, limits)) {
        figures.objective = inTrips(solver.getObjectiveValue());
        figures.isOptimal = solver.getModelStatus() === highs.constants.modelStatus.optimal;
        return found;
      }
      solver.addRow(1 - sum(selection), Infinity, {
        indices: built,
        values: Array.from(selection, (isBuilt) => 1 - 2 * isBuilt),
      });
    }
    return undefined;
  });

  onProgress?.('measuring the error of the linearisation');
  figures.errors = [...TRIED_PIECES.filter((some) => some < pieces), pieces].map((some) =>
    linearisationError(model, simulator.before, routes, some, highs),
  );
  const ending = `HiGHS stopped after ${count(Math.round(figures.seconds))} s`;
  const noPlan = `${ending} with no plan that keeps the limits, so the plan is that of the usual search. Allow more with --time-limit.`;
  if (!plan) return { figures, notices: [warning('program-no-plan', noPlan)] };
  const unproved = `${ending}, before it had proved its plan the best. Its answer may differ on another machine.`;
  const proved = `${ending}, with its plan proved the best in the linearised model.`;
  const notice = figures.isOptimal ? note('program-solved', proved) : warning('program-unfinished', unproved);
  return { plan, figures, notices: [notice] };
}

/** Eq. 33, in trips. */
function theoremBound(model: Model, { costs }: Outcome, { flow, ranges }: Linearised, pieces: number): number {
  const { assumed } = model;
  const perMinute = -assumed['choice.drivingTime'];
  const slopes = costs.slope.filter((_, link) => flow[link].length > 0).sort();
  const { slope } = drivingCostsWith(model, tracksOn(model.streets.keys()));
  const ratios = slope.map((narrowed, arc) => narrowed / model.costs.driving.slope[arc] || 1);
  const widening = ratios.reduce((most, ratio) => Math.max(most, ratio), 1);
  const [pairs, links] = [model.journeys.trips.length, slopes.length];
  const first = Math.max(ranges.mostTrips, 1 / (perMinute * slopes[0]));
  const second = perMinute * slopes[links - 1] * widening * ranges.mostFlow;
  const third = Math.log(ranges.mostTrips / ranges.leastTrips);
  return (
    (2 * first * Math.sqrt(pairs) * (second * Math.sqrt(links) + third * Math.sqrt(3 * pairs))) /
    (pieces - 1) /
    assumed.peakHourShare
  );
}

/** §EC.4.1: in the totals of cyclists and drivers, and in the mean route's time. Today's equilibrium uses only routes of the set. */
function linearisationError(
  model: Model,
  today: Outcome,
  routes: RouteChoices,
  pieces: number,
  highs: Highs,
): ProgramFigures['errors'][number] {
  const { program, cycling, driving, flow } = linearise(model, today, [], routes, pieces);
  const values = highs.withModel(program.toHighs(), (solver: HighsModel) => {
    solver.options.set({ output_flag: false });
    solver.run();
    return solver.getSolution().colValue;
  });
  const total = (columns: number[]): number => sum(columns.map((column) => values[column]));
  const errorIn = (columns: number[][], exact: Float64Array): number =>
    Math.abs(total(columns.flat()) / model.assumed.peakHourShare / sum(exact) - 1) || 0;
  const linkCost = flow.map((columns, link) => today.costs.fixed[link] + today.costs.slope[link] * total(columns));
  const exactMinutes = routeMinutes(routes, today.traffic.linkCost);
  return {
    pieces,
    cyclists: errorIn(cycling, today.cyclists),
    drivers: errorIn(driving, today.drivers),
    minutes: mean(routeMinutes(routes, linkCost).map((minutes, route) => Math.abs(minutes / exactMinutes[route] - 1))),
  };
}
