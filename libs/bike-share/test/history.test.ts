import { seededStream, sum } from '@modeshare/numerics';
import { observationsOf } from '../src/estimation/observations.js';
import { demandByWindow } from '../src/flows/demand.js';
import { neighbourCheck } from '../src/history/neighbour-check.js';
import { availabilityOf } from '../src/history/totals.js';
import { usageOf } from '../src/history/usage.js';
import { DEFAULTS, estimate, pointEffectsOf, settingsOf } from '../src/index.js';
import { MANY, NO_STATUS, NOT_RENTING } from '../src/inputs.js';
import { historyOf, PAPER, placeAt, poisson, START, stationsAt } from './systems.js';
import { describe, expect, test } from 'vitest';

const PLAIN = { ...PAPER, windowHours: 24, hiddenTrips: 0 };
const column = (counts) => counts.map((count) => [count]);

/** Stations that never run out, over some days. `rate` gives a station's departures in a period. */
function simulated(stations, days, rate, { returns = 0, isOut = () => false } = {}) {
  const random = seededStream(1, 0);
  const held = new Array(stations).fill(30_000);
  let taken = 0;
  const rows = Array.from({ length: 720 * days }, (_, t) => {
    const row = held.map((bikes, s) => (isOut(s, t) ? 0 : bikes));
    held.forEach((_, s) => {
      const left = poisson(random, rate(s, t));
      taken += left;
      held[s] += poisson(random, returns) - left;
    });
    return row;
  });
  return { history: historyOf(rows), taken };
}

test('use is the falls in a count, without vans, and apart for a station that is out of stock', () => {
  const { totals, vanMoves } = usageOf(
    { history: historyOf([30, 28, 29, 9, 8, 5, 4, 4].map((bikes) => [bikes, 20])) },
    PLAIN,
  );
  expect([totals.inStock.trips[0], totals.outOfStock.trips[0], vanMoves]).toEqual([2 + 1 + 3, 1, 1]);
  expect(availabilityOf(totals).present[0]).toBeCloseTo(5 / 7);
});

test('the threshold of a stock-out can be set', () => {
  const { totals } = usageOf({ history: historyOf(column([3, 2, 1, 0, 0])) }, { ...PLAIN, stockOutBikes: 0 });
  expect(availabilityOf(totals).present[0]).toBeCloseTo(3 / 4);
});

test('a system that is restocked all at once has no burst of trips, and no gap', () => {
  const rows = Array.from({ length: 12 }, (_, t) =>
    Array.from({ length: 30 }, (_, s) => (t < 6 ? 20 : 15) - (s === 0 ? t : 0)),
  );
  const { trips, hours } = usageOf({ history: historyOf(rows) }, DEFAULTS);
  expect([trips.seen, hours.gaps, hours.restocking]).toEqual([10, 0, 2 / 60]);
});

test('a gap is neither a stock-out nor use', () => {
  const usage = usageOf({ history: historyOf(column([12, 11, 10, 6, 5]), [0, 2, 4, 24, 26]) }, PLAIN);
  expect([usage.trips.seen, Math.round(60 * usage.hours.gaps), availabilityOf(usage.totals).present[0]]).toEqual([
    3, 20, 1,
  ]);
});

test('a station that is not renting, or has no status, is absent, yet not out of stock', () => {
  const { totals } = usageOf(
    { history: historyOf([9, 8, NOT_RENTING, NOT_RENTING, NO_STATUS, 7].map((bikes, t) => [bikes, 20 - t])) },
    PLAIN,
  );
  const { present, renting } = availabilityOf(totals);
  expect([present[0], renting[0], totals.outOfStock.hours[0]]).toEqual([0.4, 0.4, 0]);
});

test('hours at which nothing ever moves are shut, and are left out', () => {
  const { history } = simulated(4, 3, (_, t) => (t % 720 < 150 ? 0 : 0.3));
  const usage = usageOf({ history }, DEFAULTS);
  expect([...usage.hoursADay]).toEqual([0, 3, 4, 4, 4, 4]);
  expect(usage.hours.shut).toBeCloseTo(15);
});

test('the departures that arrivals hide are recovered', () => {
  const { history, taken } = simulated(10, 4, () => 0.6, { returns: 0.5 });
  const { seen, hidden } = usageOf({ history }, DEFAULTS).trips;
  expect(seen / taken).toBeLessThan(0.7);
  expect((seen + hidden) / taken).toBeCloseTo(1, 1);
});

test('trip records take the place of the counts', () => {
  const starts = Float64Array.of(0.5, 1, 5, 99).map((after) => START + after);
  const trips = {
    from: Int32Array.of(0, 0, 0, 0),
    to: Int32Array.of(0, 0, 0, 0),
    startMinute: starts,
    endMinute: starts,
  };
  const usage = usageOf({ history: historyOf(column([9, 9, 9, 9])), trips }, DEFAULTS);
  expect([usage.trips.seen, usage.trips.hidden, usage.tripsOutside]).toEqual([3, 0, 1]);
});

test('days that the trip records lack are gaps, and not days of no use', () => {
  const { history } = simulated(1, 5, () => 0);
  const starts = Float64Array.from(
    [0, 1, 4].flatMap((day) => Array.from({ length: 288 }, (_, k) => START + 1440 * day + 5 * k)),
  );
  const trips = {
    from: new Int32Array(starts.length),
    to: new Int32Array(starts.length),
    startMinute: starts,
    endMinute: starts,
  };
  const usage = usageOf({ history, trips }, DEFAULTS);
  expect(usage.trips.aDay / 288).toBeCloseTo(1, 2);
  expect(usage.hours.gaps).toBeCloseTo(48, 0);
});

test('stations that never rent change nothing, and too few stations get no test of over-identification', () => {
  const { history } = simulated(11, 2, (s) => 0.1 + 0.02 * s, {
    isOut: (s, t) => Math.floor(t / (20 + 7 * s)) % 3 === 0,
  });
  const unbuilt = stationsAt(history.stations.map((_, s) => [200 * s + 90, 30]));
  const rows = Array.from(history.minute, (_, t) => [
    ...unbuilt.map(() => NOT_RENTING),
    ...history.bikes.subarray(11 * t, 11 * t + 11),
  ]);
  const padded = { ...historyOf(rows), stations: [...unbuilt, ...history.stations] };
  const [plain, withUnbuilt] = [history, padded].map((one) => estimate({ history: one }, { ...DEFAULTS, gridM: 100 }));
  expect(pointEffectsOf(withUnbuilt.fit).lostADay).toBeCloseTo(pointEffectsOf(plain.fit).lostADay, 6);
  expect(plain.overidentification).toBeUndefined();
});

test('the weather regression finds what rain does', () => {
  const isWet = (hour) => (7 * hour) % 11 < 3;
  const { history } = simulated(
    20,
    10,
    (_, t) => 0.4 * (1 + 0.5 * Math.sin((t * Math.PI) / 360)) * (isWet(Math.floor(t / 30)) ? Math.exp(-0.6) : 1),
  );
  const hours = [...Array(240).keys()];
  const weather = {
    localMinute: Float64Array.from(hours, (hour) => START + 60 * hour),
    minutes: 60,
    rainMm: Float64Array.from(hours, (hour) => 2 * isWet(hour)),
  };
  const rain = usageOf({ history, weather }, DEFAULTS).weather.coefficients['Rain over 0.2 mm an hour'];
  expect(rain.stdError).toBeLessThan(0.03);
  expect(Math.abs(rain.estimate + 0.6)).toBeLessThan(3 * rain.stdError);
});

test("a neighbour's stock-outs split a station's use into states, and the reduced form finds the difference", () => {
  const isOut = (s, t) => s % 2 === 1 && Math.floor(t / 50) % 4 === 0;
  const { history } = simulated(40, 7, (s, t) => (isOut(s + 1, t) ? 0.24 : 0.2), { isOut });
  const usage = usageOf({ history }, PLAIN);
  const pairs = Int32Array.from(history.stations, (_, s) => s ^ 1);
  const check = neighbourCheck(usage, pairs);
  expect(check.stdError).toBeLessThan(0.03);
  expect(Math.abs(check.estimate - Math.log(1.2))).toBeLessThan(3 * check.stdError);

  const neighbours = Array.from(pairs, (other) => [other]);
  const statesOf = (top) =>
    observationsOf(usage, { neighbours, closeNeighbours: neighbours }, demandByWindow(usage), top).observations.filter(
      ({ station }) => station === 0,
    );
  expect(statesOf(8).map(({ rivals, weight }) => [rivals[0], weight.toFixed(2)])).toEqual([
    [1, '0.74'],
    [-1, '0.26'],
  ]);
  expect(sum(statesOf(1).map(({ weight }) => weight))).toBeCloseTo(0.74);
});

test.each([
  [column([9]), /only one snapshot/],
  [column([9, 9, 9]), /No bike leaves/],
  [column([20, 17, 14, 11, 8]), /Only 1 station had enough use/],
])('a history that cannot be estimated from says why', (rows, message) => {
  expect(() => estimate({ history: historyOf(rows) }, DEFAULTS)).toThrow(message);
});

test.each([
  [{}, { stockoutBikes: 3 }, /Did you mean "stockOutBikes"/],
  [{}, { choiceSet: 9 }, /from 0 to 6/],
  [{ method: 'paper' }, { choiceSet: 0 }, /from 1 to 6/],
  [{}, { nesting: 1.3 }, /from 0.1 to 1.25/],
  [{}, { windowHours: 5 }, /must divide 24/],
  [{}, { kinkM: 700 }, /below maxWalkM/],
  [{ distance: 'cubic' }, {}, /one of piecewise/],
])('bad settings are refused', (choices, assumptions, message) => {
  expect(() => settingsOf(choices, assumptions)).toThrow(message);
});

describe('options with no effect', () => {
  const unusedIn = ({ notices }) => notices.filter(({ kind }) => kind === 'no-effect').map(({ option }) => option);
  const { history } = simulated(11, 2, (s) => 0.1 + 0.02 * s, {
    isOut: (s, t) => Math.floor(t / (20 + 7 * s)) % 3 === 0,
  });
  const coarse = { ...DEFAULTS, gridM: 100 };
  const cityAt = (north) => ({
    places: history.stations.map((_, s) => ({ place: placeAt(200 * s, north), category: 'cafe', weight: 1 })),
    residents: [{ centre: placeAt(300, north), rings: [], people: 500 }],
    districts: [0, 2000].map((east, d) => ({ centre: placeAt(east, d * north), rings: [] })),
  });

  test('are none where the city is around the stations', () => {
    expect(unusedIn(estimate({ history, ...cityAt(50) }, coarse))).toEqual([]);
  });

  test('are its files where it is far away, and weather of another time', () => {
    const weather = { localMinute: Float64Array.of(0), minutes: 60, rainMm: Float64Array.of(1) };
    expect(unusedIn(estimate({ history, ...cityAt(50_000), weather }, coarse))).toEqual([
      'weather',
      'places',
      'population',
      'districts',
    ]);
  });

  test('are those that other settings, or a history of a Monday and a Tuesday, leave nothing to do', () => {
    const weather = { localMinute: Float64Array.of(START), minutes: 2880, rainMm: Float64Array.of(0) };
    const settings = { ...coarse, form: 'linear', choiceSet: 1, days: 'weekdays' };
    expect(unusedIn(estimate({ history, ...cityAt(50), weather }, settings))).toEqual([
      'weather',
      'days',
      'assume.kinkM',
      'assume.topStates',
    ]);
  });

  test('are those about counts, where there are only trips', () => {
    const startMinute = Float64Array.from({ length: 5000 }, (_, k) => START + (k * 2870) / 5000);
    const from = Int32Array.from(startMinute, (_, k) => k % 11);
    const trips = { from, to: from, startMinute, endMinute: startMinute };
    const stocked = { ...history, bikes: history.bikes.map(() => MANY) };
    expect(unusedIn(estimate({ history: stocked, trips, ...cityAt(50) }, coarse))).toEqual([
      'assume.vanBikes',
      'assume.hiddenTrips',
      'assume.stockOutBikes',
    ]);
  });
});
