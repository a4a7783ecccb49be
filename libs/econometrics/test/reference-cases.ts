import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { reference } from '#testing';
import { expect } from 'vitest';
import { factorOf, type Frame } from '../src/index.js';

/** A case's results, and its data, whose cells are never quoted. */
export function referenceCase(name: string) {
  const expected = JSON.parse(readFileSync(reference(`${name}/expected.json`), 'utf8'));
  const bytes = readFileSync(reference(`${name}/${expected.dataFile}`));
  const [headers, ...rows] = String(expected.dataFile.endsWith('.gz') ? gunzipSync(bytes) : bytes)
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  const frame = frameOf(Object.fromEntries(headers.map((header, j) => [header, rows.map((row) => row[j] || null)])));
  const numbers = Object.fromEntries(frame.numbers.map(({ name, values }) => [name, values]));
  return {
    expected,
    frame,
    numbers,
    factor: (name: string) => frame.factors.find((factor) => factor.name === name)!,
    /** The columns of a sum, such as `a + b`. */
    columns: (sum: string) => Object.fromEntries(sum.split('+').map((name) => [name.trim(), numbers[name.trim()]])),
  };
}

export function frameOf(table: Record<string, ArrayLike<string | number | null>>): Frame {
  const entries = Object.entries(table);
  return {
    rows: entries[0][1].length,
    numbers: entries
      .map(([name, cells]) => ({ name, values: Float64Array.from(cells, (cell) => Number(cell ?? NaN)) }))
      .filter(({ values }) => values.some(Number.isFinite)),
    factors: entries.map(([name, cells]) => factorOf(name, cells)),
  };
}

export function expectNear(actual: number, expected: number, relative: number, what = '') {
  expect(Math.abs(actual / expected - 1), `${what}: ${actual} against ${expected}`).toBeLessThan(relative);
}

export function expectCoefficients(actual, expected, estimates = 1e-6, stdErrors = 1e-5) {
  expect(Object.keys(actual)).toEqual(Object.keys(expected));
  for (const [name, { estimate, stdError }] of Object.entries<{ estimate: number; stdError: number }>(expected)) {
    expectNear(actual[name].estimate, estimate, estimates, name);
    expectNear(actual[name].stdError, stdError, stdErrors, `error of ${name}`);
  }
}

export function expectStdErrors(actual, expected: Record<string, number>) {
  expect(Object.keys(actual)).toEqual(Object.keys(expected));
  for (const [name, stdError] of Object.entries(expected)) expectNear(actual[name].stdError, stdError, 1e-5, name);
}
