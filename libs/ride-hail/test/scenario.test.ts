import { estimatesOf } from '@modeshare/econometrics';
import { Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { assumptionsOf, buildPanel, designStudy, welfareOf } from '../src/index.js';
import { CHOICES, recordsOf, times, ZONES } from './town.js';

const ride = (service, to, minute) => ({ minute, service, from: 'A', to, km: 2, minutes: 5, fare: 9, wait: 3 });
/** At 0:00 and at 8:00, each app takes 30 to B and 10 to C, which are one district. */
const trips = recordsOf(
  'trips',
  [0, 480].flatMap((minute) =>
    ['Lyft', 'Uber'].flatMap((app) => [...times(30, ride(app, 'B', minute)), ...times(10, ride(app, 'C', minute))]),
  ),
);
const zones = ZONES.map((zone) => ({
  ...zone,
  district: zone.id === 'A' ? 'West' : 'East',
  borough: zone.id === 'C' ? 'Docks' : 'Town',
}));
const pooled = estimatesOf(['price', 'wait'], [0.2, 0.1], Matrix.zeros(2, 2), Infinity);
const row = (fee, more = {}) => ({
  place: 'fees.csv, row 2',
  fee,
  zones: '',
  applies: 'either',
  isCharged: times(168, true),
  services: '',
  ...more,
});

function run({ rides = trips, rows, fee = 0, assume = { nesting: 0.5 }, totalTrips, isPaper }) {
  const plan = designStudy([rides.account], { zones, fees: rows }, CHOICES);
  const markets = { ...plan, panels: [buildPanel(1, { trips: [rides], quotes: [] }, plan.layout)] };
  const scenario = { fee, taxiFee: 0, surgeCap: 0, extraWait: 0 };
  const assumptions = assumptionsOf({ carShare: 0.2, ...assume });
  const { figures, notices, byZone } = welfareOf(
    markets,
    { pooled, totalTrips },
    { assumptions, scenario, fees: plan.fees, seed: 1, isPaper },
  );
  return { ...figures.scenario, nesting: figures.nesting, byZone, kinds: notices.map(({ kind }) => kind) };
}

/** Of trips, under a fee on every service. */
const kept = (fee, lambda = 0.5) => 1 / (0.2 + 0.8 * Math.exp(0.2 * lambda * fee));

describe('the nesting', () => {
  const measured = ({ estimate = 0.32, stdError = 0.01, firstStageF = 50 } = {}) => ({
    figures: { response: { estimate, stdError }, firstStageF },
    ownError: stdError,
    degreesOfFreedom: 40,
    fareWeight: 0,
  });

  test('is the response of total trips over the share who do not ride', () => {
    const { nesting, totalTripsChange, kinds } = run({ fee: 2, assume: {}, totalTrips: measured() });
    expect(nesting).toMatchObject({ source: 'estimated', estimate: expect.closeTo(0.4) });
    expect(totalTripsChange.estimate).toBeCloseTo(kept(2, 0.4) - 1, 9);
    expect(totalTripsChange.range.over).toEqual(['carShare from 11.1% to 33.3%']);
    expect(kinds).not.toContain('nesting-assumed');
  });

  test.each([{ firstStageF: 4 }, { stdError: 0.3 }, { estimate: -0.1 }])(
    'is a range that the interval includes, given %j',
    (flaw) => {
      const { totalTripsChange, kinds } = run({ fee: 2, assume: {}, totalTrips: measured(flaw) });
      expect(totalTripsChange).toMatchObject({
        stdError: NaN,
        lower: expect.closeTo(kept(2, 1) - 1, 9),
        upper: expect.closeTo(kept(2, 0.2) - 1, 9),
      });
      expect(kinds).toContain('nesting-assumed');
    },
  );

  test('is held to 1, unless the trips deny that', () => {
    const [near, far] = [0.82, 1].map((estimate) => run({ fee: 2, assume: {}, totalTrips: measured({ estimate }) }));
    expect([near.nesting.estimate, far.nesting.estimate]).toEqual([expect.closeTo(1, 9), expect.closeTo(1.25)]);
    expect(near.nesting.lower).toBeLessThan(0.98);
    expect([near, far].map(({ kinds }) => kinds.includes('nesting-above-one'))).toEqual([false, true]);
  });

  test("is 1 in the paper's preset", () => {
    expect(run({ fee: 2, totalTrips: measured(), isPaper: true }).totalTripsChange.estimate).toBeCloseTo(
      kept(2, 1) - 1,
      9,
    );
  });
});

test('a service with one trip in thousands of markets has an interval', () => {
  const usual = times(3000, (k) => ['Lyft', 'Uber'].map((app) => ride(app, k % 2 ? 'A' : 'B', 5 * k))).flat();
  const rides = recordsOf('trips', [...usual.filter(({ minute }) => minute < 7 * 1440), ride('Via', 'B', 700)]);
  expect(run({ rides, fee: 2, assume: {} }).tripsChange.Via).toMatchObject({
    lower: expect.closeTo(kept(2, 1) - 1, 9),
    upper: expect.closeTo(kept(2, 0.2) - 1, 9),
  });
});

describe('a table of fees', () => {
  test('that charges everyone is the same as one fee, and its rows add up', () => {
    const { changes, ...flat } = run({ fee: 2.75 });
    expect(run({ rows: [row(2.75)] })).toMatchObject(flat);
    expect(
      run({ fee: 1, rows: [row(1, { zones: 'a; B' }), row(0.75, { zones: 'west', services: 'all' })] }),
    ).toMatchObject(flat);
  });

  test('charges a part of a district its whole fee, and says that it divided it', () => {
    const { totalTripsChange, feesADay, byZone, kinds } = run({ rows: [row(8, { zones: 'Docks', applies: 'end' })] });
    expect(totalTripsChange.estimate).toBeCloseTo((kept(8) - 1) / 4, 9);
    expect([feesADay.estimate, byZone[0].scenario.feesADay]).toEqual(times(2, expect.closeTo(40 * kept(8) * 8, 6)));
    expect(kinds).toContain('fees-divide-districts');
  });

  test('keeps to its end of the trip, its hours and its services', () => {
    expect(run({ rows: [row(8, { zones: 'C', applies: 'start' })] }).feesADay.estimate).toBe(0);
    const { byBlock, tripsChange } = run({
      rows: [row(2, { isCharged: times(168, (hour) => hour === 8), services: 'Uber' })],
    });
    expect(byBlock['Weekday late night'].feesADay.estimate).toBe(0);
    expect(byBlock['Morning rush'].feesADay.estimate).toBeCloseTo(2 * (40 + 80 * tripsChange.Uber.estimate), 6);
    expect(tripsChange.Lyft.estimate).toBeGreaterThan(0);
  });

  test('names a row that charges nobody, such as one for taxis where there are none', () => {
    const idle = row(2, { services: 'taxis' });
    expect(run({ rows: [row(1), idle] }).kinds).toContain('idle-fees');
    expect(run({ rows: [idle] }).kinds).toContain('no-effect');
    expect(run({ rows: [row(1), row(-1, { services: 'Lyft' })] }).kinds).not.toContain('idle-fees');
  });

  test.each([
    ['an exemption', false, [row(2), row(-2, { services: 'Lyft' })]],
    ['an exemption that is wider than its fee', true, [row(2, { zones: 'C' }), row(-2, { services: 'Lyft' })]],
    ['a discount', false, [row(-2)]],
    ['a discount of more than the fare', true, [row(-20)]],
  ])('warns that %s pays riders: %j', (_, isPaid, rows) => {
    expect(run({ rows }).kinds.includes('negative-fees')).toBe(isPaid);
  });

  test('has an elasticity only where prices move one way', () => {
    expect(run({ rows: [row(-2)] }).elasticity.estimate).toBeCloseTo((kept(-2) - 1) / (-2 / 9), 9);
    expect(run({ rows: [row(2, { services: 'Uber' }), row(-1.9, { services: 'Lyft' })] }).elasticity).toBeUndefined();
  });

  test('names every zone and service that is not known', () => {
    expect(() => run({ rows: [row(1, { zones: 'A, Doks', services: 'Via' })] })).toThrow(
      /row 2: there is no zone.*"Doks".*Docks.*\n.*no service or company "Via"/,
    );
  });
});
