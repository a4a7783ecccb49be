import { editedStreets, schemeLengthM } from '@modeshare/city';
import { seededRandom } from '@modeshare/numerics';
import { cyclistsAt, knapsackOf } from '../src/bound/fixed-times.js';
import { supermodularBound } from '../src/bound/supermodular.js';
import { chooseLanes, evaluate, findCandidates, Simulator, unspentBudget, upperBound } from '../src/index.js';
import { buildModel } from '../src/model/build-model.js';
import { shareFunction } from '../src/model/simulator.js';
import { matchScheme } from '../src/problem/match-scheme.js';
import { coverageGains } from '../src/problem/scheme-footprint.js';
import { effectsOnTimes, searchCandidates } from '../src/search/search-candidates.js';
import { at, gridTown, gridWays, quarters, town, tracksAlong, way } from './towns.js';
import { describe, expect, test } from 'vitest';

const findCorridors = (city) => findCandidates(city).candidates.units;
const { model } = buildModel(gridTown(), {}, 'paper');

describe('corridors', () => {
  test('are continuous stretches of main road that share no street', () => {
    const corridors = findCorridors(model);
    const all = corridors.flatMap(({ scheme }) => editedStreets(scheme));
    expect(corridors.length).toBeGreaterThan(3);
    expect(new Set(all).size).toBe(all.length);
    for (const { scheme, cost: lengthM } of corridors) {
      const own = scheme.map(({ street }) => model.streets[street]);
      expect(new Set(own.map(({ name, roadClass }) => name + roadClass)).size).toBe(1);
      expect(own[0].roadClass).toBe('secondary');
      expect(new Set(own.flatMap(({ from, to }) => [from, to])).size).toBe(own.length + 1);
      expect(lengthM).toBeCloseTo(1000, 1);
    }
  });

  test('run through a roundabout and an existing lane at no cost, and avoid what cannot have a lane', () => {
    const stretch = (name, from, to, more) =>
      way(
        name,
        [
          [from, 0],
          [to, 0],
        ],
        more,
      );
    const ways = [
      stretch('West', 0, 0.3),
      stretch('Roundabout', 0.3, 0.35, { roundabout: true }),
      stretch('Has a lane', 0.35, 0.5, { cycleway: 'lane' }),
      stretch('East', 0.5, 0.7),
      stretch('Too narrow', 0.7, 2, { widthM: 5.9 }),
      stretch('Quiet', 2, 3, { roadClass: 'residential' }),
      stretch('Far', 3, 4.3),
      way(
        'Motorway',
        [
          [0, 0],
          [2, 1],
          [4.3, 0],
        ],
        { roadClass: 'motorway', cycling: 'none' },
      ),
    ];
    const road = buildModel(town(ways, [['0,0', '4.3,0', 100, 10, 50]]), {}, 'paper').model;
    const names = findCorridors(road).map(({ scheme }) => scheme.map(({ street }) => road.streets[street].name));
    expect(names).toEqual([['West', 'East'], ['Far']]);
    expect(evaluate(road, tracksAlong(road, 'West', 'East')).corridors.map(({ name }) => name)).toEqual([
      'West – East',
    ]);
  });
});

describe('the bound at fixed times', () => {
  test.each([0.05, 0.45, 0.8])('is above every set within the budget, and near the best, where %s cycle', (share) => {
    const rows = [
      ['1', '4', 1000, 1000 * share, 150],
      ['2', '3', 700, 700 * share, 100],
    ];
    const city = buildModel(town(gridWays(), rows, quarters()), { pointsPerZone: 2 }, 'paper').model;
    const pieces = findCorridors(city)
      .slice(0, 10)
      .map((unit) => ({ ...unit, reach: coverageGains(city, [unit.scheme])[0] }));
    const shares = shareFunction(city);
    const cyclistsWith = (chosen) => {
      const coverage = new Float64Array(city.journeys.trips.length);
      for (const { reach } of chosen) reach.journeys.forEach((j, i) => (coverage[j] += reach.coverage[i]));
      return coverage.reduce(
        (total, added, j) => total + city.journeys.trips[j] * shares(j, added, city.today.pairCost[j])[0],
        0,
      );
    };
    const sets = Array.from({ length: 2 ** pieces.length }, (_, bits) => pieces.filter((_, p) => (bits >> p) & 1));
    const best = Math.max(...sets.filter((set) => set.length <= 4).map(cyclistsWith));

    const choice = knapsackOf(city, pieces, 4001);
    const cyclists = supermodularBound(choice, cyclistsAt(city, choice, city.today.pairCost)).most;
    expect(cyclists).toBeGreaterThanOrEqual(best);
    expect(cyclists - best).toBeLessThan(0.5 * (best - cyclistsWith([])));
  });
});

test("the adjoint gives a faint lane's effect on driving times", () => {
  const faint = buildModel(gridTown(), { bikeLaneWidthM: 1e-4, 'choice.coverage': 0 }, 'paper').model;
  const simulator = new Simulator(faint);
  const today = simulator.exact([]);
  const options = searchCandidates(faint, findCorridors(faint));
  const random = seededRandom(1);
  const weights = today.delay.map(() => random());
  const total = ({ traffic }) => traffic.pairCost.reduce((all, minutes, j) => all + minutes * weights[j], 0);
  const exact = options.map(({ scheme }) => total(simulator.exact(scheme)) - total(today));
  const scale = Math.max(...exact.map(Math.abs));
  effectsOnTimes(options, today, weights).forEach((effect, c) => {
    expect(Math.abs(effect - exact[c]) / scale).toBeLessThan(0.05);
  });
});

describe('chooseLanes', () => {
  const { candidates } = findCandidates(model);
  const choose = (limits, seed = 1) =>
    chooseLanes({ simulator: new Simulator(model), candidates }, limits, { seed }).plan.scheme;

  test('keeps the budget and a cap that binds, the same each time', () => {
    const figuresAt = (maxDelay) => {
      const limits = { budget: 5100, maxDelay };
      return { ...evaluate(model, choose(limits, 3)).figures, upperBound: upperBound(model, candidates, limits) };
    };
    const [loose, tight] = [figuresAt(1), figuresAt(0.06)];
    expect(loose.worstDelay).toBeGreaterThan(0.06);
    expect(tight.worstDelay).toBeLessThanOrEqual(0.06);
    expect(loose.lengthKm).toBeLessThanOrEqual(5.1);
    expect(tight.after.cyclists).toBeGreaterThan(331);
    expect(tight.after.cyclists).toBeLessThan(loose.after.cyclists);
    expect(tight.upperBound).toBeGreaterThan(tight.after.cyclists);
    expect(figuresAt(0.06)).toEqual(tight);
  });

  test('says why a budget buys nothing', () => {
    const limits = { budget: 400, maxDelay: 0.1 };
    expect(choose(limits)).toEqual([]);
    expect(unspentBudget(candidates, 0, limits)[0].message).toMatch(/smallest corridor takes 1 km/);
  });

  test('with no budget, changes nothing', () => {
    const limits = { budget: 0, maxDelay: 0 };
    expect(choose(limits)).toEqual([]);
    expect(upperBound(model, candidates, limits)).toBeCloseTo(330, 7);
  });
});

describe('matchScheme', () => {
  const drawn = (...points) => ({ id: '', line: points.map(([x, y]) => at(x, y)) });
  const scheme = tracksAlong(model, 'Street 1');

  test("finds a plan's own lanes, with or without their ids", () => {
    const lines = evaluate(model, scheme).newLanes.map(({ line, properties }) => ({ line, id: properties.street }));
    expect(matchScheme(model, lines)).toEqual({ scheme, notices: [] });
    expect(
      matchScheme(
        model,
        lines.map(({ line }) => ({ line, id: '' })),
      ),
    ).toEqual({ scheme, notices: [] });
  });

  test('takes a line drawn 10 m off its street, and not the streets that it crosses', () => {
    expect(matchScheme(model, [drawn([3, 1.01], [0, 0.99])])).toEqual({ scheme, notices: [] });
  });

  test('reports a line along no street, and refuses a file of only those', () => {
    const stray = drawn([0.1, 0.1], [0.1, 0.6]);
    const { scheme: found, notices } = matchScheme(model, [stray, drawn([0, 1], [1, 1])]);
    expect(schemeLengthM(model.streets, found)).toBeCloseTo(1000, 1);
    expect(notices[0].message).toMatch(/^0.50 km of the lanes are left out/);
    expect(() => matchScheme(model, [stray])).toThrow(/None of the lanes/);
  });

  test('leaves out, by name, a street that is too narrow', () => {
    const narrow = buildModel(gridTown(), { minRoadWidthM: 4.5 }, 'paper').model;
    const { scheme: found, notices } = matchScheme(narrow, [drawn([0, 1], [3, 1])]);
    expect(found).toEqual([]);
    expect(notices[0].message).toMatch(/3.00 km .* less than 4.5 m for cars: Street 1/);
  });
});
