import { count, plural } from '@modeshare/diagnostics';
import { asText, glimpse, quote, wholeText, type Findings, type InputFile, type ReadOptions } from '@modeshare/files';
import type { LonLat } from '@modeshare/network';
import type { Cell, Table } from '@modeshare/tables';
import { crsOf, type Coordinates, type Crs } from './crs.js';
import { withGdal, type Gdal } from './gdal.js';
import { isDegrees, project } from './projection.js';

/** Enough for a square degree at 30 m, as SRTM comes. */
const MOST_CELLS_KEPT = 16_000_000;
/** Finer cells add nothing to a street's gradient. */
const FINEST_M = 5;
/** Points a side. Between them, a tile of 100 km departs from a straight line by under a metre. */
const LATTICE = 33;
const MOST_CELLS = 2_000_000_000;

const FORMATS = {
  GeoTIFF: { driver: 'GTiff', extension: 'tif' },
  'Esri ASCII grid': { driver: 'AAIGrid', extension: 'asc' },
} as const;

export const isRasterFormat = (format: string): format is keyof typeof FORMATS => Object.hasOwn(FORMATS, format);

/** A position on a raster is a share of its width and of its height, from its first corner. */
export interface Raster {
  /** Row by row, and NaN where there is no data. */
  values: Float32Array;
  /** Along a row, and down a column: how many cells, the position of the first one's centre, and the step to the next. */
  axes: { cells: number; first: number; step: number }[];
  /** How many of the file's cells each value stands for, where it has too many to keep. */
  cellsEach: number;
  /** Of a position, in its own system. */
  coordinatesAt(across: number, down: number): [x: number, y: number];
  crs?: Crs;
  /** Of the values, where the file states it. */
  unit?: string;
  /** Once it is projected: the places of evenly spaced positions from corner to corner, row by row. */
  lattice?: LonLat[][];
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
    return 'it has colours or several bands, not one band of numbers.\nGive the terrain model or the grid itself, not a picture of it.';
  }
  if (/^([cdm]m$|centi|deci|milli)/i.test(values[0].unit ?? ''))
    return `its heights are in ${quote(values[0].unit)}.\nConvert them to metres.`;
  if (!geoTransform)
    return 'it does not say where on Earth it is.\nExport it as a GeoTIFF, or keep its .tfw file beside it.';
  return columns * rows > MOST_CELLS
    ? `it has over ${count(MOST_CELLS)} cells.\nCut it down to the study area.`
    : undefined;
}

/** Roughly, as its system may not be known yet. */
function cellSideM({
  geoTransform: [x, xByColumn, xByRow, y, yByColumn, yByRow] = [],
  coordinateSystem,
}: Info): number {
  const side = Math.max(Math.hypot(xByColumn, yByColumn), Math.hypot(xByRow, yByRow));
  if (/UNIT\["[^"]*foot/i.test(coordinateSystem?.wkt ?? '')) return 0.3 * side;
  return isDegrees(x, y) && side < 0.01 ? 111_000 * side : side;
}

/** Cells are picked, not averaged, so that a mark for no data that the file does not declare is still told by its value. */
function readCells(gdal: Gdal, dataset: number, info: Info, findings: Findings): Omit<Raster, 'crs' | 'unit'> {
  const { size, geoTransform: [x, xByColumn, xByRow, y, yByColumn, yByRow] = [] } = info;
  const toFit = Math.ceil(Math.sqrt((size[0] * size[1]) / MOST_CELLS_KEPT));
  const needless =
    cellSideM(info) < FINEST_M && Math.min(...size) > LATTICE ? Math.floor(FINEST_M / cellSideM(info)) : 1;
  const step = Math.max(toFit, needless);
  const steps = size.map((cells) => Math.min(step, cells));
  const [columns, rows] = size.map((cells, axis) => Math.floor(cells / steps[axis]));
  const thinned = `only one cell in ${count(step)} each way was read`;
  if (toFit > needless) {
    const remedy = 'To read it all, cut it down to the study area.';
    findings.warn('raster-thinned', `it has ${count(size[0] * size[1])} cells, so ${thinned}. ${remedy}`);
  } else if (step > 1) findings.note('raster-fine', `it is finer than gradients need, so ${thinned}.`);

  const window = `-srcwin 0 0 ${columns * steps[0]} ${rows * steps[1]} -outsize ${columns} ${rows} -ovr NONE`;
  const words = `-of ENVI -co INTERLEAVE=BSQ -ot Float32 -unscale -b 1 -b mask ${window}`.split(' ');
  const bands = new Float32Array(gdal.translate(dataset, words).buffer);
  const values = bands
    .subarray(0, columns * rows)
    .map((value, cell) => (bands[columns * rows + cell] > 0 ? value : NaN));
  const gaps = values.reduce((all, value) => all + Number(Number.isNaN(value)), 0);
  if (gaps > 0) findings.note('raster-no-data', `it has ${plural(gaps, 'cell')} with no data.`);
  return {
    values,
    cellsEach: steps[0] * steps[1],
    // GDAL picks the cell in the middle of each step.
    axes: [columns, rows].map((cells, axis) => ({
      cells,
      first: (Math.floor(steps[axis] / 2) + 0.5) / size[axis],
      step: steps[axis] / size[axis],
    })),
    coordinatesAt: (across, down) => [
      x + xByColumn * across * size[0] + xByRow * down * size[1],
      y + yByColumn * across * size[0] + yByRow * down * size[1],
    ],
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

/** `ownCrs` was given for this file alone, and overrules what it declares. */
export async function readRaster(
  format: keyof typeof FORMATS,
  bytes: Uint8Array,
  companions: InputFile[],
  ownCrs: string | undefined,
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
      const wkt = ownCrs || info.coordinateSystem?.wkt || described;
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

/** Finds its lattice in WGS 84, and tells whether its own coordinates are in feet. */
export async function projectRaster(
  raster: Raster,
  options: ReadOptions,
  findings: Findings,
): Promise<{ lattice: LonLat[][]; isInFeet: boolean }> {
  const shares = Array.from({ length: LATTICE }, (_, k) => k / (LATTICE - 1));
  const own = shares.flatMap((down) => shares.map((across) => raster.coordinatesAt(across, down)));
  if (!raster.crs && !options.crs && !own.some(([x, y]) => isDegrees(x, y))) {
    throw findings.refusal(
      `it has no coordinate system, and coordinates such as ${own[0].join(', ')} are not longitude and latitude.\n` +
        `Give its EPSG code after its name, as in ${findings.file}:EPSG:27700, or with --crs.`,
    );
  }
  const given: Coordinates = [Float64Array.from(own, ([x]) => x), Float64Array.from(own, ([, y]) => y)];
  const { coordinates, isInFeet } = await project(given, raster.crs, options, findings);
  const places = own.map((_, k): LonLat => [coordinates[0][k], coordinates[1][k]]);
  if (!places.every((place) => isDegrees(...place))) {
    throw findings.refusal(
      'some of its cells are not places on Earth.\nCorrect its coordinate system (--crs), or cut it down to the study area.',
    );
  }
  raster.lattice = shares.map((_, row) => places.slice(row * LATTICE, (row + 1) * LATTICE));
  return { lattice: raster.lattice, isInFeet };
}

/** A row for each cell that has a value, made only when it is asked for. */
export function rasterTable({ values, axes: [across, down], coordinatesAt, unit = '' }: Raster): Table {
  const suffix = /^(m|met(re|er)s?)$/i.test(unit) ? '_m' : /ft|f(oo|ee)t/i.test(unit) ? '_ft' : '';
  const visitRows = (most: number, visit: (cells: Cell[], position: number) => void): void => {
    for (let cell = 0, rows = 0; cell < values.length && rows < most; cell++) {
      if (Number.isNaN(values[cell])) continue;
      const [column, row] = [cell % across.cells, Math.floor(cell / across.cells)];
      visit(
        [...coordinatesAt(across.first + column * across.step, down.first + row * down.step), values[cell]],
        ++rows,
      );
    }
  };
  const sample: Cell[][] = [];
  visitRows(20, (cells) => sample.push(cells));
  return {
    headers: ['x', 'y', `elevation${suffix}`],
    unit: 'cell',
    sample,
    pointIsUsual: true,
    hasRows: () => sample.length > 0,
    scan: async (_, visit) => visitRows(Infinity, visit),
  };
}

/** Calls `visit` for each cell that has a value, with its centre in WGS 84. `lattice` is from `projectRaster`. */
export function eachCell(
  { values, axes: [across, down] }: Raster,
  lattice: LonLat[][],
  visit: (centre: LonLat, value: number) => void,
): void {
  const between = (a: LonLat, b: LonLat, share: number): LonLat => [
    a[0] + share * (b[0] - a[0]),
    a[1] + share * (b[1] - a[1]),
  ];
  for (let row = 0; row < down.cells; row++) {
    const y = (down.first + row * down.step) * (LATTICE - 1);
    const line = lattice[Math.floor(y)].map((above, k) => between(above, lattice[Math.floor(y) + 1][k], y % 1));
    for (let column = 0; column < across.cells; column++) {
      const [x, value] = [(across.first + column * across.step) * (LATTICE - 1), values[row * across.cells + column]];
      if (!Number.isNaN(value)) visit(between(line[Math.floor(x)], line[Math.floor(x) + 1], x % 1), value);
    }
  }
}
