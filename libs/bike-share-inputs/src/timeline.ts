import { NO_STATUS, NOT_RENTING, type Station, type StatusHistory } from '@modeshare/bike-share';
import { count, plural } from '@modeshare/diagnostics';
import { Tally, type Findings } from '@modeshare/files';
import { groupBy } from '@modeshare/network';
import { lastAtOrBefore, MINUTE_MS, onLocalClock, type Times, type TimeZone } from '@modeshare/tables';
import { instantsInOrder } from './clock.js';
import { snapshotsOfRows, type Rows, type Snapshot } from './rounds.js';
import { whenFull, type StatusLog } from './status-log.js';

const whyUntimed = ({ ms }: Times, row: number): string =>
  Number.isNaN(ms[row]) ? 'with no time' : 'in an hour that the clocks repeated or skipped';

function sortedByTime({ ms, station, bikes }: Rows): Rows {
  if (ms.every((time, row) => row === 0 || time >= ms[row - 1])) return { ms, station, bikes };
  // A counting sort, on each row's rank among the times: a comparator would take minutes over millions of rows.
  const times = ms.toSorted();
  const ranks = new Int32Array(ms.length).map((_, row) => lastAtOrBefore(ms[row], ms.length, (i) => times[i]));
  const order = groupBy(ranks, ms.length).members;
  return {
    ms: times,
    station: order.map((row) => station[row]),
    bikes: new Int16Array(ms.length).map((_, i) => bikes[order[i]]),
  };
}

/** Empties the log of its rows. */
function timedRows(log: StatusLog, zone: TimeZone): Rows {
  const most = log.readings.reduce((total, { bikes }) => total + bikes.length, 0);
  const all = { ms: new Float64Array(most), station: new Int32Array(most), bikes: new Int16Array(most) };
  let size = 0;
  for (let file = log.readings.shift(); file; file = log.readings.shift()) {
    const { station, bikes } = file;
    const times = file.times();
    instantsInOrder(times, zone, (row) => station[row]).forEach((ms, row) => {
      if (station[row] < 0) return;
      if (Number.isNaN(ms)) return log.leftOut.add(whyUntimed(times, row));
      all.ms[size] = ms;
      all.station[size] = station[row];
      all.bikes[size++] = bikes[row];
    });
  }
  return sortedByTime({
    ms: all.ms.subarray(0, size),
    station: all.station.subarray(0, size),
    bikes: all.bikes.subarray(0, size),
  });
}

/** All that a log holds, as snapshots of its own stations in order of time. Several may have one time. */
export function timedSnapshots(log: StatusLog, zone: TimeZone, findings: Findings): Snapshot[] {
  const untimed = new Tally();
  const snapshots = log.snapshots.flatMap((file) => {
    const times = file.times();
    return [...instantsInOrder(times, zone, () => 0)].flatMap((ms, row) => {
      if (Number.isNaN(ms)) untimed.add(whyUntimed(times, row));
      return Number.isNaN(ms) ? [] : [{ ms, bikes: file.bikes[row] }];
    });
  });
  const rows = timedRows(log, zone);
  findings.throwFaults();
  if (untimed.total > 0)
    findings.warn('snapshots-untimed', `left out ${plural(untimed.total, 'snapshot')}: ${untimed.list()}.`);
  log.report(findings);
  return snapshots.concat(snapshotsOfRows(rows, log.stations.length, findings)).sort((a, b) => a.ms - b.ms);
}

export function historyAt(instants: number[], stations: Station[], bikes: Int16Array, zone: TimeZone): StatusHistory {
  return {
    stations,
    minute: Float64Array.from(instants, (ms) => ms / MINUTE_MS),
    localMinute: Float64Array.from(instants, (ms) => onLocalClock(ms, zone) / MINUTE_MS),
    bikes,
  };
}

/** `columns` has the position among `stations` of each of the log's own, or −1. Snapshots of one time become one. */
export function assemble(
  all: Snapshot[],
  columns: Int32Array,
  stations: Station[],
  zone: TimeZone,
  findings: Findings,
): StatusHistory {
  const snapshots = all.filter(({ bikes }) => bikes.some((cell, own) => cell !== NO_STATUS && columns[own] >= 0));
  const instants = [...new Set(snapshots.map(({ ms }) => ms))];
  const cells = new Int16Array(instants.length * stations.length).fill(NO_STATUS);
  let [t, conflicts] = [0, 0];
  for (const { ms, bikes } of snapshots) {
    if (ms !== instants[t]) t++;
    for (let own = 0; own < bikes.length; own++) {
      if (columns[own] < 0 || bikes[own] === NO_STATUS) continue;
      const cell = t * stations.length + columns[own];
      if (cells[cell] !== NO_STATUS && cells[cell] !== bikes[own]) conflicts++;
      cells[cell] = bikes[own];
    }
  }
  const [empty, repeats] = [all.length - snapshots.length, snapshots.length - instants.length];
  if (instants.length === 0) {
    throw findings.refusal('no snapshot has a time and a count of bikes.\nCheck the files with `modeshare inspect`.');
  }
  if (empty > 0)
    findings.warn(
      'snapshots-empty',
      `left out ${plural(empty, 'snapshot')} with no count for a station that has a place.`,
    );
  if (repeats > 0)
    findings.note('snapshots-repeated', `merged ${plural(repeats, 'snapshot')} with another of the same time.`);
  if (conflicts > 0) {
    findings.warn(
      'status-conflicts',
      `a station has two counts for one time (${count(conflicts)} in all), and the last was used.`,
    );
  }
  const isFull = fullAmong(cells, stations);
  return { ...historyAt(instants, stations, cells, zone), ...(isFull && { isFull }) };
}

/** Takes the marks of full stations off the cells. A station that never has a dock free has no docks to speak of. */
function fullAmong(cells: Int16Array, stations: Station[]): Uint8Array | undefined {
  const isFull = stations.some(({ reportsDocksFree }) => reportsDocksFree) ? new Uint8Array(cells.length) : undefined;
  for (let at = 0; at < cells.length; at++) {
    if (cells[at] >= NOT_RENTING) continue;
    cells[at] = whenFull(cells[at]);
    if (isFull && stations[at % stations.length].reportsDocksFree) isFull[at] = 1;
  }
  return isFull;
}

/** With what the status itself says of their docks. */
export function withDocks(stations: Station[], columns: Int32Array, { docksSeen, capacities }: StatusLog): Station[] {
  const told = [...stations];
  columns.forEach((s, own) => {
    const [seen, capacity] = [docksSeen.get(own), capacities.get(own)];
    if (s >= 0 && seen) told[s] = { ...told[s], docks: seen, reportsDocksFree: true };
    else if (s >= 0 && capacity) told[s] = { docks: capacity, ...told[s] };
  });
  return told;
}
