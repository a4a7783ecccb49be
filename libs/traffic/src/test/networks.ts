import { seededRandom } from '@modeshare/numerics';
import {
  checkEquilibrium,
  EquilibriumSolver,
  type Demand,
  type LinkCosts,
  type OdPairs,
  type DirectedGraph,
  type Solution,
} from '../index.js';
import type { SolveOptions } from '../problem.js';
import { expect } from 'vitest';

export interface Problem {
  roads: DirectedGraph;
  pairs: OdPairs;
  costs: LinkCosts;
  demand: Demand;
}

/** A link that costs `fixed + delay · flow^power`. */
export type Link = [from: number, to: number, fixed: number, delay?: number, power?: number];
export type Trips = [origin: number, destination: number, travellers: number];

export function problemOf(links: Link[], trips: Trips[], centroids: number[] = []): Problem {
  const nodeCount = 1 + Math.max(...[...links, ...trips].flatMap(([from, to]) => [from, to]));
  return {
    roads: {
      nodeCount,
      from: Int32Array.from(links, ([from]) => from),
      to: Int32Array.from(links, ([, to]) => to),
      centroid: Uint8Array.from({ length: nodeCount }, (_, node) => Number(centroids.includes(node))),
    },
    pairs: {
      origin: Int32Array.from(trips, ([origin]) => origin),
      destination: Int32Array.from(trips, ([, destination]) => destination),
    },
    costs: {
      fixed: Float64Array.from(links, (link) => link[2]),
      delayAtCapacity: Float64Array.from(links, (link) => link[3] ?? 0),
      capacity: Float64Array.from(links, () => 1),
      power: Float64Array.from(links, (link) => link[4] ?? 1),
    },
    demand: { travellers: Float64Array.from(trips, (trip) => trip[2]) },
  };
}

export function withModeChoice(problem: Problem, timeCoefficient: number, advantage: Iterable<number>): Problem {
  const modeChoice = { timeCoefficient, drivingAdvantage: Float64Array.from(advantage) };
  return { ...problem, demand: { ...problem.demand, modeChoice } };
}

/** A congested square grid of two-way streets, with trips between random junctions. */
export function gridCity(side: number, pairCount: number, power: number, seed: number): Problem {
  const random = seededRandom(seed);
  const links: Link[] = [];
  const join = (a: number, b: number) =>
    links.push(
      [a, b, 1 + random(), (1 + random()) / 15 ** power, power],
      [b, a, 1 + random(), (1 + random()) / 15 ** power, power],
    );
  for (let node = 0; node < side * side; node++) {
    if (node % side > 0) join(node - 1, node);
    if (node >= side) join(node - side, node);
  }
  const trips = Array.from({ length: pairCount }, (): Trips => {
    const origin = Math.floor(random() * side * side);
    return [origin, (origin + 1 + Math.floor(random() * (side * side - 1))) % (side * side), 2 + 10 * random()];
  });
  return problemOf(links, trips);
}

/** Solves to a gap of 1e-13, and has the independent checker confirm it. */
export function solveChecked({ roads, pairs, costs, demand }: Problem, options?: Partial<SolveOptions>): Solution {
  const solution = new EquilibriumSolver(roads, pairs).solve(costs, demand, { gap: 1e-13, ...options });
  const errors = checkEquilibrium(roads, pairs, costs, demand, solution);
  expect(solution.converged).toBe(true);
  expect(errors.flowError).toBeLessThan(1e-13);
  expect(Math.abs(errors.relativeGap)).toBeLessThan(2e-13);
  expect(errors.shareError).toBeLessThan(1e-10);
  return solution;
}

export function expectClose(actual: Iterable<number>, expected: Iterable<number>, digits = 8): void {
  expect([...actual]).toEqual([...expected].map((value) => expect.closeTo(value, digits)));
}
