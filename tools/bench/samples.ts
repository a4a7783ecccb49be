import type { IntervalFigures } from '@modeshare/contracts';
import { percent } from '@modeshare/diagnostics';
import { sum } from '@modeshare/numerics';
import type { Row } from './measure.js';

/** Estimates from many simulated data sets, each beside its own truth. */
export class Samples {
  private readonly byName = new Map<string, (IntervalFigures & { truth: number })[]>();

  /** The fit is divided by `scale` first. */
  add(name: string, truth: number, fit: IntervalFigures | undefined, scale = 1): void {
    if (!fit) throw new Error(`A data set gave no ${name}.`);
    const [estimate, stdError, lower, upper] = [fit.estimate, fit.stdError, fit.lower, fit.upper].map(
      (one) => one / scale,
    );
    this.byName.set(name, [...(this.byName.get(name) ?? []), { truth, estimate, stdError, lower, upper }]);
  }

  rows(): Row[] {
    return [...this.byName].map(([name, fits]) => {
      const meanOf = (valueOf: (fit: (typeof fits)[number]) => number): number => sum(fits.map(valueOf)) / fits.length;
      const [mean, bias] = [meanOf(({ estimate }) => estimate), meanOf(({ estimate, truth }) => estimate - truth)];
      const spread = Math.sqrt(meanOf(({ estimate, truth }) => (estimate - truth - bias) ** 2));
      const covered = percent(meanOf(({ lower, truth, upper }) => Number(lower <= truth && truth <= upper)));
      return {
        work: `${name} (truth ${(mean - bias).toFixed(3)})`,
        measured: `${mean.toFixed(3)} ± ${spread.toFixed(3)}, mean error ${meanOf(({ stdError }) => stdError).toFixed(3)}, covered ${covered}`,
      };
    });
  }
}
