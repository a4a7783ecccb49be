import { noEffects, note, someOf, warning, type Notice } from '@modeshare/diagnostics';
import type { LearningFigures } from '@modeshare/figures';
import { seededStream, type Random } from '@modeshare/numerics';
import { inBlock, type LearnedQuality, type PricePanel } from '@modeshare/price-index';
import { ASSUMPTIONS, type Assumptions } from './assumptions.js';
import { coefficientsOf, pathsOf } from './figures.js';
import { kalmanSmoother } from './kalman-filter.js';
import { marketOf, marketSizeOf, whyNotEstimable, type Market } from './market.js';
import { fitSimulated, type LearningFit } from './simulated-fit.js';
import { ParameterIndex, type Problem } from './parameters.js';
import { maximiseByScoring, type Maximum } from './fisher-scoring.js';
import { metropolisDraws, uncertaintyOf } from './uncertainty.js';

/** The starts differ in the share of its sales after which a product is half learned. */
const HALFWAY_STARTS = [0.02, 0.2, 1];
const DRAWS = 100;

const ASSUMED = Object.keys(ASSUMPTIONS).map((name) => `assume.${name}`);

export interface LearningOptions extends Assumptions {
  likelihood: 'filter' | 'paper';
  /** Empty for the default. */
  reference: string;
  /** In an hour for trips, and else in a period; 0 if it is not given. */
  marketSize: number;
  seed: number;
}

/** There are no `figures` where the model cannot be estimated, and no `learned` quality where the data show no learning. */
export interface Learning {
  figures?: LearningFigures;
  learned?: LearnedQuality;
  notices: Notice[];
}

/** The paper's §4.1.1, on one block's complete rows. */
export function estimateLearning(panel: PricePanel, options: LearningOptions): Learning {
  const { likelihood, reference, marketSize, marketMultiple } = options;
  const obstacle = whyNotEstimable(panel);
  if (obstacle) {
    const message = `The learning model was not estimated: ${obstacle}. The two indexes with fixed effects are given instead.`;
    const unused = noEffects([
      true,
      ['reference', 'marketSize', ...ASSUMED],
      'the learning model could not be estimated',
    ]);
    return { notices: [...inBlock(panel.block, [warning('no-learning', message)]), ...unused] };
  }
  const found = fitMarket(marketOf(panel, marketSizeOf(panel, marketSize, marketMultiple), reference), options);
  const hasSize = marketSize > 0 || panel.marketSize !== undefined;
  const assumed = `No market size was given, so it is taken as ${marketMultiple} times the sales at their busiest. To change that, give --market-size.`;
  const ofSimulation = ['assume.kernel', 'assume.simulations'];
  const unused = noEffects(
    [hasSize, ['assume.marketMultiple'], "the market's size was given"],
    [likelihood !== 'paper', ofSimulation, 'only --method paper simulates the likelihood'],
    [!found.learned, [...ofSimulation, 'assume.signalShare'], 'the data show no learning'],
  );
  const notices = [
    ...(hasSize ? [] : [note('market-assumed', assumed)]),
    ...found.notices.flatMap((notice) => (notice.kind === 'no-errors' ? notice : inBlock(panel.block, [notice]))),
    ...unused,
  ];
  return { ...found, notices };
}

function fitMarket(market: Market, options: LearningOptions): Learning {
  const at = new ParameterIndex(market);
  const [fixed, learning] = [false, true].map((learns): Problem => ({ market, at, learns }));
  const start = Float64Array.from(at.parameters, (parameter) => parameter.start);
  const without = maximiseByScoring(fixed, start, at.free({ learns: false, isRiskFree: false, hasCommonShocks: true }));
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
      ? fitSimulated(learning, best.theta, options, random)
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
    return maximiseByScoring(problem, start, at.free({ learns: true, isRiskFree: false, hasCommonShocks: true }));
  }).sort((a, b) => b.logLikelihood - a.logLikelihood);
  return maximiseByScoring(problem, linear.theta, at.free({ learns: true, isRiskFree: true, hasCommonShocks: true }));
}

function withDraws(problem: Problem, maximum: Maximum, random: Random): LearningFit {
  const uncertainty = uncertaintyOf(problem.at, maximum);
  const draws = metropolisDraws(problem, maximum, uncertainty, DRAWS, random).map((theta) =>
    kalmanSmoother(problem, theta, random),
  );
  const withheld = note(
    'no-errors',
    'The standard errors of the products’ eventual qualities are withheld: they lie beyond the data, along a curved ridge of the likelihood, and their intervals cover too seldom. The bands of perceived quality show what is known.',
  );
  return {
    maximum,
    uncertainty,
    learned: { beliefs: kalmanSmoother(problem, maximum.theta), draws },
    notices: [withheld],
  };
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
