import { someOf } from '@modeshare/diagnostics';
import { quote, type Findings } from '@modeshare/files';
import { cellText, headerKey } from '@modeshare/tables';
import { numberColumns, type DatedTable } from './dated-values.js';

export const DAY_TYPES = ['weekday', 'saturday', 'sunday'] as const;
const AVERAGE = /avg|average|mean|daily|aday|perday|adt/;
const OF_TRAVEL = /ride|board|entries|passenger|trips|vehicle|volume|traffic|count|^[a-z]{3,5}day$/;
const TOTAL = /total|^sum$|^all$/;
const WEEKEND = /weekend(?!ing)/;

/** What a column of counts says of its values, beyond what their rows say. */
export interface CountColumn {
  column: number;
  unit?: string;
  /** A position in `DAY_TYPES`. */
  dayType?: number;
  vehicleClass?: number;
  minute?: number;
  /** In a monthly table: it is a day's mean, and not the month's total. */
  isMean: boolean;
  /** Its header says so. A day type's count is otherwise a mean. */
  isTotal: boolean;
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

/** The columns of counts: one for each day type, class, hour or period; or one in all; or else one for each unit. */
export async function countColumns(
  { table, matched, across }: DatedTable,
  isChosen: boolean,
  findings: Findings,
): Promise<CountColumn[]> {
  const { headers } = table;
  const labels = [...matched].filter(([role]) => role !== 'count').map(([, column]) => column);
  const key = (column: number): string => headerKey(headers[column]);
  // Such as the day of the week, a flag for holidays, or how many weekdays the month had.
  const isOfCalendar = (column: number): boolean =>
    (dayTypeOf(headers[column]) >= 0 || WEEKEND.test(key(column))) &&
    !AVERAGE.test(key(column)) &&
    !table.sample.some((cells) => !(Number(cellText(cells[column])) <= 31));
  const plain = (column: number): CountColumn => ({
    column,
    isMean: AVERAGE.test(key(column)),
    isTotal: !AVERAGE.test(key(column)) && TOTAL.test(key(column)),
  });
  const own = matched.get('count');
  if (own !== undefined && isChosen) return [plain(own)];
  if (own === undefined && across.length > 0) return across.map(plain);

  const counts = (await numberColumns(table, labels, findings)).filter((column) => !isOfCalendar(column));
  const numbers = counts.filter((column) => !WEEKEND.test(key(column)));
  const having = (more: (header: string, column: number) => Partial<CountColumn> | false): CountColumn[] =>
    numbers.flatMap((column) => {
      const said = more(headers[column], column);
      return said ? [{ ...plain(column), ...said }] : [];
    });

  const weekends = counts.filter((column) => !numbers.includes(column)).map((column) => quote(headers[column]));
  if (weekends.length > 0) {
    const why = `${someOf(weekends)} cannot be used, as Saturdays and Sundays are needed apart.`;
    if (numbers.length === 0) throw findings.refusal(`${why}\nGive a column for each, or for weekdays.`);
    findings.warn('weekend-column', `${why} It was left out.`);
  }
  const totals = numbers.filter((column) => TOTAL.test(key(column)));
  const dayTypes = having((header) => header.length > 2 && dayTypeOf(header) >= 0 && { dayType: dayTypeOf(header) });
  const types = new Set(dayTypes.map(({ dayType }) => dayType)).size;
  if (types < dayTypes.length && types > 1)
    throw findings.refusal(
      `${someOf(dayTypes.map(({ column }) => quote(headers[column])))} give one type of day twice.\nKeep one column for each, or name one with --column count=HEADER.`,
    );
  if (types > 1 || (dayTypes.length === 1 && (dayTypes[0].isMean || OF_TRAVEL.test(key(dayTypes[0].column)))))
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

  const parts = numbers.filter((column) => !totals.includes(column));
  if (numbers.length === 1) return numbers.map(plain);
  if (matched.has('unit') || parts.length === 0) {
    const found =
      numbers.length > 0
        ? `${someOf(numbers.map((column) => quote(headers[column])))} could each be the count`
        : 'No column has counts';
    throw findings.wrongColumns(headers, `${found}. Name one with --column count=HEADER.`);
  }
  const without = totals.length > 0 ? `, without ${someOf(totals.map((column) => quote(headers[column])))}` : '';
  findings.note(
    'columns-as-units',
    `each column of numbers was read as a unit: ${someOf(parts.map((column) => quote(headers[column])))}${without}. To take one, give --column count=HEADER.`,
  );
  return parts.map((column) => ({ ...plain(column), unit: headers[column] }));
}
