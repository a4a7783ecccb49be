import { mean } from '@modeshare/numerics';
import type { Market } from './market.js';

export interface Parameter {
  start: number;
  lower: number;
  upper: number;
  /** About how large it is, for the steps of derivatives. */
  size: number;
}

/** Where each parameter is in a vector. Slopes are on scaled columns. */
export class ParameterIndex {
  readonly parameters: Parameter[] = [];

  // Utility (8) and the outside option (9).
  readonly price: number;
  readonly characteristics: number[];
  readonly outside: number;
  readonly outsideTrend: number;
  readonly risk: number;
  readonly logShockVariance: number;
  /** Of a shock that a period's products share. */
  readonly commonShockVariance: number;

  /** The pricing policy (11). */
  readonly policy: Record<
    'constant' | 'trend' | 'quality' | 'variance' | 'shock' | 'logVariance' | 'commonVariance',
    number
  > &
    Record<'characteristics' | 'shifters', number[]>;

  /**
   * Learning (5). `logHalfway` is that of the sales after which the prior has half its weight, σ²_E ÷ (κ σ²₀): all that
   * the data can say of κ and σ²_E. `priceGap` is only for the model without learning.
   */
  readonly learners: Record<'prior' | 'truth' | 'logPriorVariance' | 'logHalfway' | 'priceGap', number>[];

  constructor(market: Market) {
    const add = (start = 0, lower = -Infinity, upper = Infinity, size = 1): number =>
      this.parameters.push({ start, lower, upper, size }) - 1;
    const meanOdds = (j: number): number => mean(market.logOdds.filter((_, row) => market.learner[row] === j));
    this.price = add();
    this.characteristics = market.characteristics.map(() => add());
    this.outside = add(-meanOdds(-1));
    this.outsideTrend = add();
    this.logShockVariance = add(Math.log(0.1), -16, 6);
    this.commonShockVariance = add(0, 0, 100, 1e-3);
    this.policy = {
      constant: add(mean(market.logPrice)),
      trend: add(),
      characteristics: market.characteristics.map(() => add()),
      shifters: market.shifters.map(() => add()),
      quality: add(),
      variance: add(),
      shock: add(),
      logVariance: add(Math.log(0.01), -18, 4),
      commonVariance: add(0, 0, 100, 1e-4),
    };
    this.learners = market.learners.map(({ sold }, j) => ({
      priceGap: add(),
      prior: add(0, -100, 100),
      truth: add(meanOdds(j) - meanOdds(-1), -100, 100),
      logHalfway: add(Math.log(sold / 4), Math.log(sold / 1e4), Math.log(20 * sold)),
      logPriorVariance: add(0, -7, 5),
    }));
    // Last, so that it is the one found not to be identified where it only repeats the others. Below its lower bound,
    // utility would soon stop rising with the worst product's quality.
    const worst = Math.max(1, ...market.learners.map((_, j) => meanOdds(-1) - meanOdds(j)));
    this.risk = add(0, -0.2 / worst, 0.5, 0.1);
  }

  /** The parameters that a model estimates. The others keep their values. */
  free(model: { learns: boolean; isRiskFree: boolean; hasCommonShocks: boolean }): number[] {
    const { policy, learners } = this;
    const held = [
      ...(model.learns
        ? learners.map(({ priceGap }) => priceGap)
        : [
            policy.quality,
            policy.variance,
            ...learners.flatMap(({ prior, logHalfway, logPriorVariance }) => [prior, logHalfway, logPriorVariance]),
          ]),
      ...(model.learns && model.isRiskFree ? [] : [this.risk]),
      ...(model.hasCommonShocks ? [] : [this.commonShockVariance, policy.commonVariance]),
      // Without a shifter, nothing tells the effect of price on demand from that of demand on price.
      ...(policy.shifters.length > 0 ? [] : [policy.shock]),
    ];
    return [...this.parameters.keys()].filter((k) => !held.includes(k));
  }
}

/** A market under one of the two models. */
export interface Problem {
  market: Market;
  at: ParameterIndex;
  /** If not, each product's quality is known and fixed. */
  learns: boolean;
}

/** What a row's log-odds and log price are expected to be, but for perceived quality and the shocks. */
export function observedParts(
  { market, at, learns }: Problem,
  theta: Float64Array,
): Record<'utility' | 'logPrice' | 'variance', Float64Array> {
  const { learner, panel, soldBefore, time } = market;
  const [utility, logPrice, variance] = [0, 1, 2].map(() => new Float64Array(learner.length));
  const priors = at.learners.map((own) => [Math.exp(theta[own.logPriorVariance]), Math.exp(theta[own.logHalfway])]);
  for (let row = 0; row < learner.length; row++) {
    const j = learner[row];
    if (j >= 0 && learns)
      variance[row] = priors[j][0] / (1 + soldBefore[panel.period[row] * priors.length + j] / priors[j][1]);
    utility[row] =
      theta[at.price] * market.price.values[row] -
      theta[at.risk] * variance[row] -
      theta[at.outside] -
      theta[at.outsideTrend] * time.values[row];
    logPrice[row] =
      theta[at.policy.constant] +
      theta[at.policy.trend] * time.values[row] +
      theta[at.policy.variance] * variance[row] +
      (j >= 0 ? theta[at.learners[j].priceGap] : 0);
  }
  const addTo = (target: Float64Array, slope: number, values: Float64Array): void => {
    for (let row = 0; row < values.length; row++) target[row] += slope * values[row];
  };
  market.characteristics.forEach(({ values }, k) => {
    addTo(utility, theta[at.characteristics[k]], values);
    addTo(logPrice, theta[at.policy.characteristics[k]], values);
  });
  market.shifters.forEach(({ values }, k) => addTo(logPrice, theta[at.policy.shifters[k]], values));
  return { utility, logPrice, variance };
}

/**
 * How a period's experiences move each belief (4), by period and then by learner: it goes `gain` of the way to the truth,
 * and the signals' noise adds `noise` to its variance.
 */
export function beliefUpdatesOf(
  { market, at, learns }: Problem,
  theta: Float64Array,
): Record<'gain' | 'noise', Float64Array> {
  const { sold, soldBefore } = market;
  const [gain, noise] = [new Float64Array(sold.length), new Float64Array(sold.length)];
  (learns ? at.learners : []).forEach((own, j) => {
    const [halfway, priorVariance] = [Math.exp(theta[own.logHalfway]), Math.exp(theta[own.logPriorVariance])];
    for (let i = j; i < sold.length; i += at.learners.length) {
      const heard = halfway + soldBefore[i] + sold[i];
      gain[i] = sold[i] / heard;
      noise[i] = (priorVariance * halfway * gain[i]) / heard;
    }
  });
  return { gain, noise };
}
