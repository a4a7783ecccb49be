import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { pointShapefile } from '#inputs/binary-files';
import { bytesOf, file, refusal } from '#inputs/files';
import { readTrips } from '@modeshare/city-inputs';
import { inspect } from '@modeshare/inspect';

const OD = 'o,d,all\na,b,3\nb,a,4\n';

describe('what is not data', () => {
  const cases: [string, () => string | Uint8Array, string][] = [
    ['XML entities', () => '<!DOCTYPE osm [<!ENTITY a "b">]><osm><node id="&a;"/></osm>', 'undefined entity'],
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
});
