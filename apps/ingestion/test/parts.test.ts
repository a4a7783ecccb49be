import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parquet, pointShapefile, workbook } from '#inputs/binary-files';
import { feature, file, geoJson, kinds, points, refusal } from '#inputs/files';
import {
  readCounts,
  readLines,
  readLinks,
  readRides,
  readTimes,
  readTrips,
  readWays,
  readWidths,
  readZones,
} from '@modeshare/city-inputs';
import type { InputFile } from '@modeshare/files';
import { readTable } from '@modeshare/formats';
import { inspect } from '@modeshare/inspect';
import type { Roles } from '@modeshare/tables';

type Row = (string | number)[];

const PEAK = { fromHour: 7, toHour: 10 };

const appended = (...parts: InputFile[][]): InputFile[] =>
  parts.flatMap(([first, ...companions], i) => [{ ...first, appended: i > 0 }, ...companions]);

/** Files called a.csv, b.csv and so on. */
const csvs = (...texts: string[]): InputFile[] =>
  appended(...texts.map((text, i) => file(text, `${String.fromCharCode(97 + i)}.csv`)));

const delimited = (rows: Row[], delimiter: string, decimal = '.'): string =>
  rows
    .map((row) =>
      row.map((cell) => (typeof cell === 'number' ? `${cell}`.replace('.', decimal) : cell)).join(delimiter),
    )
    .join('\r\n');

const SAVERS: ((rows: Row[]) => string | Uint8Array)[] = [
  (rows) => delimited(rows, ','),
  (rows) => gzipSync(delimited(rows, ',')),
  (rows) => Buffer.from(delimited(rows, ';', ','), 'latin1'),
  (rows) => Buffer.from(`\uFEFF${delimited(rows, '\t')}`, 'utf16le'),
  (rows) => workbook({ data: [['Monthly export'], [], ...rows] }),
  ([headers, ...rows]) =>
    rows.length === 0
      ? headers.join()
      : parquet(Object.fromEntries(headers.map((header, column) => [header, rows.map((row) => row[column])]))),
];

const FORMULA_ROLES: Roles = {
  y: { type: 'number or text', aliases: [], header: 'net_fare' },
  mode: { type: 'number or text', aliases: [], header: 'mode' },
  zone: { type: 'text', aliases: [], header: 'zone' },
};

const lon = (i: number): number => (-26001 + 100 * (i % 5)) / 1e4;
const CASES: Record<string, { headers: string[]; row(i: number): Row; read(files: InputFile[]): Promise<unknown> }> = {
  trips: {
    headers: ['origin|from|Home', 'destination|TO', 'trips|all|Total', 'bicycle|bike'],
    row: (i) => [`Sé${i % 4}`, `00${i % 3}`, 10.5 + i, i / 4],
    read: async (files) => (await readTrips(files, {})).value,
  },
  links: {
    headers: ['from|init_node', 'to|term_node', 'free_flow_time|fft|Time (min)', 'capacity|cap', 'length|length_km'],
    row: (i) => [`n${i}`, `n${i + 1}`, 1.25 + i, 900 + i, 0.5 * i],
    read: async (files) => (await readLinks(files, {})).value,
  },
  counts: {
    headers: ['site|site_id', 'lon|longitude', 'lat|Latitude', 'date|count date', 'hour|hr', 'vehicles|volume'],
    row: (i) => [`s${i % 5}`, lon(i), 51.4501, `${10 + (i >> 2)}/03/2020`, 6 + (i % 4), 100 + i],
    read: async (files) => (await readCounts(files, {}, PEAK)).value.motor,
  },
  times: {
    headers: ['route|link_id', 'start_lon|x1', 'start_lat|y1', 'end_lon|x2', 'end_lat|y2', 'seconds|travel_time_s'],
    row: (i) => [`r${i % 5}`, lon(i), 51.4501, lon(i), 51.4701, 200.5 + i],
    read: async (files) => (await readTimes(files, {}, PEAK)).value,
  },
  rides: {
    headers: ['started_at|Start Time', 'start_lng|start station longitude', 'start_lat', 'end_lng', 'end_lat|to_lat'],
    row: (i) => [`2024-05-${10 + (i % 7)} 0${5 + (i % 4)}:15:00`, lon(i), 51.4501, lon(i + 1), 51.4701],
    read: async (files) => (await readRides(files, {})).value,
  },
  'a formula’s columns': {
    headers: ['net_fare|Net Fare', 'mode|MODE', 'zone'],
    row: (i) => [i / 4, ['None', 'None', 'bus', 'vélo'][i % 4], `0${i % 3}`],
    read: async (files) => {
      const { value } = await readTable(files, FORMULA_ROLES, {});
      return [value.numbers('y'), value.text('mode'), value.text('zone')];
    },
  },
};

describe('any split of a file, saved in any way', () => {
  const ROWS = 24;
  const style = fc.record({
    cut: fc.nat(ROWS),
    saver: fc.nat(),
    spelling: fc.nat(),
    turn: fc.nat(),
    extra: fc.boolean(),
  });

  it.each(Object.keys(CASES))('gives what the whole file gives: %s', async (name) => {
    const { headers, row, read } = CASES[name];
    const rows = Array.from({ length: ROWS }, (_, i) => row(i));
    const spellings = headers.map((header) => header.split('|'));
    const whole = await read(file(delimited([spellings.map(([first]) => first), ...rows], ',')));

    const isSame = fc.asyncProperty(fc.array(style, { minLength: 2, maxLength: 6 }), async (styles) => {
      const starts = [0, ...styles.slice(1).map(({ cut }) => cut)].sort((a, b) => a - b);
      const parts = styles.map(({ saver, spelling, turn, extra }, i) => {
        const own = [spellings.map((all) => all[spelling % all.length]), ...rows.slice(starts[i], starts[i + 1])];
        const at = turn % headers.length;
        const turned = own.map((cells, line) => [
          ...cells.slice(at),
          ...(extra ? [line === 0 ? 'remark' : 'ok'] : []),
          ...cells.slice(0, at),
        ]);
        return file(SAVERS[saver % SAVERS.length](turned), `part${i}`);
      });
      expect(await read(appended(...parts))).toEqual(whole);
    });
    await fc.assert(isSame, { seed: 11, numRuns: 40 });
  });
});

describe('faults and notices', () => {
  const OD = 'o,d,all\na,b,3\nb,a,4\n';

  it('name the file, its own row and its own header', async () => {
    const message = await refusal(
      readTrips(csvs(OD, 'Title\n\nfrom,to,total\na,c,1\na,d,x\na,e,-1\n', 'o,d,total\nc,a,y\n'), {}),
    );
    expect(message).toContain('b.csv, row 5, column "total": "x" is not a number (1 more row like it, also in c.csv).');
    expect(message).toContain('b.csv, row 6, column "total": -1 is below 0.');
  });

  it('name the file of a bad date or place', async () => {
    const rides = 'started_at,start_lng,start_lat,end_lng,end_lat\n2024-05-13 08:00,1,50,2,50\n';
    const message = await refusal(readRides(csvs(rides, `${rides}soon,1,50,2,50\n2024-05-13 08:00,1,950,2,50\n`), {}));
    expect(message).toContain('b.csv, row 3, column "started_at": "soon" is not a date');
    expect(message).toContain('b.csv, row 4: 1, 950 is not a place on Earth');
  });

  it('tell files of one name apart', async () => {
    const files = appended(file(OD, 'today.csv'), file(`${OD}a,c,\n`, 'today.csv'));
    expect(await refusal(readTrips(files, {}))).toContain('today.csv (part 2), row 4, column "all": it is empty');
  });

  it('say that a file with only a header adds nothing, whatever its columns', async () => {
    const { value, notices } = await readTrips(csvs(OD, 'x,y\n\n'), {});
    expect(value).toEqual((await readTrips(file(OD), {})).value);
    expect(notices.map(({ message }) => message)).toEqual([
      'b.csv: it has no rows under its header ("x", "y"), and adds nothing.',
    ]);
  });

  it('stay few for 2,000 files', async () => {
    const parts = Array.from({ length: 2000 }, (_, i) => file(`o,d,all\na,z${i},2\nTotal,,2\n`, `${i}.csv`));
    const { value, notices } = await readTrips(appended(...parts), {});
    expect(value.trips).toEqual(new Float64Array(2000).fill(2));
    expect(notices).toHaveLength(6);
    expect(notices[5].message).toContain('for 1,995 more files: 5.csv, 6.csv');
  });
});

describe('a column that one file lacks', () => {
  it('is missing there if it is optional', async () => {
    const roles: Roles = { id: { type: 'text', aliases: [] }, fee: { type: 'number', aliases: [] } };
    const { value, notices } = await readTable(csvs('id,x\n1,1\n', 'fee,id\n2,2\n', 'fee,x\n0,1\n'), roles, {});
    expect([value.text('id'), [...value.numbers('fee')]]).toEqual([
      ['1', '2', ''],
      [NaN, 2, 0],
    ]);
    expect(kinds(notices)).toEqual(['warning column-lacking', 'warning column-lacking']);
    expect(notices[1].message).toMatch(/^a\.csv: there is no column for fee, which is "fee" in b\.csv/);
  });

  it.each([
    ['a required one', readTrips, 'o,d,all\na,b,3', 'o,all\na,3', /^b\.csv: .*\nNo column was found for destination/],
    ['a mode', readTrips, 'o,d,all,bike\na,b,3,1', 'o,d,all\na,c,3', /^b\.csv: there is no column for cyclists/],
    ['a toll', readLinks, 'a,b,fft\n1,2,3', 'a,b,fft,toll\n2,1,3,1', /^a\.csv: there is no column for toll/],
    ['a width', readWidths, 'id,width_m\n1,7', 'id,width_ft\n2,20', /^b\.csv: there is no column for width-m/],
    [
      'a unit',
      readLinks,
      'a,b,fft,length_km\n1,2,3,4',
      'a,b,fft,length_mi\n2,1,3,1',
      /^b\.csv: "length_mi" is in miles/,
    ],
  ])('is refused if rows would be lost, zero or misread: %s', async (_, read, first, second, message) => {
    expect(await refusal(read(csvs(first, second), {}))).toMatch(message);
  });

  it('goes by its usual names there if it was chosen, with a warning', async () => {
    const files = csvs('zona,d,all\na,b,3\n', 'origin,d,all\nc,b,4\n');
    const { value, notices } = await readTrips(files, { columns: { origin: 'zona' } });
    expect(value.origin).toEqual(['a', 'c']);
    expect(notices[0].message).toBe('b.csv: it has no column "zona", so "origin" was read as origin.');
  });
});

describe('what one file leaves open', () => {
  const read = async (type: Roles['x']['type'], ...texts: string[]): Promise<number[]> => [
    ...(await readTable(csvs(...texts), { x: { type, aliases: [] } }, {})).value.numbers('x'),
  ];

  it('takes a decimal mark only from files that are like it', async () => {
    expect(await read('number', 'x;y\n1,5;a', 'x;y\n1,234;a', 'x,y\n1.234,a')).toEqual([1.5, 1.234, 1.234]);
    expect(await refusal(read('number', 'x,y\n1.5,a', 'x;y\n1,234;a'))).toMatch(/^b\.csv, row 2.*\n.*--decimal/);
  });

  it('takes the order of dates from the others, if they agree', async () => {
    expect((await read('date', 'x\n03/04/2020', 'x\n13/04/2020'))[0]).toBe(Date.UTC(2020, 3, 3));
    const disagreeing = read('date', 'x\n03/04/2020', 'x\n13/04/2020', 'x\n04/14/2020');
    expect(await refusal(disagreeing)).toMatch(/^a\.csv, row 2.*\n.*--date-order/);
  });

  it('is no category where another file has numbers', async () => {
    expect(await refusal(read('number or text', 'x\nl', 'x\n2'))).toContain('a.csv, row 2, column "x": "l" is not');
  });
});

describe('layers', () => {
  const MERCATOR = { crs: { properties: { name: 'EPSG:3857' } } };
  // The equator's length over 360.
  const DEGREE_M = (2 * Math.PI * 6378137) / 360;

  it('each keep their coordinate system, companions and name for the key', async () => {
    const files = appended(
      geoJson([feature('Point', [3 * DEGREE_M, 0], { code: 'c' })], MERCATOR),
      pointShapefile(['a']),
    );
    const { value } = await readZones(files, {}, ['a', 'c']);
    expect(value.map(({ id, centre }) => [id, ...centre])).toEqual([
      ['c', 3, 0],
      ['a', 1, 50],
    ]);
  });

  it('as do tables of coordinates', async () => {
    const files = csvs('id,lon,lat\na,1,50\nb,2,50\n', `id,x,y\nc,${3 * DEGREE_M},0\n`);
    expect((await readZones(files, { crs: 'EPSG:3857' })).value.map(({ centre }) => centre[0])).toEqual([1, 2, 3]);
    expect(await refusal(readZones(files, {}))).toMatch(/^b\.csv: coordinates such as/);
  });

  it('each keep the unit of their widths', async () => {
    const street = (width: object): InputFile[] =>
      geoJson([feature('LineString', points('0 0, 0.01 0'), { highway: 'primary', ...width })]);
    const { ways } = (await readWays(appended(street({ width_ft: 25 }), street({ width: 9 })), {})).value;
    expect(ways.map(({ widthM }) => widthM)).toEqual([expect.closeTo(25 * 0.3048, 9), 9]);
  });

  it('name the feature of a fault in its own file', async () => {
    const line = feature('LineString', points('0 0, 1 1'));
    const [second] = geoJson([line, feature('LineString', points('0 0, 1 100'))]);
    const files = appended(geoJson([line]), [{ ...second, name: 'more.geojson' }]);
    expect(await refusal(readLines(files, {}))).toContain('more.geojson, feature 2: 1, 100 is not a place');
  });
});

it.each([
  ['TNTP', '<NUMBER OF ZONES> 2\nOrigin 1\n2 : 6.0;', 'b.csv: it is TNTP, which cannot be appended'],
  ['OpenStreetMap', '<osm></osm>', 'b.csv: it is OSM XML, which cannot be appended'],
  ['a matrix', ',a,b\na,1,2\nb,3,4\n', 'b.csv: it is a matrix, which cannot be appended'],
  ['a layer', JSON.stringify(feature('Point', [0, 0])), 'b.csv: it is a layer of features, but a.csv is a table'],
])('%s cannot be appended to a table', async (_, text, message) => {
  expect(await refusal(readTrips(csvs('o,d,all\na,b,3\n', text), {}))).toContain(message);
});

it('inspects all the files', async () => {
  const { value } = await inspect(csvs('o,d,all\na,b,3\n', 'ALL;D;O;fee\n4,5;a;b;1\n'), {});
  expect(value).toMatchObject({ kind: 'trips', rows: 2, faults: [] });
  expect(value.columns.slice(2)).toMatchObject([
    { name: 'all', min: 3, max: 4.5, missing: 0 },
    { name: 'fee', missing: 1 },
  ]);
});
