import { applyScheme, type City, type Junction, type Scheme, type Street } from '@modeshare/city';
import { coverageBy, coveredLengths, type DirectRoutes, type RouteSet } from '@modeshare/cycling';
import type { Utilities } from '@modeshare/mode-choice';
import { memoised } from '@modeshare/numerics';
import {
  drivingCosts,
  EquilibriumSolver,
  FOR_QUEUES,
  FOR_SMOOTH_COSTS,
  type Approaches,
  type DrivingCosts,
  type DrivingNetwork,
  type OtherTraffic,
  type RouteLogit,
  type Solution,
  type Tuning,
} from '@modeshare/traffic';
import type { Assumed, Overrides } from './assumptions.js';
import type { Estimates } from './estimates.js';
import type { Preset } from './preset.js';

/**
 * The relative gap of every equilibrium whose figures are reported, and of those on the way to today's. Guidance asks for
 * 1e-3; and queues make each further digit much dearer than linear costs do.
 */
const GAPS: Record<Preset, { exact: number; rough: number }> = {
  full: { exact: 1e-6, rough: 1e-3 },
  paper: { exact: 1e-10, rough: 1e-6 },
};

/** With queues on so many links, each round is dear and many are needed, so a wider gap is taken as exact. */
const LARGE_CITY = { links: 100_000, gaps: { exact: 1e-4, rough: 3e-3 } };

export function gapsOf({ preset, driving }: Pick<Model, 'preset' | 'driving'>): (typeof GAPS)[Preset] {
  return preset === 'full' && driving.roads.from.length > LARGE_CITY.links ? LARGE_CITY.gaps : GAPS[preset];
}

export const TUNINGS: Record<Preset, Tuning> = { full: FOR_QUEUES, paper: FOR_SMOOTH_COSTS };

/** A city's travel today, as plain data. */
export interface Model extends City {
  preset: Preset;
  assumed: Assumed;
  /** Of those, the ones set by the user, and the ones estimated. */
  overrides: Overrides;
  estimated: Estimates['assumptions'];
  /** Those that went into building it. */
  assumptionsRead: string[];
  costs: { driving: DrivingCosts };
  /** Today's trips are shared out, and mode choice is estimated, by the paper's one route a journey. */
  cycling: DirectRoutes;
  /** What cyclists choose among. */
  cycleRoutes: RouteSet;
  driving: DrivingNetwork;
  /** The paper's model has none. */
  approaches?: Approaches;
  /** By journey: its cars in the peak hour for each of its trips by car. */
  peakShare: Float64Array;
  /** For each of the network's pairs after the journeys. */
  other: Pick<OtherTraffic, 'vehicles' | 'group'>;
  utilities: Utilities;
  /** Its pairs are the network's. */
  today: Solution;
  /** Where the model has a committed scheme built: by position, the streets and junctions that it changed, as they were; and the traffic then. */
  observed?: { streets: Record<number, Street>; junctions: Record<number, Junction>; linkFlow: Float64Array };
  /** Without it, every driver takes a quickest route. */
  routeLogit?: RouteLogit;
}

export interface Progress {
  onProgress?: (message: string) => void;
}

/** One for each network, as it is dear to set up. */
export const solverOf = memoised(({ roads, pairs }: DrivingNetwork) => new EquilibriumSolver(roads, pairs));

export function drivingCostsWith(model: Model, scheme: Scheme): DrivingCosts {
  const { streets } = applyScheme(model, scheme);
  const base = { streets: model.streets, costs: model.costs.driving };
  return drivingCosts({ streets, approaches: model.approaches }, model.assumed, base);
}

/** By journey: the share of its direct route that is covered on these streets. */
export function coverageOf({ cycling, streets }: Pick<Model, 'cycling' | 'streets'>): Float64Array {
  return coverageBy(cycling, coveredLengths(streets));
}

/** The journeys' part of what is known of each of the network's pairs. */
export function ofJourneys({ journeys }: Pick<Model, 'journeys'>, ofPairs: Float64Array): Float64Array {
  return ofPairs.subarray(0, journeys.trips.length);
}
