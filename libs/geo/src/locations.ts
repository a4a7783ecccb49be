import { unlessThrown, isRecord, quote, type Findings, type ReadOptions } from '@modeshare/files';
import type { LonLat } from '@modeshare/network';
import {
  chosenHeader,
  isMissing,
  numberRole,
  rolesPresent,
  textRole,
  type Columns,
  type Roles,
} from '@modeshare/tables';
import { centroid } from './centroid.js';
import { GEOMETRY_ROLE } from './places.js';
import { projectLayer, projectRows } from './projection.js';
import { shapesOf, type Rows, type Shape } from './shape.js';
import { geometriesFromText, type WrittenGeometry } from './wkt.js';

const NOWHERE: Shape = { kind: 'none', parts: [], holes: [] };
const LAT_LON = /^\(?\s*([-+]?\d+\.\d+)\s*[,; ]\s*([-+]?\d+\.\d+)\s*\)?$/;

/** The ways in which a table says where its rows are, best first. */
export function locationRoles(prefix: string): Roles {
  return {
    [`${prefix}-lon`]: numberRole(
      'lon longitude lng long',
      /^(station|stop|position|centroid|cent(re|er))(lon|lng|long|longitude)$/,
    ),
    [`${prefix}-lat`]: numberRole('lat latitude', /^(station|stop|position|centroid|cent(re|er))(lat|latitude)$/),
    [`${prefix}-geometry`]: { type: 'text', aliases: GEOMETRY_ROLE.aliases },
    [`${prefix}-point`]: textRole('geo_point geo_point_2d coordonnees_geo lat_lon lat_lng position coordinates'),
    [`${prefix}-x`]: numberRole('x x_coord centroid_x easting'),
    [`${prefix}-y`]: numberRole('y y_coord centroid_y northing'),
  };
}

/** The roles by which this source is located: none for a layer, and nothing if it does not say where its rows are. */
export function locatedBy(source: Rows, prefix: string, options: ReadOptions): string[] | undefined {
  if (source.kind === 'layer') return [];
  const present = rolesPresent(source.table.headers, locationRoles(prefix), options);
  const ways = [['lon', 'lat'], ['geometry'], ['point'], ['x', 'y']]
    .map((way) => way.map((name) => `${prefix}-${name}`))
    .filter((way) => way.every((role) => present.includes(role)));
  return ways.find((way) => way.some((role) => chosenHeader(role, options))) ?? ways.at(0);
}

/** The roles to read: of those for a location, only the ones that are used. */
export function withLocation(roles: Roles, source: Rows, prefix: string, options: ReadOptions): Roles {
  const used = locatedBy(source, prefix, options) ?? [];
  const all = locationRoles(prefix);
  return Object.fromEntries(Object.entries(roles).filter(([name]) => !(name in all) || used.includes(name)));
}

export function demandLocation(source: Rows, prefix: string, options: ReadOptions, findings: Findings): void {
  if (locatedBy(source, prefix, options)) return;
  throw findings.wrongColumns(
    source.table.headers,
    `No columns were found for a place. Name them with --column ${prefix}-lon=HEADER --column ${prefix}-lat=HEADER.`,
  );
}

/** An object with `lon` and `lat`, or "latitude, longitude" as maps and portals write it. */
function writtenPlace(text: string): WrittenGeometry | undefined {
  const point = (lon: unknown, lat: unknown): WrittenGeometry => ({
    geometry: { type: 'Point', coordinates: [lon, lat] },
  });
  const pair = LAT_LON.exec(text);
  if (pair) return point(pair[2], pair[1]);
  const fields = text.startsWith('{') ? unlessThrown(() => JSON.parse(text.replaceAll("'", '"'))) : undefined;
  if (!isRecord(fields) || 'type' in fields) return undefined;
  const [lon, lat] = [fields.lon ?? fields.lng ?? fields.longitude, fields.lat ?? fields.latitude];
  return lon === undefined || lat === undefined ? { geometry: null } : point(lon, lat);
}

/** Exports write 0, 0 for a position that is not known. */
export const isPlace = ([x, y]: LonLat): boolean => Number.isFinite(x + y) && (x !== 0 || y !== 0);

export const placeOf = (shape: Shape): LonLat | undefined => (shape.parts.length > 0 ? centroid(shape) : undefined);

/** A shape in WGS 84 for each row that is wanted. Read `data` with the roles of `withLocation`. */
export async function rowShapes(
  source: Rows,
  data: Columns<string>,
  prefix: string,
  options: ReadOptions,
  findings: Findings,
  isWanted: (row: number) => boolean = () => true,
): Promise<Shape[]> {
  const known = (shape: Shape): Shape => (shape.parts.length > 0 && isPlace(shape.parts[0][0]) ? shape : NOWHERE);
  if (source.kind === 'layer') {
    const shapes = source.shapes.map(known);
    await projectLayer(source, options, findings);
    return shapes;
  }
  const roles = locatedBy(source, prefix, options) ?? [];
  const shapes = new Array<Shape>(data.rows).fill(NOWHERE);
  const declared: (string | undefined)[] = [];
  if (roles.length === 2) {
    const ys = data.numbers(roles[1]);
    data.numbers(roles[0]).forEach((x, row) => {
      if (isWanted(row)) shapes[row] = known({ kind: 'point', parts: [[[x, ys[row]]]], holes: [] });
    });
  } else if (roles.length === 1) {
    const texts = data.text(roles[0]).map((text, row) => (isWanted(row) ? text : ''));
    const geometries = await geometriesFromText(texts);
    texts.forEach((text, row) => {
      if (isMissing(text)) return;
      const written = writtenPlace(text) ?? geometries[row];
      const remedy = `Write it as "53.35, -6.26" (latitude first) or as WKT, or give --column ${prefix}-lon=HEADER.`;
      if (!written) return data.fault('geometry', roles[0], row, `${quote(text)} is not a place`, remedy);
      shapes[row] = known(shapesOf([written.geometry], findings, () => data.place(row))[0]);
      if (written.crs) declared[row] = written.crs;
    });
  }
  if (shapes.some((shape) => shape !== NOWHERE)) await projectRows(shapes, data, options, findings, declared);
  return shapes;
}
