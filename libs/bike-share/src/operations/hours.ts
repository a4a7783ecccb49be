import { shareAtZero, type Flows } from '../flows/flows.js';
import { UNSEEN } from '../history/movements.js';

/** Where the counts of a whole system move by this many bikes a station across a gap, it was restocked. */
const RESTOCKED_BIKES = 2;

/** A station's history by the hour. Bikes are those above the threshold of a stock-out; a count is −1 where the station was not renting. */
export interface StationHours {
  /** At the hour's start, and the least within it. */
  bikes: Float32Array;
  room: Float32Array;
  leastBikes: Float32Array;
  leastRoom: Float32Array;
  /** Riders who found it empty, and who found it full. */
  turnedAway: Float32Array;
  refused: Float32Array;
  /** 1 if a van came in the hour, or since the one before. */
  van: Uint8Array;
}

/** The hours of the history that have data, in order. */
export interface Hours {
  hourOfDay: Uint8Array;
  stations: StationHours[];
}

export function hoursOf(flows: Flows, vanBikes: number): Hours {
  const { periods, snapshots, departures, arrivals } = flows.usage;
  const { slope } = flows.regression;
  const clock = periods.map(({ localMinute }) => Math.floor(localMinute / 60));
  const starts = [...clock.keys()].filter((p) => clock[p] !== clock[p - 1]);
  const changeBefore = (bikes: Int16Array, p: number): number => {
    const [before, after] = [bikes[periods[Math.max(p - 1, 0)].to], bikes[periods[p].from]];
    return p === 0 || before < 0 || after < 0 ? 0 : Math.abs(after - before);
  };
  const isRestocked = periods.map(
    ({ from }, p) =>
      from !== periods[p - 1]?.to &&
      flows.counts.reduce((all, { bikes }) => all + changeBefore(bikes, p), 0) >= RESTOCKED_BIKES * flows.counts.length,
  );
  const stations = flows.counts.map((_, s): StationHours => {
    const { takes, returns, x, bikes, room } = flows.at(s);
    const [atStart, roomAtStart, leastBikes, leastRoom, turnedAway, refused] = [0, 1, 2, 3, 4, 5].map(
      () => new Float32Array(starts.length),
    );
    const van = new Uint8Array(starts.length);
    starts.forEach((first, h) => {
      atStart[h] = leastBikes[h] = Math.max(bikes[periods[first].from], -1);
      roomAtStart[h] = leastRoom[h] = room[periods[first].from];
      if (isRestocked[first] || changeBefore(bikes, first) >= vanBikes) van[h] = 1;
      for (let p = first; clock[p] === clock[first]; p++) {
        const { from, to } = periods[p];
        if (bikes[from] < 0 || bikes[to] < 0) continue;
        turnedAway[h] += takes.riders[p] * (1 + slope * x[p]) * shareAtZero(bikes, from, to);
        refused[h] += returns.riders[p] * shareAtZero(room, from, to);
        leastBikes[h] = Math.min(leastBikes[h], bikes[to]);
        leastRoom[h] = Math.min(leastRoom[h], room[to]);
        const taken = departures[s * snapshots + from];
        const unexplained = bikes[to] - bikes[from] + taken - arrivals[s * snapshots + from];
        // What the van left is the next hour's start.
        if ((taken === UNSEEN || Math.abs(unexplained) >= vanBikes) && h + 1 < van.length) van[h + 1] = 1;
      }
    });
    return { bikes: atStart, room: roomAtStart, leastBikes, leastRoom, turnedAway, refused, van };
  });
  return { hourOfDay: Uint8Array.from(starts, (p) => clock[p] % 24), stations };
}

/** Every other day, and the days between. Nothing, unless each has most hours of the day. */
export function alternateDays({ hourOfDay, stations }: Hours): Hours[] | undefined {
  const halves: number[][] = [[], []];
  for (let h = 0, day = 0; h < hourOfDay.length; h++) {
    if (hourOfDay[h] <= hourOfDay[h - 1]) day++;
    halves[day % 2].push(h);
  }
  if (halves.some(({ length }) => length < 0.75 * new Set(hourOfDay).size)) return undefined;
  return halves.map((kept) => {
    const part = (values: Float32Array): Float32Array => new Float32Array(kept.map((h) => values[h]));
    return {
      hourOfDay: Uint8Array.from(kept, (h) => hourOfDay[h]),
      stations: stations.map(({ bikes, room, leastBikes, leastRoom, turnedAway, refused, van }) => ({
        bikes: part(bikes),
        room: part(room),
        leastBikes: part(leastBikes),
        leastRoom: part(leastRoom),
        turnedAway: part(turnedAway),
        refused: part(refused),
        van: new Uint8Array(kept.map((h) => van[h])),
      })),
    };
  });
}
