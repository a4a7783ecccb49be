import { assumedValues, assumptionRows, noEffect, type Notice } from '@modeshare/diagnostics';
import type { AssumptionRow } from '@modeshare/figures';
import { row, unusedSince, type CityAssumption } from './assumption-row.js';
import type { Estimate, Estimates } from './estimates.js';
import { CYCLING_ASSUMPTIONS } from './cycling-assumptions.js';
import { COST_ASSUMPTIONS, ROUTE_ASSUMPTIONS } from './design-assumptions.js';
import type { Preset } from './preset.js';
import { ROAD_ASSUMPTIONS, TRAFFIC_ASSUMPTIONS } from './road-assumptions.js';

const TABLE_1 = 'Borrowed from Chicago (Liu, Siddiq and Zhang 2024, Table 1)';
const TABLE_2 = 'Borrowed from Chicago (Liu, Siddiq and Zhang 2024, Table 2)';
const TABLE_4 = 'Borrowed from Chicago (Liu, Siddiq and Zhang 2024, Table 4)';
const TORONTO = 'Borrowed from Toronto (Travel Modelling Group, GTAModel 4.0.1)';
const ENGLAND = 'Commuters of England and Wales in 2011 (Goodman 2013)';
const CITIES = 'Journeys by car in 794 cities (Prieto-Curiel and Ospina 2024)';

/** Everything that the model takes as given, by the name under which a user can change it. NaN is no default. */
const ASSUMPTIONS = {
  'choice.coverage': row(1.8817, [0, 20], 'utility', 'Worth of having lanes all along a cycling route', TABLE_4),
  'choice.cyclingTime': row(-0.2189, [-2, 0], 'utility/min', 'Cost of a minute of cycling', TABLE_4),
  'choice.drivingTime': row(-0.059, [-2, -1e-6], 'utility/min', 'Cost of a minute of driving', TORONTO),
  'choice.otherTime': row(-0.0304, [-2, 0], 'utility/min', 'Cost of a minute by other modes', TABLE_4),
  otherTimeRatio: unusedSince(
    'every pair of zones has a time by transit',
    row(1.62, [0, 10], '× cycling time', 'Time by other modes, where that by transit is not known', TABLE_2),
  ),
  'congestion.base': row(6.51e-7, [-1, 1], 'min/vehicle', 'Delay on a street for each vehicle an hour', TABLE_1),
  'congestion.length': row(2.53e-7, [-1, 1], 'min/vehicle/m', 'The same, for each metre of length', TABLE_1),
  'congestion.width': row(-0.25e-7, [-1, 1], 'min/vehicle/m', 'The same, for each metre of width', TABLE_1),
  'congestion.crowding': row(75.7e-7, [-1, 1], 'min/vehicle', 'The same, for each unit of length ÷ width', TABLE_1),

  peakHourShare: row(
    0.4,
    [1e-6, 100],
    'vehicles/h a trip',
    'Cars in the peak hour for each trip by car in the OD file',
  ),
  peakShareOfDay: row(0.08, [0.01, 1], 'of a day’s traffic', 'Traffic in an hour of the morning peak'),
  freeFlowFactor: row(
    1,
    [0.2, 10],
    '× time at the limit',
    'Driving time on empty roads, with any stops that are not modelled',
  ),
  heavyTraffic: unusedSince(
    'no traffic count lies on the network',
    row(400, [0, 1e6], 'vehicles/h', 'Counted traffic at which a minor street needs a lane too'),
  ),
  destinationDecayKm: unusedSince(
    'the OD file says where the trips go',
    row(5, [0.1, 1000], 'km', 'Distance that makes a destination e times less likely, where only origins are known'),
  ),
  tripsPerResident: unusedSince(
    'the trips are given, not assumed from residents',
    row(0.45, [0.001, 10], 'trips', 'Commutes for each resident, where no trips are known at all'),
  ),
  cyclingShare: unusedSince(
    'the OD file says how many cycle',
    row(0.031, [0, 1], 'of all trips', 'Who cycles today, where the OD file does not say', ENGLAND),
  ),
  drivingShare: unusedSince(
    'the OD file says how many drive',
    row(0.514, [0, 1], 'of all trips', 'Who drives today, where the OD file does not say', CITIES),
  ),
  shrinkageTrips: unusedSince(
    'the OD file says neither how many cycle nor how many drive',
    row(5, [0, 1e6], 'trips', "Weight of the model's mode split against a pair's observed one"),
  ),
  pointsPerZone: unusedSince(
    'every zone lies at one junction',
    row(4, [1, 64], 'points', "Places over which a zone's trips are spread; a busy zone gets more"),
  ),
  maxJourneys: unusedSince(
    'the trips of every zone start and end at one point',
    row(8000, [1, 500_000], 'journeys', 'Pairs of such places, though each pair of zones keeps one'),
  ),

  cyclingSpeedKph: row(15, [1, 60], 'km/h', 'Speed of cycling'),
  lanePreference: unusedSince(
    'the network has no lane, track or path today',
    row(0.15, [0, 0.9], 'of length', 'How much shorter an existing lane seems, in choosing a route'),
  ),
  bikeLaneWidthM: row(1.5, [0, 10], 'm', 'Carriageway that a lane takes, on each side of a two-way street'),
  minRoadWidthM: row(3, [0.5, 50], 'm', 'Carriageway that must remain beside a lane'),
  minCorridorM: row(
    600,
    [0, 50_000],
    'm',
    'Shortest route or corridor to be chosen, counting the lanes that it already has',
  ),
  localSpeedShare: unusedSince(
    'the network has no residential streets or service roads',
    row(0.6, [0.05, 1], 'of the limit', 'Speed through residential and service streets'),
  ),
  co2PerKm: row(170, [0, 2000], 'g/km', 'CO₂ from the exhaust of an average car, whatever its speed'),
  tripsAYear: row(440, [0, 1e6], 'for each trip in the OD file', 'Trips in a year: there and back on 220 days'),

  ...ROAD_ASSUMPTIONS,
  ...TRAFFIC_ASSUMPTIONS,
  ...CYCLING_ASSUMPTIONS,
  ...COST_ASSUMPTIONS,
  ...ROUTE_ASSUMPTIONS,
};

/** The rows that differ in the paper's model. A linear cost would bring a motorway's real traffic to a crawl. */
const IN_PAPER: typeof ASSUMPTIONS = {
  ...ASSUMPTIONS,
  'choice.drivingTime': { ...ASSUMPTIONS['choice.drivingTime'], value: -0.2088, source: TABLE_4 },
  'background.motorway': { ...ASSUMPTIONS['background.motorway'], value: 600 },
};
const TABLES: Record<Preset, typeof ASSUMPTIONS> = { full: ASSUMPTIONS, paper: IN_PAPER };

export type Name = keyof typeof ASSUMPTIONS;

/**
 * Chicago's are those of Tables EC.6 and EC.8; Table 4 swaps that of coverage with elevation's, and Table 1 gives none
 * for θ. Toronto's coefficient is published with no error, and a third of it is assumed.
 */
export const BORROWED_ERRORS: Record<Preset, Partial<Record<Name, number>>> = {
  full: { 'choice.coverage': 0.64, 'choice.drivingTime': 0.02 },
  paper: { 'choice.coverage': 0.64, 'choice.drivingTime': 0.04 },
};

/** Table EC.6: the ring that differs most from the one adopted, and the other two families. */
export const CHICAGO_INSTRUMENTS: Record<string, Record<string, number>> = {
  'Chicago’s estimates with another ring': { 'choice.coverage': 4.35, 'choice.drivingTime': -0.28 },
  'Chicago’s with spatial instruments': { 'choice.coverage': 2.73, 'choice.drivingTime': -0.36 },
  'Chicago’s with network instruments': { 'choice.coverage': 2.74, 'choice.drivingTime': -0.19 },
};

/** The value of every assumption. */
export type Assumed = Record<Name, number>;

/** The assumptions that a user has changed. */
export type Overrides = Record<string, number>;

/** No assumption need be a whole number. */
const UNITS = Object.values(ASSUMPTIONS).map(({ unit }) => unit);

export function checkOverrides(overrides: Overrides): void {
  assumedValues(ASSUMPTIONS, overrides, UNITS);
}

/** Estimates and draws may lie outside the range that a user is held to, so this checks nothing. */
export function assuming(overrides: Overrides, preset: Preset): Assumed {
  return { ...assumedValues(TABLES[preset], {}, UNITS), ...overrides };
}

/** The same values, which add their names to `read` as they are read. */
export function watched(values: Assumed, read: Set<string>): Assumed {
  const watching = { ...values };
  for (const [name, value] of Object.entries(values)) {
    // Each becomes a plain value once it has been read, since some are read for every street.
    const get = (): number => {
      read.add(name);
      Object.defineProperty(watching, name, { value });
      return value;
    };
    Object.defineProperty(watching, name, { get });
  }
  return watching;
}

const OUTSIDE_PAPER: [object, string][] = [
  [TRAFFIC_ASSUMPTIONS, "the paper's model has no capacities or junctions, and routes no other traffic"],
  [CYCLING_ASSUMPTIONS, "in the paper's model each journey's cyclists keep to one route"],
  [ROUTE_ASSUMPTIONS, "the paper's model plans corridors, not routes"],
];

/** Why a preset has no use for an assumption, or nothing if it has. */
const whyOutside = (preset: Preset, name: string): string | undefined =>
  OUTSIDE_PAPER.find(([table]) => preset === 'paper' && name in table)?.[1];

export function unusedAssumptions(given: Overrides, read: ReadonlySet<string>, preset: Preset): Notice[] {
  return Object.entries<CityAssumption>(ASSUMPTIONS).flatMap(([name, { unusedSince: own }]) => {
    const reason = whyOutside(preset, name) ?? own;
    return reason && name in given && !read.has(name) ? [noEffect(`assume.${name}`, reason)] : [];
  });
}

/** Every assumption that has a value, for the report. */
export function listAssumptions(model: {
  preset: Preset;
  overrides: Overrides;
  estimated: Estimates['assumptions'];
}): AssumptionRow[] {
  const values: Overrides = assuming(model.overrides, model.preset);
  return assumptionRows(TABLES[model.preset], model.overrides)
    .map((row) => ({ ...row, value: values[row.name], ...origin(row.source, model.estimated[row.name]) }))
    .filter(({ name, value }) => !Number.isNaN(value) && !whyOutside(model.preset, name));
}

function origin(usual: string, estimate?: Estimate): { source: string; stdError?: number } {
  if (!estimate) return { source: usual };
  if ('why' in estimate) return { source: `${usual}. ${estimate.why}` };
  return { source: `Estimated here from ${estimate.from}`, stdError: estimate.stdError };
}

/** What the user has set comes before any estimate. */
export function withEstimates(
  given: Overrides,
  estimates: Estimates[],
): { overrides: Overrides; estimated: Estimates['assumptions'] } {
  const entries = estimates
    .flatMap(({ assumptions }) => Object.entries(assumptions))
    .filter(([name]) => given[name] === undefined);
  const values = entries.flatMap(([name, estimate]) => ('value' in estimate ? [[name, estimate.value]] : []));
  return { overrides: { ...Object.fromEntries(values), ...given }, estimated: Object.fromEntries(entries) };
}
