import { Matrix, solve } from 'ml-matrix';

/** Minimises ½ xᵀHx + gᵀx within a box that holds 0, by an active set. H must be positive definite. */
export function boundedStep(hessian: Matrix, gradient: number[], lower: number[], upper: number[]): number[] {
  const step = gradient.map(() => 0);
  const held = new Set<number>();
  const slopeAt = (k: number): number => step.reduce((total, x, j) => total + hessian.get(k, j) * x, gradient[k]);
  for (let round = 0; round < 10 * step.length; round++) {
    const free = [...step.keys()].filter((k) => !held.has(k));
    const move =
      free.length > 0
        ? solve(hessian.selection(free, free), Matrix.columnVector(free.map((k) => -slopeAt(k)))).to1DArray()
        : [];
    const room = free.map((k, f) =>
      move[f] === 0 ? Infinity : ((move[f] < 0 ? lower[k] : upper[k]) - step[k]) / move[f],
    );
    const length = Math.min(1, ...room);
    free.forEach((k, f) => (step[k] += length * move[f]));
    if (length < 1) {
      const blocked = room.indexOf(length);
      step[free[blocked]] = move[blocked] < 0 ? lower[free[blocked]] : upper[free[blocked]];
      held.add(free[blocked]);
      continue;
    }
    const inward = (k: number): number =>
      (step[k] === lower[k] ? -slopeAt(k) : slopeAt(k)) / Math.sqrt(hessian.get(k, k));
    const [eager] = [...held].sort((a, b) => inward(b) - inward(a));
    if (eager === undefined || inward(eager) <= 1e-9) break;
    held.delete(eager);
  }
  return step;
}
