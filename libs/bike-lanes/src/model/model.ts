import { applyScheme, type City, type Scheme } from '@modeshare/city';
import { coverageBy, cyclingCosts, type CyclingCosts, type CyclingRoutes } from '@modeshare/cycling';
import type { Utilities } from '@modeshare/mode-choice';
import {
  drivingCosts,
  type DrivingCosts,
  type DrivingNetwork,
  type RouteLogit,
  type Solution,
} from '@modeshare/traffic';
import type { Assumed, Overrides } from './assumptions.js';
import type { Estimates } from './estimates.js';

/** The relative gap of every equilibrium whose figures are reported. */
export const EXACT_GAP = 1e-10;

/** A city's travel today, as plain data. */
export interface Model extends City {
  assumed: Assumed;
  /** Of those, the ones set by the user, and the ones estimated. */
  overrides: Overrides;
  estimated: Estimates['assumptions'];
  costs: ArcCosts;
  cycling: CyclingRoutes;
  driving: DrivingNetwork;
  utilities: Utilities;
  today: Solution;
  /** Without it, every driver takes a quickest route. */
  routeLogit?: RouteLogit;
}

/** Of each direction of each street. */
export interface ArcCosts {
  cycling: CyclingCosts;
  driving: DrivingCosts;
}

export interface Progress {
  onProgress?: (message: string) => void;
}

export function costsWith(model: Model, scheme: Scheme): ArcCosts {
  const { streets } = applyScheme(model, scheme);
  return {
    cycling: cyclingCosts(streets, model.assumed, { streets: model.streets, costs: model.costs.cycling }),
    driving: drivingCosts(streets, model.assumed, { streets: model.streets, costs: model.costs.driving }),
  };
}

/** By journey: the share of its cycling route that is covered today. */
export function coverageToday({ cycling, costs }: Pick<Model, 'cycling' | 'costs'>): Float64Array {
  return coverageBy(cycling, costs.cycling.coveredM);
}
