// Reads input that is past each limit, and prints each refusal as a line of JSON. It runs as a process with little memory.
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { readHistory } from '@modeshare/bike-share-inputs';
import { readWays } from '@modeshare/city-inputs';
import { readTable } from '@modeshare/formats';
import { readRideRecords, readTransit } from '@modeshare/ride-hail-inputs';
import { parquet } from '../../../tools/test/inputs/binary-files.js';
import { GTFS } from '../../../tools/test/inputs/gtfs.js';
import { osmPbf } from '../../../tools/test/inputs/osm-pbf.js';

const MB = 2 ** 20;
const file = (content) => [{ name: 'f', bytes: typeof content === 'string' ? Buffer.from(content) : content }];
const lines = (header: string, rows: number, line: (row: number) => string) =>
  [header, ...Array.from({ length: rows }, (_, row) => line(row))].join('\n');
const zip = (entries) =>
  Buffer.from(
    zipSync(Object.fromEntries(Object.entries(entries).map(([name, text]) => [name, Buffer.from(text)])), { level: 0 }),
  );

/** Off the heap. Without a `fill`, the system lends no memory for the rest until it is written to. */
function large(bytes: number, start: string, fill?: string): Buffer {
  const buffer = Buffer.alloc(bytes, fill);
  buffer.write(start.padEnd(fill ? 0 : 10_000));
  return buffer;
}

/** An archive whose directory says that its one file is deflated from this size. */
function zipStating(name: string, size: number, packedBytes = 10): Buffer {
  const archive = zip({ [name]: Buffer.alloc(packedBytes) });
  const entry = archive.lastIndexOf('PK\x01\x02');
  archive.writeUInt16LE(8, entry + 10);
  archive.writeUInt32LE(size, entry + 24);
  return archive;
}

/** Parquet whose footer says 67 million wherever it said 77. */
function longParquet(): Buffer {
  const sound = Buffer.from(parquet({ x: new Array(77).fill(true) }));
  const start = sound.length - 8 - sound.readUInt32LE(sound.length - 8);
  const footer = sound.toString('latin1', start, sound.length - 8).replaceAll('\x9a\x01', '\x80\x80\x80\x40');
  const end = Buffer.from('....PAR1');
  end.writeUInt32LE(footer.length);
  return Buffer.concat([sound.subarray(0, start), Buffer.from(footer, 'latin1'), end]);
}

const gzipBomb = (megabytes: number) => Buffer.concat(new Array(megabytes).fill(gzipSync(Buffer.alloc(MB, 'a,b\n'))));
/** A field of 30 MB that the reader would skip. */
const idleBlock = () => Buffer.concat([Buffer.of(0x7a, 0x80, 0x80, 0x80, 0x0f), Buffer.alloc(30 * MB)]);
const spreadsheet = (rows: number, columns: number) =>
  zip({
    mimetype: 'application/vnd.oasis.opendocument.spreadsheet',
    'META-INF/manifest.xml': '<manifest:manifest></manifest:manifest>',
    'styles.xml': '<office:document-styles></office:document-styles>',
    'content.xml':
      `<office:document-content><office:body><office:spreadsheet><table:table table:name="a"><table:table-row table:number-rows-repeated="${rows}">` +
      `<table:table-cell table:number-columns-repeated="${columns}" office:value-type="float" office:value="1"></table:table-cell>` +
      '</table:table-row></table:table></office:spreadsheet></office:body></office:document-content>',
  });

const table = (content) => readTable(file(content), { x: { type: 'text', aliases: [] } }, {});
const ways = (content) => readWays(file(content), {});
const rides = (content) => readRideRecords(file(content), {}, { kind: 'trips' });
const status = (content, stations = 2) =>
  readHistory(
    { status: file(content), stations: file(lines('id,lon,lat', stations, (id) => `${id},10,59`)), trips: [] },
    { timeZone: 'UTC' },
  );
const transit = (tables) =>
  readTransit(file(zip({ ...GTFS, ...tables })), {}, [{ id: 'a', name: 'a', centre: [0, 0], rings: [] }]);
const stopTimes = (stops: number) =>
  lines('trip_id,arrival_time,departure_time,stop_id,stop_sequence', stops, (k) => `t,0:00:00,0:00:00,A,${k}`);
const headways = (rows: number, until: string) =>
  lines('trip_id,start_time,end_time,headway_secs', rows, () => `t,0:00:00,${until},30`);

/** A log of changes at 4,000 stations, in bursts five hours apart, which is cut into steps of two minutes. */
const change = (k: number) =>
  `${k % 2 ? 0 : (k / 2) % 4000},${1706684400 + 18_000 * Math.floor(k / 30) + 60 * (k % 30)},${k % 7}`;

const CASES = {
  'a large file': () => table(large(2001 * MB, 'x\n1\n')),
  'large JSON': () => table(large(501 * MB, '[{"x": 1}')),
  'large TNTP': () => table(large(501 * MB, '<NUMBER OF ZONES> 2\n')),
  'a long line of GBFS': () => status(large(501 * MB, '{"data": ')),
  'a large workbook': () => table(zipStating('xl/workbook.xml', 501 * MB, 3 * MB)),
  'a gzip bomb': () => table(gzipBomb(100)),
  'a gzip bomb in a zip': () => table(zip({ 'a.gz': gzipBomb(100) })),
  'a zip bomb': () => table(zipStating('a.csv', 4000 * MB)),
  'a PBF bomb': () => ways(osmPbf(...new Array(3).fill(idleBlock()))),
  'a spreadsheet of one repeated cell': () => table(spreadsheet(1e6, 1000)),
  'archives in archives': () => table(gzipSync(gzipSync(zip({ a: gzipSync('x\n1') })))),
  'many files in an archive': () => table(zip(Object.fromEntries(Array.from({ length: 10_001 }, (_, k) => [k, ''])))),
  'deep JSON': () => table('['.repeat(5e6)),
  'many empty objects': () => table(gzipSync(large(20 * MB, '[  ', '{},'))),
  'many empty objects in a line of GBFS': () =>
    status(Buffer.concat([large(20 * MB, '{"data":[', '{},'), Buffer.from('\n{}')])),
  'deep OSM XML': () => ways(`<osm>${'<a>'.repeat(2e6)}`),
  'deep GPX': () => table(`<gpx>${'<a>'.repeat(2e6)}`),
  'many rows of CSV': () => table(large(101e6, 'x\n', '1\n')),
  'many rows of Parquet': () => table(longParquet()),
  'many columns': () => table('x,'.repeat(20_001)),
  'a quote that never closes': () => table(large(100 * MB, 'x,y\n1,2\n"3,', 'a,b\n')),
  'many stations': () => status(lines('station,time,bikes', 20_001, (id) => `${id},2024-01-31 08:00,1`)),
  'many snapshots': () => status(large(15 * 1_000_002, 'time,0,1      \n', '1706684400,3,4\n')),
  'many stations in many snapshots': () => status(lines('station,time,bikes', 15_000, change), 4000),
  'many services': () => rides(lines('time,origin,service', 41, (k) => `2024-01-31 08:00,1,s${k}`)),
  'many zones of trips': () => rides(lines('time,origin', 2001, (k) => `2024-01-31 08:00,${k}`)),
  'many stop times': () => transit({ 'stop_times.txt': stopTimes(4000), 'frequencies.txt': headways(1, '24:00:00') }),
  'many runs': () => transit({ 'frequencies.txt': headways(1000, '999:00:00') }),
};

// The cap on the heap does not reach buffers. This comes first, while no memory is waiting to be freed.
const before = process.memoryUsage.rss();
const refused = await table(gzipBomb(1400)).then(() => 'It was accepted.', String);
console.log(JSON.stringify(['a large gzip bomb', { refused, grownMb: (process.memoryUsage.rss() - before) / MB }]));

for (const [name, read] of Object.entries(CASES)) {
  const outcome = await read().then(() => 'It was accepted.', String);
  console.log(JSON.stringify([name, outcome]));
}
