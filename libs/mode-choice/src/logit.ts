/** A value for each of the three modes. */
export type ByMode<T> = [cycling: T, driving: T, other: T];

export const MODES = [0, 1, 2] as const;

const TOLERANCE = 1e-13;
const MAX_ROUNDS = 5000;

/** The logit shares (Liu, Siddiq and Zhang 2024, eq. 10). A utility of −∞ is a mode that nobody uses. */
export function logitShares(cycling: number, driving: number, other: number): ByMode<number> {
  const top = Math.max(cycling, driving, other);
  const c = Math.exp(cycling - top);
  const d = Math.exp(driving - top);
  const o = Math.exp(other - top);
  return [c / (c + d + o), d / (c + d + o), o / (c + d + o)];
}

/**
 * The constant to add to each mode's utility so that rows with these trips and utilities give `totals` by mode.
 * This is iterative proportional fitting, in logs.
 */
export function fitConstants(trips: ArrayLike<number>, utilities: ByMode<number>[], totals: number[]): number[] {
  const constants: number[] = totals.map((total) => (total > 0 ? 0 : -Infinity));
  for (let round = 0, error = Infinity; error > TOLERANCE && round < MAX_ROUNDS; round++) {
    const fitted = [0, 0, 0];
    utilities.forEach(([c, d, o], row) => {
      const shares = logitShares(c + constants[0], d + constants[1], o + constants[2]);
      for (const mode of MODES) fitted[mode] += trips[row] * shares[mode];
    });
    error = 0;
    for (const mode of MODES) {
      if (!(totals[mode] > 0)) continue;
      // Limited, since a share can underflow to 0.
      const step = Math.min(Math.log(totals[mode] / fitted[mode]), 100);
      constants[mode] += step;
      error = Math.max(error, Math.abs(step));
    }
  }
  return constants;
}

/** Each row's trips by mode, once the constants are fitted to `totals`. */
export function splitToTotals(trips: ArrayLike<number>, utilities: ByMode<number>[], totals: number[]): number[][] {
  const constants = fitConstants(trips, utilities, totals);
  return utilities.map(([c, d, o], row) =>
    logitShares(c + constants[0], d + constants[1], o + constants[2]).map((share) => share * trips[row]),
  );
}
