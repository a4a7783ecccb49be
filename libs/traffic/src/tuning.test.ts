import { expect, test } from 'vitest';
import { checkEquilibrium, EquilibriumSolver, FOR_QUEUES, withSpareRoutes } from './index.js';
import { expectClose, gridCity, problemOf, solveChecked, withModeChoice } from './test/networks.js';

test('the tuning for queues reaches the same equilibrium, from a cold start and from a warm one', () => {
  const problem = withModeChoice(gridCity(8, 100, 8, 1), -0.05, new Array(100).fill(1));
  const { roads, pairs, costs, demand } = problem;
  const wider = solveChecked({ ...problem, costs: { ...costs, capacity: costs.capacity.map(() => 2) } });
  for (const start of [undefined, wider.routes]) {
    const solution = new EquilibriumSolver(roads, pairs).solve(costs, demand, { gap: 1e-9, start, tuning: FOR_QUEUES });
    const errors = checkEquilibrium(roads, pairs, costs, demand, solution);
    expect(errors.flowError).toBeLessThan(1e-13);
    expect(errors.relativeGap).toBeLessThan(1e-9);
    expectClose(solution.pairCost, solveChecked(problem).pairCost, 4);
  }
});

test('with the spare route of a link that reopens, the first search finds nothing better', () => {
  // prettier-ignore
  const withSecondAt = (minutes: number) => problemOf([[0, 1, 0, 1], [0, 1, minutes, 1]], [[0, 1, 10]]);
  const [closed, open] = [solveChecked(withSecondAt(99)), solveChecked(withSecondAt(0))];
  const start = withSpareRoutes(closed.routes, open.routes);
  expect([...start.links]).toEqual([0, 1]);
  expect([...start.flow]).toEqual([10, 0]);
  const reopened = solveChecked(withSecondAt(2), { start, tuning: FOR_QUEUES });
  expectClose(reopened.linkFlow, [6, 4]);
  expect(reopened.gapByRound).toHaveLength(1);
});
