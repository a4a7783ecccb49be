import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { InputError } from '@modeshare/diagnostics';
import { inspect, readLines, readLinks, readTrips, readWays, readZones, type InputFile } from './index.js';
import { parquet, pointShapefile, workbook } from './test/binary-files.js';
import { bytesOf, feature, file, geoJson, points, refusal } from './test/files.js';

const OD = 'o,d,all\na,b,3\nb,a,4\n';

describe('limits', () => {
  const bomb = new Uint8Array(70 * 2 ** 20);
  const cases: [string, () => string | Uint8Array, string][] = [
    ['a gzip bomb', () => gzipSync(bomb), 'unpacks to over 64 MB'],
    ['a zip bomb', () => zipSync({ 'a.csv': bomb }, { level: 1 }), 'unpacks to over 64 MB'],
    ['archives in archives', () => gzipSync(gzipSync(gzipSync(gzipSync(OD)))), '3 archives deep'],
    ['deep JSON', () => '['.repeat(100_000), 'nested over 64'],
    ['deep XML', () => `<osm>${'<a>'.repeat(100)}`, 'nested over 64'],
    ['XML entities', () => '<!DOCTYPE osm [<!ENTITY a "b">]><osm><node id="&a;"/></osm>', 'undefined entity'],
    ['a quote that never closes', () => `${OD}"${'a,b,1\n'.repeat(3e6)}`, 'row 4 is over 16 MB'],
    ['too many columns', () => 'a,'.repeat(20_001), '20,000 columns'],
    ['an empty file', () => ' \n', 'empty'],
    ['a web page', () => '<!DOCTYPE html><html>', 'web page'],
    ['a damaged GeoPackage', () => 'SQLite format 3\0', 'cannot be read as a GeoPackage'],
  ];
  it.each(cases)('refuses %s', async (_, content, reason) => {
    expect(await refusal(inspect(file(content()), {}))).toContain(reason);
  });
});

describe('damaged files', () => {
  it('are not read where an archive has the wrong checksum', async () => {
    const archive = Buffer.from(zipSync({ 'a.csv': bytesOf(OD) }, { level: 0 }));
    archive.write('9', archive.indexOf('a,b,3') + 4);
    expect(await refusal(readTrips(file(archive), {}))).toContain('checksum');
  });

  it('are not read where a shapefile is cut between two shapes', async () => {
    const [shp] = pointShapefile(['a', 'b']);
    expect(await refusal(inspect(file(shp.bytes.subarray(0, 128)), {}))).toContain('cut short');
  });

  const samples: Record<string, InputFile[]> = {
    CSV: file(OD),
    gzip: file(gzipSync(OD)),
    xlsx: file(workbook({ od: OD.split('\n').map((row) => row.split(',')) })),
    Parquet: file(parquet({ o: ['a', 'a', 'a', 'b'], d: ['a', 'b', null, 'c'], all: [1.5, 2, 3, 4] })),
    shapefile: pointShapefile(['a', 'b']),
    GeoJSON: geoJson([feature('LineString', points('0 0, 1 1'), { highway: 'primary', lanes: 2 })]),
    XML: file('<osm><node id="1" lat="1" lon="1"/><way id="2"><nd ref="1"/><tag k="highway" v="road"/></way></osm>'),
    TNTP: file('<NUMBER OF ZONES> 2\nOrigin 1\n2 : 6.0;'),
  };
  it.each(Object.keys(samples))('throw nothing but InputError: %s', async (format) => {
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 3 });
    const survives = fc.asyncProperty(edits, fc.option(fc.nat(300), { freq: 2 }), async (changes, cut) => {
      const files = samples[format].map(({ name, bytes }) => ({ name, bytes: new Uint8Array(bytes) }));
      for (const [which, offset, byte] of changes) {
        const { bytes } = files[which % files.length];
        bytes[offset % bytes.length] = byte;
      }
      if (cut !== null) files[0].bytes = files[0].bytes.subarray(0, cut);
      for (const read of [inspect, readLines, readLinks, readTrips, readWays, readZones]) {
        await read(files, {}).catch((error: unknown) => expect(error).toBeInstanceOf(InputError));
      }
    });
    await fc.assert(survives, { seed: 7, numRuns: 60 });
  });
});
