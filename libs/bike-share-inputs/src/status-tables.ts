import { someOf } from '@modeshare/diagnostics';
import { quote, type Findings, type ReadOptions } from '@modeshare/files';
import { locatedBy, type Rows } from '@modeshare/geo';
import {
  acrossMidnight,
  asWhole,
  cellText,
  clockOnly,
  dateReadings,
  isMissing,
  matchRoles,
  numberReadings,
  onDay,
  readMatched,
  rolesPresent,
  timeInName,
  type Columns,
  type Roles,
  type Table,
  type TimeColumn,
  type TimeReader,
} from '@modeshare/tables';
import { STATUS_ROLES, STATUS_TIME_ROLES } from './roles.js';
import type { StationList } from './station-list.js';
import type { StatusLog } from './status-log.js';
import { namesWeather } from './weather-columns.js';

/** One file, and where what it says is gathered. */
export interface StatusFile {
  name: string;
  options: ReadOptions;
  findings: Findings;
  log: StatusLog;
  times: TimeReader;
  /** For the places that the status itself gives. */
  places: StationList;
}

const samples = (table: Table, column: number): string[] =>
  table.sample.map((cells) => cellText(cells[column])).filter((text) => !isMissing(text));

const mostly = (texts: string[], fits: (text: string) => boolean): boolean =>
  texts.filter(fits).length >= 0.5 * texts.length;

const isTime = (text: string): boolean =>
  clockOnly(text) !== undefined || dateReadings(text).readings.some(Number.isFinite);

/** The columns of a wide table: those of its times, and one for each station. Nothing for any other table. */
function wideLayout(table: Table, options: ReadOptions, findings: Findings): Map<string, number> | undefined {
  const present = rolesPresent(table.headers, STATUS_ROLES, options);
  if (present.includes('station') || present.includes('station-name') || present.includes('bikes')) return undefined;
  if (namesWeather(table.headers, options)) return undefined;
  const matched = matchRoles(table.headers, STATUS_TIME_ROLES, options, findings);
  const first = samples(table, 0);
  if (matched.size === 0 && first.length > 0 && mostly(first, isTime)) matched.set('status-time', 0);
  const times = [...matched.values()];
  table.headers.forEach((header, column) => {
    // A data frame's row numbers have no name.
    if (times.includes(column) || /^(|index|unnamed: \d+)$/i.test(header)) return;
    if (mostly(samples(table, column).slice(0, 10), (text) => numberReadings(text).some(Number.isFinite))) {
      matched.set(String(column), column);
    }
  });
  return times.length > 0 && matched.size > times.length ? matched : undefined;
}

export function layoutOf(source: Rows, options: ReadOptions, findings: Findings): 'long' | 'wide' | 'list' | undefined {
  const present = rolesPresent(source.table.headers, STATUS_ROLES, options);
  if (!present.includes('station') && !present.includes('station-name')) {
    return source.kind === 'table' && wideLayout(source.table, options, findings.unheeded()) ? 'wide' : undefined;
  }
  if (present.includes('bikes')) return 'long';
  const isTimed = present.includes('status-time') || present.includes('status-reported');
  return !isTimed && locatedBy(source, 'station', options) ? 'list' : undefined;
}

export function unknownLayout({ headers }: Table, findings: Findings): Error {
  return findings.wrongColumns(
    headers,
    `A status table has a station, a time and bikes ` +
      'in each row, or else a time and a column for each station. Name its columns with --column station=HEADER, ' +
      '--column status-time=HEADER and --column bikes=HEADER.',
  );
}

/** Whole times from a role's column. A time of day takes its date from the column of dates, or the file's name. */
export function timeColumn(data: Columns<string>, role: string, { name, findings }: StatusFile): TimeColumn {
  let texts = data.text(role);
  if (clockOnly(texts.find((text) => !isMissing(text)) ?? '') !== undefined) {
    const days = data.has('status-date') ? data.text('status-date') : undefined;
    const { day } = timeInName(name);
    if (!days && !day) {
      throw findings.refusal(
        `${quote(data.header(role))} has times of day, and there is no date.\nName the column of dates with ` +
          "--column status-date=HEADER, or put the date in the file's name, as in 2024-01-31.",
      );
    }
    texts = texts.map((text, row) => onDay(days?.[row] ?? day ?? '', text));
  }
  const { unit } = data.parts[0].table;
  return { texts, header: data.header(role), unit, positionOf: (row) => data.place(row).position };
}

export async function addWideTable(table: Table, file: StatusFile): Promise<void> {
  const { log, options, findings } = file;
  const matched = wideLayout(table, options, findings) ?? new Map<string, number>();
  const columns = [...matched].filter(([role]) => !(role in STATUS_TIME_ROLES));
  const positions = columns.map(([, column]) => log.positionOf(asWhole(table.headers[column].normalize())));
  if (new Set(positions).size < positions.length) {
    const [, column] = columns[positions.findIndex((position, i) => positions.indexOf(position) < i)];
    throw findings.refusal(
      `several columns are called ${quote(table.headers[column])}.\nGive each station its own id.`,
    );
  }
  const used = new Set(matched.values());
  const others = table.headers.filter((header, column) => header !== '' && !used.has(column));
  if (others.length > 0)
    findings.note('not-stations', `columns that are not counts were left out: ${someOf(others.map(quote))}.`);
  const roles: Roles = { ...STATUS_TIME_ROLES };
  for (const [role] of columns) roles[role] = { type: 'number', aliases: [] };
  const data = await readMatched(table, roles, matched, options, findings);
  const bikes = log.blanks(data.rows);
  columns.forEach(([role], i) =>
    data.numbers(role).forEach((count, row) => (bikes[row][positions[i]] = log.cell(count))),
  );
  const role = data.has('status-time') ? 'status-time' : 'status-date';
  const times = file.times.read(timeColumn(data, role, file), findings);
  const isOneDay = !data.has('status-date') && clockOnly(data.text(role)[0] ?? '') !== undefined;
  log.snapshots.push({ bikes, times: isOneDay ? () => acrossMidnight(times()) : times });
}
