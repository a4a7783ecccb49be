import { editedStreets, groupingOf, journeysFrom, tracksOn } from '@modeshare/city';
import { mean, seededRandom, standardDeviation, sum } from '@modeshare/numerics';
import { describe, expect, test } from 'vitest';
import { drawnParameters } from '../src/robustness/variation.js';
import { assuming } from '../src/model/assumptions.js';
import { partsOfPlan } from '../src/routes/parts-of-plan.js';
import { phasesOf } from '../src/search/phases.js';
import * as lanes from '../src/index.js';
import { at, gridTown, tracksAlong, town, way } from './towns.js';

const { model } = lanes.buildModel(gridTown(), { pointsPerZone: 2 }, 'paper');
const simulator = new lanes.Simulator(model);
const problemWith = (options = {}) => ({ simulator, candidates: lanes.findCandidates(model, options).candidates });
const choose = (problem, limits) => lanes.chooseLanes(problem, limits, { seed: 1, effort: 0.4 }).plan;
const line = (name, cost, ...points) => ({ id: '', name, cost, line: points.map(([x, y]) => at(x, y)) });
const incomes = { id: ['1', '2', '3', '4'], columns: [{ name: 'income', values: Float64Array.of(40, 10, 30, NaN) }] };
const PLAN = tracksAlong(model, 'Street 1');

describe('against trying every set of projects', () => {
  // Few stop driving here, so that lanes raise the total time.
  const { model } = lanes.buildModel(
    gridTown(),
    {
      pointsPerZone: 2,
      'choice.coverage': 0.3,
      'choice.drivingTime': -0.02,
    },
    'paper',
  );
  const projects = [0, 1, 2, 3].flatMap((k) => [
    line(`Street ${k}`, 3 + k, [0, k], [3, k]),
    line(`Avenue ${k}`, 6 - k, [k, 0], [k, 3]),
  ]);
  const group = journeysFrom(model, groupingOf(model, incomes, 'income<20').named);
  const problem = {
    simulator: new lanes.Simulator(model),
    candidates: lanes.findCandidates(model, { currency: '€', projects }).candidates,
    group,
  };
  const every = Array.from({ length: 2 ** 8 }, (_, bits) => problem.candidates.units.filter((_, p) => (bits >> p) & 1))
    .filter((some) => sum(some.map(({ cost }) => cost)) < 13.5)
    .map((some) =>
      lanes.planOf(
        problem,
        some.flatMap(({ scheme }) => scheme),
      ),
    );
  const [free] = every.toSorted((a, b) => b.cyclists - a.cyclists);

  test.each([
    ['a cap on the total delay', { maxTotalDelay: free.totalDelay / 2 }],
    ['a floor for a group', { maxDelay: 1, minGroupShare: free.groupShare + 0.1 }],
  ])('the best is found under %s, and the bound is above it', (_, more) => {
    const limits = { budget: 13.5, ...more };
    const best = lanes.bestWithin(every, limits);
    expect([best.cyclists < free.cyclists, best.scheme.length > 0]).toEqual([true, true]);
    expect(choose(problem, limits).cyclists).toBeCloseTo(best.cyclists, 6);
    expect(lanes.upperBound(model, problem.candidates, limits)).toBeGreaterThan(best.cyclists);
  });
});

test('a project that costs just the budget is built, and one that is free and useless leaves the bound above it', () => {
  for (const cost of [1e6, 0.3, 7, 123_456.78, 1_100_000]) {
    const projects = [
      line('Street 1', cost, [0, 1], [3, 1]),
      line('Edge', 0, [3, 2], [3, 3]),
      line('Short', cost, [0, 0], [0, 1]),
    ];
    const [problem, limits] = [problemWith({ currency: '€', projects }), { budget: cost, maxDelay: 1 }];
    const plan = choose(problem, limits);
    expect(plan.cost).toBe(cost);
    expect(lanes.upperBound(model, problem.candidates, limits)).toBeGreaterThan(plan.cyclists);
  }
});

test.each([12, 20, 60])('an interval from %i uniform draws covers as much as it says', (n) => {
  const random = seededRandom(n);
  const summaries = Array.from({ length: 2000 }, () =>
    lanes.summariseDraws(
      Array.from({ length: n }, () => ({ outcome: { newCyclists: random(), worstDelay: 0 } })),
      [],
    ),
  );
  expect(mean(summaries.map(({ newCyclists: { lower, upper } }) => upper - lower))).toBeCloseTo(summaries[0].level, 2);
});

test('a street that must have a lane has one, out of the budget, and one that must not has none', () => {
  const limits = { budget: 6100, maxDelay: 1 };
  const [favourite] = lanes.evaluate(model, choose(problemWith(), limits).scheme).corridors;
  const plan = choose(problemWith({ mustStreets: ['avenue 3'], mustNotStreets: [favourite.name] }), limits);
  expect(plan.scheme).toEqual(expect.arrayContaining(tracksAlong(model, 'Avenue 3')));
  expect(plan.scheme.filter(({ street }) => model.streets[street].name === favourite.name)).toEqual([]);
  expect(plan.lengthKm).toBeCloseTo(6, 2);
  expect(choose(problemWith({ mustStreets: ['Avenue 3'] }), { budget: 100, maxDelay: 1 })).toBeUndefined();
});

test.each([
  [{ mustStreets: ['Avenu 3'] }, 'Did you mean "Avenue 3"'],
  [{ mustStreets: ['Avenue 3'], mustNot: [line('', 0, [3, 0], [3, 3])] }, 'both must and must not'],
  [{ currency: '€', costs: { primary: 1 } }, '--cost secondary='],
  [{ costs: { all: 1 } }, 'a budget in money'],
])('refuses %j', (options, message) => expect(() => lanes.findCandidates(model, options)).toThrow(message));

test('each phase holds the one before, and keeps the cap', () => {
  const [problem, limits] = [problemWith(), { budget: 9100, maxDelay: 0.12 }];
  const plan = choose(problem, limits);
  const phases = phasesOf(problem, plan, partsOfPlan(model, problem.candidates, plan), limits, 3, 1).map(
    (end) => end.plan,
  );
  expect([phases.length > 1, phases.at(-1).scheme]).toEqual([true, plan.scheme]);
  phases.forEach((phase, k) => {
    expect(simulator.exact(phase.scheme).worstDelay).toBeLessThanOrEqual(0.12);
    expect(phase.scheme).toEqual(expect.arrayContaining(phases[k - 1]?.scheme ?? []));
  });
});

test('the benchmarks keep the budget, the greedy one the cap too, and none draws more at fixed times than the one made for that', () => {
  const { fixedTime, demand, greedy } = lanes.benchmarksFor(
    problemWith(),
    [0.05, 1].map((maxDelay) => ({ budget: 6100, maxDelay })),
    1,
  );
  for (const plan of [fixedTime, demand, ...greedy]) {
    expect(plan.cost).toBeLessThanOrEqual(6100);
    expect(simulator.atTodaysTimes(plan.scheme).totalCyclists).toBeLessThanOrEqual(
      simulator.atTodaysTimes(fixedTime.scheme).totalCyclists,
    );
  }
  expect([greedy[0].worstDelay <= 0.05, greedy[1].worstDelay > 0.05, demand.scheme.length > 0]).toEqual([
    true,
    true,
    true,
  ]);
});

test('no benchmark builds the few metres on which a route crosses a main road', () => {
  const quiet = { roadClass: 'residential' };
  const ways = [
    way('Main', [
      [0, 0],
      [1, 0],
    ]),
    way(
      'West',
      [
        [1, 0],
        [2, 0],
      ],
      quiet,
    ),
    way('Crossed', [
      [2, -1],
      [2, 0],
      [2, 0.03],
      [2, 1],
    ]),
    way(
      'East',
      [
        [2, 0.03],
        [3, 0.03],
      ],
      quiet,
    ),
  ];
  const { model } = lanes.buildModel(town(ways, [['0,0', '3,0.03', 300, 30, 150]]), {}, 'paper');
  const problem = { simulator: new lanes.Simulator(model), candidates: lanes.findCandidates(model, {}).candidates };
  const { demand, greedy } = lanes.benchmarksFor(problem, [{ budget: 5000, maxDelay: 1 }], 1);
  expect([demand.scheme, greedy[0].scheme]).toEqual([tracksAlong(model, 'Main'), tracksAlong(model, 'Main')]);
});

describe('other parameters and behaviour', () => {
  const road = town(
    [
      way('Main', [
        [0, 0],
        [3, 0],
      ]),
      way('Back', [
        [0, 0],
        [1.5, 0.5],
        [3, 0],
      ]),
    ],
    [['0,0', '3,0', 3000, 300, 1500]],
  );
  const modelWith = (overrides = {}) => lanes.buildModel(road, overrides, 'paper').model;
  const gainOf = (city, name) =>
    lanes.planOf({ simulator: new lanes.Simulator(city) }, tracksAlong(city, name)).newCyclists;

  test('a varied model is the one that would have been built with those values', () => {
    const doubled = {
      'congestion.base': 13.02e-7,
      'congestion.length': 5.06e-7,
      'congestion.width': -0.5e-7,
      'congestion.crowding': 151.4e-7,
    };
    const beta = { 'choice.coverage': 1, 'choice.drivingTime': -0.4 };
    const varied = lanes.withVariation(modelWith(), { congestionScale: 2, assumptions: beta });
    expect(gainOf(varied, 'Main')).toBeCloseTo(gainOf(modelWith({ ...doubled, ...beta }), 'Main'), 6);
  });

  test("draws have the estimates' errors, θ's entries move together, and what the user set stays", () => {
    const own = (value, loading) => ({ value, stdError: Math.abs(loading), loadings: [loading], from: '' });
    const estimated = {
      preset: 'paper',
      overrides: { 'congestion.base': 1, 'congestion.width': -2, 'choice.drivingTime': -1 },
      estimated: { 'congestion.base': own(1, 0.1), 'congestion.width': own(-2, -0.2) },
    };
    const draws = Array.from({ length: 2000 }, (_, draw) =>
      drawnParameters({ ...estimated, assumed: assuming(estimated.overrides, 'paper') }, 1, draw),
    );
    const coverage = draws.map((one) => one['choice.coverage']);
    expect([mean(coverage), standardDeviation(coverage)]).toEqual([expect.closeTo(1.88, 1), expect.closeTo(0.64, 1)]);
    expect(draws[0]['congestion.width']).toBeCloseTo(-2 * draws[0]['congestion.base'], 12);
    expect(draws[0]).not.toHaveProperty(['choice.drivingTime']);
  });

  test('a lane on the back road draws cyclists only if they may change route, by its utility less that of the detour', () => {
    const city = modelWith({ bikeLaneWidthM: 0, peakHourShare: 1e-6 });
    const odds = (300 / 2700) * Math.exp(1.8817 - 0.2189 * 4 * (2 * Math.hypot(1.5, 0.5) - 3));
    expect(gainOf(city, 'Back')).toBeCloseTo(0, 3);
    expect(lanes.withRerouting(city, tracksAlong(city, 'Back')).totalCyclists).toBeCloseTo(
      (3000 * odds) / (1 + odds),
      0,
    );
  });

  test('a route logit keeps today as it is, and nears the usual equilibrium as it sharpens', () => {
    const [loose, sharp] = [0.5, 1000].map(
      (dispersion) => new lanes.Simulator(lanes.withStochasticAssignment(model, PLAN, dispersion)),
    );
    const missBy = (other) => Math.abs(other.exact(PLAN).totalCyclists - simulator.exact(PLAN).totalCyclists);
    expect([loose.before.totalCyclists, sum(loose.before.drivers)]).toEqual([
      expect.closeTo(330, 6),
      expect.closeTo(3020, 6),
    ]);
    expect(missBy(sharp)).toBeLessThan(missBy(loose) / 10);
  });
});

test('gains by zone and by attribute add up to the whole, and a street’s users to its flow', () => {
  const { figures, whoGains, tables, streets } = lanes.evaluate(model, PLAN, groupingOf(model, incomes, ''), [
    model.streets[PLAN[5].street].id,
  ]);
  const [{ groups }] = whoGains.byAttribute;
  expect(groups.map(({ name }) => name)).toEqual(['10', '30', '40', 'Not known']);
  for (const rows of [whoGains.zones, groups])
    expect(sum(rows.map(({ newCyclists }) => newCyclists))).toBeCloseTo(figures.after.cyclists - 330, 8);
  const busiest = editedStreets(PLAN).toSorted((a, b) => streets.cyclistsAfter[b] - streets.cyclistsAfter[a])[0];
  expect(
    Math.abs(sum(streets.cyclingPairs[busiest].filter((_, k) => k % 2)) - streets.cyclistsAfter[busiest]),
  ).toBeLessThan(3);
  expect(sum(tables.selectLink.cyclists_after)).toBeGreaterThanOrEqual(streets.cyclistsAfter[busiest] - 1e-9);
});

test('on one road, the kilometres saved are those of the drivers who stop', () => {
  const city = lanes.buildModel(
    town(
      [
        way('Main', [
          [0, 0],
          [3, 0],
        ]),
      ],
      [['0,0', '3,0', 3000, 300, 1500]],
    ),
    {},
    'paper',
  ).model;
  const { before, after, saved, streetChanges } = lanes.evaluate(city, tracksOn([0])).figures;
  expect(saved.carKm / (before.drivers - after.drivers)).toBeCloseTo(3, 4);
  expect([saved.co2TonnesAYear, streetChanges.withNewLanes.same]).toEqual([
    expect.closeTo((saved.carKm * 440 * 170) / 1e6, 9),
    0,
  ]);
  const { solved } = lanes.evaluate(city, tracksOn([0]));
  const [without] = lanes.leaveOneOut(new lanes.Simulator(city), solved, [tracksOn([0])]);
  expect(without.outcome.totalCyclists).toBeCloseTo(300, 6);
});
