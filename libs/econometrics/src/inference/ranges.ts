import type { Interval } from './delta-method.js';

type Ends = Pick<Interval, 'lower' | 'upper'>;

/** From the lowest end to the highest. */
export function spanOf(intervals: Ends[]): Ends {
  return {
    lower: Math.min(...intervals.map(({ lower }) => lower)),
    upper: Math.max(...intervals.map(({ upper }) => upper)),
  };
}

/** A figure with the span of its own interval and of those that it has under other assumptions, each named in words. */
export function withRange(
  own: Interval,
  others: Record<string, Ends>,
): Interval & { range?: Ends & { over: string[] } } {
  const known = Object.entries(others).filter(([, { lower }]) => !Number.isNaN(lower));
  if (known.length === 0 || Number.isNaN(own.lower)) return own;
  return { ...own, range: { ...spanOf([own, ...known.map(([, ends]) => ends)]), over: known.map(([name]) => name) } };
}

/** A change in a logarithm, as one in the number itself. */
export function asProportion({ estimate, stdError, lower, upper }: Interval): Interval {
  return {
    estimate: Math.expm1(estimate),
    stdError: Math.exp(estimate) * stdError,
    lower: Math.expm1(lower),
    upper: Math.expm1(upper),
  };
}
