import { expect, test } from 'vitest';
import { gravityModel } from '@modeshare/city';
import { buildModel } from '../src/model/build-model.js';
import { at, gridTown, quarterTrips, streetsNamed, tripTable } from './towns.js';

const SHARES = { cyclingShare: 0.05, drivingShare: 0.5, pointsPerZone: 1 };

test('existing lanes go to the streets that they run along, and not to those that they cross', () => {
  const existingLanes = [
    { line: [at(0, 1.005), at(2, 1.005)], cycleway: 'lane' },
    { line: [at(2.01, 3), at(2.01, 0)], cycleway: 'track' },
    { line: [at(5, 5), at(7, 5)], cycleway: 'track' },
  ];
  const { model, notices } = buildModel({ ...gridTown(), existingLanes }, SHARES, 'paper');
  const having = (kind) => [...model.streets.keys()].filter((s) => model.streets[s].cycleway === kind);
  expect(having('lane')).toEqual(streetsNamed(model, 'Street 1').slice(0, 8));
  expect(having('track')).toEqual(streetsNamed(model, 'Avenue 2'));
  expect(notices.find(({ kind }) => kind === 'existing-lanes')?.message).toMatch(
    /7.0 km .* to 5.0 km .* Left out are 2.0 km/,
  );
  expect(() => buildModel({ ...gridTown(), existingLanes: existingLanes.slice(2) }, SHARES, 'paper')).toThrow(
    'same place',
  );
});

test("residents' trips go to jobs, fall with distance, and are called assumed", () => {
  const residents = Float64Array.of(1000, 0, 0, 0);
  const trips = {
    origin: ['1', '2', '3', '4'],
    destination: ['', '', '', ''],
    trips: residents,
    residents,
    jobs: Float64Array.of(0, 100, 300, 100),
  };
  const { model, notices } = buildModel({ ...gridTown(), trips }, { ...SHARES, tripsPerResident: 0.5 }, 'paper');
  // Zones 2 and 3 are 1.5 km from zone 1, and zone 4 is √2 times that.
  const weights = [100, 300, 100 * Math.exp(-(1.5 * Math.SQRT2 - 1.5) / 5)];
  ['2', '3', '4'].forEach((id, k) => {
    const expected = (500 * weights[k]) / (weights[0] + weights[1] + weights[2]);
    expect(model.pairs.find(({ destination }) => destination === id)?.trips).toBeCloseTo(expected, 3);
  });
  expect(notices[0]).toMatchObject({ level: 'warning', message: expect.stringContaining('assumed, not observed') });
  expect(notices.map(({ kind }) => kind)).not.toContain('assumed-shares');
  expect(model.zones.find(({ id }) => id === '1')).toMatchObject({ residents: 1000, jobs: 0 });
});

test("where the file gives no modes, ten more minutes by transit lower a pair's odds of other modes as the logit says", () => {
  const trips = tripTable(
    quarterTrips()
      .slice(0, 2)
      .map((row) => row.slice(0, 3)),
  );
  const logOddsRatio = (minutes) => {
    const transit = {
      zones: ['1', '2', '3', '4'],
      minutes: [minutes, 20, 20, 20].map((all) => new Float64Array(4).fill(all)),
    };
    const { pairs, utilities } = buildModel({ ...gridTown(), trips, transit }, SHARES, 'paper').model;
    const [slowed, other] = ['1', '2'].map((id) => pairs.findIndex(({ origin }) => origin === id));
    return utilities.other[slowed] - utilities.cycling[slowed] - (utilities.other[other] - utilities.cycling[other]);
  };
  expect(logOddsRatio(30) - logOddsRatio(20)).toBeCloseTo(-0.304, 3);
});

test("with too many zones to keep every pair, the mean trip is still the gravity model's", () => {
  const places = Array.from({ length: 625 }, (_, k) => [0.8 * (k % 25), 0.8 * Math.floor(k / 25)]);
  const zones = places.map(([x, y], k) => ({ id: String(k), centre: at(x, y), nodes: [k] }));
  const jobs = Float64Array.from(zones, (_, k) => 1 + (k % 7));
  const km = (a, b) => Math.hypot(places[a][0] - places[b][0], places[a][1] - places[b][1]);
  let expected = 0;
  for (const a of places.keys()) {
    const weights = jobs.map((size, b) => (a === b ? 0 : size * Math.exp(-km(a, b) / 5)));
    expected += weights.reduce((all, weight, b) => all + weight * km(a, b), 0) / weights.reduce((x, y) => x + y);
  }
  const origins = { origin: zones.map(({ id }) => id), destination: [], trips: jobs.map(() => 1), jobs };
  const { origin, destination, trips } = gravityModel(origins, zones, { destinationDecayKm: 5 });
  expect(trips.length).toBeLessThanOrEqual(150_000);
  expect(trips.reduce((x, y) => x + y)).toBeCloseTo(625, 6);
  expect(trips.reduce((all, n, row) => all + n * km(origin[row], destination[row]), 0) / expected).toBeCloseTo(1, 2);
});

test('a network that is closed to bicycles is refused as that, and not for gaps', () => {
  const { map, ...rest } = gridTown();
  const streets = map.streets.map((street) => ({ ...street, cycling: 'none' }));
  expect(() => buildModel({ ...rest, map: { ...map, streets } }, SHARES, 'paper')).toThrow(
    'open to both cars and bicycles',
  );
});
