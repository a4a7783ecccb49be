import type { LonLat } from '@modeshare/network';

/** Motor traffic, or else cyclists, at one place, in one direction or in both together. */
export interface TrafficCount {
  /** Shared by the directions of one site. */
  site: string;
  /** The road's name or number, or ''. */
  road: string;
  /** A point, or a line that the flow holds along. */
  place: LonLat[];
  /** The way that the traffic heads, in degrees clockwise from north. Absent for both directions together. */
  heading?: number;
  /** It is of all that enters the junction at its point, from every arm. */
  isJunction?: boolean;
  /** Of cyclists: motor traffic was counted with them, so it is of a road and not of a path near it. */
  isOfRoad?: boolean;
  vehicles: number;
  /** `hour` is an hour of the morning peak. */
  per: 'hour' | 'day';
}

/** The mean time of drives along one route, or between two places. */
export interface TimedDrive {
  id: string;
  /** In the order driven. */
  points: LonLat[];
  /** The points trace the route. Otherwise there are two, and the route between them is not known. */
  traced: boolean;
  /** Seconds from the first point to each one, where a trace gives them. */
  seconds?: number[];
  minutes: number;
  /** As its source measured it. */
  lengthM?: number;
  /** How many drives the mean is of. */
  drives: number;
}

/** An observation as a weighted sum over arcs: of their flows for a count, and of their times for a drive. */
export interface OnArcs {
  arcs: number[];
  weights: number[];
}

/** Where an observation lies on the streets, or why it found none. */
export type Match = OnArcs | { reason: string };
