import type { DirectedGraph as Graph } from '@modeshare/network';
import type { Tuning } from './tuning.js';

export interface DirectedGraph extends Graph {
  /** By link: itself, or the link that it is a copy of. A copy costs what that does, and routes over it list that in its place. */
  original?: Int32Array;
}

/** A link's cost is `fixed + slope · flow + delayAtCapacity · (flow ÷ capacity)^power`, which covers BPR and linear costs. */
export interface LinkCosts {
  fixed: Float64Array;
  slope?: Float64Array;
  delayAtCapacity: Float64Array;
  capacity: Float64Array;
  power: Float64Array;
  /** Above this ratio of flow to capacity, a cost with a power above 1 follows its tangent. */
  linearAbove?: number;
}

/** Pairs of distinct nodes, in any order. The same two nodes may form several pairs. */
export interface OdPairs {
  origin: Int32Array;
  destination: Int32Array;
}

/** Who would travel between each pair. Without a mode choice, everyone drives. */
export interface Demand {
  travellers: Float64Array;
  modeChoice?: ModeChoice;
}

/** The share of a pair that drives is `logistic(drivingAdvantage + timeCoefficient · its driving cost)`. */
export interface ModeChoice {
  /** Below 0. */
  timeCoefficient: number;
  /** The utility of driving, time aside, less the log-sum of the other modes. −∞: nobody drives; +∞: everyone does. */
  drivingAdvantage: Float64Array;
}

/** Routes and their flows as plain arrays: a result that can be stored, and a warm start. */
export interface Routes {
  /** Pair p owns routes `firstRoute[p]` to `firstRoute[p + 1] − 1`. */
  firstRoute: Int32Array;
  /** Route r runs over `links[firstLink[r]]` to `links[firstLink[r + 1] − 1]`, from origin to destination. */
  firstLink: Int32Array;
  links: Int32Array;
  flow: Float64Array;
}

/** Finds pairs' cheapest routes, one origin at a time. */
export interface RouteFinder {
  setCosts(linkCost: Float64Array): void;
  setOrigin(origin: number): void;
  /** Infinity if the pair has no route. */
  cost(pair: number): number;
  /** Writes the links of the route that `cost` found, from `links[begin]` on. Returns where they end. */
  trace(pair: number, links: Int32Array, begin: number): number;
}

export interface Solution {
  linkFlow: Float64Array;
  linkCost: Float64Array;
  /** The cost of each pair's cheapest route over the whole network; Infinity where there is none. */
  pairCost: Float64Array;
  /** Only where routes are chosen by a logit. Mode choice then responds to this, and `pairCost` is the drivers' mean. */
  pairLogSum?: Float64Array;
  /** 0 for a pair with no route. */
  pairDrivers: Float64Array;
  routes: Routes;
  /** Total link cost ÷ total cheapest-route cost − 1, on frozen costs; with a mode choice, its error too. */
  relativeGap: number;
  gapByRound: number[];
  converged: boolean;
  /** Beckmann's, over the links. */
  objective: number;
}

export interface SolveOptions {
  gap: number;
  maxRounds?: number;
  /** Routes of the same pairs, from a solution under other costs or demand. */
  start?: Routes;
  tuning?: Tuning;
  onRound?: (relativeGap: number) => void;
}
