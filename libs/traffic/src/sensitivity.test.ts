import { seededRandom, sum } from '@modeshare/numerics';
import { Sensitivity } from './index.js';
import type { Weights } from './sensitivity.js';
import { expectClose, gridCity, problemOf, solveChecked, withModeChoice, type Problem } from './test/networks.js';
import { describe, expect, it } from 'vitest';

const STEP = 1e-5;

function total(problem: Problem, weights: Weights): number {
  const solution = solveChecked(problem, { gap: 1e-14 });
  return (
    sum(weights.pairCost?.map((weight, pair) => weight * solution.pairCost[pair]) ?? []) +
    sum(weights.linkFlow?.map((weight, link) => weight * solution.linkFlow[link]) ?? [])
  );
}

function finiteDifferences(values: Float64Array, weights: Weights, given: (values: Float64Array) => Problem) {
  const at = (i: number, step: number) => total(given(values.with(i, values[i] + step)), weights);
  return values.map((_, i) => (at(i, STEP) - at(i, -STEP)) / (2 * STEP));
}

describe('Sensitivity', () => {
  it.each([
    { power: 1, modeChoice: false },
    { power: 4, modeChoice: false },
    { power: 1, modeChoice: true },
    { power: 4, modeChoice: true },
  ])('agrees with finite differences: %o', ({ power, modeChoice }) => {
    const random = seededRandom(5);
    const city = gridCity(4, 30, power, 3);
    city.demand.travellers[0] = 0;
    const advantage = city.demand.travellers.map((_, pair) => [1, Infinity, -Infinity][pair] ?? 3 * random());
    const problem = modeChoice ? withModeChoice(city, -0.2, advantage) : city;
    const { costs, demand } = problem;
    const weights = { pairCost: advantage.map(random), linkFlow: costs.fixed.map(() => random() - 0.5) };

    const solution = solveChecked(problem);
    expect(solution.routes.flow.length).toBeGreaterThan(30);
    const sensitivity = new Sensitivity(costs, demand, solution);
    const derivatives = sensitivity.adjoint(weights);
    const byCost = finiteDifferences(costs.fixed, weights, (fixed) => ({ ...problem, costs: { ...costs, fixed } }));
    expectClose(derivatives.linkCost, byCost, 4);
    const added = costs.fixed.map(random);
    const response = sensitivity.forward(added);
    const change =
      sum(weights.pairCost.map((weight, pair) => weight * response.pairCost(pair))) +
      sum(weights.linkFlow.map((weight, link) => weight * response.linkFlow[link]));
    expect(change).toBeCloseTo(sum(byCost.map((derivative, link) => derivative * added[link])), 3);
    const byAdvantage = modeChoice
      ? finiteDifferences(advantage, weights, (values) => withModeChoice(city, -0.2, values))
      : advantage.map(() => 0);
    expectClose(derivatives.drivingAdvantage, byAdvantage, 4);
  });

  it('shares a rise in cost between parallel links by their slopes, and ignores a pair with no route', () => {
    // prettier-ignore
    const problem = problemOf([[0, 1, 0, 1], [0, 1, 0, 3], [0, 1, 99]], [[0, 1, 8], [1, 0, 8]]);
    const of = (weights: Weights) =>
      new Sensitivity(problem.costs, problem.demand, solveChecked(problem)).adjoint(weights).linkCost;
    expectClose(of({ pairCost: Float64Array.of(1, 1) }), [3 / 4, 1 / 4, 0]);
    expectClose(of({ linkFlow: Float64Array.of(1, 0, 0) }), [-1 / 4, 1 / 4, 0]);
    expectClose(of({}), [0, 0, 0]);
  });
});
