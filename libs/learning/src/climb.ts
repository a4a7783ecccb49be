import { sum } from '@modeshare/numerics';
import { Matrix } from 'ml-matrix';

const MAX_ROUNDS = 400;
/** A gain in log-likelihood, which is far less than the noise of simulating it. */
const TOLERANCE = 0.01;
const STEP = 1e-4;

/** A function's value at a point, and a quicker way to its values close by. */
export interface Spot {
  x: number[];
  height: number;
  nearby(x: number[]): number;
}

/** Maximises a function of variables that start at 0 and have a scale of about 1, by BFGS on forward differences. */
export function climb(spotAt: (x: number[]) => Spot, size: number): { top: Spot; converged: boolean } {
  const slopeAt = ({ x, height, nearby }: Spot): number[] =>
    x.map((own, k) => (nearby(x.with(k, own + STEP)) - height) / STEP);
  let top = spotAt(new Array<number>(size).fill(0));
  let slope = slopeAt(top);
  let metric = Matrix.eye(size).div(Math.max(1, Math.hypot(...slope)));
  for (let round = 0, smallGains = 0; round < MAX_ROUNDS; round++) {
    const direction = metric.mmul(Matrix.columnVector(slope)).to1DArray();
    const along = (length: number): Spot => spotAt(top.x.map((own, k) => own + length * direction[k]));
    const promised = sum(direction.map((one, k) => one * slope[k]));
    let length = 1;
    let next = along(length);
    while (!(next.height >= top.height + 1e-4 * length * promised)) {
      if ((length /= 3) < 1e-7) return { top, converged: promised < TOLERANCE };
      next = along(length);
    }
    smallGains = next.height - top.height < TOLERANCE ? smallGains + 1 : 0;
    if (smallGains === 3) return { top: next, converged: true };

    const nextSlope = slopeAt(next);
    const [step, change] = [
      Matrix.columnVector(direction).mul(length),
      Matrix.columnVector(slope.map((one, k) => one - nextSlope[k])),
    ];
    const curvature = step.dot(change);
    if (curvature > 0) {
      const turn = Matrix.eye(size).sub(step.mmul(change.transpose()).div(curvature));
      metric = turn.mmul(metric).mmul(turn.transpose()).add(step.mmul(step.transpose()).div(curvature));
    }
    [top, slope] = [next, nextSlope];
  }
  return { top, converged: false };
}

/** Less the second derivatives, by central differences over steps of this length. */
export function curvatureAt({ x, height, nearby }: Spot, step: number): Matrix {
  const fall = (...ks: number[]): number =>
    2 * height - sum([step, -step].map((by) => nearby(x.map((own, k) => (ks.includes(k) ? own + by : own)))));
  const own = x.map((_, k) => fall(k));
  const curvature = Matrix.diag(own);
  x.forEach((_, k) => {
    for (let j = 0; j < k; j++) curvature.set(k, j, (fall(k, j) - own[k] - own[j]) / 2).set(j, k, curvature.get(k, j));
  });
  return curvature.div(step ** 2);
}
