import { attempt, InputError } from '@modeshare/diagnostics';
import { fitLinear, type LinearFit } from '@modeshare/econometrics';
import type { HedonicFigures } from '@modeshare/figures';
import { mean, sum } from '@modeshare/numerics';
import { MANY_PRODUCTS } from '../bands.js';
import { spendingShares } from '../panel.js';
import type { Beliefs, NamedColumn, PricePanel } from '../sales.js';
import { periodEffects } from '../standard/multilateral.js';

export type HedonicModel = HedonicFigures['model'];

/** A regression of log prices on period effects and more (§2.3 and eq. 16). Its parts are in logs, by row. */
export interface Regression {
  /** Absent where there was nothing but effects to fit, or a `problem`. */
  fit?: LinearFit;
  problem?: string;
  /** What the characteristics add to the price. */
  measured: Float64Array;
  /** What the products' effects add, or the beliefs. */
  unmeasured: Float64Array;
  residuals: Float64Array;
}

export const hasManyProducts = ({ products }: PricePanel): boolean => products.length >= MANY_PRODUCTS;

/** `beliefs` are for the learning model. */
export function regress(
  panel: PricePanel,
  model: HedonicModel,
  logPrice: Float64Array,
  beliefs?: Beliefs,
  weights = spendingShares(panel),
): Regression {
  const periods = { name: 'period', ids: panel.period };
  const products = { name: 'product', ids: panel.product };
  const absorbsProducts = model === 'fixed-effects' && hasManyProducts(panel);
  const unmeasured =
    model === 'learning' ? beliefColumns(beliefs) : model === 'baseline' || absorbsProducts ? [] : dummies(panel);
  const columns = [...panel.characteristics, ...panel.pricing, ...unmeasured];
  const found = attempt(() =>
    fitLinear(
      {
        outcome: logPrice,
        regressors: Object.fromEntries(columns.map(({ name, values }) => [name, values])),
        effects: absorbsProducts ? [periods, products] : [periods],
        weights,
        errors: hasManyProducts(panel) ? [products] : panel.periods.length >= MANY_PRODUCTS ? [periods] : 'hetero',
        keepSingletons: true,
      },
      { residuals: true },
    ),
  );
  const [fit, problem] = found instanceof InputError ? [undefined, found.message] : [found, undefined];
  const partOf = (some: NamedColumn[]): Float64Array => {
    const part = new Float64Array(logPrice.length);
    for (const { name, values } of some) {
      const [slope, centre] = [fit?.coefficients[name]?.estimate ?? 0, mean(values)];
      values.forEach((value, row) => (part[row] += slope * (value - centre)));
    }
    return part;
  };
  const explained = absorbsProducts ? partOf(columns) : undefined;
  return {
    fit,
    problem: columns.length > 0 ? problem : undefined,
    measured: partOf(panel.characteristics),
    unmeasured: explained
      ? productEffects(
          panel,
          logPrice.map((value, row) => value - explained[row]),
          weights,
        )
      : partOf(unmeasured),
    residuals: fit?.residuals ?? new Float64Array(logPrice.length),
  };
}

function beliefColumns(beliefs?: Beliefs): NamedColumn[] {
  return beliefs
    ? [
        { name: 'perceived quality', values: beliefs.quality },
        { name: 'variance of perceived quality', values: beliefs.variance },
        { name: 'demand shock', values: beliefs.shock },
      ]
    : [];
}

/** Against the product that sells most. */
function dummies(panel: PricePanel): NamedColumn[] {
  const [, ...others] = bySpending(panel);
  return others.map((p) => ({
    name: `product: ${panel.products[p]}`,
    values: Float64Array.from(panel.product, (own) => Number(own === p)),
  }));
}

/** The products that were sold, the most spent on first. */
export function bySpending({ products, product, price, quantity }: PricePanel): number[] {
  const spent = new Float64Array(products.length);
  product.forEach((p, row) => (spent[p] += price[row] * quantity[row]));
  return [...spent.keys()].filter((p) => spent[p] > 0).sort((a, b) => spent[b] - spent[a]);
}

/** By row. In a period that no product links to the first, they are NaN. */
function productEffects(panel: PricePanel, values: Float64Array, weights: Float64Array): Float64Array {
  const { level, scale } = periodEffects(panel, values)(0, panel.periods.length);
  const [total, weight] = [0, 1].map(() => new Float64Array(panel.products.length));
  panel.product.forEach((p, row) => {
    total[p] += weights[row] * (values[row] - level[panel.period[row]]);
    weight[p] += weights[row];
  });
  return values.map((_, row) =>
    scale[panel.period[row]] === 0 ? total[panel.product[row]] / weight[panel.product[row]] : NaN,
  );
}

/** The likelihood is the normal one with weights scaled to a mean of 1, and the criteria count the coefficients and effects. */
export function figuresOf(panel: PricePanel, model: HedonicModel, fit: LinearFit): HedonicFigures {
  const { n, parameters, adjustedR2, withinR2, coefficients } = fit;
  const deviance = n * (1 + Math.log((2 * Math.PI * fit.ssr) / sum(spendingShares(panel))));
  const [cluster] = Object.keys(fit.clusters);
  const errors = cluster ? `clustered by ${cluster}` : 'robust to heteroskedasticity';
  return {
    model,
    n,
    coefficients,
    errors,
    adjustedR2,
    withinR2,
    aic: deviance + 2 * parameters,
    bic: deviance + Math.log(n) * parameters,
  };
}
