import { plural } from '@modeshare/diagnostics';
import { grouped, LIMITS, quote, type Findings } from '@modeshare/files';
import type { LonLat, Timetable } from '@modeshare/network';
import { sum } from '@modeshare/numerics';
import type { Columns } from '@modeshare/tables';
import { busiestServices } from './calendar.js';
import type { Feed } from './feed.js';

const DAY_MINUTES = 1440;

interface Call {
  stop: number;
  arrives: number;
  leaves: number;
  boards: boolean;
  alights: boolean;
}

interface Headway {
  first: number;
  minutes: number;
  runs: number;
}

/** A weekday's service, with the ends of the day before's and the start of the next's. Its hops are in no order. */
export async function timetableOf(feed: Feed, findings: Findings): Promise<Timetable> {
  const [places, trips, times, frequencies] = await Promise.all([
    feed('stops', ['stop_id'], ['stop_lon', 'stop_lat']),
    feed('trips', ['trip_id', 'service_id']),
    feed(
      'stop_times',
      ['trip_id', 'stop_sequence'],
      ['stop_id', 'arrival_time', 'departure_time', 'pickup_type', 'drop_off_type'],
    ),
    feed('frequencies', ['trip_id', 'start_time', 'end_time', 'headway_secs']),
  ]);
  if (!places || !trips || !times) throw new Error('The feed was not checked.');
  // stops.txt also lists stations, entrances and nodes of pathways, at which nothing calls.
  const called = new Set(times.text('stop_id'));
  const stops: LonLat[] = [];
  const stopOf = new Map<string, number>();
  const [lons, lats] = ['stop_lon', 'stop_lat'].map(places.text);
  places.text('stop_id').forEach((id, row) => {
    const place: LonLat = [parseFloat(lons[row]), parseFloat(lats[row])];
    if (called.has(id) && Number.isFinite(place[0] + place[1])) stopOf.set(id, stops.push(place) - 1);
  });

  const [arrivals, departures] = ['arrival_time', 'departure_time'].map((field) => minutesOf(times, field));
  const headways = headwaysOf(frequencies);
  findings.throwFaults();
  const runsOfTrip = (id: string): number => sum(headways.get(id)?.map(({ runs }) => runs) ?? [1]);
  const [services, tripIds] = ['service_id', 'trip_id'].map(trips.text);
  const runsOf = new Map<string, number>();
  services.forEach((service, row) => runsOf.set(service, (runsOf.get(service) ?? 0) + runsOfTrip(tripIds[row])));
  const running = await busiestServices(feed, runsOf, findings);
  const today = new Set(tripIds.filter((_, row) => running.has(services[row])));

  const [ids, sequence, stopIds, pickUps, dropOffs] = [
    'trip_id',
    'stop_sequence',
    'stop_id',
    'pickup_type',
    'drop_off_type',
  ].map(times.text);
  const wanted = [...ids.keys()].filter((row) => today.has(ids[row]));
  const placed = wanted.filter((row) => stopOf.has(stopIds[row]));
  if (placed.length < wanted.length)
    findings.warn(
      'gtfs-stops',
      `left out ${plural(wanted.length - placed.length, 'stop time')} at stops with no place.`,
    );

  const byTrip = grouped(placed, (row) => ids[row]);
  if (sum(byTrip.map((rows) => rows.length * runsOfTrip(ids[rows[0]]))) > LIMITS.transitHops)
    throw findings.overLimit('it has too many stop times in a day.\nCut it down to the study area.');

  const timetable: Timetable = { stops, hops: [], runs: 0 };
  let untimed = 0;
  for (const rows of byTrip) {
    const calls = interpolated(
      rows
        .sort((a, b) => Number(sequence[a]) - Number(sequence[b]))
        .map((row) => ({
          stop: stopOf.get(stopIds[row]) ?? 0,
          arrives: Number.isNaN(arrivals[row]) ? departures[row] : arrivals[row],
          leaves: Number.isNaN(departures[row]) ? arrivals[row] : departures[row],
          boards: pickUps[row] !== '1',
          alights: dropOffs[row] !== '1',
        })),
    );
    untimed += calls.filter(({ arrives }, k) => k > 0 && !(arrives >= calls[k - 1].leaves)).length;
    const shifts = headways
      .get(ids[rows[0]])
      ?.flatMap(({ first, minutes, runs }) =>
        Array.from({ length: runs }, (_, run) => first + run * minutes - calls[0].leaves),
      ) ?? [0];
    for (const shift of shifts) for (const day of [-1, 0, 1]) addRun(timetable, calls, shift + day * DAY_MINUTES);
  }
  if (timetable.hops.length === 0)
    throw findings.refusal('no trip of its busiest day has two timed stops.\nCheck stop_times.txt.');
  if (untimed > 0) {
    const hops = plural(untimed, 'hop');
    findings.warn('gtfs-hops', `left out ${hops} between stops, with no time or one that runs backwards.`);
  }
  return timetable;
}

function addRun(timetable: Timetable, calls: Call[], shift: number): void {
  const run = timetable.runs++;
  calls.slice(1).forEach(({ stop: to, arrives, alights }, k) => {
    const { stop: from, leaves, boards } = calls[k];
    const isWanted = leaves + shift >= 0 && leaves + shift < DAY_MINUTES + 240 && arrives >= leaves;
    if (isWanted)
      timetable.hops.push({ run, from, to, leaves: leaves + shift, arrives: arrives + shift, boards, alights });
  });
}

/** Stops between timepoints may have no times. */
function interpolated(calls: Call[]): Call[] {
  let last = 0;
  calls.forEach(({ arrives }, next) => {
    if (Number.isNaN(arrives)) return;
    const { leaves } = calls[last];
    for (let k = last + 1; k < next; k++)
      calls[k].arrives = calls[k].leaves = leaves + ((arrives - leaves) * (k - last)) / (next - last);
    last = next;
  });
  return calls;
}

/** Times run past 24:00:00 for trips after midnight. */
function minutesOf(data: Columns<string>, field: string): Float64Array {
  return Float64Array.from(data.text(field), (text, row) => {
    const [, hours, minutes, seconds = 0] = /^(\d{1,3}):([0-5]\d)(?::([0-5]\d))?$/.exec(text) ?? [];
    if (text !== '' && hours === undefined)
      data.fault('gtfs-time', field, row, `${quote(text)} is not a time`, 'Write it as 07:30:00.');
    return 60 * Number(hours) + Number(minutes) + Number(seconds) / 60;
  });
}

/** When each trip that runs by a headway sets out. */
function headwaysOf(frequencies: Columns<string> | undefined): Map<string, Headway[]> {
  const starts = new Map<string, Headway[]>();
  if (!frequencies) return starts;
  const [from, to] = ['start_time', 'end_time'].map((field) => minutesOf(frequencies, field));
  frequencies.text('trip_id').forEach((trip, row) => {
    const headway = Number(frequencies.text('headway_secs')[row]) / 60;
    if (!(headway >= 0.5))
      return frequencies.fault('gtfs-headway', 'headway_secs', row, 'it is not a headway', 'Give 30 seconds or more.');
    const own = starts.get(trip) ?? [];
    const runs = Math.ceil((to[row] - from[row]) / headway - 1e-9);
    if (runs > 0) own.push({ first: from[row], minutes: headway, runs });
    starts.set(trip, own);
  });
  return starts;
}
