import { someOf } from '@modeshare/diagnostics';
import { quote, type Findings } from '@modeshare/files';
import { placeOf, rowShapes, withLocation, type Rows } from '@modeshare/geo';
import {
  asWhole,
  categoriesTellingApart,
  isMissing,
  keysOfRows,
  readColumns,
  timeInName,
  type Columns,
} from '@modeshare/tables';
import { dockCounts } from './dock-counts.js';
import { flagOf } from './gbfs.js';
import { STATUS_ROLES } from './roles.js';
import { isNever, timeOf } from './silent-stations.js';
import { timeColumn, type StatusFile } from './status-tables.js';

const TIME_REMEDY =
  "Name the column of times with --column status-time=HEADER, or put the time in the file's name, as in 20240131_0805.";
/** So many rows show whether a table has several for a station and time. */
const HEAD_ROWS = 20_000;
const KEY_ROLES = ['station', 'station-name', 'status-time', 'status-date', 'status-reported'];

/** Adds a table with a row for each station and time. False where no row names a station. */
export async function addLongTable(source: Rows, file: StatusFile): Promise<boolean> {
  const { log, options, findings } = file;
  const roles = withLocation(STATUS_ROLES, source, 'station', options);
  const data = await readColumns(source.table, roles, options, findings);
  const [ids, names, reports] = ['station', 'station-name', 'status-reported'].map(data.text);
  const counts = await bikesOfAllTypes(data, findings);
  const [free, capacities] = ['docks-free', 'station-capacity'].map((role) =>
    data.has(role) ? dockCounts(data, role, findings) : undefined,
  );
  const flags = ['renting', 'installed']
    .filter(data.has)
    .map((role) => ({ texts: data.text(role), no: wordsForNo(data, role, findings) }));
  const returning = data.text('returning');
  const noReturns = free && data.has('returning') ? wordsForNo(data, 'returning', findings) : undefined;
  const { time } = timeInName(file.name);
  const polls = data.has('status-time') ? timeColumn(data, 'status-time', file).texts : undefined;
  const hasReports = data.has('status-reported') && !reports.every(isNever);
  // A name's time is the poll's only if the file is one snapshot.
  const isSnapshot =
    !polls &&
    time !== undefined &&
    keysOfRows(data.rows, [ids, names, data.text('bike-type')]).distinct >
      ids.filter((id, row) => id || names[row]).length / 1.5;
  let now = timeOf(isSnapshot ? time : '');

  const station = new Int32Array(data.rows).fill(-1);
  const bikes = new Int16Array(data.rows);
  const lastRows = new Map<number, number>();
  let named = 0;
  for (let row = 0; row < data.rows; row++) {
    if (hasReports && polls && polls[row] !== polls[row - 1]) now = timeOf(polls[row]);
    const id = isMissing(ids[row]) ? (data.has('station') ? '' : names[row]) : asWhole(ids[row]);
    if (id === '') continue;
    named++;
    station[row] = log.positionOf(id, names[row]);
    lastRows.set(station[row], row);
    const isSilent = hasReports && log.silent.isSilent(station[row], reports[row], counts[row], now);
    bikes[row] = log.cell(counts[row], !flags.some(({ texts, no }) => no.has(texts[row])), isSilent);
    if (free) bikes[row] = log.withDocks(bikes[row], station[row], free[row], !noReturns?.has(returning[row]));
    if (capacities && capacities[row] >= 1) log.capacities.set(station[row], capacities[row]);
  }
  if (named === 0) return false;
  if (named < data.rows) log.leftOut.add('with no station', data.rows - named);

  const wanted = new Set(lastRows.values());
  const shapes = await rowShapes(source, data, 'station', options, findings, (row) => wanted.has(row));
  for (const [position, row] of lastRows) file.places.add(log.stations[position].id, names[row], placeOf(shapes[row]));

  if (isSnapshot) {
    const [snapshot] = log.blanks(1);
    for (const [position, row] of lastRows) snapshot[position] = bikes[row];
    const column = { texts: [time], header: "the file's name", unit: 'row', positionOf: (): number => 1 };
    log.snapshots.push({ bikes: [snapshot], times: file.times.read(column, findings) });
    return true;
  }
  const role = ['status-time', 'status-reported', 'status-date'].find(data.has);
  if (!role) throw findings.refusal(`it does not say when the bikes were counted.\n${TIME_REMEDY}`);
  if (role === 'status-reported') {
    const header = quote(data.header(role));
    findings.warn('reported-times', `its only times are ${header}, which may be long before the count. ${TIME_REMEDY}`);
  }
  log.addReadings({ station, bikes, times: file.times.read(timeColumn(data, role, file), findings) });
  return true;
}

/** Each row's count, or with a row for each type of bike, its station's total. Refuses rows that differ in anything else. */
async function bikesOfAllTypes(data: Columns<string>, findings: Findings): Promise<Float64Array> {
  const [key, counts, types] = [
    KEY_ROLES.filter(data.has).map(data.text),
    data.numbers('bikes'),
    data.text('bike-type'),
  ];
  const rows = [...counts.subarray(0, HEAD_ROWS).keys()];
  const head = [...key, types].map((column) => column.slice(0, HEAD_ROWS));
  const [other] = await categoriesTellingApart(head, [counts], [{ table: data.parts[0].table, findings, rows }]);
  if (other)
    throw findings.refusal(
      `a station has several counts for one time, which differ in ${quote(other.header)}.\n` +
        'If they are types of bike, add them up with --column bike-type=HEADER. Otherwise choose one with --where HEADER=VALUE.',
    );
  if (!data.has('bike-type')) return counts;
  const { keys, distinct } = keysOfRows(data.rows, key);
  const totals = new Float64Array(distinct);
  let seen = 0;
  keysOfRows(data.rows, [keys, types]).keys.forEach((kind, row) => {
    if (kind === seen) [totals[keys[row]], seen] = [totals[keys[row]] + counts[row], seen + 1];
  });
  findings.note('bike-types', `the counts for each ${quote(data.header('bike-type'))} were added up.`);
  return counts.map((_, row) => totals[keys[row]]);
}

/** The texts by which a column says no. Operators have words of their own, so one that is not known is only remarked on. */
function wordsForNo(data: Columns<string>, role: string, findings: Findings): Set<string> {
  const words = [...new Set(data.text(role))];
  const unknown = words.filter((word) => !isMissing(word) && flagOf(word) === undefined);
  if (unknown.length > 0) {
    findings.warn(
      'flag-unknown',
      `${someOf(unknown.map(quote))} in ${quote(data.header(role))} is neither yes nor no, and was taken as yes. ` +
        `Write true or false, or name the right column with --column ${role}=HEADER.`,
    );
  }
  return new Set(words.filter((word) => flagOf(word) === false));
}
