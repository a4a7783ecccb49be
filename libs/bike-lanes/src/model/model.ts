import {
  arcsFor,
  tripsOfZones,
  type ExistingLane,
  type Rides,
  type Street,
  type StreetMap,
  type TripTable,
  type WidthTable,
  type Zone,
} from '@modeshare/city';
import { InputError, type Notice } from '@modeshare/diagnostics';
import { simplify, type TransitSkim } from '@modeshare/network';
import { EquilibriumSolver, type RouteLogit, type Solution } from '@modeshare/traffic';
import { assuming, withEstimates, type Overrides } from '../assumptions.js';
import { withBikeShareCyclists } from '../calibration/bike-share-cyclists.js';
import type { Estimates } from '../calibration/estimates.js';
import { existingCoverage, findCyclingRoutes, type CyclingRoutes } from './cycling-routes.js';
import { assumedDemand, hasDestinations, likelyDestinations } from './destinations.js';
import { linkCosts, type Driving } from './driving.js';
import { withExistingLanes } from './existing-lanes.js';
import { spreadTrips, type Journeys } from './journeys.js';
import { pivotOnObserved, type Utilities } from './pivot.js';
import { placeZones } from './place-zones.js';
import { doubtsAbout } from './plausibility.js';
import { carriagewayOf, directionsOf } from './road-space.js';
import { withTransitTimes } from './transit-times.js';
import { withWidths } from './widths.js';
import { sortOutTrips, totalsByReason, type LeftOutRow, type ZonePair } from './zone-pairs.js';

/** The relative gap of every equilibrium whose figures are reported. */
export const EXACT_GAP = 1e-10;

/** A city's travel today, as plain data. */
export interface Model {
  /** Those set by the user, and those estimated. */
  overrides: Overrides;
  estimated: Estimates['assumptions'];
  /** The file gave only each origin's trips. */
  destinationsUnknown: boolean;
  streets: Street[];
  /** The file's id of each node, or ''. */
  nodeIds: string[];
  zones: Zone[];
  pairs: ZonePair[];
  leftOut: LeftOutRow[];
  journeys: Journeys;
  cycling: CyclingRoutes;
  driving: Driving;
  utilities: Utilities;
  today: Solution;
  /** Without it, every driver takes a quickest route. */
  routeLogit?: RouteLogit;
}

export interface City {
  map: StreetMap;
  trips: TripTable;
  /** Without them, the trips' ids name nodes of the map. */
  zones?: Zone[];
  widths?: WidthTable;
  existingLanes?: ExistingLane[];
  transit?: TransitSkim;
  /** Bike-share trips, to show where each zone's cyclists go. */
  rides?: Rides;
  estimates?: Estimates[];
}

export interface Working {
  onProgress?: (message: string) => void;
}

export function buildModel(city: City, given: Overrides, working: Working = {}): { model: Model; notices: Notice[] } {
  const { estimates = [] } = city;
  const { map: widened, notices: ofWidths } = withWidths(city.map, city.widths);
  const { map, notices: ofLanes } = withExistingLanes(widened, city.existingLanes);
  const { overrides, estimated } = withEstimates(given, estimates);
  const assume = assuming(overrides);

  working.onProgress?.('placing the zones');
  const { trips: ofZones, notices: ofIds } = tripsOfZones(city.trips, city.zones?.map(({ id }) => id) ?? []);
  const placed = placeZones(map, city.zones, ofZones);
  const idSource = city.zones ? "the zone file's" : "the network's nodes";
  const destinationsUnknown = !hasDestinations(ofZones);
  const ofDemand = destinationsUnknown ? assumedDemand(ofZones, assume) : [];
  const listed = destinationsUnknown
    ? (estimates.find((one) => one.trips)?.trips ?? likelyDestinations(ofZones, placed.zones, assume))
    : ofZones;
  const { trips, notices: ofRides } = city.rides
    ? withBikeShareCyclists(listed, placed.zones, city.rides)
    : { trips: listed, notices: [] };
  const { pairs, leftOut, notices } = sortOutTrips(withTransitTimes(trips, city.transit), placed.zones, idSource);
  if (pairs.length === 0) {
    const reasons = totalsByReason(leftOut).map(({ reason, trips }) => `${trips} because ${reason}`);
    throw new InputError(
      reasons.length > 0
        ? `No trip can be modelled: ${reasons.join('; ')}. Do the zones and the network cover the same place?`
        : 'The OD file has no trips.',
    );
  }
  const journeys = spreadTrips(placed.zones, pairs, placed.spread, assume);

  working.onProgress?.('finding cycling routes');
  const cycling = findCyclingRoutes(map, journeys, assume('lanePreference'));

  const terminals = new Set([...journeys.origin, ...journeys.destination]);
  const { arcsOfLink, nodeNumber, ...roads } = simplify(map.streets, arcsFor(map, 'driving'), terminals);
  const driving: Driving = {
    carriageways: map.streets.map((street) => carriagewayOf(street, assume)),
    roads,
    arcsOfLink,
    pairs: {
      origin: journeys.origin.map((node) => nodeNumber[node]),
      destination: journeys.destination.map((node) => nodeNumber[node]),
    },
  };

  for (const { background } of estimates) {
    background?.streets.forEach((s, i) => {
      const way = driving.carriageways[s];
      if (given[`background.${map.streets[s].roadClass}`] === undefined) way.background = background.vehicles[i];
      way.heavy = background.counted[i] * directionsOf(map.streets[s]) >= assume('heavyTraffic');
    });
  }

  const costs = linkCosts(driving, new Set());
  const solver = new EquilibriumSolver(roads, driving.pairs);
  const { utilities, today } = pivotOnObserved({
    pairs,
    journeys,
    assume,
    cyclingMinutes: cycling.lengthM.map((lengthM) => (lengthM / 1000 / assume('cyclingSpeedKph')) * 60),
    coverage: existingCoverage(map, cycling),
    gap: EXACT_GAP,
    assign: (demand, gap, last) => {
      working.onProgress?.("fitting today's traffic");
      return solver.solve(costs, demand, { gap, start: last?.routes });
    },
  });
  const zones = placed.zones.map(({ nodes, ...zone }) => zone);
  const model = {
    overrides,
    estimated,
    destinationsUnknown,
    streets: map.streets,
    nodeIds: map.nodeIds,
    zones,
    pairs,
    leftOut,
    journeys,
    cycling,
    driving,
    utilities,
    today,
  };
  return {
    model,
    notices: [
      ...ofIds,
      ...ofDemand,
      ...ofWidths,
      ...ofLanes,
      ...ofRides,
      ...notices,
      ...placed.notices,
      ...doubtsAbout(model),
    ],
  };
}
