import type { Station, StationTrips, StatusHistory } from '@modeshare/bike-share';
import { count, InputError, plural, someOf } from '@modeshare/diagnostics';
import { Findings, quote, type InputFile, type Reading, type ReadOptions } from '@modeshare/files';
import { dayText, MINUTE_MS, type TimeZone } from '@modeshare/tables';
import { cityZone } from './clock.js';
import { nameOfAll } from './files.js';
import { areEqualNumbers, byId, Gazetteer, withTwinsJoined, type Named } from './gazetteer.js';
import { StatusFiles } from './status-files.js';
import { checkSize } from './status-log.js';
import { assemble, timedSnapshots, withDocks } from './timeline.js';
import { historyOfTrips } from './trip-history.js';
import { middleOf, TripLog } from './trips.js';

/** Any of these may be empty, but not both the status and the trips. */
export interface HistoryFiles {
  status: InputFile[];
  stations: InputFile[];
  trips: InputFile[];
}

export interface History {
  history: StatusHistory;
  trips?: StationTrips;
}

type Found = (Station | undefined)[];

/** The stations that have a place, in order of id, and the position among them of each that was sought, or −1. */
function locate(sought: Named[], given: Found, known: Station[], findings: Findings): [Station[], Int32Array] {
  const twins = withTwinsJoined([...new Set(given)].filter((one) => one !== undefined));
  const found = given.map((one) => one && twins.get(one.id));
  const stations = [...new Map(found.flatMap((one) => (one ? [[one.id, one]] : []))).values()].sort(byId);
  const respelt = sought.flatMap(({ id }, i) =>
    id !== found[i]?.id && areEqualNumbers(id, found[i]?.id) ? `${quote(id)} is ${quote(found[i]?.id)}` : [],
  );
  if (respelt.length > 0)
    findings.note(
      'station-twins',
      `ids that are equal as numbers, with one name and place, are one station: ${someOf(respelt, 3)}.`,
    );
  const lost = sought.filter((_, i) => !found[i]).map(({ id }) => quote(id));
  if (stations.length === 0 && known.length === 0) {
    throw findings.refusal(
      'nothing says where the stations are.\nGive --stations, with station_information.json or a table of id, name, longitude and latitude.',
    );
  }
  if (stations.length === 0) {
    const listed = someOf(known.map(({ id, name }) => (id === name ? quote(id) : `${quote(id)} (${quote(name)})`)));
    throw findings.refusal(
      `its stations are ${someOf(lost)}, but those with a place are ${listed}.\n` +
        'Give the stations of the same system, or name the column of their ids with --column station=HEADER.',
    );
  }
  if (lost.length > 0) {
    const which = `${count(lost.length)} of ${plural(sought.length, 'station')}`;
    findings.warn('stations-without-place', `set aside ${which}, as they have no location: ${someOf(lost)}.`);
  }
  checkSize(stations.length, 0, findings);
  const positions = new Map(stations.map(({ id }, position) => [id, position]));
  return [stations, Int32Array.from(found, (one) => (one && positions.get(one.id)) ?? -1)];
}

function checkOverlap({ minute }: StatusHistory, { from, startMinute }: StationTrips, findings: Findings): void {
  const [first, last] = [minute[0], minute[minute.length - 1]];
  const outside = startMinute.filter((start) => !(start >= first && start <= last)).length;
  const period = `the period of the status, ${dayText(first * MINUTE_MS)} to ${dayText(last * MINUTE_MS)}`;
  if (outside === startMinute.length) {
    throw findings.refusal(`no trip starts within ${period}.\nGive the trips of that period, or leave them out.`);
  }
  if (from.every((station) => station < 0)) {
    throw findings.refusal(
      'no trip starts at a station of the status.\nName the column of its id with --column ride-from=HEADER.',
    );
  }
  if (outside > 0)
    findings.note('trips-outside', `${count(outside)} of ${plural(from.length, 'trip')} start outside ${period}.`);
}

/** Bikes at stations over time, and the trips between those stations. */
export async function readHistory(files: HistoryFiles, options: ReadOptions): Promise<Reading<History>> {
  const hasStatus = files.status.length > 0;
  if (!hasStatus && files.trips.length === 0) throw new InputError("Give the stations' status, or trips.");
  const findings = new Findings(nameOfAll(hasStatus ? files.status : files.trips));
  const status = new StatusFiles(options, findings);
  if (files.stations.length > 0) await status.readStations(files.stations, findings.about(nameOfAll(files.stations)));
  if (hasStatus) await status.readStatus(files.status, findings);
  const tripLog = files.trips.length > 0 ? new TripLog(options, findings.about(nameOfAll(files.trips))) : undefined;
  await tripLog?.read(files.trips);
  findings.throwFaults();

  // Trips place the stations that nothing else does.
  const ofTrips = new Gazetteer();
  for (const end of tripLog?.ends ?? []) {
    const place = middleOf(end);
    if (place) ofTrips.add({ id: end.id, name: end.name || end.id, place });
  }
  const lists = Object.values(status.lists);
  const gazetteers = [...lists.map(({ gazetteer }) => gazetteer), ofTrips];
  const known = gazetteers.flatMap(({ stations }) => stations);
  const find = (sought: Named[], apart: boolean): Found => {
    const tries = gazetteers.map((one) => one.findAll(sought, apart));
    return sought.map((_, i) => tries.find((found) => found[i])?.[i]);
  };
  const zoneOf = (stations: Station[]): Promise<TimeZone> =>
    cityZone(
      options,
      status.timeZone,
      stations.map(({ place }) => place),
      findings,
    );
  for (const list of lists) list.report(findings);

  if (tripLog && !hasStatus) {
    const [stations, positions] = locate(tripLog.ends, find(tripLog.ends, false), known, findings);
    const zone = await zoneOf(stations);
    const trips = tripLog.trips([...positions], zone);
    return { value: { history: historyOfTrips(stations, trips, zone, findings), trips }, notices: findings.notices };
  }

  if (status.log.isEmpty) {
    status.foreign.throwIfAny();
    status.broken.throwIfAny();
    throw findings.refusal(
      'it has no counts of bikes at stations.\nGive station_status too, or name the column of counts with --column bikes=HEADER.',
    );
  }
  status.broken.report('snapshots-broken', 'broken snapshot', findings);
  status.foreign.report('not-status', 'unknown table', findings);
  const [stations, columns] = locate(status.log.stations, find(status.log.stations, true), known, findings);
  const zone = await zoneOf(stations);
  const history = assemble(
    timedSnapshots(status.log, zone, findings),
    columns,
    withDocks(stations, columns, status.log),
    zone,
    findings,
  );
  const trips = tripLog?.trips(tripLog.match(stations, find(tripLog.ends, false)), zone);
  if (tripLog && trips) checkOverlap(history, trips, tripLog.findings);
  return { value: { history, trips }, notices: findings.notices };
}
