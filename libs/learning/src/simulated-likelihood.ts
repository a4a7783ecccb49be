import { logSumExp, mean, normal, sum, type Random } from '@modeshare/numerics';
import type { Beliefs } from '@modeshare/price-index';
import { observedParts, beliefUpdatesOf, type Problem } from './parameters.js';

/** A path this far below the likeliest in log-likelihood adds nothing that a double can hold, even after a small step in θ. */
const NEGLIGIBLE = 80;

export interface Evaluation {
  logLikelihood: number;
  /** How many draws of a period's shocks carry its likelihood, on the likeliest path of the signals. */
  effectiveDraws: number;
  /** The draws of the signals that count at all. They are usually one or two, and are all that derivatives need. */
  influential: Float64Array[];
}

/** The paper's simulated likelihood (20)–(23), on draws that stay the same for every θ. */
export class SimulatedLikelihood {
  /** By draw: one for each period and learner. */
  private readonly signals: Float64Array[];
  /** By row, then by draw. */
  private readonly shocks: Float64Array;

  constructor(
    private readonly problem: Problem,
    private readonly kernel: number,
    private readonly draws: number,
    random: Random,
  ) {
    this.signals = Array.from({ length: draws }, () => problem.market.sold.map(() => normal(random)));
    this.shocks = new Float64Array(draws * problem.market.learner.length).map(() => normal(random));
  }

  private shockOddsAt(spread: number): Float64Array {
    const odds = new Float64Array(this.shocks.length);
    for (let i = 0; i < odds.length; i++) odds[i] = Math.exp(spread * this.shocks[i]);
    return odds;
  }

  /** By draw, then by row (5 and 22). */
  private qualities(theta: Float64Array, drawn = this.signals): Float64Array[] {
    const { market, at } = this.problem;
    const { gain, noise } = beliefUpdatesOf(this.problem, theta);
    const learners = at.learners.length;
    return drawn.map((signals) => {
      const path = new Float64Array(gain.length);
      at.learners.forEach(({ prior, truth }, j) => {
        path[j] = theta[prior];
        for (let i = j; i + learners < path.length; i += learners)
          path[i + learners] = path[i] + gain[i] * (theta[truth] - path[i]) + Math.sqrt(noise[i]) * signals[i];
      });
      return new Float64Array(market.learner.length).map((_, row) =>
        market.learner[row] < 0 ? 0 : path[market.panel.period[row] * learners + market.learner[row]],
      );
    });
  }

  /** The plain means over the draws (§4.1.2). */
  beliefs(theta: Float64Array): Beliefs {
    const { learner, panel } = this.problem.market;
    const qualities = this.qualities(theta);
    const spread = Math.exp(theta[this.problem.at.logShockVariance] / 2);
    const shocks = Float64Array.from(
      learner,
      (_, row) => spread * mean(this.shocks.subarray(row * this.draws, (row + 1) * this.draws)),
    );
    const ofReference = new Map(
      [...learner.keys()].filter((row) => learner[row] < 0).map((row) => [panel.period[row], shocks[row]]),
    );
    return {
      quality: shocks.map((_, row) => mean(qualities.map((quality) => quality[row]))),
      variance: observedParts(this.problem, theta).variance,
      shock: shocks.map((shock, row) => shock - (ofReference.get(panel.period[row]) ?? 0)),
    };
  }

  evaluate(theta: Float64Array, drawn = this.signals): Evaluation {
    const { problem, draws, shocks, kernel } = this;
    const { market, at } = problem;
    const { firstRow, quantity } = market.panel;
    const parts = observedParts(problem, theta);
    const shockSpread = Math.exp(theta[at.logShockVariance] / 2);
    const priceVariance = kernel ** 2 * Math.exp(theta[at.policy.logVariance]);
    const [risk, onQuality, onShock] = [theta[at.risk], theta[at.policy.quality], theta[at.policy.shock] * shockSpread];
    const shockOdds = this.shockOddsAt(shockSpread);
    const [odds, inPrice, misfit] = [
      new Float64Array(quantity.length),
      new Float64Array(quantity.length),
      new Float64Array(draws),
    ];

    // The sampling errors' covariance (13) is taken at the observed shares, where its quadratic form is Neyman's χ².
    const outside = market.marketSize.map((size, t) => size - sum(quantity.subarray(firstRow[t], firstRow[t + 1])));
    const constant =
      sum(quantity.map((sold) => Math.log((2 * Math.PI) ** 2 * kernel * sold * priceVariance))) +
      sum(outside.map((rest, t) => Math.log(rest / market.marketSize[t])));

    const paths = this.qualities(theta, drawn).map((quality) => {
      for (let row = 0; row < quality.length; row++) {
        odds[row] = Math.exp(parts.utility[row] + quality[row] - risk * quality[row] ** 2);
        inPrice[row] = market.logPrice[row] - parts.logPrice[row] - onQuality * quality[row];
      }
      let [height, effective] = [0, 0];
      for (let t = 0; t < outside.length; t++) {
        let least = Infinity;
        for (let r = 0; r < draws; r++) {
          let total = 1;
          for (let row = firstRow[t]; row < firstRow[t + 1]; row++) total += odds[row] * shockOdds[row * draws + r];
          const rest = market.marketSize[t] / total;
          let inSales = (rest - outside[t]) ** 2 / outside[t];
          let inPrices = 0;
          for (let row = firstRow[t]; row < firstRow[t + 1]; row++) {
            inSales += (rest * odds[row] * shockOdds[row * draws + r] - quantity[row]) ** 2 / quantity[row];
            inPrices += (inPrice[row] - onShock * shocks[row * draws + r]) ** 2;
          }
          misfit[r] = (inSales / kernel + inPrices / priceVariance) / 2;
          if (misfit[r] < least) least = misfit[r];
        }
        let weight = 0;
        for (let r = 0; r < draws; r++) if (misfit[r] < least + 36) weight += Math.exp(least - misfit[r]);
        height += Math.log(weight / draws) - least;
        effective += weight / outside.length;
      }
      return { height, effective };
    });
    const likeliest = paths.reduce((best, path) => (path.height > best.height ? path : best));
    return {
      logLikelihood:
        paths.reduce((total, { height }) => logSumExp(total, height), -Infinity) - Math.log(draws) - constant / 2,
      effectiveDraws: likeliest.effective,
      influential: drawn.filter((_, s) => !(paths[s].height < likeliest.height - NEGLIGIBLE)),
    };
  }
}
