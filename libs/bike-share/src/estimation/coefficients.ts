import { estimatesOf } from '@modeshare/econometrics';
import { sum } from '@modeshare/numerics';
import { Matrix } from 'ml-matrix';
import type { Parameter } from '../fit.js';
import { densityCoefficients } from '../space/density.js';
import type { GmmFit } from './gmm.js';
import type { Inversion } from './inversion.js';
import { PARIS_AVAILABILITY } from './start.js';

type Fitted = Pick<GmmFit, 'parameters' | 'covariance'>;

/** A borrowed parameter brings the paper's standard error, as if independent of the rest. */
export function covarianceOf(
  { terms }: Inversion,
  { parameters, covariance }: Fitted,
  borrowed: Map<number, string>,
): Matrix {
  const whole = covariance.clone();
  for (const k of borrowed.keys()) {
    // What availability's share gains, the others lose in proportion.
    const others = sum(parameters.subarray(terms.length)) - parameters[k];
    const move = Array.from(parameters, (value, j) =>
      j === k ? 1 : k < terms.length || j < terms.length ? 0 : -value / others,
    );
    const error = terms[k]?.paris.stdError ?? (parameters[k] > 0 ? PARIS_AVAILABILITY.stdError : 0);
    whole.add(
      Matrix.columnVector(move)
        .mmul(Matrix.rowVector(move))
        .mul(error ** 2),
    );
  }
  return whole;
}

/** The slopes; each origin's share of the market; and the same as α, in would-be trips an hour. */
export function coefficientTable(
  { terms, density, market }: Inversion,
  { parameters, covariance }: Fitted,
  borrowed: Map<number, string>,
  degreesOfFreedom: number,
): Record<string, Parameter> {
  const freeShares = density.origins.filter((_, k) => !borrowed.has(terms.length + k)).length;
  const perShare = densityCoefficients(
    density,
    density.origins.map(() => 1),
    market,
  );
  const rows = [
    ...terms.map(({ name, unit }, k) => ({ name, unit, k, scale: 1 })),
    ...density.origins.map(({ name }, o) => ({
      name: `share.${name}`,
      unit: 'of the market',
      k: terms.length + o,
      scale: 1,
    })),
    ...density.origins.map(({ name, unit }, o) => ({
      name: `density.${name}`,
      unit: `trips an hour a ${unit}`,
      k: terms.length + o,
      scale: perShare[o],
    })),
  ];
  const { coefficients } = estimatesOf(
    rows.map(({ name }) => name),
    rows.map(({ k, scale }) => scale * parameters[k]),
    Matrix.diag(rows.map(({ k, scale }) => scale ** 2 * covariance.get(k, k))),
    degreesOfFreedom,
  );
  const sourceOf = (k: number): Parameter['source'] =>
    borrowed.has(k) ? 'borrowed' : k >= terms.length && freeShares === 1 ? 'derived' : 'estimated';
  return Object.fromEntries(
    rows.map(({ name, unit, k }) => [name, { ...coefficients[name], source: sourceOf(k), unit }]),
  );
}
