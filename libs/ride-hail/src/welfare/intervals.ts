import { spanOf } from '@modeshare/econometrics';
import type { HeadlineFigures, IntervalFigures } from '@modeshare/figures';
import { mapNumbers, standardDeviation, type WithNumbersAs } from '@modeshare/numerics';

/** The draws were made on a smaller sample, whose own estimate is `centre`. Their spread about it is set about `figures`. */
export function withIntervals<T>(figures: T, centre: T, draws: T[]): WithNumbersAs<T, IntervalFigures> {
  return mapNumbers(figures, [centre, ...draws], (estimate, [middle, ...drawn]) => {
    const shifts = Float64Array.from(drawn, (draw) => draw - middle).sort();
    const at = (share: number): number => estimate + shifts[Math.round(share * (shifts.length - 1))];
    return { estimate, stdError: standardDeviation(shifts), lower: at(0.025), upper: at(0.975) };
  });
}

/** Figures of any shape with something else for each interval, given those in the same place in `others`. */
function mapIntervals<T>(
  figures: T,
  others: T[],
  change: (own: IntervalFigures, all: IntervalFigures[]) => HeadlineFigures,
): T;
function mapIntervals(
  figures: unknown,
  others: unknown[],
  change: (own: IntervalFigures, all: IntervalFigures[]) => HeadlineFigures,
): unknown {
  if (figures === undefined) return undefined;
  if (isInterval(figures)) return change(figures, [figures, ...others.filter(isInterval)]);
  return Object.fromEntries(
    Object.entries(Object(figures)).map(([key, part]) => [
      key,
      mapIntervals(
        part,
        others.map((other) => Object(other)[key]),
        change,
      ),
    ]),
  );
}

const isInterval = (value: unknown): value is IntervalFigures => typeof Object(value).estimate === 'number';

/** With intervals that take in the `others`. No standard error describes those, so it is withheld. */
export function widenedTo<T>(figures: T, others: T[]): T {
  return others.length > 0
    ? mapIntervals(figures, others, (own, all) => ({ ...own, stdError: NaN, ...spanOf(all) }))
    : figures;
}

export function withRanges<T>(figures: T, others: T[], over: string[]): T {
  return over.length > 0
    ? mapIntervals(figures, others, (own, all) => ({ ...own, range: { ...spanOf(all), over } }))
    : figures;
}
