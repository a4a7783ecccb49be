// ST-matching (Lou, Zhang, Zheng, Xie, Wang and Huang 2009). Each step of a sequence scores observation × transmission
// × temporal probability. The steps' scores are multiplied here, where Lou et al. add them: in a sum, a step that is
// all but impossible costs no more than one that is merely poor.

import { headOf, tailOf } from '@modeshare/network';
import { arcsOf, type Street } from '../streets/street-map.js';
import type { RoadClass } from '../streets/way.js';
import type { LocalSearch } from './local-search.js';
import { apartM, type StreetIndex } from './street-index.js';
import type { Fix } from './trace.js';

/** A place on an arc where a fix may have been taken, and the best sequence that ends there. */
export interface Candidate {
  fix: number;
  arc: number;
  /** How far along the arc it is, from 0 to 1. */
  share: number;
  offsetM: number;
  /** Costs are negative logarithms of probabilities. This one is the observation's. */
  ownCost: number;
  cost: number;
  before?: Candidate;
  /** The whole arcs between `before`'s arc and this one. Absent where it drove on along one arc. */
  via?: number[];
}

export const REACH_M = 60;
const MOST_STREETS = 6;
/** The standard deviation of a position's error. */
const SIGMA_M = 15;

/** A leg is at most this many times the straight line, plus the way round a block. */
const [MOST_DETOUR, BLOCK_M] = [2.5, 150];
/** Added to both lengths in the transmission probability, since noise alone makes short ones differ. */
const SLACK_M = 10;
/** The transmission probability's power. At 1, a leg twice as long as the line would be as likely as a fix 18 m out. */
const TRANSMISSION_POWER = 4;

const U_TURN_COST = 4;
/** Car parks and drives lie beside many roads, and little traffic goes through them. */
const SERVICE_COST = 1;
/** To pass over a fix as an outlier costs as much as one at the edge of reach. */
const SKIP_COST = (REACH_M / SIGMA_M) ** 2 / 2;
const MOST_SKIPPED = 4;

/** Noise can put a fix this far behind the one before. */
const BACKWARD_M = 30;

/** For streets with no speed limit. */
const USUAL_KPH: Partial<Record<RoadClass, number>> = { motorway: 110, trunk: 80, residential: 30, service: 20 };
const OTHER_KPH = 50;
/** How far over the limits a leg may be driven at no cost. */
const SPEEDING = 1.3;

function candidatesOf(index: StreetIndex, { point }: Fix, fix: number): Candidate[] {
  const candidates: Candidate[] = [];
  for (const { street, share, distanceM } of index.near(point, REACH_M).slice(0, MOST_STREETS)) {
    const ownCost = (distanceM / SIGMA_M) ** 2 / 2 + (index.streets[street].roadClass === 'service' ? SERVICE_COST : 0);
    for (const arc of arcsOf(street, index.streets[street].driving)) {
      const cost = fix <= MOST_SKIPPED ? fix * SKIP_COST + ownCost : Infinity;
      candidates.push({
        fix,
        arc,
        share: arc & 1 ? 1 - share : share,
        offsetM: distanceM,
        ownCost,
        cost,
        before: undefined,
        via: undefined,
      });
    }
  }
  return candidates;
}

function transmissionCost(straightM: number, drivenM: number): number {
  return TRANSMISSION_POWER * Math.abs(Math.log((drivenM + SLACK_M) / (straightM + SLACK_M)));
}

/**
 * Lou et al.'s cosine between the streets' speed limits and the leg's mean speed. The mean speed cancels out of that
 * cosine, so a second factor counts against a leg that the limits leave too little time for.
 */
function temporalCost(streets: readonly Street[], arcs: number[], drivenM: number, seconds: number): number {
  let [sum, squares, fastest] = [0, 0, 0];
  for (const arc of arcs) {
    const { speedKph, roadClass } = streets[arc >> 1];
    const limit = speedKph ?? USUAL_KPH[roadClass] ?? OTHER_KPH;
    [sum, squares, fastest] = [sum + limit, squares + limit ** 2, Math.max(fastest, limit)];
  }
  const cosine = sum / Math.sqrt(arcs.length * squares);
  const haste = ((drivenM / seconds) * 3.6) / (SPEEDING * fastest);
  return -Math.log(cosine) + (haste > 1 ? TRANSMISSION_POWER * Math.log(haste) : 0);
}

/** Extends the sequence that ends at `from` to each of the next candidates that it is the best way to. */
function extend(
  streets: readonly Street[],
  search: LocalSearch,
  fixes: Fix[],
  from: Candidate,
  next: Candidate[],
  bound: number,
): void {
  const [start, end] = [fixes[from.fix], fixes[next[0].fix]];
  const base = from.cost + (next[0].fix - from.fix - 1) * SKIP_COST;
  const open = next.filter(({ ownCost, cost }) => base + ownCost < Math.min(cost, bound));
  if (open.length === 0) return;
  const straightM = apartM(start.point, end.point);
  const seconds = end.seconds - start.seconds;
  const { lengthM } = streets[from.arc >> 1];
  const backward = straightM < BLOCK_M ? BACKWARD_M / lengthM : 0;
  const isAhead = ({ arc, share }: Candidate): boolean => arc === from.arc && share >= from.share - backward;
  const [restM, limitM] = [(1 - from.share) * lengthM, MOST_DETOUR * straightM + BLOCK_M];
  const targets = open.filter((to) => !isAhead(to)).map(({ arc }) => tailOf(streets, arc));
  if (targets.length > 0) search.run(headOf(streets, from.arc), targets, limitM - restM);

  for (const to of open) {
    const tail = tailOf(streets, to.arc);
    const drivenM = isAhead(to)
      ? Math.max(0, to.share - from.share) * lengthM
      : restM + search.metresTo(tail) + to.share * streets[to.arc >> 1].lengthM;
    let cost = base + to.ownCost + transmissionCost(straightM, drivenM);
    if (drivenM > limitM || cost >= to.cost) continue;
    const via = isAhead(to) ? undefined : search.arcsTo(tail);
    const arcs = via ? [from.arc, ...via, to.arc] : [to.arc];
    for (let i = 1; i < arcs.length; i++) if (arcs[i] === (arcs[i - 1] ^ 1)) cost += U_TURN_COST;
    if (seconds > 0) cost += temporalCost(streets, arcs, drivenM, seconds);
    if (cost >= to.cost) continue;
    to.cost = cost;
    to.before = from;
    to.via = via;
  }
}

const leastCost = (candidates: Candidate[]): number =>
  candidates.reduce((least, { cost }) => Math.min(least, cost), Infinity);

/**
 * The likeliest candidates in order, by dynamic programming, or the fix beyond which there is no way on. A sequence is
 * given up once it costs `beam` more than the best.
 */
export function bestSequence(
  index: StreetIndex,
  search: LocalSearch,
  fixes: Fix[],
  beam: number,
): Candidate[] | { stuckAt: number } {
  const layers: Candidate[][] = [];
  let lastReached = 0;
  for (let fix = 0; fix < fixes.length; fix++) {
    if (fix - lastReached > MOST_SKIPPED + 1) return { stuckAt: lastReached };
    const next = candidatesOf(index, fixes[fix], fix);
    for (let back = fix - 1; back >= Math.max(0, fix - 1 - MOST_SKIPPED) && next.length > 0; back--) {
      // An outlier is looked for only where the steps from later fixes went badly.
      const margin = back === fix - 1 ? beam : beam / 4;
      for (const from of layers[back]) {
        const bound = leastCost(next) + margin;
        if (from.cost + (fix - back - 1) * SKIP_COST >= bound) break;
        extend(index.streets, search, fixes, from, next, bound);
      }
    }
    const bound = leastCost(next) + beam;
    layers.push(next.filter(({ cost }) => cost < bound).sort((a, b) => a.cost - b.cost));
    if (layers[fix].length > 0) lastReached = fix;
  }

  const total = ({ cost, fix }: Candidate): number => cost + (fixes.length - 1 - fix) * SKIP_COST;
  const ends = layers
    .slice(-1 - MOST_SKIPPED)
    .flat()
    .filter(({ before }) => before);
  if (ends.length === 0) return { stuckAt: lastReached };
  const sequence = [ends.reduce((best, end) => (total(end) < total(best) ? end : best))];
  for (let step = sequence[0].before; step; step = step.before) sequence.push(step);
  return sequence.reverse();
}
