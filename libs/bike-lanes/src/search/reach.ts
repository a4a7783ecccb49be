import type { Model } from '../model/model.js';

/** The journeys whose cyclists ride along a piece of lane, and the share of each one's route that it would cover. */
export interface Reach {
  journeys: Int32Array;
  coverage: Float64Array;
}

/** The pieces are lists of streets, and share none. */
export function reachOf({ streets, cycling }: Model, pieces: readonly (readonly number[])[]): Reach[] {
  const pieceOf = new Int32Array(streets.length).fill(-1);
  pieces.forEach((piece, p) => piece.forEach((s) => (pieceOf[s] = p)));
  const reaches = pieces.map((): { journeys: number[]; coverage: number[] } => ({ journeys: [], coverage: [] }));

  const { first, members } = cycling.streets;
  cycling.lengthM.forEach((routeM, j) => {
    for (let i = first[j]; i < first[j + 1]; i++) {
      if (pieceOf[members[i]] < 0) continue;
      const { journeys, coverage } = reaches[pieceOf[members[i]]];
      if (journeys[journeys.length - 1] !== j) {
        journeys.push(j);
        coverage.push(0);
      }
      coverage[coverage.length - 1] += streets[members[i]].lengthM / routeM;
    }
  });
  return reaches.map(({ journeys, coverage }) => ({
    journeys: Int32Array.from(journeys),
    coverage: Float64Array.from(coverage),
  }));
}
