import { assertInput, attempt, count, InputError } from '@modeshare/diagnostics';
import { seededStream } from '@modeshare/numerics';
import type { Frame } from '../formula/frame.js';
import { fitModel, modelOf } from '../formula/regression.js';
import { isSerial, type Regression } from '../formula/specification.js';
import { clusterFactors } from '../inference/clustering.js';
import { isConverged } from '../inference/estimates.js';
import { resample } from './resample.js';

export const MIN_DRAWS = 2;
export const MAX_DRAWS = 100_000;

export interface Draw {
  /** Of the coefficients that the draw identifies, in the model's order. */
  estimates: number[];
  /** Why there are none, such as "did not converge", or ''. */
  problem: string;
}

/** The estimators whose rows come in groups, named after the bar, that must stay whole. */
const OWN_BLOCKS: Partial<Record<Regression['estimator'], string>> = {
  'conditional-logit': 'choice sets',
  'random-effects': 'units',
};

export function checkBootstrap({ clusters, vcov }: Regression, draws = MIN_DRAWS): void {
  if (!(draws >= MIN_DRAWS && draws <= MAX_DRAWS)) {
    throw new InputError(`A bootstrap takes from ${MIN_DRAWS} to ${count(MAX_DRAWS)} draws, not ${count(draws)}.`);
  }
  assertInput(
    clusters.length <= 1,
    'A bootstrap draws whole clusters, which it cannot do for two kinds at once. ' +
      'Cluster by one column, or leave out --bootstrap.',
  );
  assertInput(
    !isSerial(vcov),
    `A bootstrap of rows would ignore the serial correlation that ${vcov} errors allow for. Cluster by unit, or leave out --bootstrap.`,
  );
}

/** What is drawn, in words. */
export function resampledUnits({ clusters, estimator, formula }: Regression): string {
  if (clusters.length > 0) return `clusters of ${clusters[0].join('^')}`;
  const blocks = OWN_BLOCKS[estimator];
  return blocks ? `${blocks} of ${formula.effects[0].columns.join('^')}` : 'rows';
}

/** One draw of the pairs bootstrap. It depends on its seed and number alone, so draws may be made in any order. */
export function bootstrapDraw(frame: Frame, regression: Regression, seed: number, draw: number): Draw {
  const { estimator } = regression;
  const model = modelOf(frame, regression);
  const blocks = clusterFactors(model.errors).at(0) ?? (OWN_BLOCKS[estimator] ? model.effects[0] : undefined);
  const drawn = resample(model, blocks, seededStream(seed, draw));
  // Only GMM's estimates depend on the kind of errors, and the classical ones cost least.
  const fit = attempt(() => fitModel(estimator, estimator === 'gmm' ? drawn : { ...drawn, errors: 'iid' }));
  if (fit instanceof InputError) return { estimates: [], problem: `could not be fitted ("${fit.message}")` };
  if (!isConverged(fit)) return { estimates: [], problem: 'did not converge' };
  return { estimates: fit.names.map((name) => fit.coefficients[name].estimate), problem: '' };
}
