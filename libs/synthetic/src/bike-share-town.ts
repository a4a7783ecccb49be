import type { Point } from '@modeshare/network';
import { normal, type Random } from '@modeshare/numerics';
import { uniform } from './draws.js';

export const BLOCK_M = 200;
/** Of each kind of place, how many there are for each station. */
const PLACES = { rail: 0.3, cafe: 1.2, supermarket: 0.7, bar: 0.7 };
const MIN_SPACING_M = 130;

type Category = keyof typeof PLACES;

/** A round town, in metres from its middle. */
export interface Town {
  radiusM: number;
  stations: Point[];
  places: { at: Point; category: Category }[];
  /** Squares, by their centres. */
  blocks: { at: Point; people: number }[];
}

export function growTown(stationCount: number, radiusM: number, random: Random): Town {
  const somewhere = (crowding: number): Point => {
    const [r, angle] = [radiusM * random() ** crowding, uniform(random, 0, 2 * Math.PI)];
    return [r * Math.cos(angle), r * Math.sin(angle)];
  };
  const stations: Point[] = [];
  while (stations.length < stationCount) {
    const [x, y] = somewhere(0.6);
    if (stations.every(([u, v]) => Math.hypot(u - x, v - y) >= MIN_SPACING_M)) stations.push([x, y]);
  }

  const centres = Array.from({ length: Math.ceil(stationCount / 12) }, () => somewhere(0.6));
  const inCentre = (): Point => {
    const [x, y] = centres[Math.floor(random() * centres.length)];
    return [x + 250 * normal(random), y + 250 * normal(random)];
  };
  const categories: Category[] = ['rail', 'cafe', 'supermarket', 'bar'];
  const places = categories.flatMap((category) =>
    Array.from({ length: Math.round(PLACES[category] * stationCount) }, () => ({
      at: category !== 'rail' && random() < 0.6 ? inCentre() : somewhere(0.55),
      category,
    })),
  );

  const across = Math.ceil((radiusM + 700) / BLOCK_M);
  const phases = [0, 1].map(() => uniform(random, 0, 2 * Math.PI));
  const blocks = Array.from({ length: (2 * across) ** 2 }, (_, k) => {
    const [x, y] = [k % (2 * across), Math.floor(k / (2 * across))].map((step) => (step - across + 0.5) * BLOCK_M);
    const quarter = Math.sin(x / 500 + phases[0]) * Math.sin(y / 400 + phases[1]);
    return { at: [x, y] satisfies Point, people: Math.round(450 * Math.exp(0.9 * quarter + 0.5 * normal(random))) };
  });
  return { radiusM, stations, places, blocks };
}
