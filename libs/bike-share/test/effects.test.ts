import { sum } from '@modeshare/numerics';
import { describe, expect, test } from 'vitest';
import { marketOf } from '../src/effects/market.js';
import { casesOf, effectsOf, evaluateChanges, pointEffectsOf, suggestSites, withRanges } from '../src/index.js';
import { fitOf, placeAt, scattered } from './systems.js';

const POINTS = scattered(7, 700, 3);
const PRESENT = [0.5, 0.95, 0.7, 0.3, 1, 0.6, 0.8];
const RATES = [9, 14, 6, 11, 8, 20, 5];
const fit = fitOf(POINTS, PRESENT, RATES);
const market = marketOf(fit);

/** Each station's trips a day, by going through every way in which the whole system can be stocked. */
function bruteForce({
  stations = market.geography.stations,
  present = PRESENT,
  expDelta = market.expDelta,
  scale = 1,
  expected = PRESENT,
} = {}) {
  const trips = stations.map(() => 0);
  const nearest = (among, [x, y]) =>
    among
      .map(([u, v], s) => ({ s, km: Math.hypot(u - x, v - y) / 1000 }))
      .filter(({ km }) => km <= 0.6)
      .sort((a, b) => a.km - b.km)
      .slice(0, 4);
  const nabaOf = (point, shares) => {
    const today = nearest(market.geography.stations, point);
    return sum(today.map(({ s }) => shares[s])) / today.length;
  };
  const { sources } = market.geography;
  const allNaba = sum(sources.map((point) => nabaOf(point, PRESENT)));
  for (const point of sources) {
    const wouldBe = fit.market * (0.75 / sources.length + (0.25 * nabaOf(point, expected)) / allNaba);
    const walks = nearest(stations, point).map(({ s, km }) => ({
      s,
      expDelta: expDelta[s] * Math.exp(-2.7 * Math.min(scale * km, 0.3) - 15.734 * Math.max(scale * km - 0.3, 0)),
    }));
    for (let state = 0; state < 2 ** stations.length; state++) {
      const chance = present.reduce((product, share, s) => product * ((state >> s) & 1 ? share : 1 - share), 1);
      const offered = walks.filter(({ s }) => (state >> s) & 1);
      const all = 1 + sum(offered.map((walk) => walk.expDelta));
      for (const walk of offered) trips[walk.s] += (chance * wouldBe * walk.expDelta) / all;
    }
  }
  return trips;
}
const today = bruteForce();

describe('against brute force', () => {
  const effects = pointEffectsOf(fit);
  const better = PRESENT.map((share) => Math.min(1.1 * share, 1));

  test('each station has its usual use', () => {
    today.forEach((trips, s) => expect(trips / (24 * PRESENT[s] * RATES[s])).toBeCloseTo(1, 4));
  });

  test.each([
    ['moreStations', { scale: 1 / Math.sqrt(1.1) }],
    ['availabilityShortTerm', { present: better }],
    ['availabilityTotal', { present: better, expected: better }],
  ])('%s', (name, change) => {
    expect(effects[name]).toBeCloseTo(sum(bruteForce(change)) / sum(today) - 1, 6);
  });

  test('the lost trips are those that a system with no stock-outs would gain', () => {
    expect(effects.lostADay).toBeCloseTo(sum(bruteForce({ present: PRESENT.map(() => 1) })) - sum(today), 1);
  });

  test("a station's gain from 10 more points of availability", () => {
    const raised = PRESENT.with(3, 0.4);
    const gain = sum(bruteForce({ present: raised, expected: raised })) - sum(today);
    expect(effectsOf(fit).stations[3].gain / gain).toBeCloseTo(1, 1);
  });

  test('a closure', () => {
    const [row] = evaluateChanges(fit, [{ close: 5 }]).rows;
    const after = bruteForce({ stations: market.geography.stations.with(5, [1e6, 1e6]) });
    expect(row.tripsADay).toBeCloseTo(-today[5], 2);
    expect(row.netADay.estimate).toBeCloseTo(sum(after) - sum(today), 2);
  });
});

describe('in a nest, with stations that run out together', () => {
  const states = [
    [1, 1, 1, 1, 1, 1, 1],
    [0, 1, 0, 0, 1, 0, 1],
    [1, 0, 1, 0, 1, 1, 0],
    [0, 1, 1, 1, 1, 0, 1],
  ];
  const present = POINTS.map((_, s) => sum(states.map((state) => state[s])) / states.length);
  const nested = fitOf(POINTS, present, RATES, {
    nesting: 0.4,
    states,
    choiceSet: 0,
    method: 'nested',
    availabilityShare: 0,
  });
  const { geography, expDelta } = marketOf(nested);
  /** Straight from the nested logit, on every station within a walk. */
  const tripsIn = (some, closed = -1) => {
    const trips = POINTS.map(() => 0);
    for (const [x, y] of geography.sources) {
      const kms = geography.stations.map(([u, v]) => Math.hypot(u - x, v - y) / 1000);
      for (const state of some) {
        const odds = kms.map((km, s) =>
          state[s] && s !== closed && km <= 0.6
            ? expDelta[s] * Math.exp((-2.7 * Math.min(km, 0.3) - 15.734 * Math.max(km - 0.3, 0)) / 0.4)
            : 0,
        );
        const rides = nested.market / geography.sources.length / some.length / (1 + sum(odds) ** -0.4);
        odds.forEach((one, s) => (trips[s] += one && (rides * one) / sum(odds)));
      }
    }
    return trips;
  };
  const made = tripsIn(states);

  test('each station has its usual use', () => {
    made.forEach((trips, s) => expect(trips / (24 * present[s] * RATES[s])).toBeCloseTo(1, 2));
  });

  test('the lost trips are those that a system with no stock-outs would gain, and no part exceeds its total', () => {
    const effects = pointEffectsOf(nested);
    expect(effects.lostADay / (sum(tripsIn([states[0]])) - sum(made))).toBeCloseTo(1, 2);
    expect(effects.lostADay).toBeLessThan(effects.turnedAwayADay);
    expect(effects.availabilityShortTerm * sum(made)).toBeLessThan(effects.lostADay);
    expect(effects.availabilityNet).toBeLessThanOrEqual(effects.availabilityTotal);
  });

  test('a closure', () => {
    expect(evaluateChanges(nested, [{ close: 4 }]).netADay.estimate).toBeCloseTo(
      sum(tripsIn(states, 4)) - sum(made),
      2,
    );
  });

  test('a nesting parameter that is assumed is varied, and the range holds every case', () => {
    const { figures, estimates, market: own } = effectsOf(nested);
    const { lostADay, substitution } = withRanges(figures, casesOf(own, estimates).borrowed);
    expect([substitution.stdError, substitution.lower, substitution.upper]).toEqual([NaN, NaN, NaN]);
    expect(substitution.range.upper).toBeGreaterThan(substitution.estimate);
    const [low, high] = [0.3, 1].map((nesting) => pointEffectsOf({ ...nested, nesting }).lostADay);
    expect(lostADay.range.over).toEqual(['nesting: 0.3 or 1']);
    expect([lostADay.range.lower / low, lostADay.range.upper / high]).toEqual([
      expect.closeTo(1, 2),
      expect.closeTo(1, 2),
    ]);
  });
});

test('a lone station that few use has the walks of the closed form, and none of its riders goes elsewhere', () => {
  const alone = fitOf([[0, 0]], [0.5], [0.01], { slopes: [-5, -5], gridM: 10 });
  const moment = (power) =>
    sum(Array.from({ length: 6000 }, (_, k) => ((k + 0.5) / 10) ** power * Math.exp((-0.005 * (k + 0.5)) / 10)));
  const effects = pointEffectsOf(alone);
  expect(effects.meanWalkM / (moment(2) / moment(1))).toBeCloseTo(1, 2);
  expect(effects.substitution).toBeCloseTo(0, 9);
  expect(effects.availabilityShortTerm).toBeCloseTo(0.1, 9);
  expect(effects.availabilityTotal).toBeCloseTo(1.1 * 1.025 - 1, 9);
});

test('trips made from the last few bikes are not lost', () => {
  const busy = { ...fit, demand: { ...fit.demand, missed: fit.demand.whileOut.map((trips) => trips / 4) } };
  expect(pointEffectsOf(busy).lostADay / pointEffectsOf(fit).lostADay).toBeCloseTo(0.25, 9);
});

test("an effect's error is that of the parameter, carried through", () => {
  const uncertain = structuredClone(fit);
  uncertain.covariance[0][0] = 0.3 ** 2;
  const [steeper, gentler] = [-3, -2.4].map(
    (near) => pointEffectsOf({ ...fit, parameters: fit.parameters.with(0, near) }).moreStations,
  );
  expect(effectsOf(uncertain).figures.moreStations.stdError / (Math.abs(steeper - gentler) / 2)).toBeCloseTo(1, 1);
});

describe('new stations', () => {
  const lattice = [...Array(49).keys()].map((k) => [300 * ((k % 7) - 3), 300 * (Math.floor(k / 7) - 3)]);
  const isInHole = ([x, y]) => x === 300 && (y === 0 || y === 300);
  const points = lattice.filter((point) => !isInHole(point));
  const town = fitOf(
    points,
    points.map(() => 0.7),
    points.map(() => 5),
    { market: 60_000 },
  );

  test('the first goes into the hole in a lattice, and each takes some trips from its neighbours', () => {
    const { rows, netADay } = suggestSites(town, 3);
    const [x, y] = rows[0].place.map((degrees, axis) => degrees / placeAt(1, 1)[axis]);
    expect(Math.abs(x - 300)).toBeLessThan(100);
    expect(Math.abs(y - 150)).toBeLessThan(200);
    for (const row of rows) expect(row.atOthersADay).toBeLessThan(0);
    expect(netADay.estimate).toBeCloseTo(sum(rows.map((row) => row.tripsADay + row.atOthersADay)));
  });

  test('closing a station and opening one in its place changes little, where all are alike', () => {
    const { rows, netADay } = evaluateChanges(town, [
      { close: 15 },
      { open: { id: 'new', name: 'New', place: town.city.stations[15].place } },
    ]);
    expect(Math.abs(netADay.estimate / rows[0].tripsADay)).toBeLessThan(0.05);
  });

  test('a remote opening is called a guess, and too little room is said', () => {
    expect(evaluateChanges(town, [{ open: { id: 'far', name: 'Far', place: placeAt(4000, 0) } }]).notices[0].kind).toBe(
      'remote-openings',
    );
    const { rows, notices } = suggestSites(
      fitOf(
        [
          [0, 0],
          [200, 0],
        ],
        [0.5, 0.5],
        [3, 3],
      ),
      2,
    );
    expect([rows.length, notices[0].kind]).toEqual([0, 'few-sites']);
  });
});

test('a range leaves out a case with no figures, and keeps a share from 0 to 1', () => {
  const { figures, estimates } = effectsOf(fit);
  const caseOf = (value, effects) => ({ assumption: 'stockOutBikes', value, effects: { ...estimates, ...effects } });
  const { substitution } = withRanges(
    { ...figures, substitution: { estimate: 0.5, stdError: 0.1, lower: 0.3, upper: 0.7 } },
    [caseOf('0', { substitution: 0.1 }), caseOf('1', { substitution: 0.9 }), caseOf('5', { lostADay: NaN })],
  );
  expect(substitution.range).toEqual({ lower: 0, upper: 1, over: ['stockOutBikes: 0 or 1'] });
});

test("the effect of availability has the counts' error", () => {
  // A lone station, in stock half of the time, makes 120 trips and misses 120 ± 10. A tenth more availability saves a tenth of those.
  const alone = fitOf([[0, 0]], [0.5], [10], { states: [[0], [1]] });
  const { figures } = effectsOf({ ...alone, demand: { ...alone.demand, variance: Float64Array.of(100) } });
  expect(figures.availabilityShortTerm.stdError).toBeCloseTo((0.1 * 10) / 120, 4);
});
