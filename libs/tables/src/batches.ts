import { plural } from '@modeshare/diagnostics';
import { placeName, quote, type Findings, type ReadOptions } from '@modeshare/files';
import { readMatched } from './columns.js';
import { DAY_MS, isInstant } from './dates.js';
import type { Roles } from './roles.js';
import { cellText, type Cell, type Table } from './table.js';
import { onDay } from './time-of-day.js';
import { BATCH_ROWS, Labels, type TypedColumn, type TypedRows } from './typed-rows.js';

/** Some rows by role. */
export interface Batch {
  rows: number;
  /** As in `TypedRows`. Times are on the city's clock. */
  values(role: string): Float64Array | undefined;
  labels(role: string): string[];
}

export interface BatchPlan {
  roles: Roles;
  /** The first role must be a time. */
  matched: Map<string, number>;
  /** For a role that may hold only times of day: the column of its dates. Without one, it borrows the first role's. */
  days: Map<string, number>;
  toLocal(instantMs: number): number;
  /** The times are in UTC, though they may not say so. */
  inUtc: boolean;
}

/** A column of times, and the rows of it that need more work once it is read. */
interface TimeColumn {
  role: string;
  column: number;
  dayColumn: number | undefined;
  instants: number[];
  borrowed: number[];
}

/** Reads a table of millions of rows, and gives them a batch at a time. */
export async function readBatches(
  table: Table,
  plan: BatchPlan,
  options: ReadOptions,
  findings: Findings,
  take: (batch: Batch) => void,
): Promise<void> {
  const { roles, matched, toLocal, inUtc } = plan;
  const names = [...matched.keys()];
  const wanted = [...matched].map(([name, column]): TypedColumn => {
    const { type } = roles[name];
    return { column, type: type === 'number' || type === 'time' ? type : 'text' };
  });
  let untimed = 0;
  const give = ({ rows, values, labels, zoned }: TypedRows): void => {
    for (const time of values[0]) if (Number.isNaN(time)) untimed++;
    const local = values.map((column, slot) =>
      zoned[slot] || (inUtc && wanted[slot].type === 'time') ? column.map(toLocal) : column,
    );
    take({ rows, values: (role) => local[names.indexOf(role)], labels: (role) => labels[names.indexOf(role)] ?? [] });
  };
  const isTyped = await table.scanTyped?.(wanted, give, findings);
  const firstUntimed = isTyped ? undefined : await scanWritten(table, plan, give, options, findings);
  if (untimed === 0) return;
  const header = quote(table.headers[wanted[0].column]);
  const example = firstUntimed ? `, such as ${firstUntimed}` : '';
  findings.warn('no-time', `left out ${plural(untimed, 'row')} with no time in ${header}${example}.`);
}

/** Gives the rows of a table whose cells must be interpreted. Returns the place of the first that has no time. */
async function scanWritten(
  table: Table,
  plan: BatchPlan,
  give: (rows: TypedRows) => void,
  options: ReadOptions,
  findings: Findings,
): Promise<string | undefined> {
  const { roles, matched, days, toLocal, inUtc } = plan;
  const names = [...matched.keys()];
  const times = [...matched]
    .filter(([role]) => roles[role].type === 'time')
    .map(([role, column]): TimeColumn => ({ role, column, dayColumn: days.get(role), instants: [], borrowed: [] }));
  const data = await readMatched(
    withWholeTimes(table, times),
    roles,
    matched,
    { ...options, timeZone: 'UTC' },
    findings,
  );
  findings.throwFaults();

  const firsts = data.numbers(names[0]);
  for (const { role, instants, borrowed } of times) {
    const ms = data.numbers(role);
    for (const row of inUtc ? [] : instants) ms[row] = toLocal(ms[row]);
    // A trip may run over midnight.
    for (const row of borrowed) ms[row] -= DAY_MS * Math.round((ms[row] - firsts[row]) / DAY_MS);
  }
  const labels = names.map(() => new Labels());
  const values = names.map((name, slot) =>
    data.isText(name) ? Float64Array.from(data.text(name), (text) => labels[slot].codeOf(text)) : data.numbers(name),
  );
  for (let start = 0; start < data.rows; start += BATCH_ROWS) {
    const some = values.map((column) => column.subarray(start, start + BATCH_ROWS));
    give({ rows: some[0].length, values: some, labels: labels.map(({ texts }) => texts), zoned: [] });
  }
  const untimed = firsts.findIndex(Number.isNaN);
  return untimed < 0 ? undefined : placeName(data.place(untimed));
}

/** The table with a date put to each time of day. Scanning it fills in the rows of `times`. */
function withWholeTimes(table: Table, times: TimeColumn[]): Table {
  const dayColumns = times.flatMap(({ dayColumn }) => dayColumn ?? []);
  let row = 0;
  const whole = (written: readonly Cell[]): readonly Cell[] => {
    const cells = written.slice();
    for (const { column, dayColumn, instants, borrowed } of times) {
      const day = dayColumn ?? times[0].dayColumn;
      const time = day === undefined ? undefined : onDay(cellText(cells[day]), cellText(cells[column]));
      if (time !== undefined && time !== cellText(cells[column])) {
        cells[column] = time;
        if (dayColumn === undefined) borrowed.push(row);
      }
      const cell = cells[column];
      if (typeof cell === 'object' ? cell.zoned : isInstant(cellText(cell))) instants.push(row);
    }
    row++;
    return cells;
  };
  return {
    ...table,
    scan: (columns, visit, findings) =>
      table.scan([...columns, ...dayColumns], (cells, position) => visit(whole(cells), position), findings),
  };
}
