import { fuzz } from '#fuzz';
import { expect, test } from 'vitest';
import * as quantities from './quantities.js';

test.each([
  ['a duration', '90min', quantities.parseDuration],
  ['a size', '128MB', quantities.parseSize],
  ['caps', '5%,0.5%', quantities.parseCaps],
  ['caps in minutes', '30s,1.5min', quantities.parseCaps],
  ['an amount', '50.5', quantities.parseAmount],
  ['a number', '-1.5e-3', quantities.parseNumber],
  ['a peak', '7-10', quantities.parsePeak],
  ['money', '$2.5M', quantities.parseMoney],
  ['budgets', '10km,25km', quantities.parseBudgets],
])('%s is read or refused, however it is damaged', (_, sample, parse) =>
  fuzz([sample], ([bytes]) => parse(bytes.toString())),
);

test('a long run of spaces in money is refused, where a pattern that backtracks would take an hour', () => {
  expect(() => quantities.parseMoney(`1${' '.repeat(1e6)}!`)).toThrow('Give an amount of money');
});
