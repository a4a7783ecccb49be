import { count, someOf } from '@modeshare/diagnostics';
import { quote, Sieve, type Findings, type InputFile, type Reading, type ReadOptions } from '@modeshare/files';
import { readSource, rowsOf, type Source } from '@modeshare/formats';
import { drawnShapes, pointsInColumns } from '@modeshare/geo';
import type { Elevations, LonLat } from '@modeshare/network';
import { chosenHeader, inEveryPart, numberRole, readColumns, rolesPresent, type Roles } from '@modeshare/tables';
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

export async function elevationsOf(source: Source, options: ReadOptions, findings: Findings): Promise<Elevations> {
  const rows = rowsOf(source, 'table of heights', findings);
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
  // Every vertex of a contour line is a spot height.
  const points: LonLat[][] =
    rows.kind === 'layer'
      ? (await drawnShapes(rows, data, role, options, findings)).map(({ kind, parts }) =>
          kind === 'area' ? [] : parts.flat(),
        )
      : await pointsInColumns(data, [['height-lon', 'height-lat']], options, findings);
  findings.throwFaults();
  if (role === 'elevation') {
    const header = quote(data.header(role));
    findings.note(
      'height-unit',
      `${header} has no unit, and was read as metres. If it is in feet, give --column elevation-ft=${header}.`,
    );
  }

  const metres = data.numbers(role).map((height) => (role === 'elevation-ft' ? height * FOOT_M : height));
  const sieve = new Sieve(data.rows, `${unit}s`);
  let kept = sieve.usable([...metres.keys()], 'with no point or line', (row) => points[row].length > 0);
  kept = sieve.wanted(kept, 'with no height', (row) => !Number.isNaN(metres[row]));
  kept = sieve.usable(
    kept,
    `below ${LOWEST_M} m or above ${count(HIGHEST_M)} m`,
    (row) => metres[row] >= LOWEST_M && metres[row] <= HIGHEST_M,
  );
  sieve.report('elevations', 'Check the columns with `modeshare inspect`.', findings);

  const spots = kept.flatMap((row) => points[row]);
  const elevations = {
    lon: Float64Array.from(spots, ([lon]) => lon),
    lat: Float64Array.from(spots, ([, lat]) => lat),
    metres: Float64Array.from(kept.flatMap((row) => points[row].map(() => metres[row]))),
  };
  const sorted = elevations.metres.toSorted();
  findings.facts.set('spot heights', count(sorted.length));
  findings.facts.set('heights', `${count(sorted[0])} m to ${count(sorted[sorted.length - 1])} m`);
  return elevations;
}

/** Spot heights in metres, from points, contour lines or a table of longitude, latitude and elevation. */
export function readElevations(files: InputFile[], options: ReadOptions): Promise<Reading<Elevations>> {
  return readSource(files, ELEVATION_ROLES, options, elevationsOf);
}
