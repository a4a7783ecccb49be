import type { IntervalFigures } from '@modeshare/figures';
import { sum } from '@modeshare/numerics';

/** Figures of any shape, with an interval in place of each number. */
export type WithIntervals<T> = T extends number
  ? IntervalFigures
  : T extends undefined
    ? undefined
    : { [Key in keyof T]: WithIntervals<T[Key]> };

/** The draws were made on a smaller sample, whose own estimate is `centre`. Their spread about it is set about `estimate`. */
export function withIntervals<T>(estimate: T, centre: T, draws: T[]): WithIntervals<T>;
export function withIntervals(estimate: unknown, centre: unknown, draws: unknown[]): unknown {
  if (typeof estimate === 'number') {
    const shifts = Float64Array.from(draws, (draw) => Number(draw) - Number(centre)).sort();
    const at = (share: number): number => estimate + shifts[Math.round(share * (shifts.length - 1))];
    const mean = sum(shifts) / shifts.length;
    const stdError = Math.sqrt(sum(shifts.map((shift) => (shift - mean) ** 2)) / (shifts.length - 1));
    return { estimate, stdError, lower: at(0.025), upper: at(0.975) };
  }
  if (estimate === undefined) return undefined;
  const part = (whole: unknown, key: string): unknown => Object(whole)[key];
  return Object.fromEntries(
    Object.entries(Object(estimate)).map(([key, value]) => [
      key,
      withIntervals(
        value,
        part(centre, key),
        draws.map((draw) => part(draw, key)),
      ),
    ]),
  );
}
