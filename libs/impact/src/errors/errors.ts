import { groupsOf, sumByLevel, type Groups } from '@modeshare/econometrics';
import { groupByKey, mean } from '@modeshare/numerics';
import type { Imputation } from '../imputation.js';
import { cellsOf, type ImpactPanel } from '../panel.js';
import { placeboVariance, type Variance } from './placebos.js';

/** With fewer, the residuals are mirror images or little more. */
export const LEAST_CLUSTERS = 3;
/** A residual that keeps less of its error's variance than this is that of a unit alone in its period. */
const LEAST_KEPT = 1e-6;

/** Gives an estimate's variance from the influence of each cell's error on it. */
export type Errors = (influence: Float64Array) => Variance;

export const clustersIn = ({ unit, units }: ImpactPanel): number =>
  new Set(unit.map((code) => units[code].cluster)).size;

/**
 * Errors may be correlated in any way over time. A cluster of several units has the error of its mean in each period,
 * and its units have their own about that mean.
 */
export function errorsOf(panel: ImpactPanel, { gaps, weights, sizes, isExact }: Imputation): Errors {
  const { unit, units, period, periods } = panel;
  if (isExact || clustersIn(panel) < LEAST_CLUSTERS) return () => ({ variance: NaN, degreesOfFreedom: NaN });
  const steps = periods.map(({ step }) => step);
  const clusterOf = (cell: number): number => units[unit[cell]].cluster;
  const groups = [...groupByKey(cellsOf(panel), (cell) => clusterOf(cell) * periods.length + period[cell])]
    .sort(([a], [b]) => a - b)
    .map(([, cells]) => cells);
  const groupOf = new Int32Array(unit.length);
  groups.forEach((cells, group) => cells.forEach((cell) => (groupOf[cell] = group)));
  const grouping = { ids: groupOf, levels: groups.length, sizes: Int32Array.from(groups, ({ length }) => length) };
  const totals = (values: Float64Array): Float64Array => sumByLevel(grouping, values);
  const groupPeriod = Int32Array.from(groups, ([cell]) => period[cell]);
  const groupWeights = totals(weights);
  const means = totals(gaps.map((gap, cell) => gap * weights[cell])).map((total, g) => total / groupWeights[g]);
  const between = placeboVariance({
    starts: startsOf(groups.map(([cell]) => clusterOf(cell))),
    period: groupPeriod,
    steps,
    residuals: restored(means, groupWeights, groupsOf(groupPeriod, Int32Array.from(groups.keys()))),
    sizes: Float64Array.from(groups, (cells) => mean(cells.map((cell) => sizes[cell]))),
  });
  if (groups.length === unit.length) return (influence) => between(totals(influence));

  const deviations = gaps.map((gap, cell) => gap - means[groupOf[cell]]);
  const residuals = restored(deviations, weights, grouping);
  const within = placeboVariance({ starts: startsOf(unit), period, steps, residuals, sizes });
  return (influence) => {
    const ofGroups = totals(influence);
    const own = influence.map((value, cell) => value - ofGroups[groupOf[cell]] / groups[groupOf[cell]].length);
    const parts = [between(ofGroups), within(own)].filter(({ variance }) => variance > 0);
    const variance = parts.reduce((total, part) => total + part.variance, 0) || NaN;
    const inverseDf = parts.reduce((total, part) => total + (part.variance / variance) ** 2 / part.degreesOfFreedom, 0);
    return { variance, degreesOfFreedom: 1 / inverseDf };
  };
}

function startsOf(codes: ArrayLike<number>): number[] {
  const starts = [0];
  for (let i = 1; i <= codes.length; i++) if (codes[i] !== codes[i - 1]) starts.push(i);
  return starts;
}

/** Residuals about their groups' weighted means, with the variance that those means took from them. */
function restored(residuals: Float64Array, weights: Float64Array, groups: Groups): Float64Array {
  const totals = sumByLevel(groups, weights);
  const shares = weights.map((weight, i) => weight / totals[groups.ids[i]]);
  const squares = sumByLevel(groups, shares, shares);
  return residuals.map((residual, i) => {
    const kept = 1 - 2 * shares[i] + squares[groups.ids[i]];
    return weights[i] > 0 && kept > LEAST_KEPT ? residual / Math.sqrt(kept) : NaN;
  });
}
