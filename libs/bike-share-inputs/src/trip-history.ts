import { MANY, NO_STATUS, type Station, type StationTrips, type StatusHistory } from '@modeshare/bike-share';
import type { Findings } from '@modeshare/files';
import { DAY_MS, MINUTE_MS, onLocalClock, type TimeZone } from '@modeshare/tables';
import { checkSize } from './status-log.js';
import { historyAt } from './timeline.js';

const HOUR_MS = 60 * MINUTE_MS;

/** Hourly snapshots from midnight to midnight, in which a station has bikes from the day of its first trip to that of its last. */
export function historyOfTrips(
  stations: Station[],
  trips: StationTrips,
  zone: TimeZone,
  findings: Findings,
): StatusHistory {
  const dayOf = (ms: number): number => Math.floor(onLocalClock(ms, zone) / DAY_MS);
  const midnight = (day: number): number => day * DAY_MS - zone.at(day * DAY_MS).offsetMs;
  const [first, last] = [stations.map(() => Infinity), stations.map(() => -Infinity)];
  const visit = (station: number, minute: number): void => {
    if (station < 0 || Number.isNaN(minute)) return;
    const day = dayOf(minute * MINUTE_MS);
    first[station] = Math.min(first[station], day);
    last[station] = Math.max(last[station], day);
  };
  // A bike that comes back weeks after the last start would add weeks in which nobody seems to ride.
  const latest = trips.startMinute.reduce((most, start) => (start > most ? start : most), 0) + DAY_MS / MINUTE_MS;
  trips.startMinute.forEach((start, trip) => {
    visit(trips.from[trip], start);
    visit(trips.to[trip], trips.endMinute[trip] <= latest ? trips.endMinute[trip] : start);
  });
  if (!first.some(Number.isFinite)) {
    throw findings.refusal('no trip has both a time and a station.\nCheck the files with `modeshare inspect`.');
  }

  const [from, until] = [midnight(Math.min(...first)), midnight(Math.max(...last) + 1)];
  const snapshots = Math.ceil((until - from) / HOUR_MS) + 1;
  checkSize(stations.length, snapshots, findings);
  const instants = Array.from({ length: snapshots }, (_, hour) => from + hour * HOUR_MS);
  const bikes = new Int16Array(snapshots * stations.length);
  instants.map(dayOf).forEach((day, t) => {
    stations.forEach((_, s) => {
      bikes[t * stations.length + s] = day >= first[s] && day <= last[s] ? MANY : NO_STATUS;
    });
  });
  findings.warn(
    'no-status',
    'there is no status of the stations, so stock-outs cannot be seen. Each station was taken to have bikes from ' +
      'the day of its first trip to the day of its last.',
  );
  return historyAt(instants, stations, bikes, zone);
}
