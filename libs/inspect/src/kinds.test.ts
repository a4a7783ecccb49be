import { describe, expect, it } from 'vitest';
import { status } from '#inputs/bike-share';
import { file, real } from '#inputs/files';
import { omx } from '#inputs/omx';
import { hasRealData } from '#testing';
import { inspect } from './inspect.js';

it.each([
  ['zone traits', 'zone,median_income,cars_per_household\na,41000,0.8'],
  ['elevations', 'x,y,z\n-2.5,51.4,30'],
  ['rides', 'ride_id,start_lat,start_lng,end_lat,end_lng\nr,51.4,-2.5,51.5,-2.6'],
  ['origins', 'zone,trips,bicycle\na,40,2'],
])('inspects %s', async (kind, text) => {
  expect((await inspect(file(text), {})).value).toMatchObject({ kind, faults: [] });
});

it("shows an OMX file's first pairs", async () => {
  const { value } = await inspect(omx({ am: [0, 5, 7, 0] }, { z: ['a', 'b'] }), {});
  expect(value).toMatchObject({
    kind: 'trips',
    preview: [
      ['a', 'a', '0'],
      ['a', 'b', '5'],
    ],
  });
});

it('inspects ridership as a study reads it', async () => {
  const { value } = await inspect(file('service_date,day_type,bus,rail\n01/01/2001,U,5,6\n01/13/2001,A,7,8'), {});
  expect(value).toMatchObject({ kind: 'ridership or traffic', rows: 2, faults: [] });
  expect(value.facts).toContainEqual({ label: 'units', value: '2' });
});

it('inspects GBFS lines, and lists a broken one', async () => {
  const lines = [status('2024-01-30T07:00Z', 1, 2), '{"last_up', status('2024-01-31T07:00Z', 1, 2)].join('\n');
  expect((await inspect(file(lines), {})).value).toMatchObject({
    kind: 'station status',
    rows: 4,
    dates: { from: '2024-01-30', to: '2024-01-31' },
    faults: [expect.stringContaining('line 2')],
  });
});

describe.skipIf(!hasRealData)('real files', () => {
  it.each([
    ['dublin-2017-02/bikes_2017-02-01.csv.gz', 'station status', 720, '2017-02-01'],
    ['dublin-2017-02/station_locations.csv', 'stations', 101, undefined],
    ['dublin-2017-02/weather_dublin_airport_daily.csv.gz', 'weather', 28_794, '1942-01-01'],
    ['paris-2024-11/whole/velib_data_20241105_085501.json.gz', 'station status', 1485, '2024-11-05'],
    ['paris-2024-11/rail_stations_idf.csv', 'places', 383, undefined],
    ['oslo-2022-10/station_information.json', 'stations', 260, '2022-10-23'],
    ['gbfs/v1-mexico-city/station_status.json', 'station status', 667, '2024-04-05'],
    ['gbfs/v3.0-nantes/station_status.json', 'station status', 3, '2026-11-02'],
  ])('inspects %s', async (path, kind, rows, from) => {
    const { value } = await inspect(real(`bikeshare/${path}`), {});
    expect([value.kind, value.rows, value.dates?.from, value.faults]).toEqual([kind, rows, from, []]);
  });

  it('inspects quotes', async () => {
    const { value } = await inspect(real('ridehail/quotes/berkeley_uberx_2018-11.csv'), {});
    expect(value).toMatchObject({ kind: 'quotes', rows: 8903 });
  });
});
