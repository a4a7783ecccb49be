import { count, plural } from '@modeshare/diagnostics';
import { asText, glimpse, quote, wholeText, type Findings, type InputFile, type ReadOptions } from '@modeshare/files';
import type { Cell, Table } from '@modeshare/tables';
import { crsOf, type Coordinates, type Crs } from './crs.js';
import { withGdal, type Gdal } from './gdal.js';
import { isDegrees, project, roundDegrees } from './projection.js';

/** Enough for a city 40 km square at 30 m. */
const MOST_CELLS_KEPT = 2_000_000;
const MOST_CELLS = 2_000_000_000;

const FORMATS = {
  GeoTIFF: { driver: 'GTiff', extension: 'tif' },
  'Esri ASCII grid': { driver: 'AAIGrid', extension: 'asc' },
} as const;

/** The centres of a raster's cells that have a value. */
export interface Raster {
  /** In its own system, until they are projected in place. */
  centres: Coordinates;
  values: Float32Array;
  crs?: Crs;
  /** Of the values, where the file states it. */
  unit?: string;
}

/** What is used of `gdalinfo -json`. */
interface Info {
  size: [columns: number, rows: number];
  geoTransform?: number[];
  coordinateSystem?: { wkt: string };
  bands: { unit?: string; colorInterpretation?: string }[];
}

function faultOf({ size: [columns, rows], geoTransform, bands }: Info): string | undefined {
  const values = bands.filter(({ colorInterpretation }) => colorInterpretation !== 'Alpha');
  if (values.length !== 1 || values[0].colorInterpretation === 'Palette') {
    return 'it has colours or several bands, not one band of heights.\nGive the terrain model itself, not a picture of it.';
  }
  if (/^([cdm]m$|centi|deci|milli)/i.test(values[0].unit ?? ''))
    return `its heights are in ${quote(values[0].unit)}.\nConvert them to metres.`;
  if (!geoTransform)
    return 'it does not say where on Earth it is.\nExport it as a GeoTIFF, or keep its .tfw file beside it.';
  return columns * rows > MOST_CELLS
    ? `it has over ${count(MOST_CELLS)} cells.\nCut it down to the study area.`
    : undefined;
}

/** Cells are picked, not averaged, so that a mark for no data that the file does not declare is still told by its value. */
function readCells(
  gdal: Gdal,
  dataset: number,
  { size, geoTransform = [] }: Info,
  findings: Findings,
): Omit<Raster, 'crs' | 'unit'> {
  const step = Math.ceil(Math.sqrt((size[0] * size[1]) / MOST_CELLS_KEPT));
  const steps = size.map((cells) => Math.min(step, cells));
  const [columns, rows] = size.map((cells, axis) => Math.floor(cells / steps[axis]));
  if (step > 1) {
    const thinned = `it has ${count(size[0] * size[1])} cells, so only one in ${count(step)} each way was read`;
    findings.warn('raster-thinned', `${thinned}. For finer heights, cut it down to the study area.`);
  }
  const window = `-srcwin 0 0 ${columns * steps[0]} ${rows * steps[1]} -outsize ${columns} ${rows} -ovr NONE`;
  const words = `-of ENVI -co INTERLEAVE=BSQ -ot Float32 -unscale -b 1 -b mask ${window}`.split(' ');
  const bands = new Float32Array(gdal.translate(dataset, words).buffer);
  const [values, mask] = [bands.subarray(0, columns * rows), bands.subarray(columns * rows)];
  const kept = Uint32Array.from(values.keys()).filter((cell) => mask[cell] > 0 && !Number.isNaN(values[cell]));
  if (kept.length < values.length) {
    findings.note('raster-no-data', `left out ${plural(values.length - kept.length, 'cell')} with no data.`);
  }

  // GDAL picks the cell in the middle of each step.
  const centre = (k: number, axis: number): number => Math.floor((k + 0.5) * steps[axis]) + 0.5;
  const along = ([origin, byColumn, byRow]: number[]): Float64Array =>
    Float64Array.from(
      kept,
      (cell) => origin + byColumn * centre(cell % columns, 0) + byRow * centre(Math.floor(cell / columns), 1),
    );
  return {
    centres: [along(geoTransform), along(geoTransform.slice(3))],
    values: Float32Array.from(kept, (cell) => values[cell]),
  };
}

/** GDAL takes no byte-order mark, and would read R's NA as a height of 0. */
function plainGrid(bytes: Uint8Array, findings: Findings): Uint8Array {
  return Buffer.from(
    wholeText(asText(bytes, {}, findings), findings)
      .trimStart()
      .replace(/\bNA\b/g, 'nan'),
  );
}

export async function readRaster(
  format: keyof typeof FORMATS,
  bytes: Uint8Array,
  companions: InputFile[],
  findings: Findings,
): Promise<Raster> {
  const { driver, extension } = FORMATS[format];
  const [prj, tfw, aux] = ['.prj', '.tfw', '.aux.xml'].map(
    (ending) => companions.find(({ name }) => name.toLowerCase().endsWith(ending))?.bytes,
  );
  const described = prj && glimpse(prj).trim();
  const grid = format === 'GeoTIFF' ? bytes : plainGrid(bytes, findings);
  const raster = await findings.parsing(format, () =>
    withGdal((gdal) => {
      gdal.write(`grid.${extension}`, grid);
      if (described) gdal.write('grid.prj', Buffer.from(described));
      if (tfw) gdal.write('grid.tfw', tfw);
      if (aux) gdal.write(`grid.${extension}.aux.xml`, aux);
      const dataset = gdal.open(`grid.${extension}`, driver);
      const info: Info = JSON.parse(gdal.gdalinfo(dataset));
      const fault = faultOf(info);
      if (fault) return fault;
      findings.facts.set('cells', info.size.map(count).join(' by '));
      const wkt = info.coordinateSystem?.wkt || described;
      return {
        ...readCells(gdal, dataset, info, findings),
        crs: wkt ? crsOf(wkt) : undefined,
        unit: info.bands[0].unit,
      };
    }),
  );
  if (typeof raster === 'string') throw findings.refusal(raster);
  return raster;
}

/** Brings the cells' centres to WGS 84, in place, and tells whether they were in feet. */
export async function projectRaster(
  raster: Raster,
  options: ReadOptions,
  findings: Findings,
): Promise<{ wasInFeet: boolean }> {
  if (raster.values.length === 0)
    throw findings.refusal('none of its cells has a value.\nCheck that it is the right file.');
  const { coordinates, isInFeet } = await project(raster.centres, raster.crs, options, findings);
  const [lon, lat] = coordinates;
  if (lon.some((_, cell) => !isDegrees(lon[cell], lat[cell]))) {
    throw findings.refusal(
      'some of its cells are not places on Earth.\nCorrect its coordinate system (--crs), or cut it down to the study area.',
    );
  }
  raster.centres = [lon.map(roundDegrees), lat.map(roundDegrees)];
  return { wasInFeet: isInFeet };
}

/** A row for each cell. */
export function rasterTable(raster: Raster): Table {
  const { values, unit = '' } = raster;
  const suffix = /^(m|met(re|er)s?)$/i.test(unit) ? '_m' : /ft|f(oo|ee)t/i.test(unit) ? '_ft' : '';
  const cellsOf = (row: number): Cell[] => [raster.centres[0][row], raster.centres[1][row], values[row]];
  return {
    headers: ['x', 'y', `elevation${suffix}`],
    unit: 'cell',
    get sample() {
      return [...values.subarray(0, 20).keys()].map(cellsOf);
    },
    pointIsUsual: true,
    hasRows: () => values.length > 0,
    scan: async (_, visit) => values.forEach((_, row) => visit(cellsOf(row), row + 1)),
  };
}
