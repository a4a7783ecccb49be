import { note, someOf, warning, type Notice } from '@modeshare/diagnostics';
import type { LearningFigures } from '@modeshare/figures';
import { seededStream, type Random } from '@modeshare/numerics';
import type { LearnedQuality } from '@modeshare/price-index';
import type { Assumptions } from './assumptions.js';
import { coefficientsOf, pathsOf } from './figures.js';
import { smooth } from './filter.js';
import type { Market } from './market.js';
import { fitSimulated, type LearningFit } from './paper.js';
import { Layout, type Problem } from './parameters.js';
import { maximise, type Maximum } from './scoring.js';
import { drawParameters, uncertaintyOf } from './uncertainty.js';

/** The starts differ in the share of its sales after which a product is half learned. */
const HALFWAY_STARTS = [0.02, 0.2, 1];
const DRAWS = 100;

export interface LearningOptions extends Assumptions {
  likelihood: 'filter' | 'paper';
  seed: number;
}

/** The paper's §4.1.1. There is no `learned` quality where the data show no learning. */
export function estimate(
  market: Market,
  options: LearningOptions,
): { figures: LearningFigures; learned?: LearnedQuality; notices: Notice[] } {
  const at = new Layout(market);
  const [fixed, learning] = [false, true].map((learns): Problem => ({ market, at, learns }));
  const start = Float64Array.from(at.parameters, (parameter) => parameter.start);
  const without = maximise(fixed, start, at.free({ learns: false, isRiskFree: false, hasCommonShocks: true }));
  const best = fitFilter(learning, without.theta);

  const [likelihoodRatio, parameters] = [
    2 * (best.logLikelihood - without.logLikelihood),
    best.free.length - without.free.length,
  ];
  const bicDifference = parameters * Math.log(market.learner.length) - likelihoodRatio;
  const evidence = { isLearning: bicDifference < 0, likelihoodRatio, parameters, bicDifference };
  const figuresOf = (
    problem: Problem,
    { maximum, uncertainty }: Pick<LearningFit, 'maximum' | 'uncertainty'>,
  ): LearningFigures => ({
    likelihood: problem.learns ? options.likelihood : 'filter',
    reference: market.reference,
    logLikelihood: maximum.logLikelihood,
    converged: maximum.converged,
    evidence,
    ...coefficientsOf(problem, maximum, uncertainty, options.signalShare),
    paths: [],
  });
  if (!evidence.isLearning) {
    const message =
      'The data show no learning: fixed qualities fit as well, by the BIC. The two indexes with fixed effects are given instead.';
    return {
      figures: figuresOf(fixed, { maximum: without, uncertainty: uncertaintyOf(at, without) }),
      notices: [warning('no-learning', message)],
    };
  }

  const random = seededStream(options.seed, 0);
  const fit =
    options.likelihood === 'paper'
      ? fitSimulated(learning, best.theta, options, DRAWS, random)
      : withDraws(learning, best, random);
  const figures = { ...figuresOf(learning, fit), paths: pathsOf(market, fit.learned) };
  return { figures, learned: fit.learned, notices: [...fit.notices, ...doubtsAbout(market, figures)] };
}

/** First with no aversion to risk, from several starts, and then with it from the best of those. */
function fitFilter(problem: Problem, withoutLearning: Float64Array): Maximum {
  const { at, market } = problem;
  const [linear] = HALFWAY_STARTS.map((share) => {
    const start = withoutLearning.slice();
    at.learners.forEach(({ prior, truth, logHalfway, priceGap }, j) => {
      [start[prior], start[logHalfway], start[priceGap]] = [start[truth], Math.log(share * market.learners[j].sold), 0];
    });
    return maximise(problem, start, at.free({ learns: true, isRiskFree: false, hasCommonShocks: true }));
  }).sort((a, b) => b.logLikelihood - a.logLikelihood);
  return maximise(problem, linear.theta, at.free({ learns: true, isRiskFree: true, hasCommonShocks: true }));
}

function withDraws(problem: Problem, maximum: Maximum, random: Random): LearningFit {
  const uncertainty = uncertaintyOf(problem.at, maximum);
  const draws = drawParameters(problem, maximum, uncertainty, DRAWS, random).map((theta) =>
    smooth(problem, theta, random),
  );
  return { maximum, uncertainty, learned: { beliefs: smooth(problem, maximum.theta), draws }, notices: [] };
}

function doubtsAbout({ shifters }: Market, { converged, notEstimated, coefficients }: LearningFigures): Notice[] {
  const unidentified = Object.keys(notEstimated).filter((name) => notEstimated[name] === 'not identified');
  return [
    !converged &&
      warning(
        'not-converged',
        'The learning model did not converge. Its figures are those of the best fit that was reached.',
      ),
    shifters.length === 0 &&
      warning(
        'no-shifter',
        'Nothing moves prices alone, so the response to price is not identified, and learned quality was estimated as if prices did not follow demand. Name a cost or a multiplier with --pricing.',
      ),
    coefficients['price']?.lower > 0 &&
      warning('positive-price', 'Demand appears to rise with the price. The price shifters probably follow demand.'),
    unidentified.length > 0 && note('not-identified', `The learning model does not identify ${someOf(unidentified)}.`),
  ].filter((notice) => notice !== false);
}
