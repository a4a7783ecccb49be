import type { CollisionCounts } from './appraisal.js';
import type { CalibrationReport } from './calibration.js';
import type { BeforeAndAfter, DesireLineRoutes, ModeShift, StressFigures, TreatmentRow } from './cycling.js';
import type { AssumptionRow } from './estimates.js';
import type { Budget, PlanCase } from './plan-case.js';
import type { MappedRoute } from './routes.js';
import type { ValidationReport } from './validation.js';

export interface ModeTotals {
  trips: number;
  cyclists: number;
  drivers: number;
}

/** The headline figures of a set of new lanes. Trips are in the OD file's unit, and delays are fractions. */
export interface PlanFigures {
  before: ModeTotals;
  after: ModeTotals;
  lengthKm: number;
  /** Of the new length, what lies on two-way streets that would need parking removed or one-way working. */
  narrowKm: number;
  /** How many modal filters close a street to motor traffic. Absent where there is none. */
  filters?: number;
  /** The new cyclists that the lanes would bring at today's driving times, and the rest, who respond to those times. */
  gain: { drawnByLanes: number; pushedByDelay: number };
  /** These three are absent from a run of the first release. */
  treatments?: TreatmentRow[];
  modeShift?: ModeShift;
  stress?: StressFigures;
  /** The largest rise in any journey's driving time. */
  worstDelay: number;
  /** The same in minutes, which may be another journey's. Absent from a run of the first release. */
  worstDelayMinutes?: number;
  /** The rise in the time spent driving, by all who then drive. */
  totalDelay: number;
  /** That journey, by its zones' names. */
  worstJourney?: { origin: string; destination: string; minutesBefore: number; minutesAfter: number };
  /** The street whose driving time rises by the largest fraction. */
  worstStreet?: { name: string; delay: number };
  /** The mean journey of today's drivers. */
  meanDrive: { minutesBefore: number; minutesAfter: number; speedKph: number };
  /** By length, of the streets that cars use. One counts as changed if its time moves by over 0.1%. */
  streetChanges: Record<'withNewLanes' | 'others', Record<'slower' | 'same' | 'faster', number>>;
  /** Car kilometres, for one set of the OD file's trips; then those of a year, with their CO₂. */
  saved: { carKm: number; carKmAYear: number; co2TonnesAYear: number };
  /** All the trips in the OD file, and those that were not modelled, by reason. */
  tripsInFile: number;
  leftOut: { reason: string; trips: number }[];
  network: { streets: number; lengthKm: number; existingLaneKm: number; zones: number; pairs: number };
  relativeGap: number;
}

/** What the optimiser was asked for, and how far from the best its answer can be. A limit that was not set is absent. */
export interface PlanLimits extends Budget {
  /** Absent from a run of the first release, which planned for cyclists. */
  objective?: 'cyclists' | 'net-benefit';
  /** What the plan costs, in the budget's currency; or with a budget in kilometres, in pounds. */
  currency?: string;
  cost?: number;
  /** With a budget in kilometres: what the plan takes of it, where other works count as the track that costs as much. */
  spentKm?: number;
  maxDelay?: number;
  maxDelayMinutes?: number;
  maxTotalDelay?: number;
  minGroupShare?: number;
  /** The plan was chosen among the user's projects. */
  hasProjects?: true;
  /** No plan of those, or else of any streets, has more cyclists within the budget and the cap. */
  upperBound: number;
  /** upperBound ÷ cyclists − 1. */
  certifiedGap: number;
  /** The same on the new cyclists alone; absent when there are none. */
  certifiedGapOnGain?: number;
}

/** A continuous run of new lanes. */
export interface CorridorRow {
  /** From 1, the most used first. */
  number: number;
  /** Its main streets, in order along it. */
  name: string;
  lengthKm: number;
  narrowKm: number;
  /** Modelled cyclists on an average metre of it. */
  cyclistsBefore: number;
  cyclistsAfter: number;
  /** The rise in the time to drive along it, as a fraction. */
  delay: number;
  /** If it alone were left out: the cyclists that the plan would lose, and the worst delay that it would have. */
  without?: { cyclistsLost: number; worstDelay: number };
  collisions?: CollisionCounts;
}

/** One direction of a bus route, over the part of it that lies on the network. */
export interface BusRouteRow {
  route: string;
  /** Its last stop, or its headsign. */
  towards: string;
  busesAnHour: number;
  lengthKm: number;
  /** Running time, without the time at stops. */
  minutesBefore: number;
  minutesAfter: number;
  /** Where new lanes leave its streets too narrow for a bus in each direction. */
  narrowKm: number;
}

/** A street whose traffic a scheme changes. Vehicles are of the peak hour, both ways, where the change is largest. */
export interface TrafficChangeRow {
  name: string;
  roadClass: string;
  vehiclesBefore: number;
  vehiclesAfter: number;
}

/** Where a scheme's diverted traffic goes. */
export interface Diversion {
  /** Vehicle kilometres in the peak hour. */
  byRoadClass: { roadClass: string; before: number; after: number }[];
  /** The residential streets that gain most, and the other roads that do. */
  residential: TrafficChangeRow[];
  others: TrafficChangeRow[];
}

/** The trips that start in some zones. Minutes are the mean of today's drivers'. */
export interface GainRow {
  name: string;
  trips: number;
  cyclistsBefore: number;
  newCyclists: number;
  minutesBefore: number;
  minutesAfter: number;
  /** The share of the trips that could be cycled at low stress. */
  lowStressBefore?: number;
  lowStressAfter?: number;
}

export interface WhoGains {
  /** Those where trips start. */
  zones: GainRow[];
  byAttribute: { attribute: string; groups: GainRow[] }[];
  /** The one that was named, with its share of the new cyclists if there are any. */
  group?: GainRow & { groupShare?: number };
}

/** One entry a street in each column. */
export interface MapStreets {
  /** Longitude, latitude, longitude, … */
  line: number[][];
  name: string[];
  /** An OpenStreetMap highway class from `motorway` down to `service`, or `path`. */
  roadClass: string[];
  lane: ('none' | 'existing' | 'new')[];
  /** The number of the corridor that a new lane, or a gap between new lanes, belongs to; else 0. */
  corridor: number[];
  cyclistsBefore: number[];
  cyclistsAfter: number[];
  /** In the peak hour, both ways, other traffic included. */
  vehiclesBefore: number[];
  vehiclesAfter: number[];
  /** The change in the time to drive it, as a fraction; 0 where cars cannot go. */
  delay: number[];
  /** The pairs of zones that use it most with the lanes: a position in `pairs` and its trips, and so on. */
  cyclingPairs: number[][];
  drivingPairs: number[][];
  /** Each is the positions of its zones in the report's. */
  pairs: [from: number, to: number][];
  /** The level of traffic stress in its worse direction, from 1 to 4; 0 where cycling is not allowed. */
  stress?: BeforeAndAfter<number[]>;
}

export interface PlanReport extends PlanCase {
  kind: 'plan';
  /** The user's own, for the printed paper. */
  title?: string;
  /** What is assumed of the trips, in words, where no file gives them. */
  assumedTrips?: string;
  /** The flag of the one further file that would help most. */
  nextFile?: string;
  figures: PlanFigures;
  /** Absent when the lanes were given, not chosen. */
  limits?: PlanLimits;
  corridors: CorridorRow[];
  /** Of a plan that was chosen. */
  routes?: MappedRoute[];
  whoGains: WhoGains;
  /** What the plan was chosen from: corridors, or the user's named projects. */
  candidates?: { name?: string; streets: number[] }[];
  /** The streets that must have a lane. */
  required?: number[];
  assumptions: AssumptionRow[];
  calibration?: CalibrationReport;
  validation?: ValidationReport;
  diversion?: Diversion;
  /** With --transit. The most delayed first. */
  buses?: BusRouteRow[];
  streets: MapStreets;
  /** Of the new lanes, those that are not tracks, as positions in `streets`. Absent from a run of the first release. */
  paintedLanes?: number[];
  busLanes?: number[];
  /** What the scheme does besides its new lanes: where, and a line or a point as longitude, latitude, … */
  works?: { treatment: string; name: string; line: number[]; speedKph?: number }[];
  /** By position in `streets.pairs`: the share of its trips that could be cycled at low stress. */
  lowStressPairs?: BeforeAndAfter<number[]>;
  /** Those that gain most cyclists, the most first. */
  desireLines?: DesireLineRoutes[];
  /** The scheme is judged against one of --base, not against today. */
  hasCommittedBase?: true;
  /** Each ring is longitude, latitude, longitude, …; a zone given as a point has none. */
  zones: { name: string; rings: number[][] }[];
  /** Credit that the map must show, or empty. */
  attribution: string;
}
