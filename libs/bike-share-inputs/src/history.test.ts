import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { gbfs, history, named, realFolder, stamp, status } from '#inputs/bike-share';
import { bytesOf, refusal } from '#inputs/files';
import { hasRealData } from '#testing';
import { timeInName } from '@modeshare/tables';
import { readHistory } from './history.js';

const EXPECTED = ['07:00Z 08:00 3 0', '07:05Z 08:05 2 1'];
const [FIRST, SECOND] = [status('2024-01-31T07:00Z', 3, 0), status('2024-01-31T07:05Z', 2, 1)];
const records = (...bikes) => JSON.stringify(bikes.map((n, i) => ({ stationcode: `${i + 1}`, numbikesavailable: n })));
const vehicles = (time, ...counts) =>
  gbfs(
    time,
    counts.map((n, i) => ({ station_id: `${i + 1}`, num_vehicles_available: n })),
    '3.0',
  );

describe('docks', () => {
  const feed = (time, ...stations) =>
    gbfs(
      time,
      stations.map(([bikes, free, returning], i) => ({
        station_id: `${i + 1}`,
        num_bikes_available: bikes,
        num_docks_available: free,
        is_returning: returning,
      })),
    );

  it.each([
    ['GBFS', `${feed(1706684400, [3, 7], [4, 0])}\n${feed(1706684700, [9, 0], [2, 0])}`],
    [
      'a table',
      'time,id,bikes,empty_slots\n2024-01-31 08:00,1,3,7\n2024-01-31 08:00,2,4,0\n2024-01-31 08:05,1,9,0\n2024-01-31 08:05,2,2,0',
    ],
  ])('are full where none is free, unless none ever is: %s', async (_, a) => {
    const { stations, bikes, isFull } = await history({ a });
    expect([[...bikes], [...isFull], stations.map(({ docks }) => docks)]).toEqual([
      [3, 4, 9, 2],
      [0, 0, 1, 0],
      [10, undefined],
    ]);
  });

  it.each([
    ['GBFS', `${feed(1706684400, [3, 7, 1], [4, 6, 1])}\n${feed(1706684700, [3, 7, 0], [0, 0, 1])}`],
    [
      'a table',
      'time,id,bikes,empty_slots,is_returning\n2024-01-31 08:00,1,3,7,1\n2024-01-31 08:00,2,4,6,1\n2024-01-31 08:05,1,3,7,0\n2024-01-31 08:05,2,0,0,1',
    ],
  ])('are full where no returns are taken, and where there is neither a bike nor a free dock: %s', async (_, a) => {
    const { bikes, isFull } = await history({ a });
    expect([[...bikes], [...isFull]]).toEqual([
      [3, 4, 3, 0],
      [0, 0, 1, 1],
    ]);
  });

  it.each(['unknown', '20 docks', '5+', '10-15', '99999'])(
    'are not known from "%s", and a warning says so',
    async (cell) => {
      const a = `time,id,bikes,empty_slots\n2024-01-31 08:00,1,3,7\n2024-01-31 08:00,2,4,${cell}`;
      const { stations, notices } = await history(
        { a },
        { stations: `id,lat,lon,capacity\n1,59.916,10.751,\n2,59.911,10.729,${cell}` },
      );
      expect(stations.map(({ docks }) => docks)).toEqual([10, undefined]);
      expect(
        notices
          .filter(({ kind }) => kind === 'docks-unknown')
          .map(({ message }) => message)
          .sort(),
      ).toEqual(
        ['empty_slots', 'capacity'].map((header) =>
          expect.stringContaining(`"${header}" that are no number of docks were taken as not known: "${cell}"`),
        ),
      );
    },
  );

  it("are a station's capacity, where the status does not say", async () => {
    const list = 'id,lat,lon,Capacity\n1,59.916,10.751,12\n2,59.911,10.729,unknown';
    const { value } = await readHistory({ status: named({ FIRST }), stations: named({ list }), trips: [] }, {});
    expect(value.history.stations.map(({ docks }) => docks)).toEqual([12, undefined]);
  });
});

describe('a station that last reported', () => {
  const NOW = Date.UTC(2024, 0, 31, 7) / 1000;
  const feed = (now, ...stations) =>
    gbfs(
      now,
      stations.map(([bikes, reported], i) => ({
        station_id: `${i + 1}`,
        num_bikes_available: bikes,
        last_reported: reported,
      })),
    );

  it.each([
    ['GBFS', feed(NOW, [3, NOW - 23 * 3600], [5, NOW - 25 * 3600])],
    [
      "a spreadsheet's days",
      'timestamp,station_id,bikes,last_reported\n45322.333333,1,3,45322.3\n45322.333333,2,5,45300.5',
    ],
    ['GBFS, never', feed(NOW, [3, NOW], [5, 86400])],
    ['GBFS 3', feed('2024-01-31T08:00:00+01:00', [3, '2024-01-30T22:00:00Z'], [5, '2023-11-02T10:00:00Z'])],
    [
      'a table',
      `timestamp,station_id,bikes,last_reported\n2024-01-31 08:00,1,3,${NOW - 60}\n2024-01-31 08:00,2,5,${NOW - 9e5}`,
    ],
  ])('over a day ago is not known, and one that is only quiet is: %s', async (_, a) => {
    const { lines, said } = await history({ a });
    expect(lines).toEqual(['07:00Z 08:00 3 -1']);
    expect(said('status-unusable')).toContain('had not reported for over a day (1)');
  });

  it('long ago is known once its count changes, and so are all in a feed that keeps no such times', async () => {
    const moving = await history({
      a: feed(NOW, [3, NOW], [5, NOW - 9e5]),
      b: feed(NOW + 300, [3, NOW], [4, NOW - 9e5]),
    });
    expect(moving.lines).toEqual(['07:00Z 08:00 3 -1', '07:05Z 08:05 3 4']);
    expect((await history({ a: feed(NOW, [3, 0], [5, 0]) })).lines).toEqual(['07:00Z 08:00 3 5']);
  });
});

it('adds up the rows for each type of bike, and asks about any other category', async () => {
  const rows = ['08:00,1,a,2', '08:00,1,b,1', '08:00,2,a,0', '08:05,1,a,0', '08:05,1,b,2', '08:05,2,b,1'];
  const table = (header) => ({
    a: [`time,station,${header},bikes`, ...rows.map((row) => `2024-01-31 ${row}`)].join('\n'),
  });
  expect((await history(table('vehicle_type_id'))).lines).toEqual(EXPECTED);
  expect(await refusal(history(table('city')))).toContain('differ in "city"');
});

it.each(
  Object.entries({
    'GBFS documents, out of order': { 'a.json': SECOND, 'b.json': FIRST },
    'GBFS 3.0': { a: vehicles('2024-01-31T08:00:00+01:00', 3, 0), b: vehicles('2024-01-31T07:05:00Z', 2, 1) },
    "RFC 3339's rarer spellings": {
      a: vehicles('2024-01-31t07:00:00.000000000z', 3, 0),
      b: vehicles('2024-01-31 07:05:00-00:00', 2, 1),
    },
    'JSON lines that overlap': { 'a.jsonl.gz': gzipSync(`${FIRST}\r\n\r\n${SECOND}\r\n`), 'b.json': SECOND },
    'a list of documents': { 'a.json': `[\n${FIRST},\n${SECOND}\n]` },
    'a zip': {
      'a.zip': zipSync({ 'x/a.json': bytesOf(FIRST), 'x/b.json.gz': gzipSync(SECOND), README: bytesOf('Hi') }),
    },
    'times in names': { 'v_20240131_080000.json': records(3, 0), 'v-2024-01-31T07-05-00Z.json': records(2, 1) },
    'times in folders': {
      'a.zip': zipSync({
        '2024/01/31/0800.json': bytesOf(records(3, 0)),
        '2024/01/31/0805.json': bytesOf(records(2, 1)),
      }),
    },
    'a long table': {
      a: 'Station ID;Time;Available Bikes\n2;31.01.2024 08:05;1\n1;31.01.2024 08:05;2\n1;31.01.2024 08:00;3\n2.0;31.01.2024 08:00;0',
    },
    'a long table for each station': {
      a: 'station,date,time,bikes\n1,2024-01-31,8:00,3\n1,2024-01-31,8:05,2',
      b: 'station,time_utc,bikes\n2,2024-01-31 07:00,0\n2,2024-01-31 07:05,1',
    },
    'records, one to a line': {
      a: [
        [1, 0, 3],
        [2, 0, 0],
        [1, 300, 2],
        [2, 300, 1],
      ]
        .map(([id, s, bikes]) => JSON.stringify({ id, ts: 1706684400 + s, bikes }))
        .join('\n'),
    },
    'a wide table': { a: 'time,2,1\n2024-01-31 08:00,0,3\n2024-01-31 08:05,1,2' },
    'a wide table of names, with the day in its name': {
      'b_2024-01-31.csv': ',TORGGATA,AKER_BRYGGE_(WEST)\n08:00:00,3,0\n08:05:00,2,1',
    },
  }),
)('reads %s', async (_, files) => {
  expect((await history(files)).lines).toEqual(EXPECTED);
});

it.each([
  ['status_1706684400.json', '1706684400'],
  ['status_2024013108.json', '2024-01-31 08:00:00'],
  ['2024-01-31 08h05.csv', '2024-01-31 08:05:00'],
  ['20240131T070500.123Z-station_status.json.gz', '2024-01-31 07:05:00Z'],
  ['bikes_20240101_20240131.csv', undefined],
  ['bikes_2024-01-31_v2.csv', undefined],
])('finds the time in the name %s', (name, time) => expect(timeInName(name).time).toBe(time));

it('tells a station that is shut from one that is empty, and from one that is not listed', async () => {
  const flags = [0, false, 'false', 'NON'].map((no, i) =>
    gbfs(1706684400 + 60 * i, [{ station_id: 1, num_bikes_available: 7, [i % 2 ? 'is_renting' : 'is_installed']: no }]),
  );
  const { bikes } = await history({ a: [...flags, SECOND].join('\n') });
  expect([...bikes]).toEqual([-2, -1, -2, -1, -2, -1, -2, -1, 2, 1]);
  const table = 'station,time,bikes,status\n1,2024-01-31 08:00,7,CLOSED\n2,2024-01-31 08:00,0,OPEN';
  expect([...(await history({ table })).bikes]).toEqual([-2, 0]);
  expect((await history({ table: table.replace('OPEN', 'soon') })).said('flag-unknown')).toMatch(/"soon" in "status"/);
});

it("passes over a feed's other files, and warns where its vehicles are not all bicycles", async () => {
  const feed = (data) => JSON.stringify({ last_updated: 1706684400, ttl: 60, version: '2.3', data });
  const { lines, said } = await history({
    FIRST,
    SECOND,
    'gbfs.json': feed({ en: { feeds: [] } }),
    'free_bike_status.json': feed({ bikes: [{ bike_id: 'a', lat: 59.9, lon: 10.7 }] }),
    'vehicle_types.json': feed({ vehicle_types: ['cargo_bicycle', 'moped'].map((form_factor) => ({ form_factor })) }),
  });
  expect([lines, said('snapshots-broken')]).toEqual([EXPECTED, undefined]);
  expect(said('gbfs-other')).toContain('free_bike_status.json');
  expect(said('not-bicycles')).toContain('has "moped" too');
  expect(await refusal(history({ a: feed({ bikes: [] }) }))).toContain('no counts of bikes at stations');
});

it('skips broken snapshots and counts them, unless all are broken', async () => {
  const broken = {
    cut: FIRST.slice(0, 50),
    empty: '',
    page: '<html>',
    gz: gzipSync(FIRST).subarray(0, 30),
    v_20240131_0900: '[{"stationcode":null,"numbikesavailable":1}]',
  };
  const { lines, said } = await history({
    ...broken,
    lines: [FIRST.slice(0, 70), FIRST, '{"error":1}', SECOND].join('\n'),
  });
  expect(lines).toEqual(EXPECTED);
  expect(said('snapshots-broken')).toMatch(/skipped 7 broken snapshots: .*lines, line 1, lines, line 3/);
  expect(await refusal(history(broken))).toMatch(/^cut: it is not valid JSON[^]*Nor can these be read: empty, gz/);
});

it('refuses a table whose cells are at fault, and one that does not say when', async () => {
  expect(await refusal(history({ a: 'time,1,2\n2024-01-31 08:00,1,2\n2024-01-31 08:05,x,2' }))).toMatch(
    /row 3, column "1": "x"/,
  );
  expect(await refusal(history({ a: records(1, 2) }))).toContain('--column status-time=');
  expect(await refusal(history({ a: ',1,2\n08:00,1,2' }))).toContain('there is no date');
  expect(await refusal(history({ a: 'x,y\na,b' }))).toContain('--column bikes=');
});

it("keeps a day's file in order where it runs over midnight", async () => {
  const days = async (...times) => {
    const { localMinute } = await history({
      '2024-01-15.csv': [',1,2', ...times.map((time) => `${time},1,1`)].join('\n'),
    });
    return Array.from(localMinute, (minute) => stamp(minute).slice(8, 16));
  };
  expect(await days('08:00', '23:58', '00:01')).toEqual(['15T08:00', '15T23:58', '16T00:01']);
  expect(await days('23:59', '00:01', '08:00')).toEqual(['14T23:59', '15T00:01', '15T08:00']);
  expect(await days('22:00', '08:00', '07:00')).toEqual(['15T07:00', '15T08:00', '15T22:00']);
});

it('takes the order of day and month from any file that shows it', async () => {
  const unclear = { a: 'time,1\n02/01/2024 08:00,1' };
  expect(await refusal(history(unclear))).toContain('--date-order');
  expect(stamp((await history({ ...unclear, b: 'time,1\n13/01/2024 08:00,1' })).minute[0])).toBe('2024-01-02T07:00:00');
});

describe('stations', () => {
  const information = gbfs(1, [
    { station_id: '1', name: [{ text: 'Torggata', language: 'nb' }], short_name: '2', lat: 59.916, lon: 10.751 },
    { station_id: '2', name: 'Depot', lat: 0, lon: 0 },
  ]);

  it('may come among the status files, and those with no place are set aside', async () => {
    const { stations, lines, said } = await history({ FIRST, information }, { stations: '' });
    expect(stations).toEqual([{ id: '1', name: 'Torggata', place: [10.751, 59.916] }]);
    expect(lines).toEqual(['07:00Z 08:00 3']);
    expect(said('stations-without-place')).toContain('1 of 2 stations');
  });

  it('may be GeoJSON, or stand in the status', async () => {
    const layer = JSON.stringify({
      features: [{ properties: { id: 1 }, geometry: { type: 'Point', coordinates: [10.7, 59.9] } }],
    });
    const own = JSON.stringify([{ number: 1, available_bikes: 3, position: { lat: 59.9, lng: 10.7 } }]);
    for (const read of [history({ FIRST }, { stations: layer }), history({ '20240131_0800': own }, { stations: '' })]) {
      expect((await read).stations).toEqual([{ id: '1', name: '1', place: [10.7, 59.9] }]);
    }
  });

  it('stay apart where two share a name', async () => {
    const table = 'id,name,time,bikes\n1,Torggata,2024-01-31 08:00,3\n9,Torggata,2024-01-31 08:00,8';
    expect((await history({ table })).lines).toEqual(['07:00Z 08:00 3']);
  });

  it('must be given, and be of the same system', async () => {
    expect(await refusal(history({ FIRST }, { stations: '' }))).toContain('--stations');
    expect(await refusal(history({ FIRST }, { stations: 'id,lat,lon\nA,59,10' }))).toMatch(
      /are "1", "2", but .* are "A"/,
    );
  });
});

describe('the clock', () => {
  const local = async (times, options) =>
    (await history({ a: times.map((time) => status(time, 1)).join('\n') }, options)).lines.map((line) =>
      line.slice(7, 12),
    );

  it('changes at the right instant, east and west of Greenwich', async () => {
    expect(await local(['2022-10-30T00:59Z', '2022-10-30T01:00Z'], {})).toEqual(['02:59', '02:00']);
    expect(await local(['2022-03-27T00:59Z', '2022-03-27T01:30Z'], {})).toEqual(['01:59', '03:30']);
    expect(await local(['2021-11-07T05:30Z', '2021-11-07T06:30Z'], { timeZone: 'America/New_York' })).toEqual([
      '01:30',
      '01:30',
    ]);
  });

  it("is the user's, else the system's, else that of the place", async () => {
    const system = JSON.stringify({ data: { system_id: 's', timezone: 'Asia/Kolkata' } });
    expect((await history({ FIRST })).said('time-zone')).toMatch(/Europe\/Oslo/);
    expect((await history({ FIRST, system })).lines).toEqual(['07:00Z 12:30 3 0']);
    expect((await history({ FIRST, system }, { timeZone: 'UTC' })).lines).toEqual(['07:00Z 07:00 3 0']);
  });

  it('places the repeated hour by the order of the rows, and else leaves it out', async () => {
    const rows = ['01:50,1', '02:10,2', '02:40,3', '02:10,4', '02:40,5', '03:10,6'].map((row) => `2022-10-30 ${row}`);
    const expected = [
      '23:50Z 01:50 1',
      '00:10Z 02:10 2',
      '00:40Z 02:40 3',
      '01:10Z 02:10 4',
      '01:40Z 02:40 5',
      '02:10Z 03:10 6',
    ];
    for (const order of [rows, rows.toReversed()]) {
      expect((await history({ a: ['time,1', ...order].join('\n') })).lines).toEqual(expected);
    }
    const { lines, said } = await history({ a: ['time,1', ...rows.toSorted()].join('\n') });
    expect(lines).toEqual([expected[0], expected[5]]);
    expect(said('snapshots-untimed')).toContain('4 snapshots');
  });
});

describe('long tables', () => {
  const long = (...rows) =>
    history({
      a: ['station,time,bikes', ...rows.map((row) => row.replace(' ', ',2024-01-31 ').replace('=', ','))].join('\n'),
    });

  it('gather rows with times of their own into polls', async () => {
    const { lines } = await long(
      '1 08:00:58=3',
      '2 08:01:02=0',
      '2 08:05:59=0',
      '1 08:06:03=2',
      '2 08:11:00=0',
      '1 08:16:00=2',
      '2 08:16:01=1',
    );
    expect(lines).toEqual(['07:00Z 08:00 3 0', '07:05Z 08:05 2 0', '07:11Z 08:11 -1 0', '07:16Z 08:16 2 1']);
  });

  it('hold a count where only changes are recorded, but not through an outage', async () => {
    const { lines, said } = await long(
      '1 08:00=3',
      '2 08:00=9',
      '1 08:01=2',
      '1 08:03=1',
      '1 08:04=0',
      '2 08:09=8',
      '1 20:00=5',
    );
    expect(lines.map((line) => line.slice(7))).toEqual([
      '08:00 3 9',
      '08:02 2 9',
      '08:04 0 9',
      '08:06 0 9',
      '08:08 0 9',
      '08:10 0 8',
      '20:00 5 8',
    ]);
    expect(said('changes-held')).toContain('every 2 minutes');
  });
});

it('refuses what is past a limit, and does not take it for a broken snapshot', async () => {
  const crowd = Array.from({ length: 20_001 }, (_, id) => ({ station_id: id, num_bikes_available: 1 }));
  expect(await refusal(history({ a: gbfs(1706684400, crowd) }))).toContain('over 20,000 stations');
  expect(await refusal(history({ FIRST, z: gzipSync(Buffer.alloc(65 * 2 ** 20, ' ')) }))).toContain(
    'unpacks to over 64 MB',
  );
});

describe.skipIf(!hasRealData)('real files, with no option', () => {
  it.each([
    ['dublin-2017-02', 101, 20_127, [0], undefined],
    ['paris-2024-11/central', 288, 624, [60], /skipped 7 broken/],
    ['oslo-2022-10', 260, 1355, [120, 60], undefined],
    ['gbfs/v1-mexico-city', 665, 1, [-360], undefined],
    ['gbfs/v3.0-nantes', 3, 1, [60], undefined],
  ])('%s', async (folder, stations, snapshots, offsets, broken) => {
    const { value, notices } = await readHistory({ status: realFolder(folder), stations: [], trips: [] }, {});
    const { minute, localMinute } = value.history;
    expect([value.history.stations.length, minute.length]).toEqual([stations, snapshots]);
    expect([...new Set(minute.map((time, t) => Math.round(localMinute[t] - time)))]).toEqual(offsets);
    const said = (kind) => notices.find((notice) => notice.kind === kind)?.message;
    expect([said('snapshots-broken'), said('status-conflicts')]).toEqual([
      broken && expect.stringMatching(broken),
      undefined,
    ]);
  });
});
