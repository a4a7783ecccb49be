import { someOf } from '@modeshare/diagnostics';
import { quote, type Findings } from '@modeshare/files';
import { isMargin, sumsOfOthers } from '@modeshare/tables';
import type { Clock } from './clock.js';

/** The units that are totals of others, and so hold the schemes' effects. One that is so named may include unlisted units. */
export function totalsAmong(
  rowsByUnit: Map<string, number[]>,
  outcome: Float64Array,
  { starts }: Clock,
  findings: Findings,
): Set<string> {
  const parts = [...rowsByUnit].filter(([name]) => !isMargin(name));
  if (parts.length === 0) return new Set();
  const known = (rows: number[]): number[] => rows.filter((row) => Number.isFinite(starts[row] + outcome[row]));
  const sums = outcome.some((value) => value < 0)
    ? []
    : sumsOfOthers(
        parts.map(([name, rows]) => ({ name, values: new Map(known(rows).map((row) => [starts[row], outcome[row]])) })),
      );
  const totals = [...[...rowsByUnit.keys()].filter(isMargin), ...sums.map(({ name }) => name)];
  if (totals.length > 0)
    findings.note('total-rows', `left out the totals of other units: ${someOf(totals.map(quote))}.`);
  return new Set(totals);
}
