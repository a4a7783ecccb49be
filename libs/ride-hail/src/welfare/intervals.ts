import type { IntervalFigures } from '@modeshare/figures';
import { mapNumbers, standardDeviation, type WithNumbersAs } from '@modeshare/numerics';

/** The draws were made on a smaller sample, whose own estimate is `centre`. Their spread about it is set about `figures`. */
export function withIntervals<T>(figures: T, centre: T, draws: T[]): WithNumbersAs<T, IntervalFigures> {
  return mapNumbers(figures, [centre, ...draws], (estimate, [middle, ...drawn]) => {
    const shifts = Float64Array.from(drawn, (draw) => draw - middle).sort();
    const at = (share: number): number => estimate + shifts[Math.round(share * (shifts.length - 1))];
    return { estimate, stdError: standardDeviation(shifts), lower: at(0.025), upper: at(0.975) };
  });
}
