import { editedStreets, groupingOf, journeysFrom, mergeSchemes } from '@modeshare/city';
import { distanceM } from '@modeshare/network';
import { seededRandom, sum } from '@modeshare/numerics';
import { describe, expect, test } from 'vitest';
import * as lanes from '../src/index.js';
import { sampleJourneys } from '../src/routes/sampled-journeys.js';
import { responseOf, Ridership } from '../src/search/ridership.js';
import { ownSample } from '../src/search/sample.js';
import { BARE } from './bare-traffic.js';
import { drawn, km, line } from './drawing.js';
import { at, gridWays, quarters, quarterTrips, town, tracksAlong, way } from './towns.js';

const modelOf = (inputs, given = {}) => lanes.buildModel(inputs, { pointsPerZone: 2, ...given }, 'full').model;
// Its side streets are loose, so that cyclists keep to the main roads.
const gridTown = town(
  gridWays().map((one) => (one.roadClass === 'residential' ? { ...one, surface: 'loose' } : one)),
  quarterTrips(),
  quarters(),
);
const grid = modelOf(gridTown);

function planned(model, limits, options = {}, more = {}) {
  const { candidates } = lanes.findCandidates(model, { budget: limits.budget, ...options });
  const problem = { simulator: lanes.simulatorOf(model), candidates, ...more };
  const { plan } = lanes.chooseLanes(problem, limits, { seed: 1, effort: 0.5 });
  return { problem, plan, ...lanes.programmeOf(problem, plan, limits, 3, 1), ...lanes.evaluate(model, plan.scheme) };
}
const pointsOf = ({ line }) => Array.from({ length: line.length / 2 }, (_, k) => line.slice(2 * k, 2 * k + 2));

function areJoined(routes) {
  const reached = new Set(routes.slice(0, 1));
  for (const one of reached) {
    const points = new Set(pointsOf(one).map(String));
    for (const other of routes) if (pointsOf(other).some((point) => points.has(String(point)))) reached.add(other);
  }
  return reached.size === routes.length;
}

describe('a plan for a grid', () => {
  const limits = { budget: 7000 };
  const { problem, plan, routes, phases, cost, figures, streets, corridors } = planned(grid, limits);

  test('is a few continuous routes at low stress, which are joined in every phase', () => {
    expect([routes.length > 1, routes.length <= 5, phases.length > 1]).toEqual([true, true, true]);
    for (const route of routes) {
      const points = pointsOf(route);
      expect(sum(points.slice(1).map((point, k) => distanceM(points[k], point))) / 1000).toBeCloseTo(route.lengthKm, 6);
      expect(Math.max(...route.streets.map((s) => streets.stress.after[s]))).toBeLessThanOrEqual(2);
    }
    expect(Math.max(...routes.flatMap((route) => route.streets.map((s) => streets.stress.before[s])))).toBeGreaterThan(
      2,
    );
    phases.forEach((phase, k) => {
      expect(areJoined(routes.filter((route) => route.phase <= k + 1))).toBe(true);
      expect(phase.newCyclists).toBeGreaterThan(phases[k - 1]?.newCyclists ?? 0);
    });
    expect(phases.flatMap((phase) => phase.routes)).toEqual(routes.map(({ name }) => name));
    expect(new Set(phases.flatMap((phase) => phase.corridors))).toEqual(new Set(corridors.map(({ name }) => name)));
    expect(new Set(routes.map(({ name }) => name)).size).toBe(routes.length);
  });

  test('fits, and its sections, routes and budget add up', () => {
    expect([figures.narrowKm, plan.cost <= 7000, plan.cost > 6000]).toEqual([0, true, true]);
    expect(sum(routes.map((route) => route.newLaneKm))).toBeCloseTo(figures.lengthKm, 9);
    expect(sum(routes.map((route) => route.cost))).toBeCloseTo(cost, 3);
    for (const route of routes) expect(sum(route.sections.map((row) => row.cost))).toBeCloseTo(route.cost, 3);
    const crossings = sum(routes.map((route) => route.crossings));
    expect(plan.cost).toBeCloseTo(1000 * figures.lengthKm + (crossings * 1000 * 240) / 1150, 3);
  });

  test('has no fewer cyclists than the simpler methods when it too may have any number of routes, and fewer than the bound', () => {
    const { problem, plan } = planned(modelOf(gridTown, { routeWorksKm: 0.5 }), limits);
    const { demand, greedy, practices } = lanes.benchmarksFor(problem, [limits], 1);
    for (const other of [demand, ...greedy, ...Object.values(practices)]) {
      expect([other.cost <= 7000, other.newCyclists > 0]).toEqual([true, true]);
      expect(other.newCyclists).toBeLessThanOrEqual(plan.newCyclists);
    }
    expect(lanes.upperBound(grid, problem.candidates, limits)).toBeGreaterThan(plan.cyclists);
  });

  test('keeps a cap in minutes that it would otherwise break', () => {
    const tight = planned(grid, { ...limits, maxDelayMinutes: plan.worstDelayMinutes / 2 });
    const { before } = lanes.simulatorOf(grid);
    const lost = lanes
      .simulatorOf(grid)
      .exact(tight.plan.scheme)
      .minutes.map((minutes, j) => minutes - before.minutes[j]);
    expect(Math.max(...lost)).toBeLessThanOrEqual(plan.worstDelayMinutes / 2);
    expect(tight.plan.newCyclists).toBeGreaterThan(0);
  });

  test("keeps a group's floor", () => {
    const incomes = {
      id: ['1', '2', '3', '4'],
      columns: [{ name: 'income', values: Float64Array.of(40, 10, 30, 50) }],
    };
    const group = journeysFrom(grid, groupingOf(grid, incomes, 'income<20').named);
    const floor = lanes.planOf({ ...problem, group }, plan.scheme).groupShare + 0.15;
    expect(planned(grid, { ...limits, minGroupShare: floor }, {}, { group }).plan.groupShare).toBeGreaterThanOrEqual(
      floor,
    );
  });

  test('has its required streets as a route, and no works on barred streets or past the boundary', () => {
    const barred = grid.streets[plan.scheme.find(({ treatment }) => treatment === 'track').street].name;
    const boundary = [[km('-1 -1, 2.1 -1, 2.1 4, -1 4').map(([x, y]) => at(x, y))]];
    const required = barred === 'Avenue 0' ? 'Avenue 2' : 'Avenue 0';
    const limited = planned(grid, limits, { mustStreets: [required], mustNotStreets: [barred], boundary });
    const treated = editedStreets(limited.plan.scheme).map((s) => grid.streets[s]);
    expect(limited.routes.find(({ name }) => name === required).newLaneKm).toBeCloseTo(3, 3);
    expect(treated.filter(({ name }) => name === barred)).toEqual([]);
    const lines = [...limited.newLanes, ...limited.works].flatMap((feature) => feature.line ?? [feature.point]);
    expect(Math.max(...lines.map(([lon]) => lon))).toBeLessThan(at(2.1, 0)[0]);
    expect(limited.figures.lengthKm).toBeGreaterThan(5);
  });

  test('in pounds needs no costs, and in another currency asks for them', () => {
    const { plan: bought, cost: pounds } = planned(grid, { budget: 5e6 }, { currency: '£' });
    expect([bought.cost, pounds <= 5e6, pounds > 4e6]).toEqual([pounds, true, true]);
    expect(() => lanes.findCandidates(grid, { budget: 5e6, currency: '€' })).toThrow(/in pounds.*--cost secondary=/);
  });

  test('builds on a committed scheme, and not over it', () => {
    const committed = tracksAlong(grid, 'Street 1');
    const next = planned(lanes.withCommitted(grid, committed), { budget: 4000 });
    const lanesOf = editedStreets(next.plan.scheme.filter(({ treatment }) => treatment === 'track'));
    expect([lanesOf.length > 0, lanesOf.filter((s) => grid.streets[s].name === 'Street 1')]).toEqual([true, []]);
  });

  test('is tried again by hand with its own works, and with none when no street is listed', () => {
    const rows = lanes.planForReport(plan).lanes;
    expect(lanes.listedLanes(grid, rows, plan.scheme)).toEqual(plan.scheme);
    expect(lanes.listedLanes(grid, [], plan.scheme)).toEqual([]);
  });
});

describe('between two paths', () => {
  const path = { roadClass: 'path', driving: 'none' };
  const inputs = (west = {}, ...more) =>
    town(
      [
        way('West Path', km('0 0, 1.5 0'), { ...path, ...west }),
        way('Gap', km('1.5 0, 1.7 0')),
        way('East Path', km('1.7 0, 3.2 0'), path),
        way('Ring', km('0 0, 0 2, 1.5 2, 3.2 2, 3.2 0')),
        way('Spur', km('1.5 2, 1.5 0')),
        ...more,
      ],
      [['0,0', '3.2,0', 1000, 100, 500]],
    );

  test('a route takes a one-way path only where another runs back beside it', () => {
    const takesIt = (...more) => {
      const model = modelOf(inputs({ cycling: 'forward' }, ...more));
      const { routes } = lanes.findCandidates(model, { budget: 9000 }).candidates;
      return routes.some(({ arcs }) => arcs.some((arc) => model.streets[arc >> 1].name === 'West Path'));
    };
    const back = way('Back', km('1.5 0, 1.49 -0.02, 0.01 -0.02, 0 0'), { ...path, cycling: 'forward' });
    expect([takesIt(), takesIt(back)]).toEqual([false, true]);
  });

  test('no works lie on a street whose middle passes outside the boundary', () => {
    const notched = [[km('-1 -1, 1.55 -1, 1.55 0.1, 1.65 0.1, 1.65 -1, 4 -1, 4 3, -1 3').map(([x, y]) => at(x, y))]];
    const model = modelOf(inputs());
    const { units } = lanes.findCandidates(model, { budget: 9000, boundary: notched }).candidates;
    expect(units.flatMap(({ scheme }) => scheme).filter(({ street }) => model.streets[street].name === 'Gap')).toEqual(
      [],
    );
  });

  test('a project that is free is built with no budget, under the bound', () => {
    const model = modelOf(inputs());
    const projects = [{ id: '', name: 'Gift', cost: 0, line: [at(1.5, 0), at(1.7, 0)] }];
    const { problem, plan } = planned(model, { budget: 0 }, { currency: '£', projects });
    expect(plan.newCyclists).toBeGreaterThan(0);
    expect(lanes.upperBound(model, problem.candidates, { budget: 0 })).toBeGreaterThan(plan.cyclists);
    expect(lanes.findCandidates(model, { projects }).notices.map(({ kind }) => kind)).toEqual(['project-costs-unused']);
  });

  test('a required street that needs too much room is warned of', () => {
    const { notices } = lanes.findCandidates(modelOf(inputs(), { maxWideningM: 1 }), {
      budget: 500,
      mustStreets: ['Gap'],
    });
    expect(notices.map(({ kind }) => kind)).toContain('widened-too-far');
  });

  test('a short link stands alone', () => {
    const { routes, figures } = planned(modelOf(inputs()), { budget: 500 });
    expect(routes).toMatchObject([{ joinsExisting: true, newLaneKm: expect.closeTo(0.2, 3) }]);
    expect(figures.stress.lowStressTrips).toEqual({ before: 0, after: 1 });
  });
});

test('a quiet route gets a crossing where it meets a busy road', () => {
  const quiet = { roadClass: 'residential' };
  const ways = [
    way('Lane', km('0 0, 1 0, 2 0'), quiet),
    way('Main', km('2 0, 3 0'), { speedKph: 70 }),
    way('Trunk', km('1 -1, 1 0, 1 1'), { roadClass: 'trunk', lanes: 4 }),
  ];
  const model = modelOf(
    town(ways, [
      ['0,0', '3,0', 100, 10, 20],
      ['1,-1', '1,1', 1500, 0, 1400],
    ]),
    { ...BARE, 'choice.coverage': 2 },
  );
  const { routes, figures } = planned(model, { budget: 1500 });
  expect(routes[0].sections.map(({ treatment }) => treatment).sort()).toEqual(
    expect.arrayContaining(['crossing', 'quiet-street', 'track']),
  );
  expect(routes[0].crossings).toBe(1);
  expect(figures.stress.lowStressTrips.after - figures.stress.lowStressTrips.before).toBeCloseTo(100 / 1600, 9);
});

test("the search's sum over stored routes is the model's own gain on those routes", () => {
  const { candidates } = lanes.findCandidates(grid, { budget: 7000 });
  const simulator = lanes.simulatorOf(grid);
  const ridership = new Ridership(ownSample(grid, candidates), candidates.units.length, responseOf(grid));
  const random = seededRandom(1);
  for (let trial = 0; trial < 5; trial++) {
    ridership.flip([...candidates.units.keys()].filter(() => random() < 0.3));
    const scheme = mergeSchemes(
      candidates.units.filter((_, unit) => ridership.isBuilt[unit]).map((unit) => unit.scheme),
    );
    expect(
      ridership.gain / (simulator.atTodaysTimes(scheme).totalCyclists - simulator.before.totalCyclists),
    ).toBeCloseTo(1, 5);
  }
});

test("a sample has the city's cyclists, between points that the model does not use", () => {
  const [one, other] = [1, 2].map((seed) => sampleJourneys(grid, 2000, seededRandom(seed)));
  expect(sum(one.trips.map((trips, j) => (trips * one.odds[j]) / (1 + one.odds[j]))) / 330).toBeCloseTo(1, 2);
  const seen = new Set([...grid.cyclingEnds.origin, ...grid.cyclingEnds.destination]);
  expect([...one.origin, ...one.destination].filter((node) => seen.has(node))).toEqual([]);
  expect(one.origin).not.toEqual(other.origin);
});

test('the bound is above a scheme that opens a short cut, even with every street treated', () => {
  const oneWay = { roadClass: 'residential', driving: 'backward', cycling: 'backward' };
  const model = modelOf(
    town(
      [way('Round', km('0 0, 0 2, 1 2, 1 0')), way('Short', km('0 0, 1 0'), oneWay)],
      [['0,0', '1,0', 1000, 10, 500]],
    ),
  );
  const { scheme } = drawn(
    model,
    line('contraflow', '0 0, 1 0'),
    line('track', '0 0, 1 0'),
    line('track', '0 0, 0 2, 1 2, 1 0', { wideningM: 3 }),
  );
  const { totalCyclists, worstDelay } = lanes.simulatorOf(model).exact(scheme);
  const bound = lanes.upperBound(model, lanes.findCandidates(model).candidates, { budget: 1e6, maxDelay: worstDelay });
  expect([totalCyclists > 300, bound >= totalCyclists, bound < 1000]).toEqual([true, true, true]);
});

test('a route whose own road is calmed gets a crossing where it had the right of way', () => {
  const lane = way('Lane', km('0 0, 1 0, 2 0'), { roadClass: 'unclassified', speedKph: 70 });
  const ways = [lane, way('Trunk', km('1 -1, 1 0, 1 1'), { roadClass: 'trunk', lanes: 4 })];
  const trips = [
    ['0,0', '2,0', 100, 10, 20],
    ['1,-1', '1,1', 1500, 0, 1400],
  ];
  const { plan, figures } = planned(modelOf(town(ways, trips), { ...BARE, 'choice.coverage': 2 }), { budget: 500 });
  expect(plan.scheme.map(({ treatment }) => treatment)).toEqual(['speed-limit', 'speed-limit', 'crossing']);
  expect(figures.stress.lowStressTrips.after).toBeCloseTo(100 / 1600, 9);
});
