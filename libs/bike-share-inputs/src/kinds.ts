import { constants, gunzipSync } from 'node:zlib';
import {
  unlessThrown,
  filesWithin,
  formatOf,
  glimpse,
  type Findings,
  type InputFile,
  type ReadOptions,
} from '@modeshare/files';
import { cellText, rolesPresent, timeInName, type Roles } from '@modeshare/tables';
import { PLACE_ROLES, RESIDENT_ROLES, STATION_TRIP_ROLES, STATUS_ROLES } from './roles.js';
import { locatedBy, type Rows } from '@modeshare/geo';
import { layoutOf } from './status-tables.js';
import { namesWeather } from './weather-columns.js';

export const BIKE_SHARE_KINDS = [
  'station status',
  'stations',
  'station trips',
  'weather',
  'places',
  'residents',
] as const;
export type BikeShareKind = (typeof BIKE_SHARE_KINDS)[number];

/** With fewer columns, a table of times and whole numbers could be of anything. */
const LEAST_WIDE = 10;
const HEAD_BYTES = 16_384;

/** Which input of a bike-share study a table or a layer of points looks like, if any. */
export function bikeShareKind(source: Rows, options: ReadOptions, findings: Findings): BikeShareKind | undefined {
  const { headers, sample } = source.table;
  const has = (roles: Roles, ...names: string[]): boolean =>
    rolesPresent(headers, roles, options).some((role) => names.includes(role));
  if (namesWeather(headers, options)) return 'weather';
  if (has(STATION_TRIP_ROLES, 'ride-start') && has(STATION_TRIP_ROLES, 'ride-from', 'ride-from-name')) {
    return 'station trips';
  }
  const layout = unlessThrown(() => layoutOf(source, options, findings));
  const isTimed = has(STATUS_ROLES, 'status-time', 'status-reported') || timeInName(findings.file).time;
  if (layout === 'long' && isTimed) return 'station status';
  if (layout === 'wide' && headers.length > LEAST_WIDE) {
    const cells = sample.slice(0, 10).flatMap((row) => row.map(cellText));
    const counts = cells.filter((text) => /^(\d{1,3}(\.0)?)?$/.test(text));
    if (counts.length >= 0.8 * cells.length && cells.some((text) => /\d:\d\d|^\d{10}/.test(text)))
      return 'station status';
  }
  if (!locatedBy(source, 'place', options)) return undefined;
  if (has(RESIDENT_ROLES, 'residents')) return 'residents';
  const isDocked = headers.some((header) => /capacity|dock|stands/i.test(header));
  if (has(PLACE_ROLES, 'place-category') && !isDocked) return 'places';
  const namesStations = [findings.file, ...headers].some((name) => /station/i.test(name));
  return layout === 'list' && (isDocked || namesStations) ? 'stations' : undefined;
}

/** The start of a file of JSON, which may be gzipped. Empty for any other. */
function jsonHead({ bytes }: InputFile): string {
  const inflate = (): Buffer => gunzipSync(bytes.subarray(0, HEAD_BYTES), { finishFlush: constants.Z_SYNC_FLUSH });
  const head = formatOf(bytes) === 'gzip' ? unlessThrown(inflate) : bytes;
  return head instanceof Uint8Array && formatOf(head) === 'JSON' ? glimpse(head) : '';
}

/** Whether a file is GBFS, or a zip of that or of other snapshots in JSON. These do not open as one table. */
export async function holdsDocuments(file: InputFile, options: ReadOptions, findings: Findings): Promise<boolean> {
  const { value: first = file } = await filesWithin(file, options.sheet, findings).next();
  const head = jsonHead(first);
  if (/"data"\s*:\s*\{/.test(head) && /"(stations|system_id)"\s*:/.test(head)) return true;
  return first !== file && /bikes/i.test(head) && timeInName(first.name).time !== undefined;
}
