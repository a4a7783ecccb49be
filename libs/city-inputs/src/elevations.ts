import type { Elevations } from '@modeshare/city';
import { count, someOf } from '@modeshare/diagnostics';
import { quote, Sieve, type Findings, type InputFile, type Reading, type ReadOptions } from '@modeshare/files';
import { readSource, rowsOf, type Source } from '@modeshare/formats';
import { drawnShapes, pointsInColumns, projectRaster, type Raster, type Rows } from '@modeshare/geo';
import type { LonLat } from '@modeshare/network';
import {
  chosenHeader,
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

/** The points that have each row's height, in WGS 84. */
async function placesOf(
  rows: Rows,
  raster: Raster | undefined,
  data: Columns<string>,
  role: string,
  options: ReadOptions,
  findings: Findings,
): Promise<(row: number) => LonLat[]> {
  if (raster) return (row) => [[raster.centres[0][row], raster.centres[1][row]]];
  // Every vertex of a contour line is a spot height.
  const points =
    rows.kind === 'layer'
      ? (await drawnShapes(rows, data, role, options, findings)).map(({ kind, parts }) =>
          kind === 'area' ? [] : parts.flat(),
        )
      : await pointsInColumns(data, [['height-lon', 'height-lat']], options, findings);
  return (row) => points[row];
}

export async function elevationsOf(source: Source, options: ReadOptions, findings: Findings): Promise<Elevations> {
  const rows = rowsOf(source, 'table of heights', findings);
  const raster = source.kind === 'table' ? source.raster : undefined;
  const grid = raster && (await projectRaster(raster, options, findings));
  const { headers, unit } = rows.table;
  const present = rolesPresent(headers, ELEVATION_ROLES, options);
  const heights = Object.keys(HEIGHT_ROLES);
  const role = heights.find((name) => chosenHeader(name, options)) ?? heights.find((name) => present.includes(name));
  const places = rows.kind === 'layer' ? {} : PLACE_ROLES;
  const missing = [...(role ? [] : ['elevation-m']), ...Object.keys(places).filter((name) => !present.includes(name))];
  if (!role || missing.length > 0) {
    const remedies = missing.map((name) => `No column was found for ${name}. Name it with --column ${name}=HEADER.`);
    throw findings.refusal(`its columns are ${someOf(headers.map(quote), 20) || 'unnamed'}.\n${remedies.join('\n')}`);
  }
  const data = await readColumns(rows.table, inEveryPart({ [role]: HEIGHT_ROLES[role], ...places }), options, findings);
  const pointsOf = await placesOf(rows, raster, data, role, options, findings);
  findings.throwFaults();
  if (role === 'elevation') {
    const header = quote(data.header(role));
    if (grid?.wasInFeet) {
      throw findings.refusal(
        `its coordinates are in feet, and its heights have no unit.\nGive --column elevation-ft=${header} or --column elevation-m=${header}.`,
      );
    }
    findings.note(
      'height-unit',
      `${header} has no unit, and was read as metres. If it is in feet, give --column elevation-ft=${header}.`,
    );
  }

  const metres = data.numbers(role).map((height) => (role === 'elevation-ft' ? height * FOOT_M : height));
  const sieve = new Sieve(data.rows, `${unit}s`);
  let kept = sieve.usable([...metres.keys()], 'with no point or line', (row) => pointsOf(row).length > 0);
  kept = sieve.wanted(kept, 'with no height', (row) => !Number.isNaN(metres[row]));
  kept = sieve.usable(
    kept,
    `below ${LOWEST_M} m or above ${count(HIGHEST_M)} m`,
    (row) => metres[row] >= LOWEST_M && metres[row] <= HIGHEST_M,
  );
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

/** Spot heights in metres, from a raster, points, contour lines or a table of longitude, latitude and elevation. */
export function readElevations(files: InputFile[], options: ReadOptions): Promise<Reading<Elevations>> {
  return readSource(files, ELEVATION_ROLES, options, elevationsOf);
}
