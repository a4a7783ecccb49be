import type { Geography } from './geography.js';
import { termValues, walkOddsOf, type WalkingTerm } from './walking.js';

/** A neighbour with less would hardly move a station's use. */
const LEAST_SHARE = 0.005;

/** For each station, its neighbours, each with the share of the choice that it has where the station's riders start. */
export type Overlaps = { other: number; share: number }[][];

/** With all stations alike, and Paris's cost of walking. These only weigh the evidence: no estimate takes them to be true. */
export function overlapsOf(geography: Geography, terms: WalkingTerm[]): Overlaps {
  const { stations, sets, kind, neighbours } = geography;
  const slopes = terms.map(({ paris }) => paris.estimate);
  const odds = walkOddsOf(geography, termValues(geography, terms), slopes, 1);
  const shared = stations.map(() => new Map<number, number>());
  const own = new Float64Array(stations.length);
  for (const { first, end, firstWalk, stations: members } of sets) {
    const size = members.length;
    const products = new Float64Array(size * size);
    for (let i = first, at = firstWalk; i < end; i++, at += size) {
      if (kind[i] > 0) continue;
      let total = 0;
      for (let j = 0; j < size; j++) total += odds[at + j];
      for (let j = 0; j < size; j++) {
        own[members[j]] += odds[at + j];
        for (let k = 0; k < size; k++) products[j * size + k] += (odds[at + j] * odds[at + k]) / total;
      }
    }
    members.forEach((s, j) =>
      members.forEach((other, k) => shared[s].set(other, (shared[s].get(other) ?? 0) + products[j * size + k])),
    );
  }
  return neighbours.map((others, s) =>
    others
      .map((other) => ({ other, share: (shared[s].get(other) ?? 0) / own[s] }))
      .filter(({ share }) => share >= LEAST_SHARE),
  );
}
