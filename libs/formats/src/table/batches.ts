import type { Findings } from '../findings.js';
import type { ReadOptions } from '../input.js';
import { readMatched } from './columns.js';
import { dateReadings } from './dates.js';
import { BATCH_ROWS, Labels, type PlainColumn, type PlainRows } from './plain-rows.js';
import type { Roles } from './roles.js';
import { cellText, type Table } from './table.js';

/** Some rows by role. */
export interface Batch {
  rows: number;
  /** As in `PlainRows`. Times are on the city's clock. */
  values(role: string): Float64Array | undefined;
  labels(role: string): string[];
}

export interface BatchPlan {
  roles: Roles;
  matched: Map<string, number>;
  toLocal(instantMs: number): number;
  /** The times are in UTC, though they may not say so. */
  inUtc: boolean;
}

/**
 * Reads a table of millions of rows a batch at a time, in no set order. Rows that need no interpreting come straight
 * from the bytes, and the rest through the general reader. The first role that is matched must be a time.
 */
export async function readBatches(
  table: Table,
  { roles, matched, toLocal, inUtc }: BatchPlan,
  options: ReadOptions,
  findings: Findings,
  take: (batch: Batch) => void,
): Promise<void> {
  const names = [...matched.keys()];
  const wanted = [...matched].map(([name, column], slot): PlainColumn => {
    const { type } = roles[name];
    return { column, type: type === 'number' || type === 'time' ? type : 'text', isNeeded: slot === 0 };
  });
  const times = [...wanted.keys()].filter((slot) => wanted[slot].type === 'time');
  const give = ({ rows, values, labels, zoned }: PlainRows): void => {
    const local = values.map((column, slot) =>
      zoned[slot] || (inUtc && times.includes(slot)) ? column.map(toLocal) : column,
    );
    take({ rows, values: (role) => local[names.indexOf(role)], labels: (role) => labels[names.indexOf(role)] ?? [] });
  };
  const rest = table.takePlain && options.decimal !== ',' ? await table.takePlain(wanted, give, findings) : table;
  if (!rest) return;

  const instants = times.map((): number[] => []);
  let row = 0;
  const watched: Table = {
    ...rest,
    scan: (columns, visit, found) =>
      rest.scan(
        columns,
        (cells, position) => {
          (inUtc ? [] : times).forEach((slot, t) => {
            const cell = cells[wanted[slot].column];
            if (typeof cell === 'object' ? cell.zoned : dateReadings(cellText(cell)).zoned) instants[t].push(row);
          });
          row++;
          visit(cells, position);
        },
        found,
      ),
  };
  const data = await readMatched(watched, roles, matched, { ...options, timeZone: 'UTC' }, findings);
  findings.throwFaults();
  const labels = names.map(() => new Labels());
  const values = names.map((name, slot) =>
    data.isText(name) ? Float64Array.from(data.text(name), (text) => labels[slot].codeOf(text)) : data.numbers(name),
  );
  times.forEach((slot, t) => instants[t].forEach((at) => (values[slot][at] = toLocal(values[slot][at]))));
  for (let start = 0; start < data.rows; start += BATCH_ROWS) {
    const some = values.map((column) => column.subarray(start, start + BATCH_ROWS));
    give({ rows: some[0].length, values: some, labels: labels.map(({ texts }) => texts), zoned: [] });
  }
}
