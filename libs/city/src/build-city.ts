import { InputError, type Notice } from '@modeshare/diagnostics';
import { packGroups, streetOf, type TransitSkim } from '@modeshare/network';
import { ACTIVITIES } from './activity/activity.js';
import type { City } from './city.js';
import { matchBusRoutes, type BusRoute, type MatchedBusRoute } from './matching/bus-routes.js';
import { withBollardsClosed } from './streets/barriers.js';
import type { Correction } from './streets/corrections/correction.js';
import { withCorrections } from './streets/corrections/with-corrections.js';
import type { Elevations } from './streets/elevations.js';
import { withExistingLanes, type ExistingLane } from './streets/existing-lanes.js';
import { withFerriesJoined, withoutFerries } from './streets/ferries.js';
import { withGapsBridged } from './streets/gaps.js';
import { withGradients } from './streets/gradients.js';
import { withLanesByKind } from './streets/lane-kinds.js';
import { withLaterPathsClosed, withLaterTrails, withoutLaterLanes, type LaterLane } from './streets/later-lanes.js';
import type { Street, StreetMap } from './streets/street-map.js';
import { withWidths, type WidthTable } from './streets/widths.js';
import { withBikeShareCyclists, type Rides } from './trips/bike-share-cyclists.js';
import { cyclingEndsOf } from './trips/cycling-ends.js';
import { desireLinesOf, totalsByReason } from './trips/desire-lines.js';
import { assumedDemand, gravityModel, hasDestinations, type AssumedDemand } from './trips/gravity-model.js';
import { fewJourneys, spreadTrips, type Spreading } from './trips/journeys.js';
import { withZoneCyclists, type ZoneCyclists } from './trips/rescale-cyclists.js';
import { withTransitTimes } from './trips/transit-times.js';
import type { TripTable } from './trips/trip-table.js';
import { tripEndsOf } from './trips/trip-ends.js';
import { findGateways } from './zones/gateways.js';
import { placeZones } from './zones/place-zones.js';
import { tripsOfZones } from './zones/zone-ids.js';
import { nodesOf, type CityZone, type Zone } from './zones/zone.js';

/** What a city's files hold. */
export interface CityInputs {
  map: StreetMap;
  trips: TripTable;
  /** Without them, the trips' ids name junctions of the map. */
  zones?: Zone[];
  widths?: WidthTable;
  corrections?: Correction[];
  existingLanes?: ExistingLane[];
  elevations?: Elevations;
  transit?: TransitSkim;
  busRoutes?: BusRoute[];
  /** Bike-share trips, to show where each zone's cyclists go. */
  rides?: Rides;
  /** For the city of an earlier year: the lanes that it did not have yet, and the cyclists that it had. */
  laterLanes?: LaterLane[];
  zoneCyclists?: ZoneCyclists;
}

export interface CityOptions {
  /**
   * Trips within a zone count, those of a zone outside enter at the edge, and there are places for other traffic.
   * Bollards close streets, and cyclists have ferries and trails.
   */
  hasAllTrips: boolean;
  /** Where only origins are known, these take the place of the gravity model's. */
  imputed?: TripTable;
}

export function buildCity(
  inputs: CityInputs,
  assumed: AssumedDemand & Spreading & { gapM: number },
  { hasAllTrips, imputed }: CityOptions,
): { city: City; notices: Notice[] } {
  const { map: ashore, ferries } = withoutFerries(inputs.map);
  const { map: widened, notices: ofWidths } = withWidths(ashore, inputs.widths);
  const { map: corrected, notices: ofCorrections } = withCorrections(widened, inputs.corrections ?? []);
  const { map: joined, notices: ofGaps } = withGapsBridged(corrected, hasAllTrips ? assumed.gapM : 0);
  const { map: earlier, notices: ofLater } = withoutLaterLanes(joined, inputs.laterLanes, inputs.existingLanes);
  const { map: laned, notices: ofLanes } = hasAllTrips
    ? asCyclistsMeetIt(earlier, inputs, ferries)
    : withExistingLanes(earlier, inputs.existingLanes);
  const withLanes = withLaterPathsClosed(laned);
  const buses = inputs.busRoutes && matchBusRoutes(withLanes.streets, inputs.busRoutes);
  const { map, notices: ofHeights } = withGradients(withBuses(withLanes, buses?.routes ?? []), inputs.elevations);

  const { trips: ofZones, notices: ofIds } = tripsOfZones(inputs.trips, inputs.zones?.map(({ id }) => id) ?? []);
  const placed = placeZones(map, inputs.zones, ofZones, hasAllTrips);
  const destinationsUnknown = !hasDestinations(ofZones);
  const ofDemand = destinationsUnknown ? assumedDemand(ofZones, assumed) : [];
  const listed = destinationsUnknown ? (imputed ?? gravityModel(ofZones, placed.zones, assumed)) : ofZones;
  const { trips: ridden, notices: ofRides } = inputs.rides
    ? withBikeShareCyclists(listed, placed.zones, inputs.rides)
    : { trips: listed, notices: [] };
  const { trips, notices: ofRescaling } = withZoneCyclists(ridden, placed.zones, inputs.zoneCyclists);
  const idSource = inputs.zones ? "the zone file's" : "the network's nodes";
  const { pairs, leftOut, notices } = desireLinesOf(
    withTransitTimes(trips, inputs.transit),
    placed.zones,
    map.junctions,
    { idSource, keepsWithinZones: hasAllTrips },
  );
  if (pairs.length === 0) {
    const reasons = totalsByReason(leftOut).map(({ reason, trips }) => `${trips} because ${reason}`);
    throw new InputError(
      reasons.length > 0
        ? `No trip can be modelled: ${reasons.join('; ')}. Do the zones and the network cover the same place?`
        : 'The OD file has no trips.',
    );
  }

  const journeys = spreadTrips(placed.zones, pairs, placed.spread, assumed, hasAllTrips);
  const zones = withActivity(
    placed.zones.map(({ nodes, ...zone }) => zone),
    ofZones,
  );
  const gateways = hasAllTrips ? findGateways(map, placed.connected) : [];
  const tripEnds = hasAllTrips ? tripEndsOf(map, placed, pairs, gateways) : [];
  return {
    city: {
      ...map,
      busRoutes: buses?.routes,
      zones,
      gateways,
      tripEnds,
      pairs,
      leftOut,
      journeys,
      cyclingEnds: hasAllTrips
        ? cyclingEndsOf(map, placed, pairs, journeys, assumed)
        : { origin: journeys.origin, destination: journeys.destination },
      zoneNodes: packGroups(placed.zones.map(nodesOf)),
      destinationsUnknown,
    },
    notices: [
      ofIds,
      ofDemand,
      ofWidths,
      ofCorrections,
      ofGaps,
      ofLater,
      ofLanes,
      buses?.notices ?? [],
      ofHeights,
      ofRides,
      ofRescaling,
      notices,
      placed.notices,
      fewJourneys(placed.zones, pairs.length, assumed),
    ].flat(),
  };
}

/** What a table of origins says of residents, jobs and schools comes before what the zones' own file does. */
function withActivity(zones: CityZone[], origins: TripTable): CityZone[] {
  const rowOf = new Map(hasDestinations(origins) ? [] : origins.origin.map((id, row) => [id, row]));
  return zones.map((zone) => {
    const [row, peopled] = [rowOf.get(zone.id), { ...zone }];
    for (const kind of ACTIVITIES) if (row !== undefined && origins[kind]) peopled[kind] = origins[kind][row];
    return peopled;
  });
}

/** It comes after gaps are bridged, since a closed street or a new path would change which roads stop short. */
function asCyclistsMeetIt(
  map: StreetMap,
  { existingLanes, laterLanes }: CityInputs,
  ferries: Street[],
): { map: StreetMap; notices: Notice[] } {
  const laned = withLanesByKind(map, existingLanes);
  const ferried = withFerriesJoined(withLaterTrails(laned.map, laterLanes), ferries);
  const closed = withBollardsClosed(ferried.map);
  return { map: closed.map, notices: [laned, ferried, closed].flatMap(({ notices }) => notices) };
}

function withBuses(map: StreetMap, routes: MatchedBusRoute[]): StreetMap {
  const served = new Set(routes.flatMap(({ arcs }) => arcs.map(streetOf)));
  return { ...map, streets: map.streets.map((street, s) => (served.has(s) ? { ...street, hasBuses: true } : street)) };
}
