import { hasCycleFacility } from './road-space.js';
import { lengthOf, type Street } from './street-map.js';

/** A street that cannot have a lane still joins those on either side of it, if it is no longer than this. */
export const SHORT_GAP_M = 100;
/** New lanes carry on past an existing lane of up to this length. */
const LANE_BETWEEN_M = 500;

/** Streets with new lanes that a cyclist would meet as one. */
export interface Stretch {
  treated: number[];
  /** The streets between them that have a lane already, or cannot have one. */
  gaps: number[];
}

/** `way` is a road's or a route's streets, in order. */
export function stretchesAlong(streets: Street[], way: Iterable<number>, treated: ReadonlySet<number>): Stretch[] {
  const stretches: Stretch[] = [];
  let gaps: number[] | undefined;
  for (const s of way) {
    if (!treated.has(s)) {
      gaps?.push(s);
      continue;
    }
    if (!gaps || isBreak(streets, gaps)) stretches.push({ treated: [], gaps: [] });
    else stretches[stretches.length - 1].gaps.push(...gaps);
    stretches[stretches.length - 1].treated.push(s);
    gaps = [];
  }
  return stretches;
}

function isBreak(streets: Street[], gaps: number[]): boolean {
  const bare = gaps.filter((s) => !hasCycleFacility(streets[s]));
  return lengthOf(streets, bare) > SHORT_GAP_M || lengthOf(streets, gaps) > LANE_BETWEEN_M;
}
