import { fitLinear } from '@modeshare/econometrics';
import { seededRandom, sum } from '@modeshare/numerics';
import { describe, expect, test } from 'vitest';
import { allocate, assumptionsOf, blocksOf, estimateDemand, EvidenceGatherer, designStudy } from '../src/index.js';
import { accountOf } from '../src/demand/estimate.js';
import { LogOdds } from '../src/demand/log-odds.js';
import { MarketCursor } from '../src/panel/markets.js';
import { periodOf, PERIODS } from '../src/panel/panel.js';
import { CHOICES, recordsOf, times, townOf, ZONES } from './town.js';

const taxis = times(12, (k) => ({
  minute: 1,
  service: 'Taxi',
  from: 'A',
  to: 'B',
  km: 1 + (k % 3),
  minutes: 4 + (k % 2),
  fare: 3 + 2 * (1 + (k % 3)),
}));

function visit(markets, look) {
  const [cursor, seen] = [new MarketCursor(markets), new Array<unknown>()];
  cursor.forEach(() => seen.push(look(cursor)));
  return seen;
}

test("blocks are the paper's, or the user's", () => {
  const { names, ofHour, isRush } = blocksOf({});
  expect([9, 10, 4 * 24 + 20, 3 * 24 + 20, 5 * 24 + 4].map((hour) => names[ofHour[hour]])).toEqual([
    'Morning rush',
    'Weekday day',
    'Weekend night',
    'Weekday night',
    'Weekend late night',
  ]);
  expect(names.filter((_, k) => isRush[k])).toEqual(['Morning rush', 'Evening rush']);
  const own = blocksOf({ 'Off-peak': 'Sun 22-2' });
  expect([166, 1, 2].map((hour) => own.names[own.ofHour[hour]])).toEqual(['Off-peak', 'Off-peak', 'Other hours']);
  expect(own.isRush).toEqual([false, false]);
  expect(() => blocksOf({ a: '7-10', b: 'Mon 9-11' })).toThrow('overlap');
  expect(() => blocksOf({ a: 'Someday 7-10' })).toThrow('"Mon-Fri 7-10"');
});

test("a price is the zone's multiplier times the fare model at the route's length and time", () => {
  const quotes = times(12, (k) => ({
    minute: 2000 + 15 * k,
    service: 'Uber',
    from: 'C',
    to: 'A',
    km: k,
    minutes: (k * k) % 7,
    surge: 1 + k / 10,
    fare: (1 + k / 10) * (2 + k + 0.5 * ((k * k) % 7)),
    wait: 9,
  }));
  const now = [1.5, 2.5].map((surge) => ({ minute: 3, service: 'Uber', from: 'A', surge, wait: 2 * surge }));
  const sample = recordsOf('trips', [{ minute: 14.9, service: 'Uber', from: 'A', to: 'B' }], 20);
  const town = townOf([recordsOf('trips', taxis), sample, recordsOf('quotes', [...quotes, ...now])]);
  const [[trips, taxi, uber, wait]] = visit(town, (at) => [
    [...at.trips],
    at.price(0),
    at.price(1),
    at.wait(1),
  ]) as number[][];
  expect([trips, wait]).toEqual([[12, 20], 4]);
  expect(taxi).toBeCloseTo(3 + 2 * 2, 4);
  expect(uber).toBeCloseTo(2 * (2 + 2 + 0.5 * 4.5), 4);
});

test("the instruments are of the last period's arrivals, from other zones and in neighbouring ones", () => {
  const quotes = [
    ['A', 2],
    ['B', 5],
    ['C', 1],
  ].map(([from, surge]) => ({ minute: 0, service: 'Uber', from, surge }));
  const rides = ['A', 'A', 'A', 'C', 'B'].map((from) => ({ minute: 5, service: 'Taxi', from, to: 'B', minutes: 12 }));
  const [{ arrivalSurge, dropOffs }] = townOf([recordsOf('trips', rides), recordsOf('quotes', quotes)]).panels;
  const spot = (zone, minute) => zone * PERIODS + periodOf(minute);
  expect([15, 30].map((minute) => arrivalSurge[2 * spot(1, minute) + 1])).toEqual([NaN, (3 * 2 + 1) / 4]);
  expect([0, 1, 2].map((zone) => dropOffs[3 * spot(zone, 30) + 2])).toEqual([5, 0, 5]);
});

test('a service with no trips in a market gives no log-odds there, and is counted', () => {
  const trip = { minute: 1, from: 'A', to: 'B', km: 2, minutes: 5, fare: 9, wait: 3 };
  const town = townOf([
    recordsOf('trips', [
      ...taxis.slice(0, 10),
      ...times(5, { ...trip, service: 'Lyft' }),
      ...times(12, { ...trip, service: 'Uber', minute: 600 }),
    ]),
    recordsOf(
      'quotes',
      ['Lyft', 'Uber'].flatMap((service) => times(12, { ...trip, service })),
    ),
  ]);
  const rows = new LogOdds(town, assumptionsOf({}).leastTrips);
  const used = [];
  rows.forEachMarket((services) => used.push(services.map((service) => town.definition.services[service])));
  expect(used).toEqual([['Lyft']]);
  expect(accountOf(rows.pairs, assumptionsOf({}).leastTrips).pairs).toMatchObject({
    used: 1,
    noServiceTrip: 1,
    noReferenceTrip: 1,
  });
});

test('pick-ups are divided as the survey has them, and add up to what they were', () => {
  const kinds = [
    ['Uber X', 'B'],
    ['Uber X', 'B'],
    ['Uber X', 'B'],
    ['Uber X', 'C'],
    ['Uber Black', 'B'],
    ['Uber X', 'B'],
    ['Uber X', 'C'],
    ['Uber Black', 'B'],
  ];
  const survey = recordsOf(
    'survey',
    times(96 * 7, (k) => ({ minute: 15 * k, from: 'A', service: kinds[k % 8][0], to: kinds[k % 8][1] })).flatMap(
      (row, k) => [{ ...row, minute: (row.minute + 60 * Math.floor(k / 96)) % 10_080 }],
    ),
  );
  const quotes = ['Uber X', 'Uber Black'].flatMap((service) =>
    times(10, { minute: 1, service, from: 'A', fare: 9, wait: 3 }),
  );
  const pickUps = times(96, (k) => ({ minute: 15 * k, service: 'Uber', from: 'A' }));
  const town = townOf([recordsOf('trips', [...taxis, ...pickUps]), recordsOf('quotes', quotes), survey]);
  expect(town.definition.isLuxury).toEqual([false, false, true, false]);
  const seen = visit({ ...town, allocation: allocate([survey], town.definition) }, (at) => [
    at.district,
    at.trips[2],
    at.trips[3],
  ]) as number[][];
  const total = (district, service) => sum(seen.filter(([to]) => to === district).map((row) => row[service])) / 96;
  expect(sum(seen.map(([, black, x]) => black + x))).toBeCloseTo(96, 3);
  for (const [district, service, share] of [
    [1, 2, 0.5],
    [2, 2, 0.25],
    [1, 1, 0.25],
    [2, 1, 0],
  ])
    expect(total(district, service)).toBeCloseTo(share, 2);
});

describe('what the files cannot give is named', () => {
  const uber = times(12, { minute: 1, service: 'Uber', from: 'A', to: 'B', fare: 9 });
  const needs = (files) =>
    townOf(files)
      .missing.map((one) => one.needs)
      .join();

  test('waits, fares, common days and sampling rates', () => {
    expect(needs([recordsOf('trips', [...taxis, ...uber])])).toContain('Uber has no waits');
    expect(needs([recordsOf('trips', [...taxis, { minute: 1, service: 'Uber', from: 'A' }])])).toMatch(
      /Uber has no destinations .* or fares/,
    );
    expect(
      needs([recordsOf('trips', [...taxis, ...uber.map((row) => ({ ...row, minute: 3000, wait: 2 }))])]),
    ).toContain('no trips on the same days as Taxi');
    const [whole, part] = [taxis, uber.map((row) => ({ ...row, wait: 2 }))].map(
      (rows) => recordsOf('trips', rows).account,
    );
    const plan = (sampleRate) =>
      designStudy([whole, { ...part, looksSampled: true, sampleRate }], { zones: ZONES }, CHOICES);
    expect([plan(undefined).competitors, plan(0.1).competitors?.others]).toEqual([undefined, [1]]);
  });

  test('too few rows, a reference that cannot be one, and zones that match nothing', () => {
    const files = [
      recordsOf('trips', taxis),
      recordsOf(
        'trips',
        uber.map((row) => ({ ...row, wait: 2 })),
      ),
    ];
    expect(estimateDemand(townOf(files), assumptionsOf({})).missing[0].needs).toContain('only 1 row');
    expect(() => townOf(files, { reference: 'Ubr' })).toThrow('Did you mean "Uber"?');
    expect(() => designStudy([{ ...files[0].account, zones: ['x', 'y', 'z'] }], { zones: ZONES }, CHOICES)).toThrow(
      /x, y, z.*A, B, C/,
    );
  });
});

test('the model-free tables are those of regressions on the rows themselves', () => {
  const random = seededRandom(1);
  const quotes = ['A', 'B'].flatMap((from) =>
    times(600, (k) => ({
      minute: 5 * k,
      service: 'Uber',
      from,
      surge: 1 + Math.floor(random() * 3) / 2,
      wait: Math.floor(9 * random()),
    })),
  );
  const trips = times(3000, () => ({
    minute: Math.floor(4320 * random()),
    service: 'Taxi',
    from: random() < 0.8 ? 'A' : 'B',
  }));
  const files = [recordsOf('trips', trips), recordsOf('quotes', quotes)];
  const gatherer = new EvidenceGatherer(
    files.map(({ account }) => account),
    townOf(files).layout,
  );
  gatherer.addWeek(1, { trips: [files[0]], quotes: [files[1]] });
  const { coverage, predictability, waitAfterSurge, tripsAfterSurge } = gatherer.finish();

  const column = (valueOf) => Float64Array.from(quotes, valueOf);
  const effect = (levelOf) => [
    {
      name: 'effect',
      ids: Int32Array.from(
        quotes,
        ({ from, minute }) => 1000 * Number(from === 'A') + levelOf(Math.floor(minute / 60)),
      ),
    },
  ];
  const slope = (outcome) =>
    fitLinear({ outcome, regressors: { surge: column(({ surge }) => surge) }, effects: effect((hour) => hour) })
      .coefficients['surge'];
  const waits = slope(
    column(({ from }, k) => (quotes[k + 2]?.from === from ? 60 * (quotes[k + 2].wait - quotes[k + 1].wait) : NaN)),
  );
  const after = slope(
    column(
      ({ from, minute }) =>
        trips.filter((one) => one.from === from && one.minute >= minute && one.minute < minute + 10).length,
    ),
  );
  for (const key of ['estimate', 'stdError']) {
    expect(waitAfterSurge[0].steps[1][key]).toBeCloseTo(waits[key], 6);
    expect(tripsAfterSurge[0].horizons[1][key]).toBeCloseTo(after[key], 6);
  }
  const { r2, adjustedR2 } = fitLinear({
    outcome: column(({ surge }) => surge),
    regressors: Object.fromEntries(
      [...new Set(effect((hour) => hour % 24)[0].ids)].map((level) => [
        level,
        Float64Array.from(effect((hour) => hour % 24)[0].ids, (id) => Number(id === level)),
      ]),
    ),
  });
  expect(predictability[0].levels[1].multiplier).toBeCloseTo(r2, 8);
  expect(predictability[0].levels[1].adjustedMultiplier).toBeCloseTo(adjustedR2, 8);
  expect(coverage[0]).toMatchObject({
    zones: 2 / 3,
    quarters: new Set(trips.map(({ from, minute }) => from + Math.floor(minute / 15))).size / (3 * 3 * 96),
  });
});
