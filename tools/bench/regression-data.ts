import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { normal, seededRandom } from '@modeshare/numerics';

export const FORMULA = 'y ~ x1 + x2 | a + b + c | price ~ z1 + z2';
export const FORMULAS = { linear: FORMULA, poisson: 'trips ~ x1 + x2 | a + b + c' };
export type Estimator = keyof typeof FORMULAS;
export const CLUSTER = 'a';
export const NUMBERS = ['y', 'x1', 'x2', 'price', 'z1', 'z2', 'trips'];
export const FACTORS = ['a', 'b', 'c'];

const ROWS_PER_UNIT = 20;
const UNITS_PER_FIRM = 10;
const CSV_ROWS_AT_ONCE = 100_000;

/**
 * `a` has a level for every 20 rows, and `c` has ∛N. In the `random` design `b` has √N, and all are drawn apart. In the
 * `chain` design each `a` is a worker who is seen only at three neighbouring firms `b`, so the firms are linked in one
 * long line, along which iterative methods pass information a step at a time.
 */
export type Design = 'random' | 'chain';

export interface Data {
  numbers: Float64Array[];
  factors: Int32Array[];
}

export function regressionData(design: Design, rows: number): Data {
  const random = seededRandom(1);
  const below = (limit: number): number => Math.floor(random() * limit);
  const units = rows / ROWS_PER_UNIT;
  const levels = [units, design === 'random' ? Math.sqrt(rows) : units / UNITS_PER_FIRM + 2, Math.cbrt(rows)].map(
    Math.round,
  );
  const [ofA, ofB, ofC] = levels.map((length) => Float64Array.from({ length }, () => normal(random)));
  const numbers = NUMBERS.map(() => new Float64Array(rows));
  const factors = FACTORS.map(() => new Int32Array(rows));
  const [y, x1, x2, price, z1, z2, trips] = numbers;
  const [a, b, c] = factors;
  for (let i = 0; i < rows; i++) {
    a[i] = below(levels[0]);
    b[i] = design === 'random' ? below(levels[1]) : Math.floor(a[i] / UNITS_PER_FIRM) + below(3);
    c[i] = below(levels[2]);
    const shock = normal(random);
    x1[i] = ofA[a[i]] + ofB[b[i]] + normal(random);
    x2[i] = ofC[c[i]] + normal(random);
    z1[i] = ofB[b[i]] + normal(random);
    z2[i] = normal(random);
    price[i] = 0.5 * (z1[i] + z2[i] + x1[i]) + shock + normal(random);
    y[i] = x1[i] + 0.5 * x2[i] - price[i] + ofA[a[i]] + ofB[b[i]] + ofC[c[i]] + shock + normal(random);
  }
  // Geometric counts, which are overdispersed and often 0.
  for (let i = 0; i < rows; i++) trips[i] = Math.floor(-Math.log(1 - random()) * Math.exp(0.5 + y[i] / 4));
  return { numbers, factors };
}

/** A file of raw bytes for each column, which either program loads without parsing. */
export function writeColumns(folder: string, { numbers, factors }: Data): void {
  NUMBERS.forEach((name, j) => writeFileSync(join(folder, name), numbers[j]));
  FACTORS.forEach((name, j) => writeFileSync(join(folder, name), factors[j]));
}

export function readColumns(folder: string): Data {
  const bytesOf = (name: string): ArrayBuffer => readFileSync(join(folder, name)).buffer;
  return {
    numbers: NUMBERS.map((name) => new Float64Array(bytesOf(name))),
    factors: FACTORS.map((name) => new Int32Array(bytesOf(name))),
  };
}

export function writeCsv(path: string, { numbers, factors }: Data): void {
  const columns = [...numbers, ...factors];
  writeFileSync(path, `${[...NUMBERS, ...FACTORS].join(',')}\n`);
  for (let start = 0; start < numbers[0].length; start += CSV_ROWS_AT_ONCE) {
    const length = Math.min(CSV_ROWS_AT_ONCE, numbers[0].length - start);
    const lines = Array.from({ length }, (_, i) => `${columns.map((column) => column[start + i]).join(',')}\n`);
    appendFileSync(path, lines.join(''));
  }
}
