import { expect, test } from 'vitest';
import { noEffect, noEffects } from './notice.js';

test('an option that had no effect gets the first reason that holds', () => {
  expect(noEffects([false, ['a'], 'never'], [true, ['a', 'b'], 'first'], [true, ['b', 'c'], 'second'])).toEqual([
    noEffect('a', 'first'),
    noEffect('b', 'first'),
    noEffect('c', 'second'),
  ]);
});
