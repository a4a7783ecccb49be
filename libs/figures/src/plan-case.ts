import type { BusinessCase, PresentValues } from './appraisal.js';

/** A length, or else money. */
export interface Budget {
  budgetKm?: number;
  budgetMoney?: number;
}

/** A set of new lanes at its exact equilibrium, in brief. */
export interface PlanOutline {
  /** Positions in the report's streets. */
  lanes: number[];
  lengthKm: number;
  /** In the budget's unit: metres, or money. */
  cost: number;
  cyclists: number;
  newCyclists: number;
  worstDelay: number;
  /** Absent from a run of the first release. */
  worstDelayMinutes?: number;
  /** The change in the time spent driving. It is below 0 where enough people stop. */
  totalDelay: number;
  /** Of the new cyclists, where a group is named. */
  groupShare?: number;
  /** With --objective net-benefit. */
  netPresentValue?: number;
}

/** The best that was found for one budget and cap. It has no plan if the streets that must have a lane break them. */
export interface FrontierPoint extends Budget {
  maxDelay?: number;
  maxDelayMinutes?: number;
  plan?: PlanOutline;
  upperBound: number;
  /** The paper's three simpler methods (§5.5), and whether each keeps every limit. */
  benchmarks: (PlanOutline & { method: 'fixed-time' | 'greedy' | 'demand'; keepsLimits: boolean })[];
  /** For a plan of routes, the two ways in which cities choose: the corridors of most cycling potential, and a network grown between centres. */
  practices?: (PlanOutline & { method: 'potential' | 'geometric'; keepsLimits: boolean })[];
}

/** Its figures are of everything built by its end. */
export interface Phase extends PlanOutline {
  /** The names of the corridors that get lanes in it; and in a plan of routes, of those that it adds. */
  corridors: string[];
  routes?: string[];
  appraisal?: PresentValues;
}

/** The paper's mixed-integer program. */
export interface ProgramFigures {
  pieces: number;
  seconds: number;
  isOptimal: boolean;
  /** Cyclists in the linearised model: with its best plan, and the most that any could have. NaN where HiGHS found none. */
  objective: number;
  dualBound: number;
  /** Theorem 1: the most cyclists that linearising could lose. */
  theoremBound: number;
  /** Of today's linearised equilibrium against the exact one on the same routes, as fractions. */
  errors: { pieces: number; cyclists: number; drivers: number; minutes: number }[];
}

/** The plan under other parameters or behaviour. */
export interface Check {
  kind: 'congestion' | 'instruments' | 'behaviour';
  name: string;
  newCyclists: number;
  worstDelay: number;
  /** Absent where there are none. */
  keepsCaps?: boolean;
  /** What would have been chosen under those parameters, with the share of the plan's length that it keeps. */
  replanned?: { newCyclists: number; keptShare: number };
}

export interface Draws {
  draws: number;
  /** What was drawn, and from where, in words. */
  drawn: string[];
  /** Of the intervals: 0.95, or less with fewer than 39 draws. */
  level: number;
  newCyclists: Record<'median' | 'lower' | 'upper', number>;
  worstDelay: Record<'median' | 'lower' | 'upper', number>;
  chanceOverCap?: number;
  /** By corridor, the mean share of its length in the plans that were chosen under each draw. */
  chosen?: number[];
}

/** Why these streets, why this budget, and how sure it is. */
export interface PlanCase extends BusinessCase {
  /** By budget, and then by cap. The first is the plan's own. */
  frontier?: FrontierPoint[];
  phases?: Phase[];
  program?: ProgramFigures;
  robustness?: Check[];
  uncertainty?: Draws;
  /** Another plan, beside this one. */
  comparison?: { own: PlanOutline; other: PlanOutline; sharedKm: number };
}
