import type { Findings, ReadOptions } from '@modeshare/files';
import type { Source } from '@modeshare/formats';
import { headerKey, rolesPresent, type Roles } from '@modeshare/tables';
import { ELEVATION_ROLES, elevationsOf, HEIGHT_ROLES } from './elevations.js';
import { ORIGIN_ROLES, originsOf } from './origins.js';
import { RIDE_END_ROLES, RIDE_ROLES, ridesOf } from './rides.js';
import { TRANSIT_ROLES, TRIP_ROLES } from './trip-roles.js';
import { namesPairs } from './trips.js';
import { TRAIT_ROLES, traitsPresent, zoneTraitsOf } from './zone-traits.js';

export type SurroundingsKind = 'rides' | 'elevations' | 'origins' | 'zone traits';

export const SURROUNDINGS_ROLES: Roles = {
  ...RIDE_ROLES,
  ...ELEVATION_ROLES,
  ...TRAIT_ROLES,
  ...ORIGIN_ROLES,
  ...TRANSIT_ROLES,
};

/** Which of the inputs of mode choice a file's headers show it to be, if any. A layer of areas is first of all zones. */
export function surroundingsKind(source: Source, options: ReadOptions): SurroundingsKind | undefined {
  if (source.kind !== 'table' && source.kind !== 'layer') return undefined;
  const { headers } = source.table;
  const present = (roles: Roles): string[] => rolesPresent(headers, roles, options);
  const hasHeights = present(HEIGHT_ROLES).length > 0;
  if (source.kind === 'layer') {
    const onlyHeights = hasHeights && headers.length <= 3 && source.shapes.every(({ kind }) => kind !== 'area');
    return onlyHeights ? 'elevations' : undefined;
  }
  // A taxi's trips have the same ends, and are observed times.
  const ofBikes = headers.some((header) => /bike|ride|station|member/.test(headerKey(header)));
  if (present(RIDE_END_ROLES).length === 4) return ofBikes ? 'rides' : undefined;
  if (hasHeights && ['height-lon', 'height-lat'].every((role) => present(ELEVATION_ROLES).includes(role))) {
    return 'elevations';
  }
  if (namesPairs(source.table, options) || !present(ORIGIN_ROLES).includes('origin')) return undefined;
  // A `count` or a `total` by id could be of anything.
  const amounts = present({ ...TRIP_ROLES, ...ORIGIN_ROLES });
  const isOfTrips =
    ['cyclists', 'drivers', 'jobs'].some((role) => amounts.includes(role)) ||
    headers.some((header) => /trips|commuters/i.test(header));
  if (amounts.includes('trips') && isOfTrips) return 'origins';
  return traitsPresent(headers, options).length > 0 ? 'zone traits' : undefined;
}

const READERS: Record<
  SurroundingsKind,
  (source: Source, options: ReadOptions, findings: Findings) => Promise<unknown>
> = {
  rides: ridesOf,
  elevations: elevationsOf,
  origins: originsOf,
  'zone traits': zoneTraitsOf,
};

/** Reads the file for its facts and faults. */
export async function inspectSurroundings(source: Source, options: ReadOptions, findings: Findings): Promise<void> {
  const kind = surroundingsKind(source, options);
  if (kind) await READERS[kind](source, options, findings);
}
