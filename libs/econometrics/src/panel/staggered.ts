import { someOf, warning, type Notice } from '@modeshare/diagnostics';
import { range } from '../algebra/vectors.js';
import { codeCount, type Factor } from '../sample/factor.js';
import type { Columns } from '../sample/sample.js';

/**
 * Warns of a regressor of 0 and 1 that switches on at different times, under effects of units and of times. Any two of
 * the `effects` may be those. Labels need not say in which order time runs, so none is assumed.
 */
export function staggeredSwitches(regressors: Columns, effects: readonly Factor[]): Notice[] {
  const switches = Object.entries(regressors).filter(([, values]) =>
    values.every((value) => value === 0 || value === 1 || Number.isNaN(value)),
  );
  if (switches.length === 0) return [];
  for (const [k, unit] of effects.entries()) {
    for (const time of effects.slice(k + 1)) {
      const staggered = switches.filter(
        ([, values]) => isStaggered(values, unit.ids, time.ids) || isStaggered(values, time.ids, unit.ids),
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

/** Whether one unit that switches is on at a time when another is off, and in some order of time none switches off. */
function isStaggered(values: Float64Array, unit: Int32Array, time: Int32Array): boolean {
  const rows = range(values.length).filter((row) => unit[row] >= 0 && time[row] >= 0 && !Number.isNaN(values[row]));
  const [units, times] = [codeCount(unit), codeCount(time)];
  // A bit for having been off, and one for having been on.
  const [ofUnit, ofTime, both] = [new Uint8Array(units), new Uint8Array(times), 3];
  for (const row of rows) ofUnit[unit[row]] |= 1 << values[row];
  for (const row of rows) if (ofUnit[unit[row]] === both) ofTime[time[row]] |= 1 << values[row];
  if (!ofTime.includes(both)) return false;

  // Each row puts its unit's switch before its time or after it. The sets of units that are on are nested just if
  // that makes no cycle, which Kahn's topological sort finds. Times are numbered after the units.
  const later = Array.from({ length: units + times }, (): number[] => []);
  const waiting = new Int32Array(units + times);
  for (const row of rows) {
    const [from, to] = values[row] === 1 ? [unit[row], units + time[row]] : [units + time[row], unit[row]];
    later[from].push(to);
    waiting[to]++;
  }
  const sorted = range(later.length).filter((node) => waiting[node] === 0);
  for (const node of sorted) for (const next of later[node]) if (--waiting[next] === 0) sorted.push(next);
  return sorted.length === later.length;
}
