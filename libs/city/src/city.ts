import type { Groups } from '@modeshare/network';
import type { MatchedBusRoute } from './matching/bus-routes.js';
import type { StreetMap } from './streets/street-map.js';
import type { Ends } from './trips/cycling-ends.js';
import type { DesireLine, LeftOutRow } from './trips/desire-lines.js';
import type { Journeys } from './trips/journeys.js';
import type { TripEnd } from './trips/trip-ends.js';
import type { Gateway } from './zones/gateways.js';
import type { CityZone } from './zones/zone.js';

/** A city as it is: its streets and junctions, its zones, and the trips between them. */
export interface City extends StreetMap {
  zones: CityZone[];
  /** Where traffic that is not the OD file's crosses the edge, and where it starts and ends inside. */
  gateways: Gateway[];
  tripEnds: TripEnd[];
  /** Each row of the OD table is one of these pairs of zones, or else left out. */
  pairs: DesireLine[];
  leftOut: LeftOutRow[];
  journeys: Journeys;
  /** By journey. */
  cyclingEnds: Ends;
  /** By zone: the junctions at which its trips can start and end. */
  zoneNodes: Groups;
  /** Absent where no timetable was given. */
  busRoutes?: MatchedBusRoute[];
  /** The file gave only each origin's trips. */
  destinationsUnknown: boolean;
}
