import { count, plural } from '@modeshare/diagnostics';
import type { Findings, InputFile, ReadOptions } from '@modeshare/files';
import type { Rows } from '@modeshare/geo';
import { dayText, partsOf, recordTable, TimeReader, type PendingTimes, type Table } from '@modeshare/tables';
import { textOf } from './gbfs.js';
import type { BikeShareKind } from './kinds.js';
import { placesOf } from './places.js';
import { residentsOf } from './residents.js';
import { StationList } from './station-list.js';
import { StatusFiles } from './status-files.js';
import { TripLog } from './trips.js';
import { weatherIn } from './weather-readings.js';

/** The first and the last day. */
export interface Days {
  from: string;
  to: string;
}

function daysOf(times: PendingTimes[]): Days | undefined {
  let [first, last] = [Infinity, -Infinity];
  for (const pending of times) {
    for (const ms of pending().ms) [first, last] = [ms < first ? ms : first, ms > last ? ms : last];
  }
  return first <= last ? { from: dayText(first), to: dayText(last) } : undefined;
}

function describeList({ gazetteer, unplaced }: StationList, findings: Findings): void {
  const { length } = gazetteer.stations;
  if (length > 0) findings.facts.set('stations with a place', count(length));
  if (length > 0 && unplaced > 0)
    findings.warn('stations-without-place', `it has ${plural(unplaced, 'station')} with no location.`);
}

function describeStatus({ log, lists, timeZone }: StatusFiles, findings: Findings): Days | undefined {
  const { facts } = findings;
  const snapshots = log.snapshots.reduce((total, { bikes }) => total + bikes.length, 0);
  if (log.stations.length > 0) facts.set('stations', count(log.stations.length));
  if (snapshots > 0) facts.set('snapshots', count(snapshots));
  if (timeZone) facts.set('time zone', timeZone);
  describeList(lists.own, findings);
  describeList(lists.found, findings);
  log.report(findings);
  return daysOf([...log.snapshots, ...log.readings].map(({ times }) => times));
}

export interface Documents {
  kind: 'station status' | 'stations' | 'bike-share system';
  format: string;
  rows: number;
  /** The stations of the first document. */
  table: Table;
  dates?: Days;
  faults: string[];
}

/** Reads GBFS, or an archive of snapshots, for its facts and faults. */
export async function describeDocuments(
  files: InputFile[],
  options: ReadOptions,
  findings: Findings,
): Promise<Documents> {
  const status = new StatusFiles(options, findings);
  await status.readStatus(files, findings);
  const { log, broken, foreign, firstGbfs: gbfs } = status;
  if (log.isEmpty && !gbfs) for (const skipped of [broken, foreign]) skipped.throwIfAny();
  const updated = { texts: [gbfs?.updated ?? ''], header: 'last_updated', unit: 'line', positionOf: (): number => 1 };
  const dates =
    describeStatus(status, findings) ?? daysOf([new TimeReader(options).read(updated, findings.unheeded())]);
  const stations = gbfs && 'stations' in gbfs ? gbfs.stations : [];
  if (status.records > stations.length && gbfs) findings.facts.set('columns', 'of the first document');
  const isStatus = !log.isEmpty || gbfs?.kind === 'station_status';
  return {
    kind: isStatus ? 'station status' : stations.length > 0 ? 'stations' : 'bike-share system',
    format: gbfs ? `GBFS ${gbfs.version}` : 'zip',
    rows: gbfs ? status.records : log.size,
    table: recordTable(
      stations.map((one) => ('name' in one ? { ...one, name: textOf(one.name) } : one)),
      'station',
    ),
    dates,
    faults: [...findings.faults, ...broken.faults, ...foreign.faults],
  };
}

/** Reads a table as a study would. Gives its days, where they may stand outside its columns. */
export async function describeRows(
  kind: BikeShareKind,
  { files, source }: { files: InputFile[]; source: Rows },
  options: ReadOptions,
  findings: Findings,
): Promise<Days | undefined> {
  const tables = partsOf(source.table).map(({ table, file }) => ({ table, found: findings.about(file) }));
  if (kind === 'places') await placesOf(source, options, findings);
  else if (kind === 'residents') await residentsOf(source, options, findings);
  else if (kind === 'stations') {
    const list = new StationList();
    await list.addRows(source, options, findings);
    describeList(list, findings);
  } else if (kind === 'station trips') {
    const log = new TripLog(options, findings);
    for (const { table, found } of tables) await log.add(table, found);
    findings.facts.set('stations', count(log.ends.length));
    return daysOf(log.times);
  } else if (kind === 'weather') {
    const reader = new TimeReader(options);
    const times: PendingTimes[] = [];
    for (const { table, found } of tables) times.push((await weatherIn(table, reader, options, found)).times);
    return daysOf(times);
  } else {
    const status = new StatusFiles(options, findings);
    await status.readStatus(files, findings);
    const days = describeStatus(status, findings);
    status.broken.throwIfAny();
    return days;
  }
  return undefined;
}
