import type { Elevations, HeightGrid, SpotHeights } from '@modeshare/city';
import { count, plural, someOf } from '@modeshare/diagnostics';
import { quote, Sieve, unpack, type Findings, type InputFile, type Reading, type ReadOptions } from '@modeshare/files';
import {
  asParts,
  findingsFor,
  inputName,
  openSource,
  rowsOf,
  sheetOf,
  splitIntoParts,
  type Source,
} from '@modeshare/formats';
import { drawnShapes, isRasterFormat, pointsInColumns, projectRaster, type Raster, type Rows } from '@modeshare/geo';
import type { LonLat } from '@modeshare/network';
import {
  chosenHeader,
  headerKey,
  inEveryPart,
  numberRole,
  readColumns,
  rolesPresent,
  type Columns,
  type Roles,
} from '@modeshare/tables';
import { ZONE_ROLES } from './zones.js';

const HEIGHT = '^(elevation|elev|ele|altitude|alt|height|z)(in)?';

export const HEIGHT_ROLES: Roles = {
  'elevation-m': numberRole('elevation_metres', new RegExp(`${HEIGHT}(m|metres|meters)$`)),
  'elevation-ft': numberRole('elevation_feet', new RegExp(`${HEIGHT}(ft|feet)$`)),
  elevation: numberRole('elev ele altitude alt height z dem'),
};

const PLACE_ROLES: Roles = {
  'height-lon': { type: 'number', aliases: ['lon', ...ZONE_ROLES.lon.aliases] },
  'height-lat': { type: 'number', aliases: ['lat', ...ZONE_ROLES.lat.aliases] },
};

export const ELEVATION_ROLES: Roles = { ...HEIGHT_ROLES, ...PLACE_ROLES };

const FOOT_M = 0.3048;
/** The shore of the Dead Sea, and above any town. Values beyond, such as −9999, are a grid's mark for no data. */
const [LOWEST_M, HIGHEST_M] = [-450, 6000];
const OUT_OF_RANGE = `below ${LOWEST_M} m or above ${count(HIGHEST_M)} m`;
/** Of all the tiles together: 200 MB, or 1,250 km² at 5 m. */
const MOST_CELLS = 50_000_000;

/** The role that says the heights' unit, if any does. */
function heightRole(headers: string[], options: ReadOptions): string | undefined {
  const [heights, present] = [Object.keys(HEIGHT_ROLES), rolesPresent(headers, ELEVATION_ROLES, options)];
  return heights.find((name) => chosenHeader(name, options)) ?? heights.find((name) => present.includes(name));
}

function noteMetres(header: string, findings: Findings): void {
  findings.note(
    'height-unit',
    `${quote(header)} has no unit, and was read as metres. If it is in feet, give --column elevation-ft=${quote(header)}.`,
  );
}

async function gridOf(
  raster: Raster,
  headers: string[],
  options: ReadOptions,
  findings: Findings,
): Promise<HeightGrid> {
  const { lattice, isInFeet } = await projectRaster(raster, options, findings);
  const header = headers[2];
  // Among tiles from several sources, one that states its unit keeps it, unless --column names its own header.
  const isNamed = (name: string): boolean => headerKey(chosenHeader(name, options) ?? '') === headerKey(header);
  const role = Object.keys(HEIGHT_ROLES).find(isNamed) ?? heightRole(headers, {}) ?? 'elevation';
  if (role === 'elevation' && isInFeet) {
    throw findings.refusal(
      `its coordinates are in feet, and its heights have no unit.\nGive --column elevation-ft=${quote(header)} or --column elevation-m=${quote(header)}.`,
    );
  }
  if (role === 'elevation') noteMetres(header, findings);
  findings.roles.set(header, role);

  const { values: metres, axes } = raster;
  let [lowest, highest, outOfRange] = [Infinity, -Infinity, 0];
  for (let cell = 0; cell < metres.length; cell++) {
    if (role === 'elevation-ft') metres[cell] *= FOOT_M;
    if (metres[cell] < LOWEST_M || metres[cell] > HIGHEST_M) {
      metres[cell] = NaN;
      outOfRange++;
    }
    if (metres[cell] < lowest) lowest = metres[cell];
    if (metres[cell] > highest) highest = metres[cell];
  }
  if (outOfRange > 0) findings.warn('elevations-unusable', `left out ${plural(outOfRange, 'cell')} ${OUT_OF_RANGE}.`);
  if (lowest <= highest) findings.facts.set('heights', `${count(lowest)} m to ${count(highest)} m`);
  return { metres, axes, lattice };
}

/** One tile of several may be all sea. */
function checked(elevations: Elevations, findings: Findings): Elevations {
  if (elevations.spots || elevations.grids.some(({ metres }) => metres.some(Number.isFinite))) return elevations;
  throw findings.refusal('none of its cells has a height.\nCheck that it is the right file.');
}

/** The points that have each row's height, in WGS 84. */
async function placesOf(
  rows: Rows,
  data: Columns<string>,
  role: string,
  options: ReadOptions,
  findings: Findings,
): Promise<(row: number) => LonLat[]> {
  // Every vertex of a contour line is a spot height.
  const points =
    rows.kind === 'layer'
      ? (await drawnShapes(rows, data, role, options, findings)).map(({ kind, parts }) =>
          kind === 'area' ? [] : parts.flat(),
        )
      : await pointsInColumns(data, [['height-lon', 'height-lat']], options, findings);
  return (row) => points[row];
}

async function spotsOf(source: Source, options: ReadOptions, findings: Findings): Promise<SpotHeights> {
  const rows = rowsOf(source, 'table of heights', findings);
  const { headers, unit } = rows.table;
  const present = rolesPresent(headers, ELEVATION_ROLES, options);
  const role = heightRole(headers, options);
  const places = rows.kind === 'layer' ? {} : PLACE_ROLES;
  const missing = [...(role ? [] : ['elevation-m']), ...Object.keys(places).filter((name) => !present.includes(name))];
  if (!role || missing.length > 0) {
    const remedies = missing.map((name) => `No column was found for ${name}. Name it with --column ${name}=HEADER.`);
    throw findings.refusal(`its columns are ${someOf(headers.map(quote), 20) || 'unnamed'}.\n${remedies.join('\n')}`);
  }
  const data = await readColumns(rows.table, inEveryPart({ [role]: HEIGHT_ROLES[role], ...places }), options, findings);
  const pointsOf = await placesOf(rows, data, role, options, findings);
  findings.throwFaults();
  if (role === 'elevation') noteMetres(data.header(role), findings);

  const metres = data.numbers(role).map((height) => (role === 'elevation-ft' ? height * FOOT_M : height));
  const sieve = new Sieve(data.rows, `${unit}s`);
  let kept = sieve.usable([...metres.keys()], 'with no point or line', (row) => pointsOf(row).length > 0);
  kept = sieve.wanted(kept, 'with no height', (row) => !Number.isNaN(metres[row]));
  kept = sieve.usable(kept, OUT_OF_RANGE, (row) => metres[row] >= LOWEST_M && metres[row] <= HIGHEST_M);
  sieve.report('elevations', 'Check the columns with `modeshare inspect`.', findings);

  const spots = kept.reduce((all, row) => all + pointsOf(row).length, 0);
  const elevations = { lon: new Float64Array(spots), lat: new Float64Array(spots), metres: new Float64Array(spots) };
  let spot = 0;
  for (const row of kept) {
    for (const [lon, lat] of pointsOf(row)) {
      [elevations.lon[spot], elevations.lat[spot], elevations.metres[spot]] = [lon, lat, metres[row]];
      spot++;
    }
  }
  const sorted = elevations.metres.toSorted();
  findings.facts.set('spot heights', count(sorted.length));
  findings.facts.set('heights', `${count(sorted[0])} m to ${count(sorted[sorted.length - 1])} m`);
  return elevations;
}

export async function elevationsOf(source: Source, options: ReadOptions, findings: Findings): Promise<Elevations> {
  if (source.kind !== 'table' || !source.raster) return { grids: [], spots: await spotsOf(source, options, findings) };
  return checked({ grids: [await gridOf(source.raster, source.table.headers, options, findings)] }, findings);
}

/** Heights in metres. Each raster is a grid of its own. Points, contour lines and tables are joined as spot heights. */
export async function readElevations(files: InputFile[], options: ReadOptions): Promise<Reading<Elevations>> {
  const parts = asParts(files);
  const findings = findingsFor(parts);
  const grids: HeightGrid[] = [];
  const others: InputFile[] = [];
  for (const { name, files: own } of splitIntoParts(parts)) {
    const found = findings.about(name);
    const { format } = await unpack(own, sheetOf(own[0], options), found.unheeded());
    const source = isRasterFormat(format) ? await openSource(own, ELEVATION_ROLES, options, found) : undefined;
    if (source?.kind === 'table' && source.raster) {
      grids.push(await gridOf(source.raster, source.table.headers, options, found));
    } else others.push(...own);
    if (grids.reduce((cells, { metres }) => cells + metres.length, 0) > MOST_CELLS) {
      throw findings.overLimit(
        `it has over ${count(MOST_CELLS)} cells in all.\nGive only the tiles that cover the city, or coarser ones.`,
      );
    }
  }
  const rest = others.length > 0 ? await openSource(others, ELEVATION_ROLES, options, findings) : undefined;
  const spots = rest && (await spotsOf(rest, options, findings.about(inputName(others))));
  findings.throwFaults();
  return { value: checked({ grids, spots }, findings), notices: findings.notices };
}
