import type { FullDocks, FullStation } from '@modeshare/figures';
import { sum } from '@modeshare/numerics';
import { shareAtZero, type Flows } from '../flows/flows.js';
import { docksOf } from '../history/docks.js';
import { byStation } from '../history/totals.js';
import type { StatusHistory } from '../inputs.js';
import { kmBetween, type Geography } from '../space/geography.js';

const ROUNDS = 20;

/** Returns a day that are turned away from one station to another, by window. */
interface Overflow {
  from: number;
  to: number;
  returns: Float64Array;
}

/**
 * How often stations are full, and the returns that they turn away. Every ride must end, so each is taken to go to the nearest station
 * that has a dock free at the time, and to walk back. `detour` is that of the streets. Nothing, if no station's docks are known.
 */
export function fullDocksOf(
  flows: Flows,
  history: StatusHistory,
  { stations: points, kmTo }: Geography,
  detour = 1,
): (Omit<FullDocks, 'mostTurnedAway'> & { stations: FullStation[] }) | undefined {
  const { periods, windows, windowOf, hoursADay, totals } = flows.usage;
  const known = history.stations.map((_, s) => docksOf(history, s));
  if (!known.some(Boolean)) return undefined;
  const aDay = hoursADay.map((hours, w) => hours && hours / totals.allHours[w]);
  const docked = new Float64Array(points.length * windows);
  const fullHours = new Float64Array(points.length);
  const overflows = points.flatMap((point, from): Overflow[] => {
    const { returns, room } = flows.at(from);
    // Those that no walk reaches come last, in the order of their straight lines.
    const [km, straight] = [kmTo, kmBetween].map((between) => points.map((other) => between(other, point)));
    const others = [...km.keys()].filter((s) => s !== from).sort((a, b) => km[a] - km[b] || straight[a] - straight[b]);
    const found = new Map<number, Float64Array>();
    for (let p = 0; p < periods.length; p++) {
      const { from: start, to: end, minutes } = periods[p];
      if (room[start] < 0) continue;
      const [full, w] = [shareAtZero(room, start, end), windowOf[p]];
      docked[from * windows + w] += aDay[w] * returns.riders[p] * (1 - full);
      if (full === 0) continue;
      fullHours[from] += (full * minutes) / 60;
      const t = room[start] === 0 ? start : end;
      const to = others.find((s) => flows.counts[s].room[t] > 0 && flows.counts[s].bikes[t] >= 0) ?? others[0];
      const ofWindows = found.get(to) ?? new Float64Array(windows);
      ofWindows[w] += aDay[w] * returns.riders[p] * full;
      found.set(to, ofWindows);
    }
    return [...found].map(([to, some]) => ({ from, to, returns: some }));
  });

  // A station's rate of returns has its neighbours' overflow in it, and those riders are counted where they first came.
  let own = docked.map(() => 1);
  for (let round = 0; round < ROUNDS; round++) {
    const received = new Float64Array(own.length);
    for (const { from, to, returns } of overflows)
      returns.forEach((some, w) => (received[to * windows + w] += some * own[from * windows + w]));
    own = own.map((share, at) => (share + Math.max(1 - (received[at] && received[at] / docked[at]), 0)) / 2);
  }
  const metresBack = (from: number, to: number): number => {
    const walked = kmTo(points[to], points[from]);
    return 1000 * detour * (walked < Infinity ? walked : kmBetween(points[to], points[from]));
  };
  const rentingHours = byStation(totals.rentingHours, windows);
  const stations = history.stations.map(({ id, name }, s): FullStation => {
    const goTo = overflows
      .filter(({ from }) => from === s)
      .map(({ to, returns }) => ({
        id: history.stations[to].id,
        name: history.stations[to].name,
        returnsADay: sum(returns.map((some, w) => some * own[s * windows + w])),
        furtherM: metresBack(s, to),
      }))
      .sort((a, b) => b.returnsADay - a.returnsADay);
    const returnsADay = known[s] ? sum(goTo.map((one) => one.returnsADay)) : NaN;
    return { id, name, shareOfTime: known[s] ? fullHours[s] / rentingHours[s] : NaN, returnsADay, goTo };
  });
  const all = stations.flatMap(({ goTo }) => goTo);
  const returnsADay = sum(all.map((one) => one.returnsADay));
  const countOf = (source?: string): number => known.filter((one) => one?.source === source).length;
  return {
    knownBy: {
      docksFree: countOf('docks free'),
      capacity: countOf('capacity'),
      highestCount: countOf('highest count'),
      unknown: countOf(),
    },
    shareOfTime: sum(fullHours) / sum(rentingHours),
    returnsADay,
    meanFurtherM: sum(all.map((one) => one.returnsADay * one.furtherM)) / returnsADay,
    stations,
  };
}
