import { gzipSync } from 'node:zlib';
import { fuzz } from '#fuzz';
import { pointShapefile } from '#inputs/binary-files';
import { file, gisFile, refusal } from '#inputs/files';
import { clean, FORMS } from '#inputs/forms';
import { GTFS } from '#inputs/gtfs';
import { KINDS } from './kinds.js';
import { omx } from '#inputs/omx';
import { OSM_BLOCK, osmPbf } from '#inputs/osm-pbf';
import { unzipSync, zipSync } from 'fflate';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { expect, test, vi } from 'vitest';
import { readHistory, readPlaces, readResidents } from '@modeshare/bike-share-inputs';
import {
  readCollisions,
  readCounts,
  readDatedLanes,
  readElevations,
  readLandUse,
  readLines,
  readLinks,
  readObservedCycling,
  readScheme,
  readPopulation,
  readStreets,
  readTimes,
  readTrips,
  readWays,
  readZones,
} from '@modeshare/city-inputs';
import { readTable } from '@modeshare/formats';
import { readSeries } from '@modeshare/fuel-inputs';
import { writeGeoPackage } from '@modeshare/geo';
import { inspect } from '@modeshare/inspect';
import { readRideZones, readTransit } from '@modeshare/ride-hail-inputs';
import * as samples from '#inputs/samples';

const OPTIONS = { timeZone: 'Europe/London' };
const PEAK = { fromHour: 7, toHour: 10 };
const ZONES = [0, 0.2].map((lon, z) => ({ id: `${z}`, name: '', centre: [lon, 0], rings: [] }));
const { rows: OD } = KINDS['trips between zones'];
const XLSX = unzipSync(FORMS.xlsx(OD) as Uint8Array);

const column = (type) => (files) => readTable(files, { x: { type, aliases: [] } }, OPTIONS);
const history = (status) => readHistory({ status, stations: [], trips: [] }, {});
const transit = (files) => readTransit(files, OPTIONS, ZONES);
const landUse = (files) => readLandUse(files, OPTIONS, [-180, -90, 180, 90]);
const population = (files) => readPopulation(files, OPTIONS, { within: [-180, -90, 180, 90] });
const inPeak = (read) => (files) => read(files, OPTIONS, PEAK);

/** A sample is the parts to damage, and how they then become files. So damage reaches what lies under a checksum. */
const plain = (content, pack = (bytes) => bytes) => ({ parts: [content], files: ([bytes]) => file(pack(bytes)) });
const several = (names, parts) => ({ parts, files: (all) => all.map((bytes, k) => ({ name: names[k], bytes })) });
const zipped = (entries) => ({
  parts: Object.values(entries),
  files: (all) =>
    file(zipSync(Object.fromEntries(Object.keys(entries).map((name, k) => [name, all[k]])), { level: 0 })),
});
const SHAPEFILE = [
  ...pointShapefile(['a', 'b']).map(({ bytes }) => bytes),
  'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],UNIT["degree",0.0174532925199433]]',
  'UTF-8',
];

const GMNS = [
  'link_id,from_node_id,to_node_id,directed,length,free_speed,lanes,capacity,allowed_uses,geometry\n' +
    'a,1,2,1,1,30,2,900,auto,"LINESTRING (0 0, 0.0145 0)"\nb,2,3,0,1,60,1,1000,"auto,bike",',
  'node_id,x_coord,y_coord,zone_id,node_type\n1,0,0,3,\n2,0.0145,0,,\n3,0.029,0,1,',
  'long_length,speed,crs\nmile,mph,4326',
];
const JUNCTION = `<osm><node id="1" lat="50" lon="1"><tag k="highway" v="stop"/></node>
<node id="2" lat="50" lon="1.0001"><tag k="highway" v="traffic_signals"/></node><node id="3" lat="50.001" lon="1"/>
<way id="4"><nd ref="1"/><nd ref="2"/><nd ref="3"/><nd ref="2"/><tag k="highway" v="primary"/><tag k="busway:left" v="lane"/></way>
<relation><member type="way" ref="4" role="from"/><member type="node" ref="2" role="via"/><member type="way" ref="4" role="to"/>
<tag k="type" v="restriction"/><tag k="restriction" v="no_u_turn"/></relation></osm>`;
const SCHEME =
  'treatment,speed,control,wkt\nfilter,,,POINT (1 50)\ncorrection,,signal,POINT (1 50)\n' +
  'correction,30,,"LINESTRING (1 50, 1.001 50, 1 50.001, 1 50)"';
const LINE = [
  [1, 50],
  [1.01, 50],
];
// These files hold the time, and must be the same in every run.
vi.setSystemTime(0);
const GEOPACKAGE = await writeGeoPackage([{ line: LINE, properties: { highway: 'primary' } }]);
const [{ bytes: OMX }] = omx({ am: [0, 5, 7, 0] }, { zone: ['a', 'b'] });
vi.useRealTimers();
const GEOPARQUET = new Uint8Array(
  parquetWriteBuffer({
    columnData: [{ name: 'geometry', type: 'GEOMETRY', data: [{ type: 'LineString', coordinates: LINE }] }],
  }),
);

// A further reader needs one line: its name, a sample, and what reads that.
// prettier-ignore
test.each([
  ...Object.entries(KINDS).map(([name, { rows, read }]) => [`CSV of ${name}`, plain(clean(rows)), [read, inspect]]),
  ['CSV in UTF-16', plain(FORMS['UTF-16 with tabs'](OD)), [readTrips]],
  ['a matrix', plain(',a,b,Total\na,1,2,3\nb,3,4,7\nTotal,4,6,10'), [readTrips, inspect]],
  ['dates', plain(samples.DATES), [column('time'), column('date')]],
  ['numbers', plain(samples.NUMBERS), [column('number')]],
  ['gzip', plain(gzipSync(clean(OD))), [readTrips]],
  ['zip', plain(FORMS.zip(OD)), [readTrips, inspect]],
  ['xlsx', zipped(XLSX), [readTrips]],
  ['Parquet', plain(FORMS.Parquet(OD)), [readTrips, inspect]],
  ['Parquet in bulk', plain(FORMS.Parquet(KINDS['ride-hail trips'].rows)), [KINDS['ride-hail trips'].read]],
  ['OSM XML', plain(samples.OSM_XML), [readWays, readPlaces, landUse, inspect]],
  ['OSM signs and restrictions', plain(JUNCTION), [readStreets]],
  ['a scheme', plain(SCHEME), [readScheme, inspect]],
  ['dated lanes', plain('kind,opened,upgraded,wkt\ntrack,2004-05-06,2012,"LINESTRING (1 50, 1.01 50)"'), [readDatedLanes]],
  ['collisions', plain('lon,lat,severity,casualties,cycles,date\n1,50,Slight,2,1,2020-03-25'), [readCollisions]],
  ['cycling by zone', plain('zone,year,all,bicycle\na,2006,90,5\na,2016,95,8'), [readObservedCycling]],
  ['cycling by counter', plain('site,lon,lat,2006,2016\na,1,50,5,8\nb,1,51,6,9'), [readObservedCycling]],
  ['OSM PBF', plain(osmPbf(OSM_BLOCK)), [readWays]],
  ['a block of OSM PBF', plain(OSM_BLOCK, osmPbf), [readWays, readPlaces, landUse, inspect]],
  ['TNTP links', plain(samples.TNTP_NET), [readLinks, inspect]],
  ['TNTP trips', plain(samples.TNTP_TRIPS), [readTrips, inspect]],
  ['WKT', plain(samples.WKT), [inPeak(readCounts), inspect]],
  ['GPX', plain(samples.GPX), [inPeak(readTimes), inspect]],
  ['GeoJSON lines', plain(samples.STREETS), [readWays, readLines, inspect]],
  ['GeoJSON areas', plain(samples.AREAS), [readZones, readResidents, population, readRideZones, inspect]],
  ['a shapefile', several(['z.shp', 'z.dbf', 'z.prj', 'z.cpg'], SHAPEFILE), [readZones, inspect]],
  ['GMNS', several(['link.csv', 'node.csv', 'config.csv'], GMNS), [readLinks, readWays, readZones, inspect]],
  ['a GeoPackage', plain(GEOPACKAGE), [readWays, inspect]],
  ['a file geodatabase', zipped(unzipSync(gisFile('city.gdb.zip')[0].bytes)), [readWays]],
  ['FlatGeobuf', plain(gisFile('roads.fgb')[0].bytes), [readWays]],
  ['KML', plain(samples.KML), [readWays, readZones]],
  ['Esri JSON', plain(samples.ESRI_JSON), [readZones, inspect]],
  ['a GeoTIFF', plain(gisFile('terrain.tif')[0].bytes), [readElevations, inspect]],
  ['an ASCII grid', plain(samples.ASCII_GRID), [readElevations, population]],
  ['GeoParquet', plain(GEOPARQUET), [readLines, inspect]],
  ['OMX', plain(OMX), [readTrips, inspect]],
  ['GBFS', several(['a', 'b', 'c', 'd'], samples.GBFS), [history, (files) => inspect(files.slice(0, 1), {})]],
  ['GTFS', zipped(GTFS), [transit]],
])('%s is read or refused, however it is damaged', async (_, { parts, files }, readers) => {
  for (const read of readers) await fuzz(parts, (damaged) => read(files(damaged), OPTIONS));
});

// A pattern that backtracks would take many minutes on each.
test.each([
  ['digits for a date', `date,price\n${'1'.repeat(5e5)},2`, readSeries],
  ['spaces in an hour', `lon,lat,hour,volume\n1,1,7${' '.repeat(9e5)}!,5`, inPeak(readCounts)],
  ['quotes in JSON that is cut short', `[{"a":"${'\\"'.repeat(4e5)}`, inspect],
])('a long run of %s is refused', async (_, text, read) => {
  expect(await refusal(read(file(text), OPTIONS))).toMatch(/is not (a date|a time of day|valid JSON)/);
});
