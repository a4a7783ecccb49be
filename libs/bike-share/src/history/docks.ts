import { MANY, MOST_DOCKS, type StatusHistory } from '../inputs.js';
import { DAY_MINUTES } from './periods.js';

/** A highest count that is reached on fewer days than this need not be a limit. */
const LEAST_DAYS = 3;

/** How it is known when a station is full, from the surest. */
export type DockSource = 'docks free' | 'capacity' | 'highest count';

/** With no word of its docks, a station's highest count is taken for them if it keeps coming back to it. */
export function docksOf(history: StatusHistory, station: number): { docks: number; source: DockSource } | undefined {
  const { stations, bikes, localMinute, isFull } = history;
  const { docks, reportsDocksFree } = stations[station];
  let highest = 0;
  for (let at = station; at < bikes.length; at += stations.length) if (bikes[at] > highest) highest = bikes[at];
  if (highest === MANY) return undefined;
  if (docks && docks <= MOST_DOCKS) return { docks, source: isFull && reportsDocksFree ? 'docks free' : 'capacity' };
  const days = new Set<number>();
  for (let t = 1, at = station + stations.length; at < bikes.length; t++, at += stations.length)
    if (bikes[at] === highest && bikes[at - stations.length] !== highest)
      days.add(Math.floor(localMinute[t] / DAY_MINUTES));
  return days.size >= LEAST_DAYS ? { docks: highest, source: 'highest count' } : undefined;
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
