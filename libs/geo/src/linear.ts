import { withGdal } from './gdal.js';

const AS_GEOJSON = ['-f', 'GeoJSON', '-nlt', 'CONVERT_TO_LINEAR', '-dim', 'XY', '-skipfailures'];

/**
 * GeoJSON geometries from well-known text or hexadecimal binary, under the same keys. Curves become straight segments,
 * and what is damaged becomes null.
 */
export async function linearGeometries(written: Map<number, string>): Promise<Map<number, unknown>> {
  const geometries = new Map<number, unknown>([...written.keys()].map((key) => [key, null]));
  if (written.size === 0) return geometries;
  const rows = [...written].map(([key, text]) => `${key},"${text.replace(/\s+/g, ' ')}"\n`);
  const json = await withGdal((gdal) => {
    gdal.write('rows.csv', Buffer.concat(['key,shape\n', ...rows].map((row) => Buffer.from(row))));
    const options = ['GEOM_POSSIBLE_NAMES=shape', 'KEEP_GEOM_COLUMNS=NO', 'MAX_LINE_SIZE=-1'];
    return gdal.ogr2ogr(gdal.open('rows.csv', 'CSV', options), AS_GEOJSON);
  });
  const { features }: { features: { properties: { key: string }; geometry: unknown }[] } = JSON.parse(
    new TextDecoder().decode(json),
  );
  for (const { properties, geometry } of features) geometries.set(Number(properties.key), geometry);
  return geometries;
}
