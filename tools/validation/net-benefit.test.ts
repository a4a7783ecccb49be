import { netBenefit, UK_VALUES } from '@modeshare/appraisal';
import { buildModel, chooseLanes, findCandidates, IN_METRES, simulatorOf } from '@modeshare/bike-lanes';
import { expect, test } from 'vitest';
import { contest, shortfall } from './enumeration.js';
import { smallCity } from './small-city.js';

const costing = (publishedCostFactor) => (simulator) => {
  const rows = UK_VALUES.rows.map((row) =>
    row.name === 'publishedCostFactor' ? { ...row, value: publishedCostFactor } : row,
  );
  return netBenefit(simulator, IN_METRES, { ...UK_VALUES, rows }, 'model');
};

test.each([1, 2, 3, 4, 5, 6])('the search for net benefit is within 1% of trying every plan, in town %i', (seed) => {
  const found = contest(seed, 'full', costing(2));
  expect([found.keepsLimits, shortfall(found) < 0.01]).toEqual([true, true]);
});

test('works that are worth less than they cost are not built', () => {
  const { city, limits } = smallCity(1);
  const simulator = simulatorOf(buildModel(city, {}, 'full').model);
  const { candidates } = findCandidates(simulator.model, { budget: limits.budget });
  const lengths = [undefined, costing(1e4)(simulator)].map(
    (objective) => chooseLanes({ simulator, candidates, objective }, limits, { seed: 1 }).plan.scheme.length,
  );
  expect([lengths[0] > 0, lengths[1]]).toEqual([true, 0]);
});
