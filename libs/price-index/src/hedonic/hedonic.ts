import { warning, type Notice } from '@modeshare/diagnostics';
import { estimatesOf, tCritical } from '@modeshare/econometrics';
import type { HedonicFigures, PriceSplit, Residuals } from '@modeshare/figures';
import { clamp, seededStream, standardDeviation } from '@modeshare/numerics';
import { jackknife, marginsOf, REVALUED, type Series, type SeriesName } from '../bands.js';
import { spendingShares } from '../panel.js';
import type { LearnedQuality, PricePanel } from '../sales.js';
import type { Hedonic } from '../settings.js';
import { bySpending, figuresOf, hasManyProducts, regress, type HedonicModel, type Regression } from './regression.js';
import { adjustedIndex, splitOf, type Quality } from './split.js';
import { Matrix } from 'ml-matrix';

const MODEL_OF: Record<Hedonic, HedonicModel> = {
  hedonic: 'baseline',
  'fe-price': 'fixed-effects',
  'fe-quality': 'fixed-effects',
  learning: 'learning',
};
const DRAWS = 200;
/** With fewer, there are too few runs of periods to draw signs for. */
const FEWEST_PERIODS = 12;
const PLOTTED_PRODUCTS = 6;
/** The weight of the periods that quality is not valued in. It only values a product that the others lack. */
const OTHER_HALF = 1e-3;

export interface HedonicResult {
  series: [SeriesName, Series][];
  regressions: HedonicFigures[];
  splits: PriceSplit[];
  residuals: Residuals[];
  notices: Notice[];
}

/** Whether the bands are drawn at random. With many products, they are the jackknife's. */
const hasWildBootstrap = (panel: PricePanel): boolean =>
  !hasManyProducts(panel) && panel.periods.length >= FEWEST_PERIODS;

/** The quality-adjusted unit value indexes, of a panel whose rows are complete. */
export function hedonicIndexes(
  panel: PricePanel,
  methods: Hedonic[],
  { seed, isPaper }: { seed: number; isPaper: boolean },
  learned?: LearnedQuality,
): HedonicResult {
  const logPrice = panel.price.map(Math.log);
  const models = [...new Set<HedonicModel>(['baseline', ...methods.map((method) => MODEL_OF[method])])];
  const fits = new Map(models.map((model) => [model, regress(panel, model, logPrice, learned?.beliefs)]));
  const result: HedonicResult = { series: [], regressions: [], splits: [], residuals: [], notices: [] };

  for (const [model, fitted] of fits) {
    const own = methods.filter((method) => MODEL_OF[method] === model);
    const indexesOf = (sample: PricePanel, regression: Regression): number[][] =>
      own.map((method) => adjustedIndex(sample, qualityFor(method, regression, isPaper)));
    let figures = fitted.fit && figuresOf(panel, model, fitted.fit);
    let margins: number[][] = [];
    if (own.length > 0 && hasManyProducts(panel)) {
      margins = jackknife(panel, (sample) => indexesOf(sample, regress(sample, model, sample.price.map(Math.log))));
    } else if (model === 'learning' && learned?.draws.length === 0) {
      margins = own.map(() => panel.periods.map(() => NaN));
      figures &&= { ...withErrorsFrom([], Infinity, figures), errors: 'withheld, as those of the beliefs are' };
    } else if (own.length > 0 && fitted.fit && hasWildBootstrap(panel)) {
      const { draws, degreesOfFreedom } = wildBootstrap(panel, model, fitted, seed, learned);
      margins = marginsOf(
        draws.map((draw) => indexesOf(panel, draw)),
        tCritical(0.025, degreesOfFreedom),
      );
      if (figures && model === 'learning') figures = withErrorsFrom(draws, degreesOfFreedom, figures);
    }

    indexesOf(panel, fitted).forEach((values, k) => result.series.push([own[k], { values, margins: margins[k] }]));
    if (own.includes('fe-quality') && !hasManyProducts(panel))
      result.series.push(...revalued(panel, logPrice, isPaper, margins[own.indexOf('fe-quality')]));
    result.splits.push(...own.map((method) => splitOf(method, panel, qualityFor(method, fitted, isPaper))));
    if (figures) result.regressions.push(figures);
    if (figures && model === 'baseline') result.residuals = residualsOf(panel, fitted);
    const remarks = fitted.problem
      ? [`${fitted.problem} Its index is not adjusted for characteristics.`]
      : (fitted.fit?.notices.filter(({ kind }) => kind === 'collinear').map(({ message }) => message) ?? []);
    if (own.length > 0)
      result.notices.push(
        ...remarks.map((remark) => warning('not-identified', `In the ${model} regression: ${remark}`)),
      );
  }
  return result;
}

/**
 * A flat fee narrows the gaps between prices, and the data cannot say whether those before or after it are the gaps in
 * quality. Half the periods have about √2 times the error of them all.
 */
function revalued(
  panel: PricePanel,
  logPrice: Float64Array,
  isPaper: boolean,
  margins?: number[],
): [SeriesName, Series][] {
  const shares = spendingShares(panel);
  return REVALUED.map((name, half) => {
    const weights = shares.map((share, row) =>
      Math.floor((2 * panel.period[row]) / panel.periods.length) === half ? share : OTHER_HALF * share,
    );
    const quality = qualityFor('fe-quality', regress(panel, 'fixed-effects', logPrice, undefined, weights), isPaper);
    return [name, { values: adjustedIndex(panel, quality), margins: margins?.map((margin) => Math.SQRT2 * margin) }];
  });
}

function qualityFor(method: Hedonic, regression: Regression, isPaper: boolean): Quality {
  const { measured, unmeasured } = regression;
  return {
    measured: isPaper ? measured : withinPricesPaid(regression),
    unmeasured: method === 'fe-price' ? new Float64Array(measured.length) : unmeasured,
    isPaper,
  };
}

/**
 * What the characteristics add, held so that no row's quality is beyond what any was seen to fetch. ψ is exponential in
 * them, so one trip of 100 km would otherwise outweigh thousands of others in Σψq.
 */
function withinPricesPaid({ measured, unmeasured, residuals }: Regression): Float64Array {
  const paid = { lower: Infinity, upper: -Infinity };
  measured.forEach((own, row) => {
    const fetched = own + unmeasured[row] + residuals[row];
    if (fetched < paid.lower) paid.lower = fetched;
    if (fetched > paid.upper) paid.upper = fetched;
  });
  return measured.map((own, row) => clamp(own + unmeasured[row], paid) - unmeasured[row]);
}

/**
 * Refits with the residuals' signs drawn anew for each run of consecutive periods, which allows for errors that persist.
 * The learning model's refits each take another draw of the beliefs.
 */
function wildBootstrap(
  panel: PricePanel,
  model: HedonicModel,
  { residuals }: Regression,
  seed: number,
  learned?: LearnedQuality,
): { draws: Regression[]; degreesOfFreedom: number } {
  const run = Math.ceil(Math.cbrt(panel.periods.length));
  const runs = Math.ceil(panel.periods.length / run);
  const draws = Array.from({ length: DRAWS }, (_, draw) => {
    const random = seededStream(seed, draw);
    const isFlipped = Array.from({ length: runs }, () => random() < 0.5);
    const logPrice = panel.price.map(
      (price, row) => Math.log(price) - (isFlipped[Math.floor(panel.period[row] / run)] ? 2 * residuals[row] : 0),
    );
    return regress(panel, model, logPrice, learned?.draws[draw % learned.draws.length]);
  });
  return { draws, degreesOfFreedom: runs - 1 };
}

function withErrorsFrom(draws: Regression[], degreesOfFreedom: number, figures: HedonicFigures): HedonicFigures {
  const names = Object.keys(figures.coefficients);
  const variances = names.map((name) =>
    draws.length > 0
      ? standardDeviation(draws.flatMap(({ fit }) => fit?.coefficients[name]?.estimate ?? [])) ** 2
      : NaN,
  );
  const values = names.map((name) => figures.coefficients[name].estimate);
  const { coefficients } = estimatesOf(names, values, Matrix.diag(variances), degreesOfFreedom);
  return { ...figures, coefficients, errors: 'from a wild bootstrap, with draws of the beliefs' };
}

function residualsOf(panel: PricePanel, { residuals }: Regression): Residuals[] {
  return bySpending(panel)
    .slice(0, PLOTTED_PRODUCTS)
    .map((p) => {
      const rows = [...panel.product.keys()].filter((row) => panel.product[row] === p);
      return {
        product: panel.products[p],
        periods: rows.map((row) => panel.periods[panel.period[row]].label),
        values: rows.map((row) => residuals[row]),
      };
    });
}
