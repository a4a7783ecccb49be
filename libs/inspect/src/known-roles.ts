import { BIKE_SHARE_ROLES } from '@modeshare/bike-share-inputs';
import {
  ELEVATION_ROLES,
  EXISTING_LANE_ROLES,
  LANE_YEAR_ROLES,
  LINE_ROLES,
  LINK_ROLES,
  LINK_SIDE_ROLES,
  NOT_TRIPS_ROLES,
  OBSERVED_CYCLING_ROLES,
  OBSERVED_ROLES,
  ORIGIN_ROLES,
  OTHER_MODE_ROLES,
  OTHER_ROLES,
  POPULATION_ROLES,
  SCHEME_COST_ROLES,
  SCHOOL_LIST_ROLES,
  RIDE_ROLES,
  ROUTE_ROLES,
  SCHEME_ROLES,
  SHARED_RIDE_ROLES,
  STREET_ROLES,
  STREET_UNIT_ROLES,
  TRAIT_ROLES,
  TRANSIT_ROLES,
  TRIP_CATEGORY_ROLES,
  TRIP_ROLES,
  VALUE_ROLES,
  COLLISION_ROLES,
  ZONE_ROLES,
} from '@modeshare/city-inputs';
import { didYouMean, InputError } from '@modeshare/diagnostics';
import type { ReadOptions } from '@modeshare/files';
import { GMNS_COST_ROLES, GMNS_STREET_ROLES, OMX_ROLES, SHARED_ROLES } from '@modeshare/formats';
import { FUEL_ROLES } from '@modeshare/fuel-inputs';
import { IMPACT_ROLES } from '@modeshare/panel-inputs';
import { PRICE_ROLES } from '@modeshare/price-inputs';
import { RIDE_HAIL_ROLES } from '@modeshare/ride-hail-inputs';
import { headerKey } from '@modeshare/tables';

export const KNOWN = [
  ...[TRIP_ROLES, TRANSIT_ROLES, OTHER_MODE_ROLES, ORIGIN_ROLES, ZONE_ROLES, LINK_ROLES, STREET_ROLES, OTHER_ROLES],
  ...[LINE_ROLES, OBSERVED_ROLES, ROUTE_ROLES, TRAIT_ROLES, ELEVATION_ROLES, RIDE_ROLES, BIKE_SHARE_ROLES],
  ...[SHARED_ROLES, GMNS_STREET_ROLES, GMNS_COST_ROLES, OMX_ROLES, SHARED_RIDE_ROLES, EXISTING_LANE_ROLES],
  ...[TRIP_CATEGORY_ROLES, NOT_TRIPS_ROLES, LINK_SIDE_ROLES, STREET_UNIT_ROLES, SCHEME_ROLES],
  ...[LANE_YEAR_ROLES, OBSERVED_CYCLING_ROLES, POPULATION_ROLES, SCHOOL_LIST_ROLES, SCHEME_COST_ROLES],
  RIDE_HAIL_ROLES,
  VALUE_ROLES,
  COLLISION_ROLES,
  FUEL_ROLES,
  PRICE_ROLES,
  IMPACT_ROLES,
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
