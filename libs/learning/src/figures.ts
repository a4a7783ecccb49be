import { estimatesOf } from '@modeshare/econometrics';
import type { LearningFigures } from '@modeshare/figures';
import { standardDeviation } from '@modeshare/numerics';
import type { LearnedQuality } from '@modeshare/price-index';
import type { Market, Standardised } from './market.js';
import type { Problem } from './parameters.js';
import type { Uncertainty } from './uncertainty.js';
import { Matrix } from 'ml-matrix';

const Z = 1.959964;

/** A figure to report, as a sum of multiples of parameters; or, given a `factor`, that times the sum's exponential. */
interface Term {
  name: string;
  of: [parameter: number, multiple: number][];
  factor?: number;
  /** Its Wald interval is known not to cover. */
  isWithheld?: true;
}

/** The parameters in the paper's terms and the user's units. Constants are at the means of the columns. */
function termsOf({ market, at, learns }: Problem, signalShare: number): Term[] {
  const plain = (name: string, k: number): Term => ({ name, of: [[k, 1]] });
  const slope = (name: string, k: number, { spread }: Standardised): Term => ({ name, of: [[k, 1 / spread]] });
  const [{ logHalfway, logPriorVariance }] = at.learners;
  const ofSignals: Term['of'] = [
    [logHalfway, 1],
    [logPriorVariance, 1],
  ];
  const ownLearning = market.learners.flatMap(({ name }, j): Term[] => {
    const own = at.learners[j];
    const share: Term = {
      name: `signalShare:${name}`,
      of: [...ofSignals, [own.logHalfway, -1], [own.logPriorVariance, -1]],
      factor: signalShare,
    };
    return [
      plain(`priorQuality:${name}`, own.prior),
      { ...plain(`quality:${name}`, own.truth), ...(learns && { isWithheld: true }) },
      { ...plain(`priorVariance:${name}`, own.logPriorVariance), factor: 1 },
      ...(j > 0 ? [share] : []),
      plain(`policy.gap:${name}`, own.priceGap),
    ];
  });
  return [
    slope('price', at.price, market.price),
    ...market.characteristics.map((column, k) => slope(`utility:${column.name}`, at.characteristics[k], column)),
    plain('risk', at.risk),
    plain('outside.constant', at.outside),
    slope('outside.trend', at.outsideTrend, market.time),
    { ...plain('shockVariance', at.logShockVariance), factor: 1 },
    plain('commonShockVariance', at.commonShockVariance),
    { name: 'signalVariance', of: ofSignals, factor: signalShare },
    ...ownLearning,
    plain('policy.constant', at.policy.constant),
    slope('policy.trend', at.policy.trend, market.time),
    ...market.characteristics.map((column, k) => slope(`policy:${column.name}`, at.policy.characteristics[k], column)),
    ...market.shifters.map((column, k) => slope(`policy:${column.name}`, at.policy.shifters[k], column)),
    plain('policy.quality', at.policy.quality),
    plain('policy.qualityVariance', at.policy.variance),
    plain('policy.shock', at.policy.shock),
    { ...plain('policy.errorVariance', at.policy.logVariance), factor: 1 },
    plain('policy.commonErrorVariance', at.policy.commonVariance),
  ];
}

/** By the delta method. The interval of a figure that must be positive is that of its log. */
export function coefficientsOf(
  problem: Problem,
  { theta, free }: { theta: Float64Array; free: number[] },
  { estimated, unidentified, root }: Uncertainty,
  signalShare: number,
): Pick<LearningFigures, 'coefficients' | 'notEstimated'> {
  const figures: ReturnType<typeof coefficientsOf> = { coefficients: {}, notEstimated: {} };
  for (const { name, of, factor, isWithheld } of termsOf(problem, signalShare)) {
    if (!of.every(([k]) => free.includes(k))) continue;
    const total = of.reduce((sofar, [k, multiple]) => sofar + multiple * theta[k], 0);
    const estimate = factor === undefined ? total : factor * Math.exp(total);
    if (name === 'price' && problem.market.shifters.length === 0) {
      figures.notEstimated[name] = 'not identified without a price shifter';
    } else if (of.some(([k]) => unidentified.includes(k))) {
      figures.notEstimated[name] = 'not identified';
    } else if (!of.every(([k]) => estimated.includes(k))) {
      figures.notEstimated[name] =
        `on a bound, at ${Number((Math.abs(estimate) < 1e-12 ? 0 : estimate).toPrecision(3))}`;
    } else {
      const error = Matrix.rowVector(estimated.map((k) => of.find(([own]) => own === k)?.[1] ?? 0))
        .mmul(root)
        .norm('frobenius');
      const stdError = isWithheld ? NaN : factor === undefined ? error : estimate * error;
      const wald = estimatesOf([name], [estimate], Matrix.diag([stdError ** 2]), Infinity).coefficients[name];
      figures.coefficients[name] =
        factor === undefined
          ? wald
          : { ...wald, lower: estimate / Math.exp(Z * error), upper: estimate * Math.exp(Z * error) };
    }
  }
  return figures;
}

export function pathsOf(
  { learners, learner, panel }: Market,
  { beliefs, draws }: LearnedQuality,
): LearningFigures['paths'] {
  return learners.map(({ name }, j) => {
    const rows = [...learner.keys()].filter((row) => learner[row] === j);
    const bound = (sign: number): number[] =>
      rows.map(
        (row) =>
          beliefs.quality[row] +
          sign * Z * (draws.length > 0 ? standardDeviation(draws.map(({ quality }) => quality[row])) : NaN),
      );
    return {
      product: name,
      periods: rows.map((row) => panel.periods[panel.period[row]].label),
      quality: rows.map((row) => beliefs.quality[row]),
      variance: rows.map((row) => beliefs.variance[row]),
      lower: bound(-1),
      upper: bound(1),
    };
  });
}
