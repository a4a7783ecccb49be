import type { DrawnLine, Scheme } from '@modeshare/city';
import { count } from '@modeshare/diagnostics';
import type { LonLat } from '@modeshare/network';
import type { Prices } from '../design/costs.js';

/** Works that are built whole or not at all. */
export interface Candidate {
  scheme: Scheme;
  /** What it takes of the budget. */
  cost: number;
  name?: string;
  /** What its filters add to a drive that passes them. */
  detourMinutes?: number;
}

/** A continuous route, which is at low stress once its units are built. */
export interface CandidateRoute {
  arcs: Int32Array;
  units: Int32Array;
  /** Routes that share one are joined. */
  places: Int32Array;
  /** Today's cyclists whose best route would take all of it. */
  riders: number;
  /** It runs from one part of the existing network to another, and so may be short. */
  isLink: boolean;
  meetsExisting: boolean;
  /** It is a link of the network that is grown between centres. Those are in the order of growth. */
  joinsCentres: boolean;
}

/** What a plan may be made of, and what each part costs. */
export interface Candidates {
  prices: Prices;
  /** What every plan has. No unit has it too. */
  required: Candidate;
  /** The user's projects, the corridors of the paper's model, or else the parts of `routes`. They share no edit. */
  units: Candidate[];
  /** Where there are these, a plan is some that join up. Otherwise it is any of the units. */
  routes?: CandidateRoute[];
  hasProjects: boolean;
  /** What a user may add to a plan by hand: the projects, or else the corridors that candidates lie on. */
  offered: { name?: string; streets: number[] }[];
  /** Each street that the paper's model could give a lane, whether or not it is in a corridor. */
  singleStreets: Candidate[];
}

export interface PlanOptions {
  /** The largest that will be planned for. */
  budget?: number;
  /** Of a budget in money. */
  currency?: string;
  /** Of a kilometre, by road class, or for `all` others. */
  costs?: Record<string, number>;
  must?: DrawnLine[];
  mustNot?: DrawnLine[];
  mustStreets?: string[];
  mustNotStreets?: string[];
  projects?: DrawnLine[];
  /** Areas, each as its rings. Works stay inside them. */
  boundary?: LonLat[][][];
}

/** What the required streets leave of a budget. It still meets a cost that equals it, whatever the rounding. */
export function budgetLeft({ required }: Candidates, budget: number): number {
  return budget * (1 + 1e-13) - required.cost;
}

export function inBudgetUnit({ prices }: Candidates, amount: number): string {
  return prices.currency ? count(amount) : `${count(amount / 1000)} km`;
}
