import type { Period } from '@modeshare/calendar';
import { someOf, warning, type Notice } from '@modeshare/diagnostics';
import type { PriceSplit } from '@modeshare/figures';
import { sum } from '@modeshare/numerics';
import { REVALUED, type Series, type SeriesName } from './bands.js';
import type { BlockIndexes } from './block.js';
import { preferredMethod } from './headline.js';
import { METHODS, type Method } from './settings.js';

export type Aligned = Pick<BlockIndexes, 'name' | 'spending' | 'series'> & { split?: PriceSplit };

const mapSplit = (split: PriceSplit, change: (part: Exclude<keyof PriceSplit, 'method'>) => number[]): PriceSplit => ({
  method: split.method,
  price: change('price'),
  characteristics: change('characteristics'),
  learned: change('learned'),
  shift: change('shift'),
});

/** On a longer list of periods, in which those that it lacks are NaN. The split is the headline's, if that has one. */
export function aligned(
  { name, spending, series, splits, periods: own }: BlockIndexes,
  periods: Period[],
  headline: Method,
): Aligned {
  const place = new Map(own.map(({ at }, t) => [at, t]));
  const spread = (values: number[]): number[] => periods.map(({ at }) => values[place.get(at) ?? -1] ?? NaN);
  const split =
    splits.find(({ method }) => method === headline) ??
    splits.find(({ method }) => method === preferredMethod(splits.map((one) => one.method)));
  return {
    name,
    spending: spread(spending),
    series: Object.fromEntries(
      Object.entries(series).map(([method, { values, margins }]) => [
        method,
        { values: spread(values), margins: margins && spread(margins) },
      ]),
    ),
    split: split && mapSplit(split, (part) => spread(split[part])),
  };
}

/**
 * A Törnqvist index of the blocks' indexes against the first period, with their errors taken as independent. In the
 * aggregate's learning index, a block that shows no learning counts with its fixed effects as quality.
 */
export function aggregate(blocks: Aligned[], periods: Period[]): { whole: Aligned; notices: Notice[] } {
  if (blocks.length === 1) return { whole: blocks[0], notices: [] };
  const base = blocks[0].spending.findIndex((_, t) => blocks.some(({ spending }) => spending[t] > 0));
  const counted = blocks.filter(({ spending }) => spending[base] > 0);
  /** Calls `total` for each period with the blocks' weights, which are NaN where one sold nothing. */
  const combine = (total: (weights: number[], t: number) => number): number[] =>
    blocks[0].spending.map((_, t) => {
      const [then, now] = [base, t].map((when) => sum(counted.map(({ spending }) => spending[when])));
      return total(
        counted.map(({ spending }) => (spending[base] / then + spending[t] / now) / 2),
        t,
      );
    });
  const meanOf = (parts: number[][]): number[] =>
    combine((weights, t) => sum(weights.map((weight, b) => weight * parts[b][t])));

  const methods = [...METHODS, ...REVALUED].filter((method) => counted.some(({ series }) => series[method]));
  const series = methods.map((method): [SeriesName, Series] => {
    const own = counted.flatMap(({ series }) => series[method] ?? series['fe-quality'] ?? []);
    const logs = own.map(({ values }) => values.map(Math.log));
    const margins = own.some((one) => one.margins)
      ? combine((weights, t) => Math.hypot(...weights.map((weight, b) => weight * (own[b].margins?.[t] ?? NaN))))
      : undefined;
    return [method, { values: meanOf(logs).map(Math.exp), margins }];
  });
  const splits = counted.flatMap(({ split }) => split ?? []);
  const method = preferredMethod(splits.map((split) => split.method));

  const late = blocks.filter((block) => !counted.includes(block)).map(({ name }) => name);
  const gaps = counted.flatMap(({ name, spending }) =>
    periods
      .filter((_, t) => !(spending[t] > 0) && counted.some((other) => other.spending[t] > 0))
      .map(({ label }) => `${name} in ${label}`),
  );
  const unlearned = methods.includes('learning')
    ? counted.filter(({ series }) => !series.learning).map(({ name }) => name)
    : [];
  return {
    whole: {
      name: '',
      spending: [],
      series: Object.fromEntries(series),
      split: splits[0] && mapSplit({ ...splits[0], method }, (part) => meanOf(splits.map((split) => split[part]))),
    },
    notices: [
      gaps.length > 0 &&
        warning('block-gaps', `The aggregate is undefined where a block has no sales: ${someOf(gaps)}.`),
      late.length > 0 &&
        warning('late-blocks', `The aggregate leaves out ${someOf(late)}, with no sales in the first period.`),
      unlearned.length > 0 &&
        warning(
          'mixed-aggregate',
          `In the aggregate's learning index, fixed effects as quality stand in for ${someOf(unlearned, 7)}.`,
        ),
    ].filter((notice) => notice !== false),
  };
}
