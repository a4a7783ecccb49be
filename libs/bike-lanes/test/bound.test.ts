import { applyScheme, tracksOn } from '@modeshare/city';
import { seededRandom, sum } from '@modeshare/numerics';
import { knapsackOf } from '../src/bound/fixed-times.js';
import { lagrangianRelaxation } from '../src/bound/lagrangian.js';
import { findCandidates, Simulator, upperBound } from '../src/index.js';
import { buildModel } from '../src/model/build-model.js';
import { coverageOf } from '../src/model/model.js';
import { gridWays, quarters, quarterTrips, town, way } from './towns.js';
import { expect, test } from 'vitest';

const editsOf = ({ singleStreets }) => singleStreets.flatMap(({ scheme }) => scheme);

test.each([
  ['light traffic', 1, {}],
  ['heavy traffic', 6, {}],
  ['no other traffic, and a strong taste for lanes', 3, { 'background.secondary': 0, 'choice.coverage': 6 }],
  ['lanes that draw nobody', 3, { 'choice.coverage': 0 }],
])('the priced worth of any plan is above its cyclists at the equilibrium: %s', (_, scale, assumed) => {
  const rows = quarterTrips().map(([from, to, ...trips]) => [from, to, ...trips.map((some) => some * scale)]);
  const { model } = buildModel(town(gridWays(), rows, quarters()), { pointsPerZone: 2, ...assumed }, 'paper');
  const [simulator, { candidates }, random] = [new Simulator(model), findCandidates(model), seededRandom(scale)];
  const [required, ...rest] = editsOf(candidates);
  const pieces = rest.map((edit) => ({ scheme: [edit], cost: 1 }));
  const choice = knapsackOf(model, pieces, Infinity, [required]);

  for (const density of [0, 0.1, 0.3, 0.6, 1]) {
    const built = Float64Array.from(pieces, () => Number(random() < density));
    const scheme = [required, ...rest.filter((_, p) => built[p])];
    const [outcome, today] = [simulator.exact(scheme), coverageOf(model)];
    // Multipliers fitted to this very plan, under the tightest cap that it keeps, leave the least room for an error.
    const longest = model.today.pairCost.map((minutes) => minutes * (1 + outcome.worstDelay));
    const priced = lagrangianRelaxation(model, choice, longest, built);
    const worth =
      priced.constant +
      sum(priced.ofUnit.map((bonus, p) => bonus * built[p])) +
      sum(
        coverageOf({ ...model, ...applyScheme(model, scheme) }).map((after, j) =>
          priced.ofJourney(j, after - today[j] - choice.covered[j]),
        ),
      );
    expect(worth).toBeGreaterThanOrEqual(outcome.totalCyclists);
    expect(worth).toBeLessThan(outcome.totalCyclists * 1.1);
  }
});

const loneRoad = (assumed) => {
  const road = way('High Street', [
    [0, 0],
    [3, 0],
  ]);
  const { model } = buildModel(town([road], [['0,0', '3,0', 2000, 100, 1200]]), assumed, 'paper');
  return { model, candidates: findCandidates(model).candidates, built: new Simulator(model).exact(tracksOn([0])) };
};

test('on a lone road, a loose cap adds almost nothing to the bound', () => {
  const { model, candidates, built } = loneRoad({});
  expect(built.worstDelay).toBeLessThan(0.3);
  const bound = upperBound(model, candidates, { budget: 4000, maxDelay: 1 });
  expect(bound).toBeGreaterThanOrEqual(built.totalCyclists);
  expect(bound).toBeLessThan(built.totalCyclists * 1.02);
});

test('it holds where drivers would sit through days of delay', () => {
  const { model, candidates, built } = loneRoad({ 'congestion.crowding': 0.01, 'choice.drivingTime': -1e-4 });
  expect(upperBound(model, candidates, { budget: 4000, maxTotalDelay: 100 })).toBeGreaterThanOrEqual(
    built.totalCyclists,
  );
});

test('it counts a lane that takes just what the required streets leave, though the subtraction rounds down', () => {
  const { model } = buildModel(town(gridWays(), quarterTrips(), quarters()), { pointsPerZone: 2 }, 'paper');
  const { candidates } = findCandidates(model);
  const [[first], second] = candidates.units.map(({ scheme }) => scheme);
  const own = {
    ...candidates,
    required: { scheme: [first], cost: 100_000.1 },
    units: [{ scheme: second, cost: 200_000.2 }],
    hasProjects: true,
  };
  const boundAt = (budget) => upperBound(model, own, { budget, maxDelay: 1 });
  expect(boundAt(300_000.3)).toBeCloseTo(boundAt(300_001), 6);
  expect(boundAt(300_000)).toBeLessThan(boundAt(300_001));
});

test('with no cap on a journey, the equilibrium alone keeps the bound near the best plan', () => {
  const { model } = buildModel(town(gridWays(), quarterTrips(), quarters()), { pointsPerZone: 2 }, 'paper');
  const { candidates } = findCandidates(model);
  const { totalCyclists } = new Simulator(model).exact(editsOf(candidates));
  const bound = upperBound(model, candidates, { budget: 1e6, maxTotalDelay: 1 });
  expect(bound).toBeGreaterThanOrEqual(totalCyclists);
  expect(bound).toBeLessThan(totalCyclists * 1.1);
});
