import type { StationTrips, StatusHistory } from '@modeshare/bike-share';
import type { Point } from '@modeshare/network';
import { normal, seededStream, sum, type Random } from '@modeshare/numerics';
import FlatQueue from 'flatqueue';
import { spotsAround, stationChosen, type Habits, type Spot } from './bike-share-riders.js';
import { poisson } from './draws.js';
import { toLonLat } from './files.js';

const FIRST_MINUTE = Date.UTC(2025, 4, 5) / 60_000;
/** By hour: trips from home, and from work. */
const FROM_HOME = [0, 0, 0, 0, 0, 1, 4, 10, 12, 5, 3, 3, 3, 3, 2, 2, 2, 2, 2, 2, 2, 1, 1, 0.5];
const FROM_WORK = [0, 0, 0, 0, 0, 0.5, 1, 1, 1, 1, 2, 2, 4, 3, 3, 4, 7, 12, 9, 5, 3, 2, 2, 1];

export interface World extends Habits {
  stations: number;
  /** The mean distance between them. */
  spacingM: number;
  days: number;
  /** A day's, at each station, with all in stock. */
  riders: number;
  docks: number;
  /** At each station, bikes that are counted but that nobody can take. */
  brokenBikes: number;
  /** The standard deviation of the logarithm of demand, between days and again between hours. */
  shocks: number;
  /** Vans that each take ten bikes from the fullest station to the emptiest, every hour of the working day. */
  vans: number;
  /** Whether every station is half filled at three in the morning. */
  restocks: boolean;
  snapshotMinutes: number;
}

export const USUAL_WORLD: World = {
  stations: 36,
  spacingM: 320,
  days: 21,
  riders: 80,
  docks: 24,
  brokenBikes: 0,
  shocks: 0.2,
  vans: 0,
  restocks: true,
  snapshotMinutes: 2,
  nesting: 0.5,
  marketShare: 0.1,
  unevenness: 0,
};

/** Bikes that a van takes from one station to another every day, as far as the one has them and the other has room. */
export interface DailyMove {
  from: number;
  to: number;
  hour: number;
  bikes: number;
}

export interface LivedWorld {
  history: StatusHistory;
  trips: StationTrips;
  /** A day's. The walk is from the station that was full to the one that had room. */
  truth: { trips: number; turnedAway: number; lost: number; returnsTurnedAway: number; furtherM: number };
}

/** A system whose every bike is followed from dock to dock. With other `moves`, the same people set out at the same times. */
export function livedWorld(world: World, seed: number, moves: DailyMove[] = []): LivedWorld {
  const random = seededStream(seed, 0);
  const places = scatter(world, random);
  const spots = spotsAround(places, world, random);
  const [home, work] = [0, 1].map((kind) => spotDrawer(spots, kind));
  const metres = places.map(([x, y]) => places.map(([u, v]) => Math.hypot(u - x, v - y)));
  const byDistance = metres.map((row) => [...row.keys()].sort((a, b) => row[a] - row[b]));
  const held = places.map(() => world.docks >> 1);
  const hasBike = (s: number): boolean => held[s] > world.brokenBikes;
  const carry = (from: number, to: number, most: number): void => {
    const bikes = Math.max(Math.min(most, held[from] - world.brokenBikes, world.docks - held[to]), 0);
    held[from] -= bikes;
    held[to] += bikes;
  };

  const rides: { from: number; to: number; start: number; end: number }[] = [];
  const riding = new FlatQueue<(typeof rides)[number]>();
  const counts: number[] = [];
  const all = { turnedAway: 0, lost: 0, refused: 0, furtherM: 0 };
  const dockUntil = (time: number): void => {
    for (let ride = riding.peek(); ride && ride.end <= time; ride = riding.peek()) {
      riding.pop();
      const wanted = ride.to;
      ride.to = byDistance[wanted].find((s) => held[s] < world.docks) ?? wanted;
      held[ride.to]++;
      all.refused += Number(ride.to !== wanted);
      all.furtherM += metres[wanted][ride.to];
    }
  };
  const shock = (): number => Math.exp(world.shocks * normal(random) - world.shocks ** 2 / 2);
  const scale = (world.stations * world.riders) / (sum(FROM_HOME) + sum(FROM_WORK)) / 60;
  for (let minute = 0, ofDay = 1, ofHour = 1; minute < 1440 * world.days; minute++) {
    dockUntil(minute);
    if (minute % world.snapshotMinutes === 0) counts.push(...held);
    const hour = Math.floor(minute / 60) % 24;
    if (minute % 1440 === 0) ofDay = shock();
    if (minute % 60 === 0) {
      ofHour = shock();
      if (hour === 3 && world.restocks) held.fill(world.docks >> 1);
      for (let van = 0; van < world.vans && hour >= 7 && hour < 19; van++)
        carry(held.indexOf(Math.max(...held)), held.indexOf(Math.min(...held)), 10);
      for (const move of moves) if (move.hour === hour) carry(move.from, move.to, move.bikes);
    }
    const [fromHome, fromWork] = [FROM_HOME[hour], FROM_WORK[hour]];
    const people = poisson(random, scale * ofDay * ofHour * (fromHome + fromWork));
    for (const start of Array.from({ length: people }, () => minute + random()).sort((a, b) => a - b)) {
      dockUntil(start);
      const [origin, destination] = random() * (fromHome + fromWork) < fromHome ? [home, work] : [work, home];
      const [spot, draws] = [origin(random), [random(), random()]];
      const from = stationChosen(spot, world, hasBike, draws);
      if (!hasBike(stationChosen(spot, world, () => true, draws))) all.turnedAway++;
      const ride = { from, to: destination(random).stations[0], start, end: start + 5 + 15 * random() };
      if (from < 0) {
        all.lost++;
        continue;
      }
      held[from]--;
      rides.push(ride);
      riding.push(ride, ride.end);
    }
  }

  const minute = Float64Array.from(
    { length: counts.length / places.length },
    (_, t) => FIRST_MINUTE + world.snapshotMinutes * t,
  );
  return {
    history: {
      stations: places.map((at, s) => ({
        id: `S${s + 1}`,
        name: `S${s + 1}`,
        place: toLonLat(at),
        docks: world.docks,
      })),
      minute,
      localMinute: minute,
      bikes: new Int16Array(counts),
    },
    trips: {
      from: Int32Array.from(rides, ({ from }) => from),
      to: Int32Array.from(rides, ({ to }) => to),
      startMinute: Float64Array.from(rides, ({ start }) => FIRST_MINUTE + start),
      endMinute: Float64Array.from(rides, ({ end }) => FIRST_MINUTE + end),
    },
    truth: {
      trips: rides.length / world.days,
      lost: all.lost / world.days,
      turnedAway: all.turnedAway / world.days,
      returnsTurnedAway: all.refused / world.days,
      furtherM: all.furtherM / all.refused,
    },
  };
}

/** Over a square about the origin, none within half the spacing of another. */
function scatter({ stations, spacingM }: World, random: Random): Point[] {
  const places: Point[] = [];
  while (places.length < stations) {
    const [x, y] = [0, 1].map(() => spacingM * Math.sqrt(stations) * (random() - 0.5));
    if (places.every(([u, v]) => Math.hypot(u - x, v - y) >= spacingM / 2)) places.push([x, y]);
  }
  return places;
}

function spotDrawer(spots: Spot[], kind: number): (random: Random) => Spot {
  let total = 0;
  const upTo = spots.map(({ riders }) => (total += riders[kind]));
  return (random) => {
    const along = total * random();
    let at = 0;
    for (let leap = 1 << 20; leap >= 1; leap >>= 1)
      if (at + leap < upTo.length && upTo[at + leap - 1] <= along) at += leap;
    return spots[at];
  };
}
