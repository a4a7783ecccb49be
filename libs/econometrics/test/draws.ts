import { seededRandom } from '@modeshare/numerics';
import type { Factor } from '../src/index.js';

/** Columns of `rows` seeded draws. */
export function draws(rows: number, seed = 1) {
  const random = seededRandom(seed);
  const column = (value: (row: number) => number) => Float64Array.from({ length: rows }, (_, row) => value(row));
  return {
    random,
    column,
    noise: () => column(() => random() + random() + random() - 1.5),
    factor: (name: string, levels: number): Factor => ({ name, ids: Int32Array.from(column(() => random() * levels)) }),
  };
}

/** A column for each level, times a trend if one is given. */
export function dummies({ name, ids }: Factor, trend?: Float64Array) {
  return Object.fromEntries(
    [...new Set(ids)].map((level) => [
      `${name}${level}${trend ? 't' : ''}`,
      Float64Array.from(ids, (id, row) => Number(id === level) * (trend?.[row] ?? 1)),
    ]),
  );
}

export const kindsOf = ({ notices }) => notices.map(({ kind }) => kind);
export const of = (...values: number[]) => Float64Array.from(values);
