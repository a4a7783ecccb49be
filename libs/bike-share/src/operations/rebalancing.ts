import type { RebalancingMove } from '@modeshare/figures';
import { distanceM } from '@modeshare/network';
import type { Fit } from '../fit.js';
import type { Hours } from './hours.js';
import { Replay } from './replay.js';

/** So many of the likeliest stations and hours to bring bikes to are each tried with so many stations to take them from. */
const [TAKERS, GIVERS] = [24, 12];
/** A smaller load is preferred if it wins this share of what the best does. */
const ENOUGH = 0.95;
/** A day's. */
const LEAST_TRIPS = 0.1;

interface Move {
  from: number;
  to: number;
  hour: number;
  load: number;
}

/** A day's. */
interface Outcome {
  won: number;
  lost: number;
  bikes: number;
  /** The share of days on which there is any bike to move. */
  made: number;
}

/**
 * Moves to make every day, the best first and each given those before it. `net` is the system's trips for each that a station would
 * have while it is out of stock, by station and window.
 */
export function rebalancingMoves(
  { city, settings, hoursADay }: Fit,
  seen: Hours,
  net: Float64Array,
  wanted: number,
): RebalancingMove[] {
  const { hourOfDay } = seen;
  let stations = structuredClone(seen.stations);
  const worth = stations.map((_, s) =>
    Float64Array.from({ length: 24 }, (_, hour) => net[s * hoursADay.length + Math.floor(hour / settings.windowHours)]),
  );
  const days = new Float64Array(24);
  for (const hour of hourOfDay) days[hour]++;
  const mostDays = Math.max(...days);
  // An hour that few days have says too little.
  const hours = [...days.keys()].filter((hour) => days[hour] >= mostDays / 2);
  const loads = [...new Set([1, 2, 3, 4].map((quarters) => Math.ceil((quarters * settings.vanLoadBikes) / 4)))];

  /** Without `from` or `to`, the bikes come from nowhere, or go there. */
  const outcomeOf = (
    { from, to, hour, load }: Pick<Move, 'hour' | 'load'> & Partial<Move>,
    forGood = false,
  ): Outcome => {
    const [giver, taker] = [from, to].map((s) =>
      s === undefined ? undefined : new Replay(stations[s], worth[s], forGood),
    );
    let [bikes, made] = [0, 0];
    for (let h = 0; h < hourOfDay.length; h++) {
      const moved =
        hourOfDay[h] === hour
          ? Math.max(Math.floor(Math.min(load, giver?.bikesAt(h) ?? load, taker?.roomAt(h) ?? load)), 0)
          : 0;
      giver?.play(h, hourOfDay[h], -moved);
      taker?.play(h, hourOfDay[h], moved);
      bikes += moved;
      if (moved > 0) made++;
    }
    const aDay = 1 / days[hour];
    return {
      won: aDay * (taker?.trips ?? 0),
      lost: aDay * -(giver?.trips ?? 0) || 0,
      bikes: aDay * bikes,
      made: aDay * made,
    };
  };
  const load = Math.ceil(settings.vanLoadBikes / 2);
  const screen = (s: number): { hour: number; s: number; need: number; spare: number }[] =>
    hours.map((hour) => {
      const { bikes, lost } = outcomeOf({ from: s, hour, load });
      return { hour, s, need: outcomeOf({ to: s, hour, load }).won, spare: bikes / 2 - lost };
    });
  const screened = stations.map((_, s) => screen(s));
  const metres = (from: number, to: number): number => distanceM(city.stations[from].place, city.stations[to].place);
  const tried = (move: Move): Move & Outcome & { trips: number } => {
    const outcome = outcomeOf(move);
    return { ...move, ...outcome, trips: outcome.won - outcome.lost };
  };

  const moves: (Move & { trips: number })[] = [];
  while (moves.length < wanted) {
    const takers = screened
      .flat()
      .sort((a, b) => b.need - a.need)
      .slice(0, TAKERS);
    const candidates = takers.flatMap(({ s: to, hour }) =>
      screened
        .map((ofStation) => ofStation[hours.indexOf(hour)])
        .filter(({ s }) => s !== to && metres(s, to) <= settings.vanReachM)
        .sort((a, b) => b.spare - a.spare)
        .slice(0, GIVERS)
        .map(({ s: from }) => tried({ from, to, hour, load: settings.vanLoadBikes })),
    );
    const best = candidates
      .sort((a, b) => b.trips - a.trips)
      .slice(0, GIVERS)
      .flatMap((move) => loads.map((some) => tried({ ...move, load: some })));
    const most = Math.max(...best.map(({ trips }) => trips));
    if (!(most >= LEAST_TRIPS)) break;
    const [move] = best
      .filter(({ trips }) => trips >= ENOUGH * most)
      .sort((a, b) => a.load - b.load || b.trips - a.trips);
    outcomeOf(move, true);
    for (const s of [move.from, move.to]) screened[s] = screen(s);
    moves.push(move);
  }

  // The search tries only the likeliest moves, so it may find a better one later. They are played again in their order of merit.
  stations = structuredClone(seen.stations);
  return moves
    .sort((a, b) => b.trips - a.trips)
    .map((move) => {
      const { won, lost, bikes, made } = outcomeOf(move, true);
      const [from, to] = [move.from, move.to]
        .map((s) => city.stations[s])
        .map(({ id, name, place }) => ({ id, name, place }));
      return {
        from,
        to,
        hour: move.hour,
        distanceM: metres(move.from, move.to),
        bikes: move.load,
        bikesADay: bikes,
        visitsADay: 2 * made,
        wonADay: won,
        lostADay: lost,
        netADay: won - lost,
      };
    });
}
