import { groupByKey, memoised, sum } from '@modeshare/numerics';
import { densityCoefficients, massOf, type Density } from '../space/density.js';
import type { Geography } from '../space/geography.js';
import { Nest } from '../space/nest.js';
import { walkOddsOf, termValues, type WalkingTerm } from '../space/walking.js';
import { accelerator } from './anderson.js';
import { catchmentsOf, UsePredictor, type SourceWeights, type Slopes } from './catchments.js';
import type { Observation } from './observations.js';

const MAX_SWEEPS = 300;
/** A station that needs more is asked for more trips than its catchment has. */
const MAX_DELTA = 15;
const MAX_STEP = 2;
const NEARLY_LINEAR = 0.3;

const catchmentsIn = memoised(catchmentsOf);

/**
 * The mean utilities δ that give each observation its use, as a function of the parameters: first the walking terms'
 * slopes, then the origins' shares of the market. The paper has them as constraints; here they are solved for.
 */
export class Inversion {
  private readonly predictor: UsePredictor;
  private readonly values: Float64Array[];
  private readonly units: { unit: number; members: number[]; states: Observation[]; weight: number }[];
  private readonly unitCount: number;
  /** By δ. Each step of GMM starts where the last ended, and each refit where the first began. */
  private readonly jacobians = new WeakMap<Float64Array, Float64Array[]>();

  constructor(
    readonly geography: Geography,
    readonly terms: WalkingTerm[],
    readonly density: Density,
    readonly observations: Observation[],
    /** Would-be trips a day. */
    readonly market: number,
    readonly nesting = 1,
  ) {
    this.predictor = new UsePredictor(geography, catchmentsIn(geography), new Nest(nesting));
    this.values = termValues(geography, terms);
    const members = groupByKey(observations.keys(), (o) => observations[o].unit);
    this.units = [...members].map(([unit, some]) => ({
      unit,
      members: some,
      states: some.map((o) => observations[o]),
      weight: sum(some.map((o) => observations[o].weight)),
    }));
    this.unitCount = observations.reduce((most, { unit }) => Math.max(most, unit + 1), 0);
  }

  /** The same observations in another market, or with another nesting parameter. */
  with({ market = this.market, nesting = this.nesting }: { market?: number; nesting?: number }): Inversion {
    return new Inversion(this.geography, this.terms, this.density, this.observations, market, nesting);
  }

  sourceWeightsAt(parameters: Float64Array): SourceWeights {
    const alpha = densityCoefficients(this.density, parameters.subarray(this.terms.length), this.market);
    return {
      walkOdds: walkOddsOf(this.geography, this.values, parameters, this.nesting),
      mass: massOf(this.geography, this.density, alpha),
    };
  }

  /** Each sweep takes one Newton step for each δ, given its neighbours' means. Nothing, if there is no solution. */
  solve(parameters: Float64Array, start: Float64Array, tolerance = 1e-6): Float64Array | undefined {
    const { observations, predictor } = this;
    const weights = this.sourceWeightsAt(parameters);
    let delta = start.slice();
    const accelerated = accelerator();
    for (let sweep = 0; sweep < MAX_SWEEPS; sweep++) {
      const [before, expDelta] = [delta.slice(), this.meansOf(delta).map(this.oddsOf)];
      let largest = 0;
      for (const { unit, members, states, weight } of this.units) {
        let mean = 0;
        predictor.turnTo(states, expDelta, weights);
        for (const o of members) {
          const use = predictor.predict(observations[o], this.oddsOf(delta[o]), expDelta, weights);
          const step = (Math.log(observations[o].tripsAnHour / use) * use) / predictor.slope;
          delta[o] += Math.max(-MAX_STEP, Math.min(step, MAX_STEP));
          if (!(delta[o] < MAX_DELTA)) return undefined;
          largest = Math.max(largest, Math.abs(step));
          mean += (observations[o].weight * delta[o]) / weight;
        }
        expDelta[unit] = this.oddsOf(mean);
      }
      if (largest < tolerance) return delta;
      // In a nest, neighbours pass on most of each step, and plain sweeps crawl.
      if (this.nesting < 1 && largest < NEARLY_LINEAR) delta = accelerated(before, delta).slice();
    }
    return undefined;
  }

  /** ∂δ/∂parameter, by parameter, through the fixed point. Each share moves alone, as if the market could grow. */
  jacobian(parameters: Float64Array, delta: Float64Array, tolerance = 1e-6): Float64Array[] {
    const columns = this.jacobians.get(delta) ?? this.differentiate(parameters, delta, tolerance);
    this.jacobians.set(delta, columns);
    return columns;
  }

  private differentiate(parameters: Float64Array, delta: Float64Array, tolerance: number): Float64Array[] {
    const { observations } = this;
    const width = parameters.length;
    const slopes = this.slopesAt(parameters, delta);
    const direct = slopes.map((one) => this.byParameter(one).map((slope) => -slope / one.ownDelta));
    const rows = direct.map((row) => row.slice());
    const means = new Float64Array(this.unitCount * width);
    const mean = new Float64Array(width);
    for (let sweep = 0, largest = Infinity; largest > tolerance && sweep < MAX_SWEEPS; sweep++) {
      largest = 0;
      for (const { unit, members, weight } of this.units) {
        mean.fill(0);
        for (const o of members) {
          const { rivals } = observations[o];
          const row = rows[o];
          row.set(direct[o]);
          for (let n = 0; n < rivals.length; n++) {
            const passed = -slopes[o].rivals[n] / slopes[o].ownDelta;
            if (passed > 0) for (let k = 0, at = rivals[n] * width; k < width; k++) row[k] += passed * means[at + k];
          }
          for (let k = 0; k < width; k++) mean[k] += (observations[o].weight * row[k]) / weight;
        }
        for (let k = 0; k < width; k++)
          largest = Math.max(largest, Math.abs(mean[k] - means[unit * width + k]) / (1 + Math.abs(mean[k])));
        means.set(mean, unit * width);
      }
    }
    return Array.from(parameters, (_, k) => new Float64Array(rows.map((row) => row[k])));
  }

  /** Of the observations, or of others like them. */
  slopesAt(
    parameters: Float64Array,
    delta: Float64Array,
    observations = this.observations,
    expDelta: Float64Array = this.meansOf(delta).map(this.oddsOf),
  ): Slopes[] {
    const weights = this.sourceWeightsAt(parameters);
    return observations.map((one, o) =>
      this.predictor.differentiate(one, this.oddsOf(delta[o]), expDelta, weights, this.values, this.density),
    );
  }

  readonly oddsOf = (delta: number): number => Math.exp(delta / this.nesting);

  /** How use moves with each parameter, with every δ held. */
  byParameter({ walking, origins }: Slopes): Float64Array {
    return new Float64Array([...walking, ...densityCoefficients(this.density, origins, this.market)]);
  }

  /** By unit. */
  meansOf(delta: Float64Array): Float64Array {
    const means = new Float64Array(this.unitCount);
    for (const { unit, members, weight } of this.units) {
      for (const o of members) means[unit] += (this.observations[o].weight * delta[o]) / weight;
    }
    return means;
  }
}
