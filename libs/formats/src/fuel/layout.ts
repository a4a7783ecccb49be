import { someOf } from '@modeshare/diagnostics';
import { quote, type Findings } from '../findings.js';
import { dateReadings } from '../table/dates.js';
import { headerKey } from '../table/roles.js';
import type { Table } from '../table/table.js';
import { monthSpelt } from './dates.js';
import { numberColumns } from './number-columns.js';

export const DAY_TYPES = ['weekday', 'saturday', 'sunday'] as const;
const AVERAGE = /avg|average|mean|daily|aday|perday|adt/;
const TOTAL = /total|^sum$|^all$/;

/** What a column of counts says of its values, beyond what their rows say. */
export interface CountColumn {
  column: number;
  unit?: string;
  /** A position in `DAY_TYPES`. */
  dayType?: number;
  vehicleClass?: number;
  ms?: number;
  minute?: number;
  /** In a monthly table: it is a day's mean, and not the month's total. */
  isMean: boolean;
}

/** Chicago writes W, A and U. −1 for anything else. */
export function dayTypeOf(text: string): number {
  return [/^w$|weekday|workday|^wk?dy?$/, /^a$|saturday|^sat$/, /^u$|sunday|holiday|^sun$/].findIndex((pattern) =>
    pattern.test(headerKey(text)),
  );
}

export function classOf(text: string): number {
  const number = Number(/^(?:fhwa|vehicle)?(?:class|cl|c)?(\d\d?)$/.exec(headerKey(text))?.[1]);
  return number >= 1 && number <= 15 ? number : NaN;
}

/** The columns of counts: one for each day type, class, hour or month; or one in all; or else one for each unit. */
export async function countColumns(
  table: Table,
  matched: Map<string, number>,
  isChosen: boolean,
  findings: Findings,
): Promise<CountColumn[]> {
  const { headers } = table;
  const labels = [...matched].filter(([role]) => role !== 'count').map(([, column]) => column);
  const numbers = await numberColumns(table, labels, findings);
  const key = (column: number): string => headerKey(headers[column]);
  const plain = (column: number): CountColumn => ({ column, isMean: AVERAGE.test(key(column)) });
  const having = (more: (header: string, column: number) => Partial<CountColumn> | false): CountColumn[] =>
    numbers.flatMap((column) => {
      const said = more(headers[column], column);
      return said ? [{ ...plain(column), ...said }] : [];
    });
  const own = matched.get('count');
  if (own !== undefined && isChosen) return [plain(own)];

  const totals = numbers.filter((column) => TOTAL.test(key(column)));
  const dayTypes = having(
    (header) =>
      header.length > 2 &&
      dayTypeOf(header) >= 0 && { dayType: dayTypeOf(header), isMean: !TOTAL.test(headerKey(header)) },
  );
  if (dayTypes.length > 0)
    return [
      ...dayTypes,
      ...totals
        .filter((column) => dayTypeOf(headers[column]) < 0)
        .slice(0, 1)
        .map(plain),
    ];
  const classes = having((header) => /\p{L}/u.test(header) && classOf(header) > 0 && { vehicleClass: classOf(header) });
  if (classes.length > 1) return classes;
  const hours = having((header) => {
    const hour = /^(?:h|hr|hour)(\d\d?)$/.exec(headerKey(header))?.[1];
    return hour !== undefined && { minute: 60 * Number(hour) };
  });
  if (hours.length === 24) return hours.map((one) => ({ ...one, minute: (one.minute ?? 0) - (hours[0].minute ?? 0) }));
  if (own !== undefined) return [plain(own)];
  const months = having((header) => {
    const readings = dateReadings(monthSpelt(header)).readings.filter((ms) => new Date(ms).getUTCDate() === 1);
    return readings.length > 0 && { ms: readings[0] };
  });
  if (months.length > 1 && !matched.has('date')) return months;

  const parts = numbers.filter((column) => !totals.includes(column));
  if (numbers.length === 1) return numbers.map(plain);
  if (matched.has('unit') || parts.length === 0) {
    const found =
      numbers.length > 0
        ? `${someOf(numbers.map((column) => quote(headers[column])))} could each be the count`
        : 'No column has counts';
    throw findings.refusal(
      `its columns are ${someOf(headers.map(quote), 20) || 'unnamed'}.\n${found}. Name one with --column count=HEADER.`,
    );
  }
  const without = totals.length > 0 ? `, without ${someOf(totals.map((column) => quote(headers[column])))}` : '';
  findings.note(
    'columns-as-units',
    `each column of numbers was read as a unit: ${someOf(parts.map((column) => quote(headers[column])))}${without}. To take one, give --column count=HEADER.`,
  );
  return parts.map((column) => ({ ...plain(column), unit: headers[column] }));
}
