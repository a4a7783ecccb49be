// Which of one unit's rows can be trusted. Rows are given and returned in the order of time.
import { someOf } from '@modeshare/diagnostics';
import { quote, type Findings } from '@modeshare/files';
import { median } from '@modeshare/numerics';
import {
  columnsTellingApart,
  DAY_MS,
  lastAtOrBefore,
  unusedColumns,
  type Columns,
  type Table,
} from '@modeshare/tables';
import type { Clock } from './clock.js';

/** A run of zeros is a failure if the unit would usually have counted this many in it. */
const IMPLAUSIBLE = 30;
/** A slip, or the hour that the clocks repeat, puts fewer of the rows in conflict than this. */
const RARE = 0.01;

/** Of rows for one time, the last is kept if they agree, or if it comes from a later file. */
export function withoutRepeats(rows: number[], data: Columns<string>, { starts }: Clock): number[] {
  const outcome = data.numbers('outcome');
  const partOf = (row: number): number => lastAtOrBefore(row, data.parts.length, (part) => data.parts[part].start);
  return rows.filter((row, k) => {
    const next = rows[k + 1];
    return starts[next] !== starts[row] || (outcome[next] !== outcome[row] && partOf(next) === partOf(row));
  });
}

/** Rows that still share a time disagree, so none is kept. They are added to `conflicts`. */
export function withoutConflicts(rows: number[], { starts }: Clock, conflicts: number[]): number[] {
  return rows.filter((row, k) => {
    const isAlone = starts[rows[k - 1]] !== starts[row] && starts[rows[k + 1]] !== starts[row];
    if (!isAlone) conflicts.push(row);
    return isAlone;
  });
}

/** Many conflicts mean that some other column, such as a direction, says what the rows are of. */
export async function checkConflicts(
  conflicts: number[],
  data: Columns<string>,
  { starts }: Clock,
  table: Table,
  findings: Findings,
): Promise<void> {
  if (conflicts.length <= RARE * data.rows) return;
  const units = data.text('unit');
  const telling = columnsTellingApart([units, starts], await unusedColumns(table, findings)).map(({ header }) =>
    quote(header),
  );
  const remedy =
    telling.length > 0
      ? `They differ in ${someOf(telling)}. Choose rows with --where HEADER=VALUE, or add them up.`
      : 'Keep one row for each unit and time.';
  for (const row of conflicts) {
    data.fault(
      'repeated',
      'outcome',
      row,
      `${quote(units[row])} has another row for this time, with a different value`,
      remedy,
    );
  }
  findings.throwFaults();
}

/** A failed counter reports zeros. Hours are judged only in runs of a day or more, since nights are quiet. */
export function withoutZeroRuns(rows: number[], outcome: Float64Array, { starts, endOf, isHourly }: Clock): number[] {
  const values = rows.map((row) => outcome[row]);
  const positive = values.filter((value) => value > 0);
  if (positive.length === 0 || values.some((value) => value < 0)) return rows;
  const runs: number[][] = [];
  rows.forEach((row, k) => {
    if (values[k] === 0 && values[k - 1] === 0) runs[runs.length - 1].push(row);
    else if (values[k] === 0) runs.push([row]);
  });
  // Each run counts as one zero, so that a long failure cannot make zeros look usual.
  const usual = median([...positive, ...runs.map(() => 0)]);
  const isLong = (run: number[]): boolean => !isHourly || endOf(starts[run[run.length - 1]]) - starts[run[0]] >= DAY_MS;
  const failed = new Set(runs.filter((run) => usual * run.length >= IMPLAUSIBLE && isLong(run)).flat());
  return rows.filter((row) => !failed.has(row));
}
