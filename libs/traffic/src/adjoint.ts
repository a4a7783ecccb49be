import { LinkLoads } from './link-loads.js';
import { driversLostPerCost } from './mode-shifts.js';
import type { Demand, LinkCosts, Routes, Solution } from './problem.js';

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

/**
 * The ways in which flow can change while the same routes stay in use: from a pair's main route to another of its
 * routes, or from other modes to its main route. Move m adds to `links[bounds[2m]]` up to `bounds[2m + 1]`, and takes
 * from the links after those, up to `bounds[2m + 2]`.
 */
interface Moves {
  links: Int32Array;
  bounds: Int32Array;
  /** For a change of mode, the rise in cost that would undo one unit of it; 0 for a change of route. */
  resistance: Float64Array;
  /** The pair, for a change of mode; −1 for a change of route. */
  pair: number[];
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
  const { routes } = solution;
  const loads = new LinkLoads(costs);
  loads.flow.set(solution.linkFlow);
  loads.reprice();
  const { slope } = loads;

  // A pair's cost is that of its main route, so its weight falls directly on that route's links.
  const direct = new Float64Array(slope.length);
  weights.pairCost?.forEach((weight, pair) => {
    if (weight === 0 || solution.pairCost[pair] === Infinity) return;
    for (const link of linksOf(routes, mainRoute(routes, pair))) direct[link] += weight;
  });
  const perFlow = direct.map((weight, link) => weight * slope[link] + (weights.linkFlow?.[link] ?? 0));

  const moves = findMoves(demand, solution);
  const multipliers = solveMoves(moves, slope, perFlow, tolerance);
  const rerouted = new Float64Array(slope.length);
  spread(moves, multipliers, rerouted);

  const drivingAdvantage = new Float64Array(solution.pairCost.length);
  const timeCoefficient = demand.modeChoice?.timeCoefficient;
  moves.pair.forEach((pair, move) => {
    if (pair >= 0 && timeCoefficient) drivingAdvantage[pair] = multipliers[move] / -timeCoefficient;
  });
  return { linkCost: direct.map((weight, link) => weight - rerouted[link]), drivingAdvantage };
}

function linksOf({ links, firstLink }: Routes, route: number): Int32Array {
  return links.subarray(firstLink[route], firstLink[route + 1]);
}

function mainRoute({ firstRoute, flow }: Routes, pair: number): number {
  let main = firstRoute[pair];
  for (let route = main + 1; route < firstRoute[pair + 1]; route++) if (flow[route] > flow[main]) main = route;
  return main;
}

function findMoves(demand: Demand, { routes, pairDrivers, linkFlow }: Solution): Moves {
  let room = 0;
  pairDrivers.forEach((drivers, pair) => {
    const routeCount = routes.firstRoute[pair + 1] - routes.firstRoute[pair];
    if (drivers > 0) room += (routeCount - 1) * linksOf(routes, mainRoute(routes, pair)).length;
  });
  const links = new Int32Array(room + routes.links.length);
  const bounds = [0];
  const resistance: number[] = [];
  const pairs: number[] = [];
  const lastRoute = new Int32Array(linkFlow.length).fill(-1);
  let size = 0;
  const appendDifference = (route: number, other: number): void => {
    for (const link of linksOf(routes, other)) lastRoute[link] = other;
    for (const link of linksOf(routes, route)) if (lastRoute[link] !== other) links[size++] = link;
    bounds.push(size);
  };

  pairDrivers.forEach((drivers, pair) => {
    if (drivers === 0) return;
    const main = mainRoute(routes, pair);
    for (let route = routes.firstRoute[pair]; route < routes.firstRoute[pair + 1]; route++) {
      if (route === main) continue;
      appendDifference(route, main);
      appendDifference(main, route);
      resistance.push(0);
      pairs.push(-1);
    }
    const response = driversLostPerCost(demand, pair, drivers);
    if (response < LEAST_RESPONSE) return;
    const mainLinks = linksOf(routes, main);
    links.set(mainLinks, size);
    size += mainLinks.length;
    bounds.push(size, size);
    resistance.push(1 / response);
    pairs.push(pair);
  });
  return { links, bounds: Int32Array.from(bounds), resistance: Float64Array.from(resistance), pair: pairs };
}

/** onLinks = B·amounts */
function spread({ links, bounds }: Moves, amounts: Float64Array, onLinks: Float64Array): void {
  onLinks.fill(0);
  for (let move = 0, i = 0; move < amounts.length; move++) {
    const amount = amounts[move];
    for (const end = bounds[2 * move + 1]; i < end; i++) onLinks[links[i]] += amount;
    for (const end = bounds[2 * move + 2]; i < end; i++) onLinks[links[i]] -= amount;
  }
}

/** totals = Bᵀ·onLinks, or with `losing` at 1, the plain sum over each move's links. */
function gather({ links, bounds }: Moves, onLinks: Float64Array, totals: Float64Array, losing = -1): void {
  for (let move = 0, i = 0; move < totals.length; move++) {
    let gained = 0;
    let lost = 0;
    for (const end = bounds[2 * move + 1]; i < end; i++) gained += onLinks[links[i]];
    for (const end = bounds[2 * move + 2]; i < end; i++) lost += onLinks[links[i]];
    totals[move] = gained + losing * lost;
  }
}

function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** Solves (BᵀSB + R)·x = Bᵀ·perFlow by conjugate gradients, preconditioned by the diagonal. */
function solveMoves(moves: Moves, slope: Float64Array, perFlow: Float64Array, tolerance: number): Float64Array {
  const { resistance } = moves;
  const count = resistance.length;
  const [x, best, residual, scaled, direction, product, diagonal] = Array.from(
    { length: 7 },
    () => new Float64Array(count),
  );
  const onLinks = new Float64Array(slope.length);
  gather(moves, slope, diagonal, 1);
  // A move between routes of constant cost has no determinate size, and is left out.
  const inverse = diagonal.map((value, move) => (value + resistance[move] > 0 ? 1 / (value + resistance[move]) : 0));
  gather(moves, perFlow, residual);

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

    spread(moves, direction, onLinks);
    for (let link = 0; link < slope.length; link++) onLinks[link] *= slope[link];
    gather(moves, onLinks, product);
    for (let move = 0; move < count; move++) product[move] += resistance[move] * direction[move];
    const curvature = dot(direction, product);
    if (curvature <= 0) break;
    for (let move = 0; move < count; move++) {
      x[move] += (error / curvature) * direction[move];
      residual[move] -= (error / curvature) * product[move];
    }
  }
  return best;
}
