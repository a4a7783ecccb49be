import { EigenvalueDecomposition, Matrix } from 'ml-matrix';

/** Gauss–Hermite points for a standard normal variable, by Golub and Welsch (1969). The weights add up to 1. */
export function gaussHermite(count: number): { at: number; weight: number }[] {
  const recurrence = Matrix.zeros(count, count);
  for (let k = 1; k < count; k++) recurrence.set(k, k - 1, Math.sqrt(k)).set(k - 1, k, Math.sqrt(k));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(recurrence, { assumeSymmetric: true });
  return realEigenvalues.map((at, k) => ({ at, weight: eigenvectorMatrix.get(0, k) ** 2 }));
}
