import { normal, type Random } from '@modeshare/numerics';
import type { Beliefs } from '@modeshare/price-index';
import { GaussianState } from './gaussian-state.js';
import { observedParts, beliefUpdatesOf, type Problem } from './parameters.js';

/** Two for each row, of its log-odds and then its log price, each given all that came before. */
export interface Innovations {
  innovation: Float64Array;
  variance: Float64Array;
}

/**
 * The Kalman filter. The state is each learner's perceived quality, then the period's common shocks to demand and to price.
 * Utility is quadratic in quality (8), and enters by its exact mean and variance under the state's normal distribution: what
 * an unscented filter approximates. With no aversion to risk it is linear, and the likelihood is exact.
 */
export function kalmanFilter(
  problem: Problem,
  theta: Float64Array,
  onPeriod?: (state: GaussianState) => void,
): Innovations {
  const { market, at, learns } = problem;
  const { firstRow, quantity, periods } = market.panel;
  const [learners, parts] = [at.learners.length, observedParts(problem, theta)];
  const { gain, noise } = beliefUpdatesOf(problem, theta);
  const [risk, onQuality, onShock] = [theta[at.risk], theta[at.policy.quality], theta[at.policy.shock]];
  const [shockVariance, priceVariance] = [Math.exp(theta[at.logShockVariance]), Math.exp(theta[at.policy.logVariance])];
  const [innovation, variance] = [new Float64Array(2 * quantity.length), new Float64Array(2 * quantity.length)];

  const state = new GaussianState(learners + 2);
  at.learners.forEach(({ prior, truth }, j) => (state.mean[j] = theta[learns ? prior : truth]));
  for (let t = 0; t < periods.length; t++) {
    state.evolve(learners, 0, 0, theta[at.commonShockVariance]);
    state.evolve(learners + 1, 0, 0, theta[at.policy.commonVariance]);
    for (let row = firstRow[t]; row < firstRow[t + 1]; row++) {
      const j = market.learner[row];
      const quality = j < 0 ? 0 : state.mean[j];
      const doubt = j < 0 ? 0 : state.varianceOf(j);
      const slope = 1 - 2 * risk * quality;
      const odds = market.logOdds[row] - parts.utility[row] - risk * (quality * quality - doubt);
      const oddsNoise = shockVariance + 1 / quantity[row] + 2 * (risk * doubt) ** 2;
      if (j >= 0) state.loading[j] = slope;
      state.loading[learners] = 1;
      state.observe(odds, oddsNoise);
      innovation[2 * row] = state.innovation;
      variance[2 * row] = state.variance;

      // The price shares ξ with the log-odds. Less this much of those, its error is independent of theirs.
      const shared = (onShock * shockVariance) / oddsNoise;
      if (j >= 0) state.loading[j] = onQuality - shared * slope;
      state.loading[learners] = -shared;
      state.loading[learners + 1] = 1;
      state.observe(
        market.logPrice[row] - parts.logPrice[row] - shared * odds,
        priceVariance + onShock * shockVariance * (onShock - shared),
      );
      innovation[2 * row + 1] = state.innovation;
      variance[2 * row + 1] = state.variance;
    }
    onPeriod?.(state);
    for (let j = 0, i = t * learners; j < learners; j++, i++)
      state.evolve(j, 1 - gain[i], gain[i] * theta[at.learners[j].truth], noise[i]);
  }
  return { innovation, variance };
}

export function logLikelihood({ innovation, variance }: Innovations): number {
  let total = 0;
  for (let i = 0; i < innovation.length; i++)
    total -= (Math.log(2 * Math.PI * variance[i]) + innovation[i] ** 2 / variance[i]) / 2;
  return total;
}

/** Beliefs and shocks given all the data: their means, or with `random` a draw (Carter and Kohn 1994). */
export function kalmanSmoother(problem: Problem, theta: Float64Array, random?: Random): Beliefs {
  const { market, at } = problem;
  const { firstRow, quantity } = market.panel;
  const [learners, parts] = [at.learners.length, observedParts(problem, theta)];
  const { gain, noise } = beliefUpdatesOf(problem, theta);
  const [shockVariance, priceVariance] = [Math.exp(theta[at.logShockVariance]), Math.exp(theta[at.policy.logVariance])];
  const onShock = theta[at.policy.shock];
  const states: GaussianState[] = [];
  kalmanFilter(problem, theta, (state) => states.push(state.copy()));

  const [quality, shock] = [new Float64Array(quantity.length), new Float64Array(quantity.length)];
  for (let t = states.length - 1; t >= 0; t--) {
    const state = states[t];
    for (let j = 0, i = t * learners; j < learners && t + 1 < states.length; j++, i++) {
      state.loading[j] = 1 - gain[i];
      state.observe(states[t + 1].mean[j] - gain[i] * theta[at.learners[j].truth], noise[i]);
    }
    for (let i = 0; random && i < state.size; i++) {
      state.loading[i] = 1;
      state.observe(state.mean[i] + Math.sqrt(state.varianceOf(i)) * normal(random), 0);
    }

    let ofReference = 0;
    for (let row = firstRow[t]; row < firstRow[t + 1]; row++) {
      const own = (quality[row] = state.mean[market.learner[row]] ?? 0);
      const inOdds = market.logOdds[row] - parts.utility[row] - own + theta[at.risk] * own ** 2 - state.mean[learners];
      const inPrice =
        market.logPrice[row] - parts.logPrice[row] - theta[at.policy.quality] * own - state.mean[learners + 1];
      const precision = 1 / shockVariance + quantity[row] + onShock ** 2 / priceVariance;
      shock[row] =
        (inOdds * quantity[row] + (onShock * inPrice) / priceVariance) / precision +
        (random ? normal(random) / Math.sqrt(precision) : 0);
      if (market.learner[row] < 0) ofReference = shock[row];
    }
    for (let row = firstRow[t]; row < firstRow[t + 1]; row++) shock[row] -= ofReference;
  }
  return { quality, variance: parts.variance, shock };
}
