import { expect, test } from 'vitest';
import { errorsOf, shareCovered, simulated, thinRoutes } from './price-worlds.js';

const ONE_BLOCK = { blocks: 1, weeks: 85 };

test('where riders learn, their beliefs and tastes are recovered, and the band covers the true index', async () => {
  const { truth, figures } = await simulated(ONE_BLOCK, 1, 'learning');
  const [{ learning }] = figures.blocks;
  expect(learning).toMatchObject({ converged: true, evidence: { isLearning: true } });
  for (const [name, value] of Object.entries(truth.coefficients)) {
    const { estimate, stdError } = learning.coefficients[name];
    if (name.startsWith('quality:')) expect([estimate, stdError], name).toEqual([expect.closeTo(value, 0), NaN]);
    else expect(Math.abs(estimate - value) / stdError, name).toBeLessThan(3.5);
  }
  expect(errorsOf(figures, 'learning', truth.blocks[0].index).covered).toBeGreaterThan(0.8);
});

test.each([
  ['quality-gap', 'fe-quality', 'fe-price'],
  ['price-gap', 'fe-price', 'fe-quality'],
])(
  'with a %s there is no learning, %s is right where %s is not, and the range holds the truth',
  async (world, right, wrong) => {
    const { truth, figures } = await simulated(ONE_BLOCK, 1, world);
    expect(figures.blocks[0].learning.evidence.isLearning).toBe(false);
    expect(Object.keys(figures.indexes)).toEqual(['unit-value', 'hedonic', 'fe-price', 'fe-quality']);
    const error = (method) => errorsOf(figures, method, truth.blocks[0].index).rms;
    expect(error(right)).toBeLessThan(error(wrong) / 3);
    expect(shareCovered(figures.range, truth.blocks[0].index)).toBeGreaterThan(0.9);
  },
);

test('the range holds the truth where a flat fee narrows the gaps between modes', async () => {
  const { truth, figures } = await simulated(ONE_BLOCK, 1, 'flat-fee');
  expect(shareCovered(figures.range, truth.blocks[0].index)).toBeGreaterThan(0.9);
});

test('a flat fee on thin routes misleads the matched products, so the hedonic index is quoted', async () => {
  const { truth, figures, warnings } = await thinRoutes(1, { fee: 2.5, trips: 4000 });
  expect([figures.headlineMethod, figures.split.method, warnings]).toEqual(['hedonic', 'hedonic', ['few-matched']]);
  expect(figures.bands.geks.lower[11]).toBeGreaterThan(truth[11]);
  expect(errorsOf(figures, 'hedonic', truth).covered).toBeGreaterThan(0.9);
  expect((await thinRoutes(1, { factor: 1.2, trips: 4000 })).warnings).toEqual([]);
});
