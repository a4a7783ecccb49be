/** A symmetric matrix with no negative eigenvalue, known only by what it does. */
export interface Operator {
  multiply(vector: Float64Array, product: Float64Array): void;
  /** Or something near it. An unknown with 0 here stays where it starts. */
  diagonal: Float64Array;
}

export interface Effort {
  /** Of the residual, as a share of the target. */
  tolerance: number;
  maxIterations: number;
  start?: Float64Array;
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** Solves matrix · x = target, preconditioned by the diagonal. The matrix may be singular, if the target is in its range. */
export function conjugateGradients(matrix: Operator, target: Float64Array, effort: Effort): Float64Array {
  const count = target.length;
  const [x, best, scaled, direction, product] = Array.from({ length: 5 }, () => new Float64Array(count));
  const inverse = matrix.diagonal.map((value) => (value > 0 ? 1 / value : 0));
  const goal =
    effort.tolerance ** 2 *
    dot(
      inverse,
      target.map((value) => value * value),
    );
  if (effort.start) {
    x.set(effort.start);
    matrix.multiply(x, product);
  }
  const residual = target.map((value, i) => value - product[i]);

  let previous = Infinity;
  let least = Infinity;
  for (let iteration = 0; ; iteration++) {
    for (let i = 0; i < count; i++) scaled[i] = inverse[i] * residual[i];
    const error = dot(residual, scaled);
    if (error <= goal || iteration === effort.maxIterations) return x;
    // With a singular matrix, the iterates drift away again past the limit of precision.
    if (error < least) best.set(x);
    least = Math.min(least, error);
    if (error > 1e8 * least) return best;
    for (let i = 0; i < count; i++) direction[i] = scaled[i] + (error / previous) * direction[i];
    previous = error;

    matrix.multiply(direction, product);
    const curvature = dot(direction, product);
    if (!(curvature > 0)) return best;
    for (let i = 0; i < count; i++) {
      x[i] += (error / curvature) * direction[i];
      residual[i] -= (error / curvature) * product[i];
    }
  }
}
