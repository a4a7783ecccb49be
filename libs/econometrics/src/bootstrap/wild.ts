// The restricted wild cluster bootstrap (Cameron, Gelbach and Miller 2008), from sums by cluster (Roodman and others 2019).
import { assertInput, count } from '@modeshare/diagnostics';
import { bisect, seededStream } from '@modeshare/numerics';
import { Projection } from '../absorb/projection.js';
import { sumByLevel } from '../absorb/terms.js';
import { invertTriangle } from '../algebra/qr.js';
import { addScaled, dot, range } from '../algebra/vectors.js';
import { canBootstrapWildly } from '../formula/regression.js';
import type { Regression } from '../formula/specification.js';
import type { Combination } from '../inference/combination.js';
import { predictorsOf } from '../linear/design.js';
import { LinearSystem, type LinearModel } from '../linear/system.js';
import { Matrix } from 'ml-matrix';

export const WILD_DRAWS = { least: 99, most: 1_000_000 };
/** The work grows with their square. */
const MOST_CLUSTERS = 1000;
/** With fewer clusters, two values give too few different samples (Webb 2023). */
const RADEMACHER_FROM = 12;
const WEIGHTS = {
  Rademacher: [-1, 1],
  Webb: [-1.5, -1, -0.5, 0.5, 1, 1.5].map((square) => Math.sign(square) * Math.sqrt(Math.abs(square))),
};
const LEVEL = 0.05;
/** A draw that gives every cluster one weight ties with the sample, but for rounding. */
const TIE = 1 - 1e-9;
/** In standard errors. An interval that reaches farther has no end. */
const FARTHEST = 2 ** 20;

export interface WildTest {
  /** Two-sided, for the value 0. */
  pValue: number;
  /** The values that the test does not reject at 5%. NaN where it rejects none. */
  lower: number;
  upper: number;
}

export interface WildBootstrap {
  draws: number;
  weights: keyof typeof WEIGHTS;
  /** Every pattern of weights was used once. */
  enumerated: boolean;
  coefficients: Record<string, WildTest>;
  combinations: Record<string, WildTest>;
}

export interface WildRequest {
  /** The most to make. */
  draws: number;
  seed: number;
  /** Of the fit's coefficients. */
  names: string[];
  combinations: Combination[];
}

/**
 * Under a null that lies δ below the estimate, the residuals are u + δ q. For each of u and q, `own` has each cluster's
 * part of the estimate, and `cross[h][g]` is the score of cluster h when the model is fitted to cluster g's residuals alone.
 */
interface ClusterScores {
  estimate: number;
  own: Float64Array[];
  cross: Float64Array[][];
}

export function checkWildBootstrap(regression: Regression): void {
  assertInput(regression.clusters.length === 1, 'The wild bootstrap needs --cluster, with one column.');
  assertInput(
    canBootstrapWildly(regression),
    'The wild bootstrap is for least squares without instruments. For this model, use --bootstrap.',
  );
}

/** Tests the coefficients of least squares with one kind of cluster, and combinations of them. */
export function wildBootstrap(
  model: LinearModel,
  { draws: most, seed, names, combinations }: WildRequest,
): WildBootstrap {
  const system = new LinearSystem(model, 'iid');
  const clusters = system.clustering.fewest;
  assertInput(
    clusters <= MOST_CLUSTERS,
    `The wild bootstrap takes up to ${count(MOST_CLUSTERS)} clusters, and there are ${count(clusters)}. With so many, clustered errors do not need it.`,
  );
  const weights = clusters < RADEMACHER_FROM ? 'Webb' : 'Rademacher';
  const values = WEIGHTS[weights];
  const enumerated = values.length ** clusters <= most;
  const draws = enumerated ? values.length ** clusters : most;
  const scoresOf = clusterScorer(model, system);
  const test = (combination: Combination): [string, WildTest] => {
    const scores = scoresOf(combination);
    const random = seededStream(seed, 0);
    const place = (draw: number, g: number): number =>
      Math.floor(enumerated ? (draw / values.length ** g) % values.length : random() * values.length);
    const extreme = extremeDraws(scores, draws, (draw, g) => values[place(draw, g)]);
    // Random draws are joined by the sample itself, which an enumeration already holds.
    const pAt = (gap: number): number => (extreme(gap) + Number(!enumerated)) / (draws + Number(!enumerated));
    const stdError = Math.hypot(...scores.own[0]);
    const reach = (sign: number): number => {
      const isRejected = (errors: number): boolean => pAt(sign * errors * stdError) <= LEVEL;
      let far = 1;
      while (!isRejected(far)) if ((far *= 2) > FARTHEST) return NaN;
      return stdError * bisect(isRejected, far > 1 ? far / 2 : 0, far);
    };
    const { estimate } = scores;
    return [combination.name, { pValue: pAt(estimate), lower: estimate - reach(1), upper: estimate + reach(-1) }];
  };
  const alone = names.map((name) => ({ name, weights: names.map((other) => Number(other === name)), constant: 0 }));
  return {
    draws,
    weights,
    enumerated,
    coefficients: Object.fromEntries(alone.map(test)),
    combinations: Object.fromEntries(combinations.map(test)),
  };
}

function clusterScorer(model: LinearModel, system: LinearSystem): (combination: Combination) => ClusterScores {
  const { sample, regressors, design } = system;
  const [clusters] = system.clustering.groups;
  const weights = design.weights ?? new Float64Array(sample.n).fill(1);
  const projection = new Projection(predictorsOf(model, sample), weights);
  const inverse = invertTriangle(system.projected(regressors));
  const values = inverse.mmul(system.projected([system.outcome])).to1DArray();
  const valuesOf = (multiples: Matrix): Float64Array => sample.take(system.residualValues([multiples])[0]);
  const residuals = valuesOf(system.residual(system.outcome, regressors, values));

  return ({ weights: multiples, constant }) => {
    // The estimate is Σ weight × influence × outcome.
    const ofRegressors = inverse.mmul(inverse.transpose().mmul(Matrix.columnVector(multiples))).to1DArray();
    const influence = valuesOf(Matrix.columnVector([...ofRegressors, 0]));
    const weighted = influence.map((value, i) => value * weights[i]);
    const squares = dot(weighted, influence);
    const parts = [residuals, influence.map((value) => value / squares)];
    const own = parts.map((part) => sumByLevel(clusters, weighted, part));
    const cross = range(clusters.levels).map((h) => {
      const left = new Float64Array(sample.n);
      for (let i = 0; i < left.length; i++) if (clusters.ids[i] === h) left[i] = influence[i];
      addScaled(left, -1, projection.fitted(left));
      return parts.map((part) => sumByLevel(clusters, left, part, design.weights));
    });
    return { estimate: values.reduce((total, value, j) => total + multiples[j] * value, constant), own, cross };
  };
}

/** How many draws have a t as large as the sample's, as a function of δ. Each draw's t² is a ratio of quadratics in δ. */
function extremeDraws(
  { own, cross }: ClusterScores,
  draws: number,
  weightOf: (draw: number, cluster: number) => number,
): (gap: number) => number {
  const [top0, top1, bottom0, bottom1, bottom2] = range(5).map(() => new Float64Array(draws));
  const weights = new Float64Array(cross.length);
  for (let draw = 0; draw < draws; draw++) {
    for (let g = 0; g < weights.length; g++) weights[g] = weightOf(draw, g);
    top0[draw] = dot(own[0], weights);
    top1[draw] = dot(own[1], weights);
    for (const ofCluster of cross) {
      const level = dot(ofCluster[0], weights);
      const slope = dot(ofCluster[1], weights);
      bottom0[draw] += level * level;
      bottom1[draw] += 2 * level * slope;
      bottom2[draw] += slope * slope;
    }
  }
  return (gap) => {
    const tSquared = (TIE * gap * gap) / dot(own[0], own[0]);
    let extreme = 0;
    for (let draw = 0; draw < draws; draw++) {
      const variance = bottom0[draw] + gap * (bottom1[draw] + gap * bottom2[draw]);
      if ((top0[draw] + gap * top1[draw]) ** 2 >= tSquared * variance) extreme++;
    }
    return extreme;
  };
}
