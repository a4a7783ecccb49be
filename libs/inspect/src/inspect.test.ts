import { readdirSync, statSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { file, real, refusal } from '#inputs/files';
import { hasRealData, realData } from '#testing';
import { inspect } from './inspect.js';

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

/** Each file's kind and rows, or else what its user must be told. Any other file must have no faults. */
const SAMPLES: Record<string, [kind: string, rows: number] | RegExp> = {
  'bristol/bristol.osm.pbf': ['streets', 28_711],
  'bristol/dft_rawcount_local_authority_id_144_2023.csv': ['counts', 936],
  'bristol/dim-journey-links.geojson': ['lines', 240],
  'bristol/journey_speeds_monthly.csv': ['route times', 7983],
  'bristol/journey_times_hourly_sample.csv': ['route times', 227],
  'bristol/od.csv': ['trips', 2910],
  'bristol/osm_ways.geojson': ['streets', 28_711],
  'bristol/way_widths_aadt.csv': ['widths', 9876],
  'bristol/zones.geojson': ['zones', 102],
  'burnley/SD83.asc': ['elevations', 40_000],
  'burnley/burnley.osm.gz': ['streets', 3849],
  'burnley/burnley.osm.pbf': ['streets', 3849],
  'burnley/flows_city.csv': ['trips', 116],
  'burnley/msoa_lon_lat.shp': ['points', 11],
  'burnley/msoas_geometry.shp': ['zones', 11],
  'chicago/Average_Daily_Traffic_Counts.csv': ['counts', 1279],
  'chicago/Bikeroutes.geojson': ['existing lanes', 1061],
  'chicago/Major_Streets.shp': ['lines', 16_065],
  'chicago/ReferenceCCAProfiles20162020.csv': ['zone traits', 77],
  'chicago/community_areas.geojson': ['zones', 77],
  'chicago/gmns-sketch/demand.csv': ['trips', 142_890],
  'chicago/gmns-sketch/link.csv': ['links', 2950],
  'chicago/gmns-sketch/measurement.csv': ['GMNS table', 374],
  'chicago/gmns-sketch/node.csv': ['GMNS table', 933],
  'chicago/taxi_trips_sample.csv': ['times', 15_000],
  'chicago/traffic_tracker_segments.csv': ['times', 1257],
  'isle-of-wight/centroids.geojson': ['points', 18],
  'isle-of-wight/dft_aadf_2018.geojson': ['counts', 56],
  'isle-of-wight/od.csv': ['trips', 324],
  'isle-of-wight/roads.geojson': ['streets', 5656],
  'isle-of-wight/roads_bng.geojson': ['streets', 5656],
  'isle-of-wight/zones.geojson': ['zones', 18],
  'lisbon/Freguesias_Lx.gpkg': ['zones', 24],
  'lisbon/REDEbase_Lx.gpkg': ['streets', 7976],
  'lisbon/dem_centre_10m.tif': /not longitude and latitude[^]*--crs/,
  'lisbon/trips_by_mode.csv': ['trips', 7312],
  'porto-alegre/poa_elevation.tif': ['elevations', 166_439],
  'geopackage-cambridgeshire-bng/02_lines_major.gpkg': ['streets', 4085],
  'geoparquet/data-linestring-encoding_wkb.parquet': ['lines', 3],
  'geoparquet/data-linestring-wkt.csv': ['lines', 3],
  'geoparquet/data-multilinestring-encoding_wkb.parquet': ['lines', 4],
  'geoparquet/data-multilinestring-wkt.csv': ['lines', 4],
  'geoparquet/example.parquet': ['zones', 5],
  'geoparquet/network_paths.parquet': ['streets', 27_160],
  'gmns-arlington/config.csv': ['GMNS table', 1],
  'gmns-arlington/lane.csv': ['GMNS table', 25],
  'gmns-arlington/link.csv': ['streets', 27],
  'gmns-arlington/node.csv': ['GMNS table', 20],
  'gmns-arlington/use_definition.csv': ['GMNS table', 9],
  'gmns-arlington/use_group.csv': ['GMNS table', 3],
  'gmns-arlington/zone.csv': /not longitude and latitude[^]*--crs/,
  'gmns-cambridge-ma/link.csv': ['streets', 2963],
  'gmns-cambridge-ma/node.csv': ['GMNS table', 1693],
  'gmns-lima/config.csv': ['GMNS table', 1],
  'gmns-lima/demand.csv': ['trips', 13_000],
  'gmns-lima/geometry.csv': ['GMNS table', 3224],
  'gmns-lima/link.csv': ['links', 6095],
  'gmns-lima/node.csv': ['GMNS table', 2232],
  'gps-fmm-stockholm/edges.shp': ['streets', 1308],
  'gps-fmm-stockholm/mr.txt': ['lines', 2],
  'gps-fmm-stockholm/trips.csv': ['lines', 2],
  'gps-graphhopper/issue-70.gpx': ['times', 1],
  'gps-graphhopper/issue-70.osm.gz': ['streets', 29],
  'gtfs-lisbon-metro/gtfs_metro.zip': ['transit feed', 68],
  'omx/SiouxFalls.omx': ['trips', 529],
  'omx/no_index.omx': ['matrices', 100],
  'omx/sfalls_skims.omx': ['matrices', 553],
  'omx/test_omx.omx': ['matrices', 100],
  'osm-pbf-helsinki/Helsinki.osm.pbf': ['streets', 2650],
  'shapefile-bristol-bng/osm_roads.shp': ['streets', 8197],
  'xlsx-od-alfragide/Alfragide_Matrix_G2.xlsx': ['trips', 31],
};

function expectedOf(name: string) {
  if (/\.(dbf|shx|prj|cpg)$/.test(name)) return /one part of a shapefile.\nGive .*\.shp/;
  return name.endsWith('.md') ? /Markdown/ : SAMPLES[name];
}

const filesUnder = (top: string) =>
  readdirSync(realData(top), { recursive: true, encoding: 'utf8' })
    .filter((name) => statSync(realData(`${top}/${name}`)).isFile())
    .map((name) => [top, name]);

describe.skipIf(!hasRealData)('real files', () => {
  it.each(hasRealData ? ['cities', 'formats'].flatMap(filesUnder) : [['any', 'file']])('%s/%s', async (top, name) => {
    const expected = expectedOf(name);
    const inspected = inspect(real(`${top}/${name}`), {});
    if (expected instanceof RegExp) {
      const said = await inspected.then(
        ({ value }) => value.faults.join(),
        () => refusal(inspected),
      );
      expect(said).toMatch(expected);
    } else
      expect((await inspected).value).toMatchObject({
        ...(expected && { kind: expected[0], rows: expected[1] }),
        faults: [],
      });
  });

  it("a model's links may be GeoJSON", async () => {
    const { value } = await inspect(real('tntp/Anaheim/anaheim.geojson'), {});
    expect(value).toMatchObject({ kind: 'links', rows: 914, faults: [] });
  });
});
