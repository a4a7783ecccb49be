import { dot, tTail } from '@modeshare/econometrics';
import type { EarlierTrends } from '@modeshare/figures';
import { groupByKey, mean, sum } from '@modeshare/numerics';
import { meanWeights, type Fitted } from './effects.js';
import { errorsOf } from './errors/errors.js';
import { impute } from './imputation.js';
import { cellsOf, isOpened } from './panel.js';

/** A comparison of which the model leaves less than this share of the squares is already in the model. */
const ABSORBED = 1e-8;
/** The drift takes up one of the opened units' earlier changes, so with fewer too little is left to measure their noise. */
const LEAST_CHANGES = 5;
const LEVEL = 0.05;

/** Three placebo comparisons of unopened cells: for a steady drift, for a late one, and for a jump at the last moment. */
export function earlierTrends(fitted: Fitted): EarlierTrends | undefined {
  const { panel, model, opened, gaps } = fitted;
  const stepOf = (cell: number): number => panel.periods[panel.period[cell]].step;
  const headline = fitted.influence(meanWeights(fitted, opened));
  const willOpen = new Set(opened.map((cell) => panel.unit[cell]));
  const [drift, late, last] = [0, 1, 2].map(() => new Float64Array(gaps.length));
  for (const [unit, cells] of groupByKey(cellsOf(panel), (cell) => panel.unit[cell])) {
    const before = cells.filter((cell) => !isOpened(panel, cell));
    const middle = mean(before.map(stepOf));
    // Each unit counts by how much a trend of its own would move the effect.
    const harm = model.trends ? 0 : sum(cells.map((cell) => headline[cell] * stepOf(cell)));
    for (const cell of before) drift[cell] = harm * (stepOf(cell) - middle);
    if (!willOpen.has(unit) || before.length < 3) continue;
    if (before.length >= 8) for (const cell of before.slice(-Math.floor(before.length / 4))) late[cell] = 1;
    last[before[before.length - 1]] = 1;
  }

  // A true drift would otherwise be taken for noise, and hide itself.
  const controls = Object.fromEntries([...Object.values(panel.controls), drift].entries());
  const earlier = cellsOf(panel).filter((cell) => willOpen.has(panel.unit[cell])).length - opened.length;
  const drifting =
    model.trends || earlier - willOpen.size < LEAST_CHANGES ? undefined : impute({ ...panel, controls }, model);
  const errors = !drifting || drifting.isExact ? fitted.errors : errorsOf(panel, drifting);
  const comparisons = { 'A steady drift': drift, 'The last quarter of the time': late, 'The last period': last };
  const tests = Object.entries(comparisons).flatMap(([name, weights]) => {
    const influence = fitted.influence(weights);
    if (dot(influence, influence) <= ABSORBED * dot(weights, weights)) return [];
    const { variance, degreesOfFreedom } = errors(influence);
    if (Number.isNaN(variance)) return [];
    const statistic = dot(weights, gaps) / Math.sqrt(variance);
    return [{ name, statistic, degreesOfFreedom, pValue: 2 * tTail(Math.abs(statistic), degreesOfFreedom) }];
  });
  if (tests.length === 0) return undefined;
  const pValue = Math.min(1, ...tests.map((test) => tests.length * test.pValue));
  return { pValue, areParallel: pValue >= LEVEL, tests };
}
