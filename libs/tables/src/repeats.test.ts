import { seededRandom } from '@modeshare/numerics';
import { expect, test } from 'vitest';
import { keysOfRows } from './repeats.js';

test.each([0, 1, 7, 300])('keys of %d rows are numbered as their joined values first appear', (rows) => {
  const random = seededRandom(rows + 1);
  const columns = [1, 3, 20, 2].map((levels) =>
    Array.from({ length: rows }, () => Math.floor(levels * random()) || NaN),
  );
  const joined = Array.from({ length: rows }, (_, row) => columns.map((column) => column[row]).join());
  const firsts = [...new Set(joined)];
  const { keys, distinct } = keysOfRows(rows, columns);
  expect([...keys]).toEqual(joined.map((key) => firsts.indexOf(key)));
  expect(distinct).toBe(firsts.length);
});
