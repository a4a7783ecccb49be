import type { PriceSplit } from '@modeshare/figures';
import { totalByPeriod, unitValueIndex } from '../panel.js';
import type { PricePanel } from '../sales.js';

/** What a unit's quality adds to its price, in logs, by row (eq. 17). */
export interface Quality {
  measured: Float64Array;
  unmeasured: Float64Array;
}

/** Eq. 18. */
export function adjustedPrices({ price }: PricePanel, { measured, unmeasured }: Quality): Float64Array {
  return price.map((one, row) => one * Math.exp(-measured[row] - unmeasured[row]));
}

const logMean = (a: number, b: number): number => (Math.abs(a - b) <= 1e-12 * a ? a : (a - b) / Math.log(a / b));

/**
 * The unit value is the index times a mean of the quality factors. That mean's change is divided by Ang's (2005)
 * logarithmic mean Divisia method, which leaves no remainder. A product that enters or leaves counts as a shift.
 */
export function splitOf(method: string, panel: PricePanel, quality: Quality): PriceSplit {
  const { firstRow, period, product, price, quantity } = panel;
  const adjusted = adjustedPrices(panel, quality);
  const adjustedSpending = totalByPeriod(panel, (row) => adjusted[row] * quantity[row]);
  const term = (row: number): number => (price[row] * quantity[row]) / adjustedSpending[period[row]];
  const factors = totalByPeriod(panel, term);
  const baseRow = new Map(Array.from(product.subarray(0, firstRow[1]), (p, row) => [p, row]));
  const changeIn = (part: Float64Array): number[] =>
    totalByPeriod(panel, (row) => {
      const base = baseRow.get(product[row]);
      return base === undefined ? 0 : logMean(term(row), term(base)) * (part[row] - part[base]);
    }).map((total, t) => total / logMean(factors[t], factors[0]));

  const [characteristics, learned] = [changeIn(quality.measured), changeIn(quality.unmeasured)];
  return {
    method,
    price: unitValueIndex(panel, adjusted).map(Math.log),
    characteristics,
    learned,
    shift: factors.map((factor, t) => Math.log(factor / factors[0]) - characteristics[t] - learned[t]),
  };
}
