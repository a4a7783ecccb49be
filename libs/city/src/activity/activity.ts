import type { LonLat } from '@modeshare/network';

export const ACTIVITIES = ['residents', 'jobs', 'schools'] as const;
export type ActivityKind = (typeof ACTIVITIES)[number];

/** What trips start and end at, with a value for each of some places. `schools` are school places, and not buildings. */
export type Activity = Record<ActivityKind, Float64Array>;

/** Of an average school. Lisbon's 126 state schools have 356 each. */
export const PUPILS_A_SCHOOL = 350;

/** What a map shows of how land is used. Each amount stands at one place. */
export interface LandUse {
  /** A building that is of no use, such as a garage, has no residents and no jobs. */
  buildings: { lon: Float64Array; lat: Float64Array; residents: Float64Array; jobs: Float64Array };
  /** Shops, offices and amenities. */
  workplaces: { place: LonLat; jobs: number }[];
  /** Industrial, commercial and retail land, with the jobs that it has when it is built on. */
  workLand: { centre: LonLat; rings: LonLat[][]; jobs: number }[];
  schools: { place: LonLat; pupils: number }[];
  /** Suburbs, villages and the like. */
  localities: { place: LonLat; name: string }[];
}

/** A census's or a grid's figures, for areas or points. */
export interface Population extends Partial<Activity> {
  residents: Float64Array;
  lon: Float64Array;
  lat: Float64Array;
  /** By cell, where any is an area. A point has none. */
  rings?: LonLat[][][];
}
