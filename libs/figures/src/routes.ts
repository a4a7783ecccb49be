import type { CollisionCounts, PresentValues } from './appraisal.js';

/** What a new lane takes the room of. */
export type RoomFrom = 'traffic-lane' | 'parking' | 'kerbs';

/** Consecutive streets of a route that are treated alike, or one crossing or filter. */
export interface SectionRow {
  /** Of its street; empty where it has none. */
  name: string;
  /** One of a scheme's treatments; or where nothing is built, `existing` for a lane, a track or a path, and else `quiet-street`. */
  treatment: string;
  /** Some of it is one-way for cars, and is opened to cycling both ways. */
  hasContraflow?: boolean;
  /** The most that parts a track from the traffic: posts or a low step, a full kerb, or a verge. */
  separation?: 'light' | 'kerb' | 'verge';
  /** 0 for a crossing or a filter. */
  lengthKm: number;
  /** In the plan's currency. It is 0 where the works are those of the earlier route that is `sharedWith`. */
  cost: number;
  sharedWith?: number;
  /** These are given for lanes and tracks. The width is the least that moving traffic keeps along it. */
  widthLeftM?: number;
  widthSource?: 'measured' | 'assumed';
  /** Empty where the traffic lanes only become narrower. */
  roomFrom?: RoomFrom[];
  /** The most that the kerbs move apart. */
  wideningM?: number;
  parkingSpacesLost?: number;
}

/** A continuous route of a plan, over new and existing sections alike. */
export interface RouteRow {
  /** From 1, in the order to build them in. */
  number: number;
  name: string;
  phase: number;
  /** From end to end. */
  lengthKm: number;
  /** These count only the works that no earlier route has, and so add up to the plan's. */
  newLaneKm: number;
  cost: number;
  crossings: number;
  filters: number;
  parkingSpacesLost: number;
  /** Of its new lanes, those on streets whose width is assumed, and must be surveyed. */
  assumedWidthKm: number;
  /** The numbers of the routes that it meets, and whether it meets today's network of tracks and paths. */
  joins: number[];
  joinsExisting: boolean;
  /** Modelled cyclists on an average metre of it. */
  cyclistsBefore: number;
  cyclistsAfter: number;
  /** The rise in the time to drive along its streets, as a fraction. */
  delay: number;
  /** The highest level of traffic stress along it once the plan is built, from 1 to 4. */
  stress: number;
  /** If its own works alone were left out: the cyclists that the plan would lose, and the worst delay that it would have. */
  without?: { cyclistsLost: number; worstDelay: number };
  /** The mean share of its new lanes that plans chosen under other parameters have too. Under 0.8, it is a close call. */
  chosen?: number;
  isCloseCall?: boolean;
  /** Of its own works, as the last to be added to the plan. Routes help each other, so these do not add up to the plan's. */
  appraisal?: PresentValues;
  collisions?: CollisionCounts;
  /** In order along it. */
  sections: SectionRow[];
}

/** As a report has it. Each line is longitude, latitude, …, and that of a crossing or a filter is one point. */
export interface MappedRoute extends RouteRow {
  line: number[];
  /** Positions in the report's streets, in order along it. */
  streets: number[];
  sections: (SectionRow & { line: number[] })[];
}
