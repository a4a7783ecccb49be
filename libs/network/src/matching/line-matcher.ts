import { count } from '@modeshare/diagnostics';
import type { LonLat, Point } from '../geometry.js';
import type { OnArcs } from '../observations.js';
import { LocalSearch } from './local-search.js';
import { bestSequence, REACH_M, type Candidate, type Fix } from './st-matching.js';
import { apartM, between, shareAlong, type StreetIndex } from './street-index.js';

/** The arcs that a line runs along, in order, each weighted by the share of it that is driven. */
export interface Route extends OnArcs {
  lengthM: number;
  /** The mean distance from the line's points to the route. */
  offsetM: number;
}

/** Between closer points than these, noise outweighs movement. */
const SPACING_M = 40;

/** A route may be this share longer or shorter than its line, or `END_SLACK_M` if that is more. */
const LENGTH_TOLERANCE = 0.15;
const END_SLACK_M = 40;

/** A leg longer than this may cut corners, and its route be √2 times as long, as on a grid. */
const SPARSE_M = 150;

/** How far a route may lie from its line, beyond what a sparse line's corners allow. */
const COURSE_M = 75;

/** An arc that is driven for less is only touched, by an end that lies at a junction. */
const TOUCH_M = 0.5;

interface Stretch {
  arc: number;
  from: number;
  to: number;
}

function thinned(all: Fix[]): Fix[] {
  const kept = [0];
  for (let i = 1; i < all.length - 1; i++) {
    if (apartM(all[kept[kept.length - 1]].point, all[i].point) >= SPACING_M) kept.push(i);
  }
  const last = all[all.length - 1];
  if (kept.length > 1 && apartM(all[kept[kept.length - 1]].point, last.point) < SPACING_M / 2) kept.pop();
  return [...kept.map((i) => all[i]), last];
}

function stretchesTo({ before, via, arc, share }: Candidate): Stretch[] {
  if (!before) return [];
  if (!via) return [{ arc, from: before.share, to: share }];
  const whole = via.map((between) => ({ arc: between, from: 0, to: 1 }));
  return [{ arc: before.arc, from: before.share, to: 1 }, ...whole, { arc, from: 0, to: share }];
}

const offLine = (point: Point, a: Point, b: Point): number => apartM(point, between(a, b, shareAlong(point, a, b)));

/** Matches lines to one map's driving network, and refuses the matches that are not to be trusted. */
export class LineMatcher {
  private readonly search: LocalSearch;

  constructor(readonly index: StreetIndex) {
    this.search = new LocalSearch(index.streets);
  }

  /** `seconds` is when each point was passed. */
  match(line: readonly LonLat[], seconds?: readonly number[]): Route | { reason: string } {
    const { index } = this;
    const all = line.map((place, i) => ({ point: index.flat(place), seconds: seconds?.[i] ?? NaN }));
    if (all.every(({ point }) => apartM(point, all[0].point) === 0)) return { reason: 'its line has no length' };
    const fixes = thinned(all);
    const sequence = bestSequence(index, this.search, fixes);
    if ('stuckAt' in sequence) return { reason: this.whyStuck(fixes, sequence.stuckAt) };

    const weights = new Map<number, number>();
    for (const { arc, from, to } of sequence.flatMap(stretchesTo))
      weights.set(arc, (weights.get(arc) ?? 0) + to - from);
    const metresOn = ([arc, weight]: [number, number]): number => weight * index.streets[arc >> 1].lengthM;
    const driven = [...weights].filter((entry) => entry[1] > 0.5 || metresOn(entry) >= TOUCH_M);
    const lengthM = driven.reduce((sum, entry) => sum + metresOn(entry), 0);
    if (lengthM === 0) return { reason: 'it crosses the streets, and runs along none' };
    const reason = lengthFault(fixes, lengthM) ?? this.courseFault(fixes, sequence);
    if (reason) return { reason };
    const offsetM = sequence.reduce((sum, step) => sum + step.offsetM, 0) / sequence.length;
    return { arcs: driven.map(([arc]) => arc), weights: driven.map(([, weight]) => weight), lengthM, offsetM };
  }

  private whyStuck(fixes: Fix[], stuckAt: number): string {
    const isNear = fixes.map(({ point }) => this.index.near(point, REACH_M).length > 0);
    if (!isNear.includes(true)) return `no drivable street is within ${REACH_M} m`;
    const where = `${count(legsM(fixes.slice(0, stuckAt + 1)).reduce((a, b) => a + b, 0))} m along it`;
    return isNear.slice(stuckAt, stuckAt + 3).includes(false)
      ? `it leaves the mapped streets, ${where}`
      : `the streets have a gap or run the other way, ${where}`;
  }

  private courseFault(fixes: Fix[], sequence: Candidate[]): string | undefined {
    for (const step of sequence) {
      const passed = fixes.slice(step.before?.fix ?? step.fix, step.fix + 1);
      const longest = Math.max(...legsM(passed));
      const allowedM = COURSE_M + (longest > SPARSE_M ? longest / 2 : 0);
      for (const { arc, from, to } of stretchesTo(step)) {
        for (const point of this.index.pointsOn(arc, from, to)) {
          let awayM = Infinity;
          for (let i = 1; i < passed.length; i++)
            awayM = Math.min(awayM, offLine(point, passed[i - 1].point, passed[i].point));
          if (awayM > allowedM) return `the route on the streets strays from its line, by ${count(awayM)} m or more`;
        }
      }
    }
    return undefined;
  }
}

const legsM = (fixes: Fix[]): number[] => fixes.slice(1).map(({ point }, i) => apartM(fixes[i].point, point));

function lengthFault(fixes: Fix[], routeM: number): string | undefined {
  const legs = legsM(fixes);
  const lineM = legs.reduce((sum, leg) => sum + leg, 0);
  const cornersM = legs.reduce((sum, leg) => sum + (leg > SPARSE_M ? (Math.SQRT2 - 1) * leg : 0), 0);
  const slackM = Math.max(LENGTH_TOLERANCE * lineM, END_SLACK_M);
  if (routeM >= Math.max(lineM - slackM, lineM / 2) && routeM <= lineM + slackM + cornersM) return undefined;
  return `the route on the streets is ${count(routeM)} m long, and its line ${count(lineM)} m`;
}
