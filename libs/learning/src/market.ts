import { DAYS_A_YEAR } from '@modeshare/calendar';
import { assertInput, count, didYouMean, InputError, someOf } from '@modeshare/diagnostics';
import { mean, standardDeviation, sum } from '@modeshare/numerics';
import type { NamedColumn, PricePanel } from '@modeshare/price-index';

const MOST_PRODUCTS = 9;
const FEWEST_PERIODS = 20;

/** A column with a mean of 0 and a spread of 1, and the spread that it had. */
export interface Standardised extends NamedColumn {
  spread: number;
}

/** A block's panel as the likelihoods need it. Columns are by row. */
export interface Market {
  panel: PricePanel;
  reference: string;
  /** The products that are learned about, the largest first, with what each sold in all. */
  learners: { name: string; sold: number }[];
  /** By row: a position in `learners`, or −1 for the reference. */
  learner: Int32Array;
  /** By period, then by learner: its sales in the period, and in all before it (Q in eq. 5). */
  sold: Float64Array;
  soldBefore: Float64Array;
  marketSize: Float64Array;
  logOdds: Float64Array;
  logPrice: Float64Array;
  price: Standardised;
  /** Years if periods are dated, and else periods. */
  time: Standardised;
  characteristics: Standardised[];
  /** They move the price, and demand excludes them. */
  shifters: Standardised[];
}

/** Why the model cannot be estimated on a panel, if it cannot. */
export function whyNotEstimable({ product, period }: PricePanel): string | undefined {
  const [products, periods] = [new Set(product).size, new Set(period).size];
  if (products < 2 || products > MOST_PRODUCTS)
    return `it needs 2 to ${MOST_PRODUCTS} products, and there ${products === 1 ? 'is 1' : `are ${count(products)}`}`;
  return periods < FEWEST_PERIODS ? `it needs ${FEWEST_PERIODS} periods, and there are ${periods}` : undefined;
}

/** The reference, whose quality is known, is by default a taxi, or else what sold most in the first period. */
export function marketOf(panel: PricePanel, marketSize: Float64Array, referenceName: string): Market {
  const { periods, products, period, product, quantity, firstRow } = panel;
  const totals = products.map((_, p) => sum(quantity.filter((_, row) => product[row] === p)));
  const present = [...products.keys()].filter((p) => totals[p] > 0).sort((a, b) => totals[b] - totals[a]);
  const first = quantity.subarray(0, firstRow[1]);
  const reference = referenceName
    ? present.find((p) => products[p].toLowerCase() === referenceName.toLowerCase())
    : (present.find((p) => /taxi/i.test(products[p])) ?? product[first.indexOf(Math.max(...first))]);
  assertInput(
    reference !== undefined,
    `There is no product "${referenceName}" to be the reference${panel.block && ` in ${panel.block}`}.${didYouMean(referenceName, products) || ` There are ${someOf(products)}.`}`,
  );

  const others = present.filter((p) => p !== reference);
  const learner = product.map((p) => others.indexOf(p));
  const [sold, soldBefore] = [0, 1].map(() => new Float64Array(periods.length * others.length));
  learner.forEach((j, row) => j >= 0 && (sold[period[row] * others.length + j] = quantity[row]));
  for (let i = others.length; i < sold.length; i++)
    soldBefore[i] = soldBefore[i - others.length] + sold[i - others.length];

  const outside = marketSize.map((size, t) => size - sum(quantity.subarray(firstRow[t], firstRow[t + 1])));
  const full = outside.findIndex((rest) => !(rest > 0));
  if (full >= 0)
    throw new InputError(
      Number.isNaN(marketSize[full])
        ? `Period ${periods[full].label} has no market size. Give one for every period, or for none.`
        : `The market of ${count(marketSize[full])} in period ${periods[full].label} is no larger than its sales of ${count(marketSize[full] - outside[full])}. Give the size of the whole market, with those who buy none of these.`,
    );
  const varying = (columns: NamedColumn[]): Standardised[] =>
    columns.filter(({ values }) => values.some((value) => value !== values[0])).map(scaled);
  return {
    panel,
    reference: products[reference],
    learners: others.map((p) => ({ name: products[p], sold: totals[p] })),
    learner,
    sold,
    soldBefore,
    marketSize,
    logOdds: quantity.map((one, row) => Math.log(one / outside[period[row]])),
    logPrice: panel.price.map(Math.log),
    price: scaled({ name: 'price', values: panel.price }),
    time: scaled({
      name: 'trend',
      values: Float64Array.from(period, (t) => periods[t].at / (panel.isDated ? DAYS_A_YEAR : 1)),
    }),
    characteristics: varying(panel.characteristics),
    shifters: varying(panel.pricing),
  };
}

function scaled({ name, values }: NamedColumn): Standardised {
  const [centre, spread] = [mean(values), standardDeviation(values) || 1];
  return { name, spread, values: values.map((value) => (value - centre) / spread) };
}

/**
 * By period. A `given` size is that of an hour for trips, and else of a period; 0 is none. Failing that and the panel's own,
 * it is a multiple of the sales at their busiest.
 */
export function marketSizeOf(
  { marketSize, hours, periods, firstRow, quantity }: PricePanel,
  given: number,
  multiple: number,
): Float64Array {
  if (marketSize && !given) return marketSize;
  const length = hours ?? new Float64Array(periods.length).fill(1);
  const busiest = Math.max(...length.map((one, t) => sum(quantity.subarray(firstRow[t], firstRow[t + 1])) / one));
  return length.map((one) => one * (given || multiple * busiest));
}
