import { median, sum } from '@modeshare/numerics';
import {
  LEAD_MINUTES,
  MEASURES,
  WEEK_MINUTES,
  weekOf,
  weekStart,
  type RideRecords,
  type ServiceSummary,
} from '@modeshare/ride-hail';
import { KEPT, REASONS, type Chunk, type Collector } from './collector.js';

const DAY_MINUTES = 1440;
const FARE_CAP = 50;
/** A day at either end of a file is a stray if it has less than this share of a usual day's trips. */
const STRAY_SHARE = 0.01;

/** Table 6 lets a fare of $429,490 through, and a meter whose clock is years out. */
export function leaveOutOddities(chunks: Chunk[]): void {
  const fares = chunks
    .flatMap(({ fare }) => [...(fare?.filter((_, row) => row % Math.ceil(fare.length / 2000) === 0) ?? [])])
    .filter((fare) => fare > 0);
  const cap = FARE_CAP * median(fares);
  const dayOf = ({ minute, wait }: Chunk, row: number): number =>
    Math.floor((minute[row] + (wait?.[row] || 0)) / DAY_MINUTES);
  const days = new Map<number, { trips: number }>();
  forEachKept(chunks, (chunk, row) => {
    const day = dayOf(chunk, row);
    const tally = days.get(day);
    if (tally) tally.trips++;
    else days.set(day, { trips: 1 });
  });
  const counts = [...days.values()].map(({ trips }) => trips);
  const usual = sum(counts.map((trips) => trips ** 2)) / sum(counts);
  const busy = [...days]
    .filter(([, { trips }]) => trips >= STRAY_SHARE * usual)
    .map(([day]) => day)
    .sort((a, b) => a - b);
  const [dear, stray] = [REASONS.indexOf('a fare over 50 times the median'), REASONS.indexOf('a stray date')];
  forEachKept(chunks, (chunk, row) => {
    const [asked, day] = [Math.floor(chunk.minute[row] / DAY_MINUTES), dayOf(chunk, row)];
    if (chunk.fare && chunk.fare[row] > cap) chunk.reason[row] = dear;
    else if (day < busy[0] || asked > busy[busy.length - 1]) chunk.reason[row] = stray;
    // A month's file starts with rides asked for just before it. They must not make a day of the one before.
    else if (asked < busy[0]) chunk.minute[row] = busy[0] * DAY_MINUTES;
  });
}

function forEachKept(chunks: Chunk[], visit: (chunk: Chunk, row: number) => void): void {
  for (const chunk of chunks)
    for (let row = 0; row < chunk.reason.length; row++) if (chunk.reason[row] === KEPT) visit(chunk, row);
}

/** The rows left out, by reason, and what the rest hold. */
export function accountFor({ chunks, services, zones }: Collector): {
  leftOut: Record<string, number>;
  services: ServiceSummary[];
} {
  const none = (): ServiceSummary['measures']['fare'] => ({ known: 0, total: 0 });
  const accounts = services.map((service): ServiceSummary => ({
    ...service,
    records: 0,
    withDestination: 0,
    days: [],
    byHour: new Array<number>(24).fill(0),
    byZone: zones.texts.map(() => 0),
    measures: { fare: none(), km: none(), minutes: none(), wait: none(), surge: none() },
    surging: 0,
  }));
  const days = services.map(() => new Set<number>());
  forEachKept(chunks, ({ service, minute, origin, destination, surge }, row) => {
    const account = accounts[service[row]];
    const day = Math.floor(minute[row] / DAY_MINUTES);
    days[service[row]].add(day);
    account.records++;
    account.byHour[Math.floor((minute[row] - day * DAY_MINUTES) / 60)]++;
    if (origin[row] >= 0) account.byZone[origin[row]]++;
    if (destination[row] >= 0) account.withDestination++;
    if (surge && surge[row] > 1) account.surging++;
  });
  const counts = REASONS.map(() => 0);
  for (const { reason, service, ...chunk } of chunks) {
    for (let row = 0; row < reason.length; row++) if (reason[row] !== KEPT) counts[reason[row]]++;
    for (const name of MEASURES) {
      const [values = [], tallies] = [chunk[name], accounts.map(({ measures }) => measures[name])];
      for (let row = 0; row < values.length; row++) {
        if (reason[row] !== KEPT || Number.isNaN(values[row])) continue;
        tallies[service[row]].known++;
        tallies[service[row]].total += values[row];
      }
    }
  }
  return {
    leftOut: Object.fromEntries(REASONS.map((reason, code) => [reason, counts[code]])),
    services: accounts
      .map((account, s) => ({ ...account, days: [...days[s]].sort((a, b) => a - b) }))
      .filter(({ records }) => records > 0),
  };
}

/** The kept rows by week, in order of weeks. Those in a week's last hours lead into the next as well. */
export function* weeksOf({ chunks, services, zones }: Collector): Generator<RideRecords> {
  const spans = chunks.map(() => new Set<number>());
  chunks.forEach((chunk, c) =>
    forEachKept([chunk], ({ minute }, row) =>
      spans[c].add(weekOf(minute[row])).add(weekOf(minute[row] + LEAD_MINUTES)),
    ),
  );
  for (const week of [...new Set(spans.flatMap((weeks) => [...weeks]))].sort((a, b) => a - b)) {
    const start = weekStart(week);
    const parts = chunks
      .filter((_, c) => spans[c].has(week))
      .map((chunk) => {
        const rows = new Int32Array(chunk.minute.length);
        let size = 0;
        forEachKept([chunk], ({ minute }, row) => {
          if (minute[row] >= start - LEAD_MINUTES && minute[row] < start + WEEK_MINUTES) rows[size++] = row;
        });
        return { chunk, rows: rows.slice(0, size) };
      });
    const size = sum(parts.map(({ rows }) => rows.length));
    const gather = <T extends Float32Array | Int16Array>(target: T, name: Exclude<keyof Chunk, 'reason'>): T => {
      let at = 0;
      for (const { chunk, rows } of parts) {
        const values = chunk[name] ?? [];
        if (name === 'minute') for (let i = 0; i < rows.length; i++) target[at++] = inWeek(values[rows[i]] - start);
        else for (let i = 0; i < rows.length; i++) target[at++] = values[rows[i]];
      }
      return target;
    };
    const records: RideRecords = {
      week,
      services,
      zones: zones.texts,
      minute: gather(new Float32Array(size), 'minute'),
      service: gather(new Int16Array(size), 'service'),
      origin: gather(new Int16Array(size), 'origin'),
      destination: gather(new Int16Array(size), 'destination'),
    };
    for (const name of MEASURES) if (chunks[0][name]) records[name] = gather(new Float32Array(size), name);
    yield records;
  }
}

/** Rounded down to what 32 bits hold exactly, so that no time moves into the next period or week. */
export function inWeek(minute: number): number {
  return Math.floor(minute * 512 + 1e-4) / 512;
}
