import { LinkLoads } from './link-loads.js';
import { driversLostPerCost } from './mode-choice.js';
import { Moves } from './moves.js';
import type { Demand, LinkCosts, Solution } from './problem.js';
import { NO_ROUTE, RouteSet } from './route-set.js';

/** Defines a total J: the weighted sum of the pairs' costs and the links' flows. */
export interface Weights {
  pairCost?: Float64Array;
  linkFlow?: Float64Array;
}

export interface Derivatives {
  /** Of J with respect to an amount added to each link's cost. */
  linkCost: Float64Array;
  /** Of J with respect to each pair's driving advantage. */
  drivingAdvantage: Float64Array;
}

const MAX_ITERATIONS = 5000;
/** A pair that loses fewer drivers than this for a unit of cost is held fixed: the reciprocal would overflow. */
const LEAST_RESPONSE = 1e-100;

/**
 * Derivatives of one total at an equilibrium, with the routes in use held fixed (Tobin and Friesz 1988).
 *
 * With B the moves' effect on link flows, S the links' slopes and R the resistances, a change ε in link costs causes
 * moves x with (BᵀSB + R)·x = −Bᵀε. The matrix is symmetric, so one solve gives the derivative for every link.
 */
export function adjoint(
  costs: LinkCosts,
  demand: Demand,
  solution: Solution,
  weights: Weights,
  tolerance = 1e-10,
): Derivatives {
  const routes = new RouteSet(solution.pairCost.length, 0);
  routes.reset(solution.routes);
  const loads = new LinkLoads(costs);
  loads.flow.set(solution.linkFlow);
  loads.reprice();
  const { slope } = loads;

  // A pair's cost is that of its main route, so its weight falls directly on that route's links.
  const direct = new Float64Array(slope.length);
  weights.pairCost?.forEach((weight, pair) => {
    if (weight === 0 || solution.pairCost[pair] === Infinity) return;
    const main = routes.busiest(pair);
    for (let i = routes.begin[main]; i < routes.end[main]; i++) direct[routes.links[i]] += weight;
  });
  const perFlow = direct.map((weight, link) => weight * slope[link] + (weights.linkFlow?.[link] ?? 0));

  const { moves, resistance } = openMoves(routes, demand, solution);
  const multipliers = solveMoves(moves, resistance, slope, perFlow, tolerance);
  const rerouted = new Float64Array(slope.length);
  moves.spread(multipliers, rerouted);

  const drivingAdvantage = new Float64Array(solution.pairCost.length);
  const timeCoefficient = demand.modeChoice?.timeCoefficient;
  multipliers.forEach((multiplier, move) => {
    if (moves.from[move] === NO_ROUTE && timeCoefficient)
      drivingAdvantage[moves.pair[move]] = multiplier / -timeCoefficient;
  });
  return { linkCost: direct.map((weight, link) => weight - rerouted[link]), drivingAdvantage };
}

/** A change of mode has a resistance: the rise in cost that would undo one unit of it. A change of route has none. */
function openMoves(routes: RouteSet, demand: Demand, solution: Solution): { moves: Moves; resistance: Float64Array } {
  const moves = new Moves(routes, solution.linkFlow.length);
  const response = solution.pairDrivers.map((drivers, pair) => driversLostPerCost(demand, pair, drivers));
  solution.pairDrivers.forEach((drivers, pair) => {
    if (drivers > 0) moves.addChangesOfRoute(pair);
    if (response[pair] >= LEAST_RESPONSE) moves.addChangeOfMode(pair);
  });
  const resistance = new Float64Array(moves.count).map((_, move) =>
    moves.from[move] === NO_ROUTE ? 1 / response[moves.pair[move]] : 0,
  );
  return { moves, resistance };
}

function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** Solves (BᵀSB + R)·x = Bᵀ·perFlow by conjugate gradients, preconditioned by the diagonal. */
function solveMoves(
  moves: Moves,
  resistance: Float64Array,
  slope: Float64Array,
  perFlow: Float64Array,
  tolerance: number,
): Float64Array {
  const count = resistance.length;
  const [x, best, scaled, direction, product] = Array.from({ length: 5 }, () => new Float64Array(count));
  const onLinks = new Float64Array(slope.length);
  const diagonal = resistance.map((own, move) => own + moves.total(move, slope));
  // A move between routes of constant cost has no determinate size, and is left out.
  const inverse = diagonal.map((value) => (value > 0 ? 1 / value : 0));
  const residual = resistance.map((_, move) => moves.difference(move, perFlow));

  let goal = 0;
  let previous = Infinity;
  let least = Infinity;
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    for (let move = 0; move < count; move++) scaled[move] = inverse[move] * residual[move];
    const error = dot(residual, scaled);
    if (iteration === 0) goal = tolerance ** 2 * error;
    // The matrix is singular, so past the limit of precision the iterates drift away again.
    if (error < least) best.set(x);
    least = Math.min(least, error);
    if (error <= goal || error > 1e8 * least) break;
    for (let move = 0; move < count; move++) direction[move] = scaled[move] + (error / previous) * direction[move];
    previous = error;

    moves.spread(direction, onLinks);
    for (let link = 0; link < slope.length; link++) onLinks[link] *= slope[link];
    for (let move = 0; move < count; move++)
      product[move] = moves.difference(move, onLinks) + resistance[move] * direction[move];
    const curvature = dot(direction, product);
    if (curvature <= 0) break;
    for (let move = 0; move < count; move++) {
      x[move] += (error / curvature) * direction[move];
      residual[move] -= (error / curvature) * product[move];
    }
  }
  return best;
}
