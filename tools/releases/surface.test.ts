import { describe, expect, test } from 'vitest';
import { helpLines } from './commands.js';
import { schemaLines } from './schemas.js';
import { breaksOf, keysOf, shortened } from './surface.js';

const between = (linesOf) => (released, today) => breaksOf(shortened(linesOf(released)), linesOf(today));

describe('of JSON', () => {
  const breaks = between((value) => keysOf(value, 'it'));

  test.each([
    [{ a: 1 }, { a: 2, b: 1 }, []],
    [{ a: null }, { a: 1 }, []],
    [{ a: null }, {}, ['Gone: it > a']],
    [{ a: 1 }, { b: 1 }, ['Gone: it > a: number']],
    [{ a: 1 }, { a: '1' }, ['Gone: it > a: number']],
    [{ a: { lower: 1 } }, { a: { lower: null } }, ['Gone: it > a > lower: number']],
    [{ learning: { lower: 1 } }, { learning: { lower: null } }, []],
    [{ learning: { lower: 1 } }, { learning: {} }, ['Gone: it > learning > lower: number']],
    [{ learning: { estimate: 1 } }, { learning: { estimate: null } }, ['Gone: it > learning > estimate: number']],
    [{ rows: [{ a: 1 }, { b: true }] }, { rows: [{ a: 1 }] }, ['Gone: it > rows[] > b: boolean']],
  ])('%j, then %j, breaks %j', (released, today, expected) => expect(breaks(released, today)).toEqual(expected));
});

describe('of a schema', () => {
  const breaks = between((schema) => schemaLines(schema, 'it', () => []));
  const object = (properties, required = []) => ({ type: 'object', properties, required });
  const text = { type: 'string' };

  test.each([
    ['a new choice', { enum: ['a'] }, { enum: ['a', 'b'] }, []],
    ['any text in place of choices', { enum: ['a'] }, text, []],
    ['a key that is no longer required', object({ a: text }, ['a']), object({ a: text }), []],
    ['what a new key requires', object({}), object({ b: object({ c: text }, ['c']) }), []],
    ['a choice that is gone', { enum: ['a', 'b'] }, { enum: ['a'] }, ['Gone: it: "b"']],
    ['choices in place of any text', text, { enum: ['a'] }, ['Gone: it: string']],
    ['whole numbers in place of any', { type: 'number' }, { type: 'integer' }, ['Gone: it: number']],
    ['a form that is gone', { anyOf: [text, { type: 'number' }] }, text, ['Gone: it: number']],
    ['a key that is now required', object({ a: text }), object({ a: text }, ['a']), ['New: it > a: required']],
  ])('%s', (_, released, today, expected) => expect(breaks(released, today)).toEqual(expected));
});

describe("of a command's help", () => {
  const breaks = between((help) => helpLines(help, 'fit'));
  const HELP = `Usage: modeshare fit [options] [file]

Options:
  --vcov <kind>       errors (choices: "iid",
                      "hetero")
  --trips <files...>  records
  --chain             compare with the period before`;

  test.each([
    ['records', 'trip records, in other words\n  --new <n>  added', []],
    ['--chain ', '--linked', ['Gone: fit > --chain: takes no value']],
    ['--chain    ', '--chain <n>', ['Gone: fit > --chain: takes no value']],
    ['"hetero"', '"robust"', ['Gone: fit > --vcov: "hetero"']],
    ['<files...>', '<file>', ['Gone: fit > --trips: takes several values']],
    ['records', 'required: records', ['New: fit > --trips: required']],
    ['[file]', '<file>', ['New: fit > argument 1: required']],
  ])('%j, then %j, breaks %j', (from, to, expected) => expect(breaks(HELP, HELP.replace(from, to))).toEqual(expected));
});
