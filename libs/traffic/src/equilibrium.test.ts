import { seededRandom } from '@modeshare/numerics';
import { describe, expect, it } from 'vitest';
import { checkEquilibrium, EquilibriumSolver } from './index.js';
import {
  expectClose,
  gridCity,
  problemOf,
  solveChecked,
  withModeChoice,
  type Link,
  type Trips,
} from './test/networks.js';

// prettier-ignore
const BRAESS: Link[] = [[0, 1, 0, 10], [1, 3, 50, 1], [0, 2, 50, 1], [2, 3, 0, 10], [1, 2, 10, 1]];

/** Parallel links from node 0 to node 1, each given as `fixed, delay, power`. */
function parallel(travellers: number, ...links: [number, number?, number?][]) {
  return problemOf(
    links.map((cost): Link => [0, 1, ...cost]),
    [[0, 1, travellers]],
  );
}

describe('fixed demand', () => {
  it('shows Braess’s paradox: a further link raises everyone’s cost from 83 to 92', () => {
    const without = solveChecked(problemOf(BRAESS.slice(0, 4), [[0, 3, 6]]));
    expectClose(without.linkFlow, [3, 3, 3, 3]);
    expectClose(without.pairCost, [83]);
    const withLink = solveChecked(problemOf(BRAESS, [[0, 3, 6]]));
    expectClose(withLink.linkFlow, [4, 2, 2, 4, 2]);
    expectClose(withLink.routes.flow, [2, 2, 2]);
    expectClose(withLink.pairCost, [92]);
    expect(withLink.objective).toBeCloseTo(80 + 102 + 102 + 80 + 22, 8);
  });

  it.each([0.1, 0.5, 1, 2.5, 4, 17])('fills a link of power %d until it costs what a constant one does', (power) => {
    const { linkFlow, pairCost } = solveChecked(parallel(2000, [1, 1, power], [3]));
    expectClose(linkFlow, [2 ** (1 / power), 2000 - 2 ** (1 / power)]);
    expectClose(pairCost, [3]);
  });

  it('starts to use an empty link whose slope is infinite', () => {
    expectClose(solveChecked(parallel(9, [0, 1], [2, 0.5, 0.5])).linkFlow, [
      9 - ((Math.sqrt(113) - 1) / 4) ** 2,
      ((Math.sqrt(113) - 1) / 4) ** 2,
    ]);
  });

  it('takes a power of 0 as a constant cost', () => {
    const { linkFlow, objective } = solveChecked(parallel(10, [1, 3, 0], [0, 1]));
    expectClose(linkFlow, [6, 4]);
    expect(objective).toBeCloseTo(6 * 4 + 8, 8);
  });

  it('does not loop over links that take no time', () => {
    // prettier-ignore
    const solution = solveChecked(problemOf([[0, 1, 0], [1, 0, 0], [1, 1, 0], [1, 2, 5]], [[0, 2, 7]]));
    expect([...solution.linkFlow]).toEqual([7, 0, 0, 7]);
    expect([...solution.pairCost]).toEqual([5]);
  });

  it('starts and ends at a centroid, but never passes through one', () => {
    // prettier-ignore
    const problem = problemOf([[0, 1, 1], [1, 2, 1], [0, 2, 9]], [[0, 2, 1], [0, 1, 1], [1, 2, 1]], [1]);
    expect([...solveChecked(problem).pairCost]).toEqual([9, 1, 1]);
  });

  it('leaves a pair with no route out, and still prices a pair with no travellers', () => {
    // prettier-ignore
    const solution = solveChecked(problemOf([[0, 1, 2, 1]], [[0, 1, 10], [1, 0, 5], [0, 1, 0]]));
    expect([...solution.pairCost]).toEqual([12, Infinity, 12]);
    expect([...solution.pairDrivers]).toEqual([10, 0, 0]);
  });

  it('returns at once when nobody travels', () => {
    const solution = solveChecked(problemOf(BRAESS, [[0, 3, 0]]));
    expect(solution.gapByRound).toEqual([0]);
    expect([...solution.pairCost]).toEqual([10]);
  });

  it('gives a repeated pair the flows of a single one', () => {
    // prettier-ignore
    expectClose(solveChecked(problemOf(BRAESS, [[0, 3, 1], [0, 3, 5]])).linkFlow, [4, 2, 2, 4, 2]);
  });

  it('stops at the round cap, with the gap that it reached', () => {
    const { roads, pairs, costs, demand } = gridCity(8, 100, 4, 1);
    const reported: number[] = [];
    const options = { gap: 1e-12, maxRounds: 2, onRound: (gap: number) => reported.push(gap) };
    const solution = new EquilibriumSolver(roads, pairs).solve(costs, demand, options);
    expect(solution.converged).toBe(false);
    expect(reported).toHaveLength(2);
    expect(solution.gapByRound).toEqual(reported);
    expect(solution.relativeGap).toBeCloseTo(checkEquilibrium(roads, pairs, costs, demand, solution).relativeGap, 12);
  });
});

describe('mode choice', () => {
  it('finds the drivers whose own congestion makes their share right', () => {
    // 75 drivers split 50 and 25, at a cost of 60, where the odds of driving are 3 to 1.
    const solution = solveChecked(withModeChoice(parallel(100, [10, 1], [10, 2]), -0.2, [12 + Math.log(3)]));
    expectClose(solution.linkFlow, [50, 25]);
    expectClose(solution.pairDrivers, [75]);
  });

  it('settles where the share falls from all to none over a few drivers', () => {
    const solution = solveChecked(withModeChoice(parallel(4, [0, 800 / 2 ** 17, 17]), -1, [800]));
    expectClose(solution.pairDrivers, [2]);
  });

  it('takes extreme utilities as everyone and nobody', () => {
    // prettier-ignore
    const problem = problemOf(BRAESS, [[0, 3, 2], [0, 3, 4], [0, 3, 50], [0, 3, 50]]);
    const solution = solveChecked(withModeChoice(problem, -0.2, [800, Infinity, -800, -Infinity]));
    expectClose(solution.pairDrivers, [2, 4, 0, 0]);
    expectClose(solution.pairCost, [92, 92, 92, 92]);
  });
});

describe('a solver used again', () => {
  const city = gridCity(8, 120, 4, 2);
  const elastic = withModeChoice(city, -0.2, new Float64Array(120).fill(3));
  const variants = {
    fixed: city,
    elastic,
    'fewer travellers': { ...city, demand: { travellers: city.demand.travellers.map((n, pair) => n * (pair % 2)) } },
    'other costs': { ...elastic, costs: { ...city.costs, fixed: city.costs.fixed.toReversed() } },
    'no drivers': withModeChoice(city, -0.2, new Float64Array(120).fill(-Infinity)),
  };

  it.each(Object.entries(variants))('reaches the same flows for "%s" from any start', (_, problem) => {
    const cold = solveChecked(problem);
    for (const other of Object.values(variants)) {
      expectClose(solveChecked(problem, { start: solveChecked(other).routes }).linkFlow, cold.linkFlow, 6);
    }
  });

  it('needs one round from its own solution', () => {
    expect(solveChecked(elastic, { start: solveChecked(elastic, { gap: 1e-14 }).routes }).gapByRound).toHaveLength(1);
  });

  it('gives the same bits whatever it solved before, and touches neither its start nor its earlier results', () => {
    const solver = new EquilibriumSolver(city.roads, city.pairs);
    const first = solver.solve(city.costs, city.demand, { gap: 1e-6 });
    const copy = structuredClone(first);
    const options = { gap: 1e-10, start: first.routes };
    const expected = new EquilibriumSolver(city.roads, city.pairs).solve(city.costs, elastic.demand, options);
    for (const { costs, demand } of Object.values(variants)) {
      solver.solve(costs, demand, options);
      expect(solver.solve(city.costs, elastic.demand, options)).toEqual(expected);
    }
    expect(first).toEqual(copy);
    expect(solver.solve(city.costs, city.demand, { gap: 1e-6 })).toEqual(copy);
  });
});

describe('awkward networks', () => {
  it('trades between two minor routes that are nearly flat', () => {
    const bpr = (from, to, capacity, time): Link => [from, to, time, (0.3 * time) / capacity ** 4, 4];
    const links = [bpr(0, 1, 400, 2), bpr(2, 0, 1000, 7), bpr(2, 0, 400, 7), bpr(2, 1, 600, 7)];
    solveChecked(problemOf(links, [[2, 1, 612]]));
  });

  it.each([1, 4])('converges on random jammed networks with a mode choice, at power %i', (power) => {
    const stuck = Array.from({ length: 300 }, (_, seed) => seed).filter((seed) => {
      const random = seededRandom(seed);
      const node = () => Math.floor(6 * random());
      const link = (): Link => [node(), node(), 10 * random(), random() ** 3 / 50 ** (power - 1), power];
      const trips = Array.from({ length: 8 }, (): Trips => [node(), node(), 1000 * random()]);
      const city = problemOf(
        Array.from({ length: 18 }, link),
        trips.filter(([from, to]) => from !== to),
      );
      const advantage = city.demand.travellers.map(() => 8 * random());
      const { roads, pairs, costs, demand } = withModeChoice(city, -0.2, advantage);
      const solution = new EquilibriumSolver(roads, pairs).solve(costs, demand, { gap: 1e-10 });
      return !solution.converged || checkEquilibrium(roads, pairs, costs, demand, solution).shareError > 1e-6;
    });
    expect(stuck).toEqual([]);
  });
});
