// GDAL turns these formats into a GeoPackage, which it writes four times as fast as GeoJSON and with every digit.
import { count } from '@modeshare/diagnostics';
import type { Findings, Unpacked } from '@modeshare/files';
import { withGdal, type Gdal } from './gdal.js';
import { ADDED_KEY, asRows, featuresIn, layersIn, type Features } from './geopackage.js';
import { chooseLayer, type LayerWish } from './layer-choice.js';
import type { Rows } from './shape.js';

const AS_GEOPACKAGE = [
  '-f',
  'GPKG',
  '-lco',
  'SPATIAL_INDEX=NO',
  '-lco',
  'GEOMETRY_NAME=modeshare_geometry',
  '-nlt',
  'CONVERT_TO_LINEAR',
];

/** The features of a dataset of one layer, which `open` opens. */
export async function onlyLayer(open: (gdal: Gdal) => number, findings: Findings): Promise<Features> {
  const words = [...AS_GEOPACKAGE, '-nln', 'layer', '-unsetFid', '-lco', `FID=${ADDED_KEY}`];
  return featuresIn(await withGdal((gdal) => gdal.ogr2ogr(open(gdal), words)), findings);
}

export function flatGeobufRows(bytes: Uint8Array, findings: Findings): Promise<Rows> {
  return findings.parsing('FlatGeobuf', async () => {
    let stated = 0;
    const features = await onlyLayer((gdal) => {
      gdal.write('layer.fgb', bytes);
      const dataset = gdal.open('layer.fgb', 'FlatGeobuf');
      stated = gdal.call('OGR_L_GetFeatureCount', gdal.call('GDALDatasetGetLayer', dataset, 0), 0);
      return dataset;
    }, findings);
    if (features.records.length < stated) throw new Error(`it ends before the last of its ${count(stated)} features`);
    return asRows('FlatGeobuf', features);
  });
}

export function geodatabaseRows({ file, companions }: Unpacked, wish: LayerWish, findings: Findings): Promise<Rows> {
  const convert = (...words: string[]): Promise<Uint8Array> =>
    withGdal((gdal) => {
      for (const { name, bytes } of [file, ...companions]) {
        const table = /a[\da-f]{8}\.gdbtabl[ex]$/.exec(name.toLowerCase())?.[0];
        if (table) gdal.write(table, bytes);
      }
      return gdal.ogr2ogr(gdal.open('', 'OpenFileGDB'), [...AS_GEOPACKAGE, ...words]);
    });
  if (companions.length === 0) {
    throw findings.refusal(
      'it seems to be one table of a file geodatabase.\nGive the whole .gdb folder, or a zip of it.',
    );
  }
  return findings.parsing('a file geodatabase', async () => {
    const { name } = chooseLayer(await layersIn(await convert('-limit', '1'), findings), wish, findings);
    return asRows('file geodatabase', await featuresIn(await convert(name), findings));
  });
}
