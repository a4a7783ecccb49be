// The variance of an estimate, from what the same weights give on units that had no scheme (Conley and Taber 2011), each
// scaled by its own noise (Ferman and Pinto 2019). It uses no opened cell, so effects may differ in any way.
import { sum } from '@modeshare/numerics';
import { fitNoiseModel, type Series } from './noise-model.js';
import { scalesOf } from './scales.js';

/** A placebo needs residuals for this share of the weight, before the opening and after it. */
const LEAST_COVERED = 0.8;
/** More of either would add work and little else. */
const MOST = { donors: 200, profiles: 24 };
/** The short windows put a floor under the model's variance, so it is never as uncertain as one square. */
const LEAST_DF = 2;

export interface Variance {
  variance: number;
  degreesOfFreedom: number;
}

/** Independent series, end to end. */
export interface Cells {
  /** Where each series begins, and last the total. */
  starts: number[];
  period: Int32Array;
  /** Of each period. */
  steps: number[];
  /** NaN where a cell has none. */
  residuals: Float64Array;
  /** The log of the size of each cell's series. */
  sizes: Float64Array;
}

/** Gives the variance of a weighted sum of the cells' errors, where each series' weights add up to 0. */
export function placeboVariance({
  starts,
  period,
  steps,
  residuals,
  sizes,
}: Cells): (weights: Float64Array) => Variance {
  const times = Float64Array.from(period, (at) => steps[at]);
  const stretches = starts.slice(1).map((end, k) => [starts[k], end]);
  const known = stretches.map(([start, end]) =>
    Array.from({ length: end - start }, (_, k) => start + k).filter((cell) => !Number.isNaN(residuals[cell])),
  );
  const scales = scalesOf(
    known.map((cells) => cells.map((cell) => residuals[cell])),
    stretches.map(([start]) => sizes[start]),
  );
  const standardised = known.map((cells, k): Series => ({
    times: Float64Array.from(cells, (cell) => times[cell]),
    values: Float64Array.from(cells, (cell) => residuals[cell] / Math.sqrt(scales.variances[k])),
  }));
  const noiseModel = fitNoiseModel(standardised, steps[steps.length - 1] - steps[0] + 1);
  const donors = [...known.keys()]
    .filter((k) => known[k].length > 1)
    .sort((a, b) => known[b].length - known[a].length)
    .slice(0, MOST.donors)
    .map((k) => {
      const byPeriod = new Float64Array(steps.length).fill(NaN);
      known[k].forEach((cell, i) => (byPeriod[period[cell]] = standardised[k].values[i]));
      const { times } = standardised[k];
      return { byPeriod, span: times[times.length - 1] - times[0] + 1 };
    });

  /** The variance as a multiple of the model's. A series that cannot give a placebo speaks through the model. */
  const calibrate = (weights: Float64Array, periods: Int32Array, modelled: number): Variance => {
    const span = steps[periods[periods.length - 1]] - steps[periods[0]] + 1;
    let [total, worth, lengths] = [0, 0, 0];
    for (const donor of donors) {
      const placebo = placeboOf(weights, periods, donor.byPeriod);
      const length = Number.isNaN(placebo) ? Math.min(1, donor.span / span) : 1;
      // A short series says less of the slow errors than its length suggests, so it gets less of a say.
      total += Number.isNaN(placebo) ? length ** 2 : placebo ** 2 / modelled;
      worth += length ** 2;
      lengths += length;
    }
    return { variance: total / worth, degreesOfFreedom: Math.max(LEAST_DF, lengths) };
  };

  return (weights) => {
    const series = stretches.map(([start, end]) => ({
      times: times.subarray(start, end),
      values: weights.subarray(start, end),
      periods: period.subarray(start, end),
    }));
    const modelled = series.map((own) => Math.max(0, noiseModel(own)));
    const parts = modelled.map((variance, k) => variance * scales.variances[k]);
    const total = sum(parts);
    if (!(total > 0)) return { variance: NaN, degreesOfFreedom: NaN };
    let [multiple, inverseDf] = [0, 0];
    for (const [k, share] of evenSample(parts)) {
      const { variance, degreesOfFreedom } = calibrate(series[k].values, series[k].periods, modelled[k]);
      multiple += share * variance;
      inverseDf += share / degreesOfFreedom;
    }
    // Satterthwaite's rule adds the doubt about the scales of the few series that matter.
    inverseDf += scales.doubt(parts.map((part) => part / total)) / 2;
    return { variance: total * multiple, degreesOfFreedom: 1 / inverseDf };
  };
}

/** Where the donor has gaps, its mean on each side of the comparison is over the periods that it has. */
function placeboOf(weights: Float64Array, periods: Int32Array, donor: Float64Array): number {
  const side = (sign: number): number => {
    let all = 0;
    let covered = 0;
    let total = 0;
    for (let k = 0; k < weights.length; k++) {
      const weight = weights[k];
      if (sign * weight <= 0) continue;
      all += weight;
      const residual = donor[periods[k]];
      if (Number.isNaN(residual)) continue;
      covered += weight;
      total += weight * residual;
    }
    return covered / all >= LEAST_COVERED ? (total * all) / covered : NaN;
  };
  return side(1) + side(-1);
}

/** Some series with their shares, which stand for all in proportion to their parts. */
function evenSample(parts: number[]): Map<number, number> {
  const shares = new Map<number, number>();
  const total = sum(parts);
  let [k, passed] = [0, parts[0]];
  for (let point = 0.5; point < MOST.profiles; point++) {
    while (passed < (point / MOST.profiles) * total) passed += parts[++k];
    shares.set(k, (shares.get(k) ?? 0) + 1 / MOST.profiles);
  }
  return shares;
}
