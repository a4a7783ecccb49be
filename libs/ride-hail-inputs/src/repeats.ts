import { COPIED, MEASURES, weekStart, type Measure, type RideRecords } from '@modeshare/ride-hail';
import { KEPT, REASONS, type Chunk, type Collector } from './collector.js';
import { inWeek } from './weeks.js';

/** Of trips known only by their minute and zones, some are alike by chance. In files that overlap, nearly all are. */
const LEAST_SHARE = 0.99;

type Trips = Pick<RideRecords, 'service' | 'origin' | 'destination' | Measure>;
type Names = Pick<RideRecords, 'services' | 'zones'>;

function keyOf(trips: Trips, row: number, { services, zones }: Names): string {
  const ends = `${zones[trips.origin[row]]} ${zones[trips.destination[row]]}`;
  return `${services[trips.service[row]].name} ${ends} ${MEASURES.map((name) => trips[name]?.[row])}`;
}

/** Leaves out the trips that a week of another file has too. Each of that file's trips accounts for one of this one's. */
export function leaveOutRepeats({ chunks, services, zones }: Collector, other: RideRecords): void {
  const start = weekStart(other.week);
  const byMinute = new Map<number, number[]>();
  let [first, last] = [Infinity, -Infinity];
  other.minute.forEach((minute, row) => {
    // The rest are of the week before.
    if (minute < 0) return;
    if (!byMinute.get(minute)?.push(row)) byMinute.set(minute, [row]);
    [first, last] = [Math.min(first, minute), Math.max(last, minute)];
  });

  const repeats: { chunk: Chunk; row: number }[] = [];
  let inCommon = 0;
  const unmatched = new Map<number, string[]>();
  for (const chunk of chunks) {
    chunk.minute.forEach((since, row) => {
      const minute = inWeek(since - start);
      if (chunk.reason[row] !== KEPT || minute < first || minute > last) return;
      if (minute > first && minute < last) inCommon++;
      const keys = unmatched.get(minute) ?? byMinute.get(minute)?.map((own) => keyOf(other, own, other));
      if (!keys) return;
      unmatched.set(minute, keys);
      const twin = keys.indexOf(keyOf(chunk, row, { services, zones: zones.texts }));
      if (twin < 0) return;
      keys[twin] = '';
      repeats.push({ chunk, row });
    });
  }
  const isDetailed = other.fare ?? other.km ?? other.minutes;
  if (!isDetailed && (inCommon === 0 || repeats.length < LEAST_SHARE * inCommon)) return;
  for (const { chunk, row } of repeats) chunk.reason[row] = REASONS.indexOf(COPIED);
}
