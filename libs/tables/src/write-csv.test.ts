import { expect, it } from 'vitest';
import { writeCsv } from './write-csv.js';

const written = (columns: Parameters<typeof writeCsv>[0]) => new TextDecoder().decode(writeCsv(columns));

it('quotes as RFC 4180 does, and writes numbers in full', () => {
  expect(written({ 'a,b': ['say "hi"', 'x\ny', '007'], n: Float64Array.of(0.1 + 0.2, NaN, -Infinity) })).toBe(
    '"a,b",n\r\n"say ""hi""",0.30000000000000004\r\n"x\ny",\r\n007,\r\n',
  );
});

it('neutralises formulas but not negative numbers', () => {
  const lines = written({ '=h': ['=1+1', '+a', '@b', '-1+2', ' =c', '-12', -3.5] }).split('\r\n');
  expect(lines).toEqual(["'=h", "'=1+1", "'+a", "'@b", "'-1+2", "' =c", '-12', '-3.5', '']);
});
