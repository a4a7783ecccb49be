import { addScaled, chiSquareTail } from '@modeshare/econometrics';
import { boundConstraints, levenbergMarquardt } from '@modeshare/numerics';
import { symmetricInverse, type Moments } from './moments.js';
import { Matrix } from 'ml-matrix';

const MAX_ITERATIONS = 40;
const CLUSTERS_A_MOMENT = 2;
/** In units of χ²: a step that promises less is a small part of a standard error. */
const NEGLIGIBLE = 0.01;
/** A share that is smaller is at its bound. */
const NO_SHARE = 1e-9;

/** δ as a function of the parameters: first the walking terms' slopes, then shares that add up to 1. */
export interface Invertible {
  terms: { bounds: [number, number] }[];
  solve(parameters: Float64Array, start: Float64Array, tolerance: number): Float64Array | undefined;
  jacobian(parameters: Float64Array, delta: Float64Array, tolerance: number): Float64Array[];
}

export interface GmmOptions {
  /** Parameters that stay as they start. */
  held?: ReadonlySet<number>;
  /** Shares that have an error even at 0. Any other share at that bound is taken as known. */
  tested?: number[];
  /** In units of χ²: a step that promises less ends the search. */
  negligible?: number;
  onProgress?(text: string): void;
}

/** Parameters, with the δ that they give. */
export interface Point {
  parameters: Float64Array;
  delta: Float64Array;
}

export interface GmmFit extends Point {
  /** Of all the parameters. It is 0 for one that was held, or that ended at a share of 0. */
  covariance: Matrix;
  converged: boolean;
  /** How the estimates would move if every δ moved by so much. */
  responseTo(change: Float64Array): number[];
  /** Hansen's J. */
  overidentification?: { statistic: number; df: number; pValue: number };
}

/** A parameter that moves, and for a share, the share that gives way so that the market keeps its size. */
interface Direction {
  moves: number;
  against?: number;
}

/** Two-step GMM (Kabra et al. 2020, §C.1). With too few clusters to estimate its weights, only the first step, and no J. */
export function fitGmm(
  inversion: Invertible,
  moments: Moments,
  start: Point,
  { held = new Set(), tested = [], negligible = NEGLIGIBLE, onProgress }: GmmOptions = {},
): GmmFit {
  const count = moments.basis.length;
  // Scaled, so that this step too can be stopped in units of χ².
  const variance = moments.byCluster(start.delta).norm() ** 2 / count;
  const plain = Matrix.eye(count).div(variance);
  const first = minimise(inversion, moments, start, { held, negligible }, plain, (n) =>
    onProgress?.(`first step, iteration ${n}`),
  );
  const parts = moments.byCluster(first.delta);
  const spread = parts.transpose().mmul(parts);
  const efficient = symmetricInverse(spread);
  const isTwoStep = moments.clusters >= CLUSTERS_A_MOMENT * count;
  const second = isTwoStep
    ? minimise(inversion, moments, first, { held, negligible }, efficient, (n) =>
        onProgress?.(`second step, iteration ${n}`),
      )
    : first;

  const isEstimated = (k: number): boolean =>
    k < inversion.terms.length || second.parameters[k] > NO_SHARE || tested.includes(k);
  const directions = directionsAt(inversion, second.parameters, held).filter(({ moves }) => isEstimated(moves));
  const gap = moments.of(second.delta);
  const statistic = gap.transpose().mmul(efficient).mmul(gap).get(0, 0);
  const df = count - directions.length;
  const toParameters = Matrix.zeros(start.parameters.length, Math.max(directions.length, 1));
  directions.forEach(({ moves, against }, d) =>
    (against === undefined ? toParameters : toParameters.set(against, d, -1)).set(moves, d, 1),
  );

  const covarianceAlong = (): Matrix => {
    const [earlier, later] = [first, second].map(({ jacobian }) => along(jacobian, directions));
    const [slopesBefore, slopes] = [earlier, later].map((columns) => moments.of(...columns));
    const twoStep = symmetricInverse(slopes.transpose().mmul(efficient).mmul(slopes));
    const influence = symmetricInverse(slopesBefore.transpose().mmul(slopesBefore)).mmul(slopesBefore.transpose());
    const oneStep = influence.mmul(spread).mmul(influence.transpose());
    if (!isTwoStep) return oneStep;
    // Windmeijer (2005): the weights were estimated too, which matters with many moments and few stations.
    const pressure = efficient.mmul(gap);
    const bySpread = moments
      .weighted(parts.mmul(pressure).to1DArray(), earlier)
      .add(parts.transpose().mmul(moments.combinedByCluster(pressure.to1DArray(), earlier)));
    const shift = twoStep.mmul(slopes.transpose()).mmul(efficient).mmul(bySpread);
    const cross = shift.mmul(twoStep);
    return Matrix.add(twoStep, cross).add(cross.transpose()).add(shift.mmul(oneStep).mmul(shift.transpose()));
  };
  return {
    parameters: second.parameters,
    delta: second.delta,
    covariance: toParameters
      .mmul(
        directions.length > 0 ? covarianceAlong().mul(moments.clusters / (moments.clusters - 1)) : Matrix.zeros(1, 1),
      )
      .mmul(toParameters.transpose()),
    converged: second.converged,
    responseTo(change) {
      if (directions.length === 0) return Array.from(second.parameters, () => 0);
      const slopes = moments.of(...along(second.jacobian, directions));
      const weighted = slopes.transpose().mmul(isTwoStep ? efficient : plain);
      return toParameters
        .mmul(symmetricInverse(weighted.mmul(slopes)))
        .mmul(weighted)
        .mmul(moments.of(change))
        .mul(-1)
        .to1DArray();
    },
    overidentification: isTwoStep && df > 0 ? { statistic, df, pValue: chiSquareTail(statistic, df) } : undefined,
  };
}

/** Gauss–Newton within the bounds. A step for which no δ exists is shortened, like one that makes things worse. */
function minimise(
  inversion: Invertible,
  moments: Moments,
  start: Point,
  { held, negligible }: Required<Pick<GmmOptions, 'held' | 'negligible'>>,
  weights: Matrix,
  onIteration: (n: number) => void,
): Point & { jacobian: Float64Array[]; converged: boolean } {
  const slopeCount = inversion.terms.length;
  const evaluate = ({ parameters, delta }: Point): Point & { objective: number } => {
    const gap = moments.of(delta);
    return { parameters, delta, objective: gap.transpose().mmul(weights).mmul(gap).get(0, 0) };
  };
  const { point, model, status, predictedFall } = levenbergMarquardt(
    evaluate(start),
    ({ parameters, delta }, iteration) => {
      onIteration(iteration);
      const jacobian = inversion.jacobian(parameters, delta, 1e-4);
      const directions = directionsAt(inversion, parameters, held);
      const columns = along(jacobian, directions);
      const slopes = moments.of(...columns);
      const weighted = slopes.transpose().mmul(weights);
      const bounds = directions.map(({ moves }) => inversion.terms[moves]?.bounds ?? [0, 1]);
      return {
        jacobian,
        gradient: weighted.mmul(moments.of(delta)).to1DArray(),
        hessian: weighted.mmul(slopes).to2DArray(),
        constraints: boundConstraints(
          directions.map(({ moves }) => parameters[moves]),
          bounds.map(([lower, upper]) => ({ lower, upper })),
        ),
        pointAfter(step: number[]) {
          const [next, guess] = [parameters.slice(), delta.slice()];
          directions.forEach(({ moves, against }, d) => {
            next[moves] += step[d];
            if (against !== undefined) next[against] -= step[d];
            addScaled(guess, step[d], columns[d]);
          });
          if (next.subarray(slopeCount).some((share) => share <= -NO_SHARE)) return undefined;
          const inside = next.map((value, k) => (k < slopeCount ? value : Math.max(value, 0)));
          const cautious = guess.map((value, o) => Math.min(value, delta[o] + 2));
          const solved = inversion.solve(inside, cautious, 1e-4);
          return solved && evaluate({ parameters: inside, delta: solved });
        },
      };
    },
    { tolerance: negligible, noise: negligible, maxIterations: MAX_ITERATIONS },
  );
  // Where the moments curve, Gauss–Newton can promise what no step delivers. That too is a minimum.
  return { ...point, jacobian: model.jacobian, converged: status !== 'out-of-iterations' && predictedFall < 1 };
}

function directionsAt({ terms }: Invertible, parameters: Float64Array, held: ReadonlySet<number>): Direction[] {
  const free = [...parameters.keys()].filter((k) => !held.has(k));
  const [largest, ...shares] = free.filter((k) => k >= terms.length).sort((a, b) => parameters[b] - parameters[a]);
  return [
    ...free.filter((k) => k < terms.length).map((moves) => ({ moves })),
    ...shares.map((moves) => ({ moves, against: largest })),
  ];
}

function along(jacobian: Float64Array[], directions: Direction[]): Float64Array[] {
  return directions.map(({ moves, against }) =>
    against === undefined ? jacobian[moves] : jacobian[moves].map((value, o) => value - jacobian[against][o]),
  );
}
