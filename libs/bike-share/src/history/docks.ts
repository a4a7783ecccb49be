import { plural, someOf, warning, type Notice } from '@modeshare/diagnostics';
import { MANY, MOST_DOCKS, type Station, type StatusHistory } from '../inputs.js';
import { DAY_MINUTES } from './periods.js';

/** A highest count that is reached on fewer days than this need not be a limit. */
const LEAST_DAYS = 3;
/** A count that riders bring a station up to so many times, and never past, is a limit. A larger step may be a van that stocks it to a level. */
const [LEAST_RISES, RIDERS_BIKES] = [10, 3];
/** A capacity that more of a station's counts than this pass is no limit. */
const OFTEN = 0.01;

/** How it is known when a station is full, from the surest. */
export type DockSource = 'docks free' | 'capacity' | 'highest count';

/**
 * With no word of its docks, a station's highest count is taken for them if it keeps coming back to it. So it is where the counts
 * belie a capacity, which may be out of date or have broken docks in it.
 */
export function docksOf(history: StatusHistory, station: number): { docks: number; source: DockSource } | undefined {
  const { stations, bikes, localMinute, isFull } = history;
  const capacity = capacityOf(stations[station]);
  if (capacity && isFull && stations[station].reportsDocksFree) return { docks: capacity, source: 'docks free' };
  let [highest, counted, over] = [0, 0, 0];
  for (let at = station; at < bikes.length; at += stations.length) {
    if (bikes[at] > highest) highest = bikes[at];
    if (bikes[at] >= 0) counted++;
    if (capacity && bikes[at] > capacity) over++;
  }
  if (highest === MANY) return undefined;
  const days = new Set<number>();
  let rises = 0;
  for (let t = 1, at = station + stations.length; at < bikes.length; t++, at += stations.length) {
    const before = bikes[at - stations.length];
    if (bikes[at] !== highest || before === highest) continue;
    days.add(Math.floor(localMinute[t] / DAY_MINUTES));
    if (before >= 0 && highest - before <= RIDERS_BIKES) rises++;
  }
  const seen = { docks: highest, source: 'highest count' } as const;
  if (!capacity) return days.size >= LEAST_DAYS ? seen : undefined;
  const levelsOff = highest < capacity && rises >= LEAST_RISES && days.size > 1;
  return levelsOff || over > OFTEN * counted ? seen : { docks: capacity, source: 'capacity' };
}

function capacityOf({ docks }: Station): number | undefined {
  return docks && docks <= MOST_DOCKS ? docks : undefined;
}

export function capacityNotices(history: StatusHistory): Notice[] {
  const belied = history.stations.flatMap((station, s) => {
    const found = capacityOf(station) ? docksOf(history, s) : undefined;
    return found?.source === 'highest count' ? `${station.name} (${found.docks}, not ${station.docks})` : [];
  });
  if (belied.length === 0) return [];
  return [
    warning(
      'capacity-belied',
      `The counts of ${plural(belied.length, 'station')} often pass the capacity that was given, or keep levelling off below it. ` +
        `Their highest count is taken for their docks: ${someOf(belied, 3)}.`,
    ),
  ];
}

/** The docks free at each snapshot. Where a feed says whether any is, it holds, since docks break. */
export function roomOf(history: StatusHistory, station: number): Int16Array {
  const { stations, bikes, minute, isFull } = history;
  const room = new Int16Array(minute.length).fill(MANY);
  const known = docksOf(history, station);
  if (!known) return room;
  const least = known.source === 'docks free' ? 1 : 0;
  for (let t = 0, at = station; t < room.length; t++, at += stations.length)
    room[t] = bikes[at] < 0 ? bikes[at] : isFull?.[at] ? 0 : Math.max(known.docks - bikes[at], least);
  return room;
}
