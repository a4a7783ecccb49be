import { someOf, warning, type Notice } from '@modeshare/diagnostics';
import { range } from '../algebra/vectors.js';
import { codeCount, labelOrder, type Factor } from '../sample/factor.js';
import type { Columns } from '../sample/sample.js';

/**
 * Warns of a regressor of 0 and 1 that switches on at different times, under effects of units and of times. Any two of
 * the `effects` may be those. Time runs in the order of its labels, or else in that in which the table has them.
 */
export function staggeredSwitches(regressors: Columns, effects: readonly Factor[]): Notice[] {
  const switches = Object.entries(regressors).filter(([, values]) =>
    values.every((value) => value === 0 || value === 1 || Number.isNaN(value)),
  );
  if (switches.length === 0) return [];
  for (const time of effects) {
    const asWritten = range(codeCount(time.ids));
    const byLabel = new Array<number>(asWritten.length);
    labelOrder(asWritten, time.labels ?? []).forEach((code, rank) => (byLabel[code] = rank));
    for (const unit of effects.filter(({ name }) => name !== time.name)) {
      const units = codeCount(unit.ids);
      const staggered = switches.filter(([, values]) =>
        [byLabel, asWritten].some((ranks) => isStaggered(values, unit.ids, units, time.ids, ranks)),
      );
      if (staggered.length === 0) continue;
      const message =
        `${someOf(staggered.map(([name]) => name))} ${staggered.length > 1 ? 'switch' : 'switches'} on at different times, under effects of ${unit.name} and ` +
        `${time.name}. Early switchers then serve as controls for late ones, so if the effect changes with time, the ` +
        'coefficient is not its mean and may even have the wrong sign. Use modeshare impact.';
      return [warning('staggered-switches', message)];
    }
  }
  return [];
}

/** Whether no unit switches off, and one is seen to be on at a time when another that will switch is still off. */
function isStaggered(
  values: Float64Array,
  unit: Int32Array,
  units: number,
  time: Int32Array,
  ranks: number[],
): boolean {
  const lastOff = new Float64Array(units).fill(-Infinity);
  const firstOn = new Float64Array(units).fill(Infinity);
  for (let i = 0; i < values.length; i++) {
    const own = unit[i];
    if (own < 0 || time[i] < 0) continue;
    if (values[i] === 1) firstOn[own] = Math.min(firstOn[own], ranks[time[i]]);
    else if (values[i] === 0) lastOff[own] = Math.max(lastOff[own], ranks[time[i]]);
    if (lastOff[own] >= firstOn[own]) return false;
  }
  const switchers = range(units).filter((own) => Number.isFinite(firstOn[own] - lastOff[own]));
  const earliest = switchers.reduce((least, own) => Math.min(least, firstOn[own]), Infinity);
  return switchers.some((own) => lastOff[own] >= earliest);
}
