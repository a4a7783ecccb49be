import type { LonLat } from '@modeshare/network';
import type { Correction } from '../streets/corrections/correction.js';
import type { DrawnLine } from '../streets/match-drawn-lines.js';
import type { Room } from './street-edits.js';

interface Feature {
  /** Names the feature in messages, as "scheme.csv, row 3". */
  row: string;
}

export interface TreatedLine extends Feature, DrawnLine, Room {
  treatment: 'track' | 'lane' | 'bus-lane' | 'path' | 'one-way' | 'contraflow' | 'speed-limit';
  /** Of a speed limit. */
  speedKph?: number;
}

export interface TreatedPoint extends Feature {
  treatment: 'filter' | 'crossing';
  place: LonLat;
  /** The id of the street that it stands for, or ''. */
  id: string;
}

export interface SpeedLimitArea extends Feature {
  /** With those of its holes. */
  rings: LonLat[][];
  speedKph: number;
}

/** What a planner has drawn. */
export interface SchemeLayer {
  /** The lines of a layer with no `treatment` column. They are tracks, and one that strays is only warned of. */
  plainLines: DrawnLine[];
  lines: TreatedLine[];
  points: TreatedPoint[];
  areas: SpeedLimitArea[];
  corrections: Correction[];
}

/** It has more than corrections. */
export function hasTreatments({ plainLines, lines, points, areas }: SchemeLayer): boolean {
  return plainLines.length + lines.length + points.length + areas.length > 0;
}

/** Longitude and latitude, for a message. */
export function placeName(place: LonLat): string {
  return place.map((degrees) => degrees.toFixed(5)).join(', ');
}
