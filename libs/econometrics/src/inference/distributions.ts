import { bisect } from '@modeshare/numerics';

const PRECISION = 1e-15;
const MAX_TERMS = 100_000;
const LOG_ROOT_TWO_PI = 0.5 * Math.log(2 * Math.PI);
/** B₂ₖ / (2k (2k − 1)), the terms of Stirling's series (Abramowitz and Stegun, 6.1.40). */
const STIRLING = [1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188, -691 / 360360];
/** From here Stirling's series is exact to the last digit. */
const STIRLING_FROM = 15;
/** Where the normal's series and its continued fraction take about as many terms. */
const NORMAL_SERIES_BELOW = 3;

/** P(Z > z) */
export function normalTail(z: number): number {
  if (z < 0) return 1 - normalTail(-z);
  if (z === Infinity) return 0;
  const density = Math.exp(logNormalDensity(z));
  if (z >= NORMAL_SERIES_BELOW) return density * millsRatio(z);
  // Abramowitz and Stegun, 26.2.11.
  let total = z;
  for (let k = 3, term = z; term > PRECISION * total; k += 2) total += term *= (z * z) / k;
  return 0.5 - density * total;
}

/** log P(Z > z), also where the probability itself underflows. */
export function logNormalTail(z: number): number {
  if (z < 0) return Math.log1p(-normalTail(-z));
  return z < NORMAL_SERIES_BELOW ? Math.log(normalTail(z)) : logNormalDensity(z) + Math.log(millsRatio(z));
}

export function logNormalDensity(z: number): number {
  return -0.5 * z * z - LOG_ROOT_TWO_PI;
}

/** P(T > t). Infinite degrees of freedom give the normal. */
export function tTail(t: number, df: number): number {
  if (df === Infinity) return normalTail(t);
  const half = fTail(t * t, 1, df) / 2;
  return t < 0 ? 1 - half : half;
}

/** The t that is exceeded with the given probability, which is at most a half. */
export function tCritical(tail: number, df: number): number {
  let high = 1;
  while (tTail(high, df) > tail) high *= 2;
  return bisect((t) => !(tTail(t, df) > tail), 0, high);
}

/** P(F > f) */
export function fTail(f: number, df1: number, df2: number): number {
  if (f <= 0) return 1;
  if (f === Infinity) return 0;
  const odds = (df1 * f) / df2;
  const [a, b, x, rest] = [df2 / 2, df1 / 2, 1 / (1 + odds), odds / (1 + odds)];
  const front = Math.exp(logGamma(a + b) - logGamma(a) - logGamma(b) - a * Math.log1p(odds) + b * Math.log(rest));
  return x < (a + 1) / (a + b + 2) ? front * betaFraction(x, a, b) : 1 - front * betaFraction(rest, b, a);
}

/** P(χ² > value), by Abramowitz and Stegun's 6.5.29 below the mean and 6.5.31 above it. */
export function chiSquareTail(value: number, df: number): number {
  if (value <= 0) return 1;
  if (value === Infinity) return 0;
  const [a, x] = [df / 2, value / 2];
  const front = Math.exp(a * Math.log(x) - x - logGamma(a));
  if (x < a + 1) {
    let total = 1 / a;
    for (let k = 1, term = total; term > PRECISION * total; k++) total += term *= x / (a + k);
    return 1 - front * total;
  }
  const numerator = (k: number): number => k * (a - k);
  return front / continuedFraction(numerator, (k) => x + 2 * k + 1 - a);
}

/** The normal's tail over its density (Abramowitz and Stegun, 26.2.14). */
function millsRatio(z: number): number {
  const numerator = (k: number): number => k;
  return 1 / continuedFraction(numerator, () => z);
}

/** Abramowitz and Stegun, 26.5.8. */
function betaFraction(x: number, a: number, b: number): number {
  const numerator = (k: number): number => {
    const m = Math.floor(k / 2);
    return ((k % 2 === 0 ? m * (b - m) : -(a + m) * (a + b + m)) * x) / ((a + k - 1) * (a + k));
  };
  return 1 / (a * continuedFraction(numerator, () => 1));
}

/** b₀ + a₁ / (b₁ + a₂ / (b₂ + …)), by Lentz's method. */
function continuedFraction(a: (k: number) => number, b: (k: number) => number): number {
  const tiny = 1e-300;
  let value = b(0);
  let upper = value;
  let lower = 0;
  for (let k = 1; k < MAX_TERMS; k++) {
    upper = b(k) + a(k) / upper || tiny;
    lower = 1 / (b(k) + a(k) * lower || tiny);
    value *= upper * lower;
    if (!(Math.abs(upper * lower - 1) > PRECISION)) break;
  }
  return value;
}

export function logGamma(x: number): number {
  if (x < STIRLING_FROM) return logGamma(x + 1) - Math.log(x);
  const correction = STIRLING.reduceRight((total, term) => term + total / (x * x), 0) / x;
  return (x - 0.5) * Math.log(x) - x + LOG_ROOT_TWO_PI + correction;
}
