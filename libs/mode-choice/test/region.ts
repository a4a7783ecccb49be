import { seededRandom } from '@modeshare/numerics';
import type { ChoiceData } from '../src/index.js';

export const OPTIONS = {
  borrowed: { coverage: 1.9, cyclingTime: -0.2, drivingTime: -0.2, otherTime: -0.03 },
  otherTimeRatio: 1.6,
};

/** ChoiceZones and pairs with arbitrary figures, which follow no model. Every pair has trips by every mode. */
export function region(zoneCount: number, sideM = 15_000): ChoiceData {
  const random = seededRandom(zoneCount);
  const draws = (length, low, high) => Float64Array.from({ length }, () => low + (high - low) * random());
  const all = [...Array(zoneCount).keys()];
  const ends = all.flatMap((from) => all.filter((to) => to !== from && random() < 0.4).map((to) => [from, to]));
  const byPair = (low, high) => draws(ends.length, low, high);
  return {
    zones: { x: draws(zoneCount, 0, sideM), y: draws(zoneCount, 0, sideM) },
    pairs: {
      origin: Int32Array.from(ends, ([from]) => from),
      destination: Int32Array.from(ends, ([, to]) => to),
      trips: byPair(100, 150),
      cyclists: byPair(1, 20),
      drivers: byPair(20, 70),
      cyclingMinutes: byPair(5, 40),
      drivingMinutes: byPair(5, 25),
      coverage: byPair(0, 1),
    },
  };
}
