import { Study } from '@modeshare/contracts';
import { expect, test } from 'vitest';
import { seriesOf } from './price-index.js';

const withMethods = (...methods) => seriesOf(Study.fromJSON({ index: { settings: { methods } } }));

test('spaces in a stored list of methods do not start a new series, and another method does', () => {
  expect(withMethods('fisher', ' geks')).toBe(withMethods('fisher', 'geks'));
  expect(withMethods('fisher', 'jevons')).not.toBe(withMethods('fisher', 'geks'));
});
