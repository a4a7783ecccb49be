import { sum } from '@modeshare/numerics';
import type { Settings } from '../settings.js';
import { isNight } from '../space/density.js';
import { kmBetween, type Geography } from '../space/geography.js';

/** Sources that lie from a to b metres from their nearest station, and from c to d metres from this one. */
type Ring = [a: number, b: number, c: number, d: number];

/** Kabra et al. (2020), §B.1 and §B.3. */
const FOCAL: Ring[] = [
  [0, 25, 0, 25],
  [25, 50, 0, 50],
  [50, 100, 0, 100],
  [0, 100, 0, 100],
  [100, 300, 0, 300],
  [300, 500, 0, 500],
];
const OF_NEIGHBOURS: Ring[] = [
  [0, 100, 100, 300],
  [0, 100, 300, 500],
];
const RINGS: Record<Settings['instruments'], Ring[]> = {
  rings: [...FOCAL, ...OF_NEIGHBOURS],
  inflow: [...FOCAL, ...OF_NEIGHBOURS],
  focal: FOCAL,
  'wide-rings': FOCAL.slice(3),
  'even-rings': [[0, 100, 0, 100], [100, 200, 0, 200], [200, 300, 0, 300], [300, 500, 0, 500], ...OF_NEIGHBOURS],
};

export interface RingColumn {
  /** It describes the station's own surroundings, and not its neighbours'. */
  isFocal: boolean;
  /** By station and window. */
  values: Float64Array;
}

/** V(a, b, c, d) for land, residents and each kind of place. Land alone tells of the stations' own geometry. All but land count apart by day and by night. */
export function ringColumns(geography: Geography, set: Settings['instruments'], windows: number): RingColumn[] {
  const { stations, sources, sets, walkKm, isInReach, kind, size, people, categories } = geography;
  const rings = RINGS[set];
  const reachM = Math.max(...rings.map(([, , , d]) => d));
  const kinds = categories.length + 2;
  const amounts = rings.map(() => Array.from({ length: kinds }, () => new Float64Array(stations.length)));
  for (const { first, end, firstWalk, stations: own } of sets.filter((one) => one.stations.length > 0)) {
    const spanKm = sources
      .slice(first, end)
      .reduce((most, source) => Math.max(most, kmBetween(source, sources[first])), 0);
    const near = [...stations.keys()].filter((s) => kmBetween(stations[s], sources[first]) <= spanKm + reachM / 1000);
    for (let i = first, at = firstWalk; i < end; i++, at += own.length) {
      let nearestM = Infinity;
      for (let j = at; j < at + own.length; j++) if (isInReach[j]) nearestM = Math.min(nearestM, 1000 * walkKm[j]);
      for (const s of near) {
        const hereM = 1000 * kmBetween(sources[i], stations[s]);
        for (let r = 0; r < rings.length && hereM < reachM; r++) {
          const ring = rings[r];
          if (nearestM < ring[0] || nearestM >= ring[1] || hereM < ring[2] || hereM >= ring[3]) continue;
          amounts[r][kind[i]][s] += size[i];
          amounts[r][kinds - 1][s] += people[i];
        }
      }
    }
  }
  return amounts.flatMap((byKind, r) =>
    byKind.flatMap((amount, k) => {
      const mean = sum(amount) / amount.length;
      // The land within a disc differs between stations only by how the grid happens to fall.
      const isDisc = k === 0 && rings[r][1] <= 100 && rings[r][2] === 0;
      if (mean === 0 || isDisc) return [];
      // In logarithms, so that a few crowded stations do not decide the moments.
      const during = (counts: (window: number) => boolean): RingColumn => ({
        isFocal: rings[r][2] === 0,
        values: Float64Array.from({ length: stations.length * windows }, (_, at) =>
          counts(at % windows) ? Math.log1p(amount[Math.floor(at / windows)] / mean) : 0,
        ),
      });
      return k === 0
        ? [during(() => true)]
        : [true, false].map((night) => during((w) => isNight(w, windows) === night));
    }),
  );
}
