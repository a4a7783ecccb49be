import type { PriceSplit } from '@modeshare/figures';
import { totalByPeriod, unitValueIndex } from '../panel.js';
import type { PricePanel } from '../sales.js';

/** What a unit's quality adds to its price, in logs, by row: ln ψ of eq. 17. */
export interface Quality {
  measured: Float64Array;
  unmeasured: Float64Array;
  /** Whether ψ is averaged as (19) implies: harmonically, by spending. That overweights cheap products' prices. */
  isPaper: boolean;
}

/** Each row's part in its period's mean quality, Σψq ÷ Σq. */
function qualityTerms(panel: PricePanel, { measured, unmeasured, isPaper }: Quality): Float64Array {
  const { period, price, quantity } = panel;
  const factors = measured.map((own, row) => Math.exp(own + unmeasured[row]));
  const weights = isPaper ? quantity.map((sold, row) => (sold * price[row]) / factors[row]) : quantity;
  const totals = totalByPeriod(panel, (row) => weights[row]);
  return factors.map((factor, row) => (factor * weights[row]) / totals[period[row]]);
}

/** The quality-adjusted unit value, Σpq ÷ Σψq, over that of the first period. */
export function adjustedIndex(panel: PricePanel, quality: Quality): number[] {
  const terms = qualityTerms(panel, quality);
  const means = totalByPeriod(panel, (row) => terms[row]);
  return unitValueIndex(panel).map((value, t) => (value * means[0]) / means[t]);
}

const logMean = (a: number, b: number): number => (Math.abs(a - b) <= 1e-12 * a ? a : (a - b) / Math.log(a / b));

/**
 * The unit value is the index times the mean quality. That mean's change is divided by Ang's (2005)
 * logarithmic mean Divisia method, which leaves no remainder. A product that enters or leaves counts as a shift.
 */
export function splitOf(method: string, panel: PricePanel, quality: Quality): PriceSplit {
  const { firstRow, product } = panel;
  const terms = qualityTerms(panel, quality);
  const means = totalByPeriod(panel, (row) => terms[row]);
  const baseRow = new Map(Array.from(product.subarray(0, firstRow[1]), (p, row) => [p, row]));
  const changeIn = (part: Float64Array): number[] =>
    totalByPeriod(panel, (row) => {
      const base = baseRow.get(product[row]);
      return base === undefined ? 0 : logMean(terms[row], terms[base]) * (part[row] - part[base]);
    }).map((total, t) => total / logMean(means[t], means[0]));

  const [characteristics, learned] = [changeIn(quality.measured), changeIn(quality.unmeasured)];
  return {
    method,
    price: adjustedIndex(panel, quality).map(Math.log),
    characteristics,
    learned,
    shift: means.map((mean, t) => Math.log(mean / means[0]) - characteristics[t] - learned[t]),
  };
}
