import { expect, test } from 'vitest';
import { readFeedsFile } from './feeds-file.js';

test('a feed that gathers must append', () => {
  const read = (more) =>
    readFeedsFile(`feeds:\n  - { dataset: d, url: 'https://example.org', every: 1m, ${more} }`, 'f', {});
  expect(read('gather: 6h, append: true')[0].gather).toBe(21_600);
  expect(() => read('gather: 6h')).toThrow(/line 2.*append: true/);
});
