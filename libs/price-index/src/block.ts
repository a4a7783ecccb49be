import type { Period } from '@modeshare/calendar';
import { count, InputError, plural, someOf, warning, type Notice } from '@modeshare/diagnostics';
import type { HedonicFigures, PriceSplit, Residuals } from '@modeshare/figures';
import { jackknife, type Series, type SeriesName } from './bands.js';
import { hedonicIndexes, type HedonicResult } from './hedonic/hedonic.js';
import { hasManyProducts } from './hedonic/regression.js';
import { matchingOf, type Matching } from './headline.js';
import { completeRows, spendingOf } from './panel.js';
import { inBlock, type LearnedQuality, type PricePanel } from './sales.js';
import { HEDONIC, isAmong, type Hedonic, type Settings } from './settings.js';
import { missingLinks, standardIndex, type Standard } from './standard/standard.js';

/** A period has adjusted indexes if this share of its spending has every characteristic. */
const LEAST_DESCRIBED = 0.95;

/** One block's indexes, each 1 in the block's own first period. */
export interface BlockIndexes {
  name: string;
  periods: Period[];
  products: number;
  spending: number[];
  matching: Matching;
  series: Partial<Record<SeriesName, Series>>;
  splits: PriceSplit[];
  hedonic: HedonicFigures[];
  residuals: Residuals[];
}

/** Without `learned`, the learning index gives way to the two with fixed effects. */
export function indexBlock(
  panel: PricePanel,
  settings: Settings,
  seed: number,
  learned?: LearnedQuality,
): { block: BlockIndexes; notices: Notice[] } {
  const standard = settings.methods.filter((method): method is Standard => !isAmong(method, HEDONIC));
  const indexesOf = (sample: PricePanel): number[][] =>
    standard.map((method) => standardIndex(method, sample, settings));
  const indexes = indexesOf(panel).map((values, k): [Standard, number[]] => [standard[k], values]);
  const margins = hasManyProducts(panel) && standard.length > 0 ? jackknife(panel, indexesOf) : [];

  const wanted = settings.methods.filter((method) => isAmong(method, HEDONIC));
  const withEffects: Hedonic[] = wanted.includes('learning') ? [...wanted, 'fe-price', 'fe-quality'] : wanted;
  const hedonic = HEDONIC.filter((method) => withEffects.includes(method) && (learned || method !== 'learning'));
  const adjusted =
    hedonic.length > 0 ? adjust(panel, hedonic, { seed, isPaper: settings.isPaper }, learned) : undefined;
  return {
    block: {
      name: panel.block,
      periods: panel.periods,
      products: panel.products.length,
      spending: spendingOf(panel),
      matching: matchingOf(panel),
      series: Object.fromEntries([
        ...indexes.map(([method, values], k) => [method, { values, margins: margins[k] }]),
        ...(adjusted?.series ?? []),
      ]),
      splits: adjusted?.splits ?? [],
      hedonic: adjusted?.regressions ?? [],
      residuals: adjusted?.residuals ?? [],
    },
    notices: inBlock(panel.block, [...missingLinks(panel, indexes, settings), ...(adjusted?.notices ?? [])]),
  };
}

function adjust(
  panel: PricePanel,
  methods: Hedonic[],
  options: { seed: number; isPaper: boolean },
  learned?: LearnedQuality,
): HedonicResult {
  const complete = completeRows(panel);
  const [all, described] = [panel, complete].map(spendingOf);
  const isThin = all.map((spent, t) => described[t] < LEAST_DESCRIBED * spent);
  if (isThin[0])
    throw new InputError(
      `Much of period ${panel.periods[0].label} lacks a characteristic. Fill them in, or name fewer with --characteristics.`,
    );
  const result = hedonicIndexes(complete, methods, options, learned);
  const lacking = panel.price.length - complete.price.length;
  if (lacking === 0) return result;

  for (const values of [
    ...result.series.map(([, series]) => series.values),
    ...result.splits.flatMap(({ method, ...parts }) => Object.values(parts)),
  ])
    isThin.forEach((is, t) => is && (values[t] = NaN));
  const columns = [...panel.characteristics, ...panel.pricing]
    .filter(({ values }) => values.some(Number.isNaN))
    .map(({ name }) => name);
  const thin = panel.periods.filter((_, t) => isThin[t]).map(({ label }) => label);
  const message = `The adjusted indexes and the split leave out ${plural(lacking, 'price')} of ${count(panel.price.length)}, for lack of ${columns.join(' or ')}.`;
  result.notices.push(
    warning(
      'incomplete',
      thin.length > 0
        ? `${message} They are undefined where that is over a twentieth of the spending: ${someOf(thin)}.`
        : message,
    ),
  );
  return result;
}
