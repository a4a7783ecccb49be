import { describe, expect, it } from 'vitest';
import { hasRealData } from '#testing';
import { inspect } from '../index.js';
import { file, real } from '../test/files.js';

it('profiles any table, as plain JSON', async () => {
  const { value } = await inspect(file('stop;day;fare;remark\n007;13.04.2020;1,5;\n008;02.03.2020;NA;\n9;;-2;'), {});
  expect(JSON.parse(JSON.stringify(value))).toStrictEqual(value);
  expect(value).toMatchObject({
    kind: 'table',
    rows: 3,
    dates: { from: '2020-03-02', to: '2020-04-13' },
    columns: [
      { name: 'stop', type: 'text', missing: 0, examples: ['007', '008', '9'] },
      { name: 'day', type: 'date', missing: 1 },
      { name: 'fare', type: 'number', missing: 1, min: -2, max: 1.5 },
      { name: 'remark', type: 'empty', missing: 3 },
    ],
    faults: [],
  });
  expect(value.facts).toContainEqual({ label: 'delimiter', value: 'semicolon' });
});

it('lists the faults of a readable file, and does not throw', async () => {
  const { value } = await inspect(file('o,d,all,bike\n1,2,ten,1\n2,1,3,9\n2,2,4,1'), {});
  expect(value.columns.map(({ role }) => role)).toEqual(['origin', 'destination', 'trips', 'cyclists']);
  expect(value.faults).toEqual([expect.stringContaining('"ten"'), expect.stringContaining('9 cyclists')]);
});

it('lists an open question as a fault, and gives no dates on a guess', async () => {
  const { value } = await inspect(file('day,n\n03/04/2020,1'), {});
  expect(value.faults).toEqual([expect.stringContaining('--date-order')]);
  expect(value.dates).toBeUndefined();
});

describe.skipIf(!hasRealData)('real files', () => {
  it.each([
    ['cities/burnley/burnley.osm.pbf', 'streets', 3849],
    ['cities/burnley/msoas_geometry.shp', 'zones', 11],
    ['cities/burnley/flows_city.csv', 'trips', 116],
    ['cities/chicago/Bikeroutes.geojson', 'lines', 1061],
    ['cities/isle-of-wight/dft_aadf_2018.geojson', 'counts', 56],
    ['cities/bristol/dft_rawcount_local_authority_id_144_2023.csv', 'counts', 936],
    ['cities/chicago/Average_Daily_Traffic_Counts.csv', 'counts', 1279],
    ['cities/bristol/way_widths_aadt.csv', 'widths', 9876],
    ['cities/bristol/journey_speeds_monthly.csv', 'route times', 7983],
    ['cities/bristol/dim-journey-links.geojson', 'lines', 240],
    ['cities/chicago/traffic_tracker_segments.csv', 'times', 1257],
    ['formats/gps-graphhopper/issue-70.gpx', 'times', 1],
    ['cities/burnley/msoa_lon_lat.shp', 'points', 11],
    ['cities/chicago/taxi_trips_sample.csv', 'times', 15_000],
    ['formats/geoparquet/example.parquet', 'table', 5],
    ['formats/gps-fmm-stockholm/edges.shp', 'streets', 1308],
    ['tntp/Anaheim/anaheim.geojson', 'links', 914],
  ])('%s is %s', async (path, kind, rows) => {
    expect((await inspect(real(path), {})).value).toMatchObject({ kind, rows, faults: [] });
  });
});
