// A scheme that changes a count changes its noise too, which the unopened cells cannot show.
import { groupByKey, mean, sum } from '@modeshare/numerics';
import type { Imputation } from '../imputation.js';
import type { Model } from '../model.js';
import { cellsOf, isOpened, type ImpactPanel } from '../panel.js';
import { changesOf, scalesOf, type Changes } from './scales.js';

/**
 * The variance of a gap goes with a power of the ratio by which the scheme multiplied the outcome. The bounds are those of
 * fixed noise, Poisson noise and noise in proportion, so that effects that vary over time cannot pass for much noise.
 */
const POWERS = {
  level: { least: 0, most: 2, poisson: 1 },
  log: { least: -1, most: 0, poisson: -1 },
  count: { least: 1, most: 2, poisson: 1 },
};
const HALVINGS = 20;

/**
 * By how much the opened cells' own noise multiplies an estimate's variance. Their gaps are taken over `divisor`, as in the
 * log of a ratio. It is never below 1, since slow errors in what would have happened do not fall with the outcome.
 */
export type OpenedNoise = (influence: Float64Array, divisor: number) => number;

export function openedNoiseOf(panel: ImpactPanel, { scale }: Model, imputation: Imputation): OpenedNoise {
  const { gaps, predicted, sizes } = imputation;
  const units = [...groupByKey(cellsOf(panel), (cell) => panel.unit[cell]).values()].map((cells) => ({
    before: cells.filter((cell) => !isOpened(panel, cell)),
    after: cells.filter((cell) => isOpened(panel, cell)),
  }));
  const at = (values: Float64Array, cells: number[]): number[] => cells.map((cell) => values[cell]);
  const { variances } = scalesOf(
    units.map(({ before }) => at(gaps, before)),
    units.map(({ before }) => sizes[before[0]]),
  );
  const isAmount = panel.outcome.every((value) => value >= 0);
  const ratios = units.map(({ after }) => {
    if (after.length === 0 || !isAmount) return 1;
    if (scale === 'log') return Math.exp(mean(at(gaps, after)));
    const expected = sum(at(predicted, after));
    return expected > 0 ? sum(at(panel.outcome, after)) / expected : 1;
  });
  const changes = units.map(({ after }) => changesOf(at(gaps, after)));
  const power = powerOf(changes, variances, ratios, POWERS[scale]);

  return (influence, divisor) => {
    const squares = (cells: number[]): number => cells.reduce((total, cell) => total + influence[cell] ** 2, 0);
    let [plain, scaled] = [0, 0];
    units.forEach(({ before, after }, k) => {
      const [earlier, later] = [variances[k] * squares(before), variances[k] * squares(after)];
      plain += earlier + later;
      scaled += earlier + (later * ratios[k] ** power) / divisor ** 2;
    });
    return Math.max(1, scaled / plain);
  };
}

/** The most likely, given the changes between periods after the openings. */
function powerOf(changes: Changes[], variances: number[], ratios: number[], bounds: (typeof POWERS)['level']): number {
  const telling = [...ratios.keys()].filter((k) => ratios[k] > 0 && changes[k].degreesOfFreedom > 0);
  if (telling.length === 0) return bounds.poisson;
  let { least, most } = bounds;
  for (let halving = 0; halving < HALVINGS; halving++) {
    const power = (least + most) / 2;
    const scores = telling.map((k) => {
      const { meanSquare, degreesOfFreedom } = changes[k];
      return degreesOfFreedom * Math.log(ratios[k]) * (meanSquare / variances[k] / ratios[k] ** power - 1);
    });
    if (sum(scores) > 0) least = power;
    else most = power;
  }
  return (least + most) / 2;
}
