import { readdirSync } from 'node:fs';
import { parquet } from '#inputs/binary-files';
import { feature, file, geoJson, kinds, real, refusal, sum } from '#inputs/files';
import { hasRealData, realData } from '#testing';
import { isInside, ZoneFinder } from '@modeshare/network';
import { seededRandom } from '@modeshare/numerics';
import { MEASURES, weekStart } from '@modeshare/ride-hail';
import { readRideRecords } from './records.js';
import { readRideZones } from './zones.js';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

async function read(files, options = {}, hints = {}) {
  const { value, notices } = await readRideRecords(typeof files === 'string' ? file(files) : files, options, {
    kind: 'trips',
    ...hints,
  });
  const weeks = [...value.weeks];
  const rows = weeks.flatMap((week) =>
    Array.from(week.minute, (minute, row) => ({
      at: new Date(60_000 * (weekStart(week.week) + minute) + 500).toISOString().slice(0, 19),
      isLead: minute < 0,
      ...week.services[week.service[row]],
      from: week.zones[week.origin[row]],
      to: week.zones[week.destination[row]],
      ...Object.fromEntries(
        MEASURES.flatMap((name) => (week[name] ? [[name, Number(week[name][row].toFixed(3))]] : [])),
      ),
    })),
  );
  return {
    account: value.account,
    notices,
    weeks,
    rows: rows.filter(({ isLead }) => !isLead).sort((a, b) => a.at.localeCompare(b.at)),
  };
}

const YELLOW =
  'tpep_pickup_datetime,tpep_dropoff_datetime,PULocationID,DOLocationID,trip_distance,fare_amount,mta_tax,tip_amount,tolls_amount,total_amount,payment_type';
const trip = (changes = {}) =>
  Object.values({
    start: '2019-03-05 10:00:00',
    end: '2019-03-05 10:20:00',
    from: 4,
    to: 7,
    miles: 2,
    fare: 10,
    tax: 0.5,
    tip: 2,
    tolls: 5,
    total: 17.5,
    payment: 1,
    ...changes,
  }).join();
const yellow = (...rows) => [YELLOW, ...rows].join('\n');

test('trips that another file has are left out, as often as it has them', async () => {
  const { weeks } = await read(yellow(trip(), trip({ from: 9 })));
  const { rows, account } = await read(
    yellow(trip({ from: 9 }), trip({ from: 9 }), trip({ miles: 3 })),
    {},
    { others: weeks },
  );
  expect([rows.map(({ from }) => from), account.leftOut['a copy in another file']]).toEqual([['9', '4'], 1]);
});

test('bare pick-ups are copies only where nearly all of the same hours are', async () => {
  const pickUps = (...zones) =>
    ['pickup_datetime,origin', ...zones.map((zone, k) => `2019-03-05 10:0${k},${zone}`)].join('\n');
  const { weeks } = await read(pickUps(1, 2, 3, 4, 5));
  expect((await read(pickUps(1, 2, 3, 4, 5, 6), {}, { others: weeks })).rows).toHaveLength(1);
  expect((await read(pickUps(9, 2, 9, 9, 9, 9), {}, { others: weeks })).rows).toHaveLength(6);
});

test('a fare is the total without tip or tolls, and miles become km', async () => {
  expect((await read(yellow(trip(), trip({ to: 264 })))).rows).toMatchObject([
    { at: '2019-03-05T10:00:00', name: 'Taxi', from: '4', to: '7', fare: 10.5, km: 3.219, minutes: 20 },
    { to: undefined },
  ]);
});

test("each of the paper's filters is counted, and with those kept they add up", async () => {
  const odd = [
    { start: '' },
    { payment: 6 },
    { tax: -0.5 },
    { miles: -1 },
    { end: '2019-03-05 09:59:00' },
    { miles: 201 },
    { end: '2019-03-05 13:01:00' },
    { total: 429490 },
    { start: '2008-12-31 23:00:00', end: '2008-12-31 23:10:00' },
  ];
  const { account, rows } = await read(yellow(...new Array(150).fill(trip()), ...odd.map(trip)));
  expect(Object.values(account.leftOut)).toEqual([...odd.map(() => 1), 0]);
  expect([account.rows, rows.length, account.from, account.to]).toEqual([159, 150, '2019-03-05', '2019-03-05']);
});

test('trips across a change of the clocks take as long as they did', async () => {
  const spans = [
    ['11-03 01:50', '11-03 01:05'],
    ['11-03 01:50', '11-03 02:05'],
    ['03-10 01:55', '03-10 03:10'],
  ];
  const { rows } = await read(
    yellow(...spans.map(([start, end]) => trip({ start: `2019-${start}:00`, end: `2019-${end}:00` }))),
  );
  expect(rows.map(({ minutes }) => minutes)).toEqual([15, 15, 15]);
});

test("a week's last hours lead into the next", async () => {
  const { weeks } = await read(yellow(trip({ start: '2019-03-10 23:59:59', end: '2019-03-11 00:10:00' })));
  expect(weeks.map(({ minute }) => Math.floor(minute[0]))).toEqual([10_079, -1]);
});

test('companies come from bases and licences, and a trip counts from when it was asked for', async () => {
  const bases =
    'Dispatching_base_num,Pickup_date,locationID\nB02512,2016-06-01 01:00:00,4\nb02510,2016-06-01 02:00:00,4\nB00001,2016-06-01 03:00:00,\nB09,2016-06-01 04:00:00,5';
  expect((await read(bases, {}, { renamed: { b09: 'Gett' } })).rows.map(({ name }) => name)).toEqual([
    'Uber',
    'Lyft',
    'Other bases',
    'Gett',
  ]);
  const highVolume =
    'hvfhs_license_num,request_datetime,pickup_datetime,PULocationID,base_passenger_fare,bcf,airport_fee,tips,shared_request_flag\nHV0005,2020-05-01 09:56:00,2020-05-01 10:02:00,4,10,0.25,NA,3,Y';
  expect((await read(highVolume)).rows).toMatchObject([
    { at: '2020-05-01T09:56:00', name: 'Lyft shared', company: 'Lyft', wait: 6, fare: 10.25 },
  ]);
});

test("another city's columns can be mapped, and its instants need its clock", async () => {
  const text = 'begin,von,nach,strecke,preis\n2024-07-01T10:00:00Z,007,B,3,9';
  const columns = {
    'pickup-time': 'begin',
    origin: 'von',
    destination: 'nach',
    'distance-km': 'strecke',
    fare: 'preis',
  };
  expect(await refusal(read(text))).toContain('--column pickup-time=HEADER');
  expect(await refusal(read(text, { columns }))).toContain('--time-zone');
  const { rows } = await read(text, { columns, timeZone: 'Europe/Berlin' }, { service: 'Moia' });
  expect(rows).toMatchObject([{ at: '2024-07-01T12:00:00', name: 'Moia', from: '007', km: 3, fare: 9 }]);
});

test.each([
  [
    'a date for each time',
    'pickup_date,pickup_time,dropoff_date,dropoff_time',
    '3/25/2019,11:50 PM,3/26/2019,12:10 AM',
  ],
  ['one date for both times', 'Date,Pickup Time,Dropoff Time', '2019-03-25,23:50:00,00:10:00'],
  ['whole times beside a date', 'date,pickup_time,dropoff_time', '2019-03-25,2019-03-25 23:50,2019-03-26 00:10'],
  ['whole times called dates', 'pickup_date,dropoff_date', '2019-03-25 23:50:00,2019-03-26 00:10:00'],
  ["a spreadsheet's numbers", 'pickup_time,dropoff_time', '43549.99306,43550.00694'],
  ["a spreadsheet's numbers, apart", 'date,pickup_time,dropoff_time', '43549,0.99306,0.00694'],
])('a trip over midnight is read from %s', async (_, headers, cells) => {
  const { rows } = await read(`${headers},origin\n${cells},4`);
  expect(rows).toMatchObject([{ at: '2019-03-25T23:50:00', minutes: 20 }]);
});

test('rows with no time, such as junk or units, bring a warning that names the first', async () => {
  const { notices, rows } = await read('note,pickup_time,origin\n(text),,(id)\nx,2019-03-05 10:00:00,4\nEND');
  expect([rows.length, notices[0].level, notices[0].message]).toEqual([
    1,
    'warning',
    'f.csv: left out 2 rows with no time in "pickup_time", such as row 2.',
  ]);
});

test('a fee that some rows lack is counted, and a fee alone is no fare', async () => {
  const { rows, notices } = await read(
    'airport_fee,fare,origin,pickup_time\n2.5,10,4,2019-03-05 10:00\n,10,4,2019-03-05 11:00\n2.5,,4,2019-03-05 12:00',
  );
  expect(rows.map(({ fare }) => fare)).toEqual([12.5, 10, NaN]);
  expect(notices.find(({ kind }) => kind === 'fare-parts').message).toContain('airport_fee (not in 1 row)');
});

test("the Commission's units hold for its own columns, and its codes for its own files", async () => {
  const header = 'dispatching_base_num,pickup_datetime,PUlocationID,SR_Flag,duration';
  const { rows, notices } = await read(`${header}\nB02510,2018-05-01 10:00:00,4,1.0,12`);
  expect(rows).toMatchObject([{ name: 'Lyft shared', minutes: 12 }]);
  expect(kinds(notices)).toEqual(['warning unit-of-duration']);
  expect((await read('pickup_time,origin,payment_type\n2019-03-05 10:00,4,6')).rows).toHaveLength(1);
});

test('an impossible time in Parquet is refused', async () => {
  const bytes = parquet({ pickup_time: [new Date(8.64e15)], origin: ['4'] });
  expect(await refusal(read(file(bytes), { timeZone: 'UTC' }))).toContain('a time in pickup_time is impossible');
});

test('a fault among plain rows is given at its own row', async () => {
  expect(await refusal(read(yellow(trip(), trip(), trip({ miles: 'far' }), trip())))).toMatch(
    /row 4, column "trip_distance": "far" is not a number/,
  );
});

test('rows read from the bytes equal those read by the general reader', async () => {
  const amount = fc.integer({ min: 1, max: 99_999 }).map((cents) => String(cents / 100));
  const spelt = (cell) =>
    fc
      .tuple(cell, fc.constantFrom('#', '#', '#', '"#"', ' #', '', 'NA'))
      .map(([text, form]) => form.replace('#', text));
  const time = fc
    .tuple(
      fc.integer({ min: 10, max: 23 }),
      fc.constantFrom('2019-03-05 #:07:09', '2019-03-05T#:07:09.25', '"2019-03-05 #:07:09"', '2019-03-05 #:07'),
    )
    .map(([hour, form]) => form.replace('#', String(hour)));
  const row = fc.tuple(
    time,
    spelt(fc.constantFrom('4', '007', 'Küste', '4.0')),
    spelt(amount),
    fc.constantFrom('', 'a b', '"x|y"', '"two\nlines"', '"say ""hi"""'),
  );
  await fc.assert(
    fc.asyncProperty(
      fc.array(row, { minLength: 3, maxLength: 12 }),
      fc.constantFrom('\n', '\r\n'),
      async (rows, end) => {
        const text = (delimiter) =>
          [['pickup_time', 'origin', 'km', 'remark'], ['2019-03-05 09:00:00', '1', '1.5', ''], ...rows]
            .map((cells) => cells.join(delimiter))
            .join(end);
        const [plain, general] = await Promise.all([',', '\t'].map((delimiter) => read(text(delimiter))));
        expect(plain.account.leftOut).toEqual(general.account.leftOut);
        expect(plain.rows.map((one) => JSON.stringify(one)).sort()).toEqual(
          general.rows.map((one) => JSON.stringify(one)).sort(),
        );
      },
    ),
    { seed: 1, numRuns: 60 },
  );
});

test('coordinates are placed in zones, and a hole is outside', async () => {
  const square = (low, high) => [
    [low, low],
    [high, low],
    [high, high],
    [low, high],
    [low, low],
  ];
  const { value: zones } = await readRideZones(
    geoJson([feature('Polygon', [square(1, 2), square(1.4, 1.6)], { id: 'ring', borough: 'North' })]),
    {},
  );
  const text =
    'pickup_time,pickup_lon,pickup_lat\n2020-01-01 01:00:00,1.2,1.2\n2020-01-01 02:00:00,1.5,1.5\n2020-01-01 03:00:00,0,0';
  expect(zones).toMatchObject([{ id: 'ring', borough: 'North' }]);
  expect((await read(text, {}, { zones })).rows.map(({ from }) => from)).toEqual(['ring', undefined, undefined]);
  expect(kinds((await read(text)).notices)).toContain('warning no-zones');
});

describe.skipIf(!hasRealData)("New York's files", () => {
  const at = (path) => real(`ridehail/${path}`);

  test("the shapefile's zones have the lookup's ids and names, and hold the places that plain geometry says", async () => {
    const [shapes, lookup] = await Promise.all(
      ['taxi_zones.zip', 'taxi_zone_lookup.csv'].map(
        async (name) => (await readRideZones(at(`nyc-zones/${name}`), {})).value,
      ),
    );
    const labels = (zones) => zones.slice(0, 263).map(({ id, borough }) => `${id} ${borough}`);
    expect(labels(shapes)).toEqual(labels(lookup));
    const [finder, random] = [new ZoneFinder(shapes), seededRandom(1)];
    for (let k = 0; k < 400; k++) {
      const [lon, lat] = [-74.03 + 0.2 * random(), 40.68 + 0.12 * random()];
      expect(finder.zoneAt(lon, lat)).toBe(shapes.findIndex(({ rings }) => isInside([lon, lat], rings)));
    }
    const { account } = await read(at('nyc-2016-01/yellow_2016-01_sample.csv.gz'), {}, { zones: shapes });
    // 800 of its pick-ups are at longitude 0.
    expect(sum(account.services[0].byZone) / account.services[0].records).toBeCloseTo(1 - 800 / 50_000, 2);
  });

  test('every row of every month is accounted for', async () => {
    for (const name of readdirSync(realData('ridehail/nyc-yellow-monthly'))) {
      const { account } = (await readRideRecords(at(`nyc-yellow-monthly/${name}`), {}, { kind: 'trips' })).value;
      expect(account.services[0].records + sum(Object.values(account.leftOut))).toBe(10_000);
      expect(account.services[0].measures.fare.total / account.services[0].records).toBeLessThan(20);
      expect([account.from.slice(0, 7), account.looksSampled]).toEqual([name.slice(-14, -7), true]);
    }
  });

  test('Parquet, the high-volume records and the quotes are read, or refused with the reason', async () => {
    const green = await read(at('nyc-green-parquet/green_tripdata_2023-12.parquet'));
    expect(green.account).toMatchObject({ rows: 64_215, from: '2023-12-01', to: '2023-12-31', looksSampled: false });
    expect(green.account.leftOut['a negative charge']).toBeGreaterThanOrEqual(189);
    const { account } = await read(at('nyc-hvfhv/fhvhv_2020-05_first10000.csv.gz'));
    expect(account.services.find(({ name }) => name === 'Lyft')!.records).toBe(2889);
    const [surge] = (await read(at('quotes/nyc_uber_surge_2016-01.csv'), {}, { kind: 'quotes' })).account.services;
    expect([surge.name, surge.records, Math.round((100 * surge.surging) / surge.records)]).toEqual(['Uber', 2008, 18]);
    expect(await refusal(read(at('quotes/boston_cab_rides.csv'), {}, { kind: 'quotes' }))).toContain(
      'a spreadsheet has rounded the times',
    );
  });
});
