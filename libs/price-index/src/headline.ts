// Which index to quote, and the range over the readings of the data that they cannot tell apart.
import { note, percent, warning, type Notice } from '@modeshare/diagnostics';
import type { HedonicFigures, IndexSet } from '@modeshare/figures';
import { median, sum } from '@modeshare/numerics';
import { jackknife, MANY_PRODUCTS, REVALUED, type Series, type SeriesName } from './bands.js';
import { rowsWhere } from './panel.js';
import type { PricePanel } from './sales.js';
import { HEDONIC, isAmong, METHODS, type Method } from './settings.js';
import { BilateralComparison } from './standard/bilateral.js';

const PREFERRED: Method[] = [
  'learning',
  'geks',
  'geks-tornqvist',
  'fisher',
  'tornqvist',
  'fe-quality',
  'hedonic',
  'fe-price',
];
/** With less of the spending on products that two periods share, those need not stand for the rest. */
const WELL_MATCHED = 0.9;
/** The R² within periods from which the characteristics can stand in for matching. */
const WELL_DESCRIBED = 0.6;

/** What each index takes the world to be. Any other is one of matched products. */
const READINGS: Partial<Record<Method, string>> = {
  learning: 'the gaps between products are quality that buyers learned of',
  'fe-quality': 'the gaps between products are fixed differences in quality',
  'fe-price': 'the gaps between products are pure differences in price',
  hedonic: 'only the characteristics are quality',
};
const MATCHED_READING = 'all prices moved as those of the matched products did';

/** Over the periods after the first: all spending, and that on products which were also sold in the period before. */
export interface Matching {
  spent: number;
  matched: number;
  /** Where they are poorly matched: whether the cheaper half's prices moved unlike the dearer's, at 5%. */
  isUneven: boolean;
}

interface Block {
  products: number;
  matching: Matching;
  hedonic: HedonicFigures[];
  series: Partial<Record<Method, unknown>>;
}

export interface Headline {
  method: Method;
  /** The indexes that its range spans. */
  spanned: Method[];
  matchedShare: number;
}

export function preferredMethod<T extends string>(methods: T[]): T {
  const rank = (method: T): number =>
    PREFERRED.findIndex((one) => one === method) + 1 || (method === 'unit-value' ? 99 : 98);
  return methods.toSorted((a, b) => rank(a) - rank(b))[0];
}

export function matchingOf(panel: PricePanel): Matching {
  const { products, product, period, price, quantity, firstRow } = panel;
  const lastSold = new Int32Array(products.length).fill(-2);
  const matching = { spent: 0, matched: 0 };
  product.forEach((p, row) => {
    const spent = row < firstRow[1] ? 0 : price[row] * quantity[row];
    matching.spent += spent;
    if (lastSold[p] === period[row] - 1) matching.matched += spent;
    lastSold[p] = period[row];
  });
  const isThin = products.length >= MANY_PRODUCTS && matching.matched < WELL_MATCHED * matching.spent;
  return { ...matching, isUneven: isThin && isUneven(panel) };
}

/** Compares two Fisher indexes from the first period to the last: of the products below the median price, and of the others. */
function isUneven(panel: PricePanel): boolean {
  const last = panel.periods.length - 1;
  const ends = rowsWhere(panel, (row) => panel.period[row] === 0 || panel.period[row] === last);
  // By both periods' prices, since one that was low by chance would be seen to rise.
  const [levels, sold] = [0, 1].map(() => new Float64Array(panel.products.length));
  ends.product.forEach((p, row) => {
    levels[p] += Math.log(ends.price[row]);
    sold[p]++;
  });
  const middle = median([...levels.filter((_, p) => sold[p] === 2)]);
  const ratioIn = (sample: PricePanel): number => {
    const [cheap, dear] = [true, false].map((isCheap) => {
      const half = rowsWhere(sample, (row) => levels[sample.product[row]] < middle === isCheap);
      return new BilateralComparison(half, 'fisher').between(0, last);
    });
    return Math.exp(cheap - dear);
  };
  const [[margin]] = jackknife(ends, (sample) => [[ratioIn(sample)]]);
  return Math.abs(Math.log(ratioIn(ends))) > margin + 1e-9;
}

/** Among many products that are poorly matched and well described, it is the hedonic index, which counts them all. */
export function headlineOf(blocks: Block[]): Headline {
  const methods = METHODS.filter((method) => blocks.some(({ series }) => series[method]));
  const [matched, spent] = (['matched', 'spent'] as const).map((key) =>
    sum(blocks.map(({ matching }) => matching[key])),
  );
  const hasMany = blocks.some(({ products }) => products >= MANY_PRODUCTS);
  const isDescribed = blocks.every(
    ({ series, hedonic }) =>
      series.hedonic && hedonic.some(({ model, withinR2 = 0 }) => model === 'baseline' && withinR2 >= WELL_DESCRIBED),
  );
  const preferred = preferredMethod(methods);
  const readings: Method[] = [
    preferred,
    'learning',
    'fe-quality',
    'fe-price',
    ...(hasMany ? ['hedonic' as const] : []),
  ];
  return {
    method: hasMany && isDescribed && matched < WELL_MATCHED * spent ? 'hedonic' : preferred,
    spanned: methods.filter((method) => readings.includes(method)),
    matchedShare: hasMany ? matched / spent : 1,
  };
}

/** From the lowest band to the highest. An index with no band counts with its value. */
export function rangeOf(series: Partial<Record<SeriesName, Series>>, { spanned }: Headline): IndexSet['range'] {
  const methods = spanned.filter((method) => series[method]);
  if (methods.length < (series[REVALUED[0]] ? 1 : 2)) return undefined;
  const all = [...methods, ...REVALUED].flatMap((name) => series[name] ?? []);
  const end = (sign: number, pick: (...values: number[]) => number): number[] =>
    all[0].values.map((_, t) => {
      const ends = all
        .map(({ values, margins }) => values[t] * Math.exp(sign * (margins?.[t] || 0)))
        .filter(Number.isFinite);
      return ends.length > 0 ? pick(...ends) : NaN;
    });
  const over = methods.map((method) => `${READINGS[method] ?? MATCHED_READING} (${method})`);
  return {
    lower: end(-1, Math.min),
    upper: end(1, Math.max),
    over: series[REVALUED[0]] ? [...over, 'quality is worth what the earlier prices say, or the later'] : over,
  };
}

/** A warning where the matched products are few and cannot stand for the rest; a note where they are only few. */
export function matchingNotices(blocks: Block[], { method, spanned, matchedShare }: Headline): Notice[] {
  const hasMatched = spanned.some((one) => one !== 'unit-value' && !isAmong(one, HEDONIC));
  if (!hasMatched || !(matchedShare < WELL_MATCHED)) return [];
  const share = `Only ${percent(matchedShare)} of the spending is on products that were also sold in the period before.`;
  const quoted = method === 'hedonic' ? ' The hedonic index counts every product, and is the one to quote.' : '';
  return [
    blocks.some(({ matching }) => matching.isUneven)
      ? warning(
          'few-matched',
          `${share} Cheap products' prices moved unlike dear ones', as with a flat fee, so those need not stand for the rest. The indexes of matched products, and those with fixed effects, take them to.${quoted}`,
        )
      : note(
          'few-matched',
          `${share} The indexes of matched products take the rest to have moved as those did.${quoted}`,
        ),
  ];
}
