import { expect, test } from 'vitest';
import { file, kinds } from '#inputs/files';
import { readFrame } from './frame.js';

const noticesOf = async (values: number[]) =>
  kinds((await readFrame(file(`x\n${values.join('\n')}`), { numbers: ['x'], factors: [] }, {})).notices);

test.each([[[31, 45, -99]], [[31, 45, 9999]], [[-2, 4, -9999]]])(
  'a likely code among %j is warned of',
  async (values) => {
    expect(await noticesOf(values)).toEqual(['warning likely-missing-code']);
  },
);

test.each([[[31, 80, 99]], [[-120, -99, 4]]])('%j are all values', async (values) => {
  expect(await noticesOf(values)).toEqual([]);
});
