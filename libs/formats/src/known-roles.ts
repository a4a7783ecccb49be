import { didYouMean, InputError } from '@modeshare/diagnostics';
import { BIKE_SHARE_ROLES } from './bike-share/roles.js';
import { FUEL_ROLES } from './fuel/roles.js';
import { SHARED_ROLES } from './gmns/link-rows.js';
import { GMNS_STREET_ROLES } from './gmns/streets.js';
import { GMNS_COST_ROLES } from './gmns/traffic-links.js';
import type { ReadOptions } from './input.js';
import { OBSERVED_ROLES } from './observed/kinds.js';
import { ROUTE_ROLES } from './observed/routes.js';
import { OMX_ROLES } from './omx.js';
import { PRICE_ROLES } from './prices/roles.js';
import { ELEVATION_ROLES } from './readers/elevations.js';
import { EXISTING_LANE_ROLES } from './readers/existing-lanes.js';
import { LINE_ROLES } from './readers/lines.js';
import { LINK_ROLES } from './readers/links.js';
import { ORIGIN_ROLES } from './readers/origins.js';
import { RIDE_ROLES } from './readers/rides.js';
import { OTHER_ROLES, STREET_ROLES } from './readers/street-properties.js';
import { OTHER_MODE_ROLES, SHARED_RIDE_ROLES, TRANSIT_ROLES, TRIP_ROLES } from './readers/trip-roles.js';
import { TRAIT_ROLES } from './readers/zone-traits.js';
import { ZONE_ROLES } from './readers/zones.js';
import { RIDE_HAIL_ROLES } from './ride-hail/roles.js';
import { headerKey } from './table/roles.js';

export const KNOWN = [
  ...[TRIP_ROLES, TRANSIT_ROLES, OTHER_MODE_ROLES, ORIGIN_ROLES, ZONE_ROLES, LINK_ROLES, STREET_ROLES, OTHER_ROLES],
  ...[LINE_ROLES, OBSERVED_ROLES, ROUTE_ROLES, TRAIT_ROLES, ELEVATION_ROLES, RIDE_ROLES, BIKE_SHARE_ROLES],
  ...[SHARED_ROLES, GMNS_STREET_ROLES, GMNS_COST_ROLES, OMX_ROLES, SHARED_RIDE_ROLES, EXISTING_LANE_ROLES],
  RIDE_HAIL_ROLES,
  FUEL_ROLES,
  PRICE_ROLES,
].flatMap((roles) => Object.keys(roles));

/** A command's options serve all its files, so no one reader can tell that a role is mistyped. */
export function checkRoles({ columns = {} }: ReadOptions): void {
  for (const role of Object.keys(columns)) {
    const key = headerKey(role);
    if (KNOWN.some((known) => headerKey(known) === key)) continue;
    throw new InputError(
      `There is no role "${role}" for --column.${didYouMean(role, KNOWN) || ' docs/inputs.md lists them.'}`,
    );
  }
}
