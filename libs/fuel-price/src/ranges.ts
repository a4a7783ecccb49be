import type { HeadlineFigures, IntervalFigures } from '@modeshare/figures';

/** A figure with the range of its own interval and of those that it has under other assumptions, each named in words. */
export function withRange(own: IntervalFigures, others: Record<string, IntervalFigures>): HeadlineFigures {
  const [over, all] = [Object.keys(others), [own, ...Object.values(others)]];
  const [lower, upper] = [Math.min(...all.map((one) => one.lower)), Math.max(...all.map((one) => one.upper))];
  return over.length > 0 ? { ...own, range: { lower, upper, over } } : own;
}
