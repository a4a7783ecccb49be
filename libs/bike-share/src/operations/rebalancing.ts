import { plural, warning, type Notice } from '@modeshare/diagnostics';
import type { RebalancingMove } from '@modeshare/figures';
import { distanceM } from '@modeshare/network';
import { sum } from '@modeshare/numerics';
import type { Fit } from '../fit.js';
import { ENOUGH_DAYS } from '../history/notices.js';
import { alternateDays, type Hours } from './hours.js';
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
export function rebalancingMoves(fit: Fit, seen: Hours, net: Float64Array, wanted: number): RebalancingMove[] {
  const { city, settings, hoursADay } = fit;
  const worth = seen.stations.map((_, s) =>
    Float64Array.from({ length: 24 }, (_, hour) => net[s * hoursADay.length + Math.floor(hour / settings.windowHours)]),
  );
  const played = (moves: Move[], hours: Hours): Outcome[] => {
    const outcomeOf = replayOf(hours, worth);
    return moves.map((move) => outcomeOf(move, true));
  };
  const tripsOf = (outcomes: Outcome[]): number => sum(outcomes.map(({ won, lost }) => won - lost));
  const moves = bestMoves(fit, seen, worth, wanted);
  const outcomes = played(moves, seen);
  // Moves fit the luck of the days that they were chosen on. So the trips are scaled to what the same search wins on days that it has not seen.
  const halves = alternateDays(seen);
  const unseen = halves?.map((half, k) => tripsOf(played(bestMoves(fit, half, worth, wanted), halves[1 - k])));
  const kept = unseen ? Math.min(Math.max(sum(unseen) / unseen.length / tripsOf(outcomes), 0), 1) : 1;
  return moves.map((move, k) => {
    const { won, lost, bikes, made } = outcomes[k];
    const [from, to] = [move.from, move.to]
      .map((s) => city.stations[s])
      .map(({ id, name, place }) => ({ id, name, place }));
    return {
      from,
      to,
      hour: move.hour,
      distanceM: distanceM(from.place, to.place),
      bikes: move.load,
      bikesADay: bikes,
      visitsADay: 2 * made,
      wonADay: kept * won,
      lostADay: kept * lost,
      netADay: kept * (won - lost),
    };
  });
}

export function moveNotices(seen: Hours): Notice[] {
  const days = Math.max(...daysByHour(seen));
  if (days >= ENOUGH_DAYS) return [];
  return [
    warning(
      'few-days-for-moves',
      alternateDays(seen)
        ? `The moves rest on ${plural(days, 'day')}. With fewer than ${ENOUGH_DAYS}, other days would give other moves, and the trips won are rough.`
        : 'The history is too short to try the moves on days that they were not chosen on, so the trips won are overstated, perhaps several times over.',
    ),
  ];
}

function daysByHour({ hourOfDay }: Hours): Float64Array {
  const days = new Float64Array(24);
  for (const hour of hourOfDay) days[hour]++;
  return days;
}

/** Tries moves on a copy of the history. One made `forGood` stays in it. Without `from` or `to`, the bikes come from nowhere, or go there. */
function replayOf(
  seen: Hours,
  worth: Float64Array[],
): (move: Pick<Move, 'hour' | 'load'> & Partial<Move>, forGood?: boolean) => Outcome {
  const { hourOfDay } = seen;
  const stations = structuredClone(seen.stations);
  const days = daysByHour(seen);
  return ({ from, to, hour, load }, forGood = false) => {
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
    const aDay = days[hour] && 1 / days[hour];
    return {
      won: aDay * (taker?.trips ?? 0),
      lost: aDay * -(giver?.trips ?? 0) || 0,
      bikes: aDay * bikes,
      made: aDay * made,
    };
  };
}

function bestMoves({ city, settings }: Fit, seen: Hours, worth: Float64Array[], wanted: number): Move[] {
  const outcomeOf = replayOf(seen, worth);
  const days = daysByHour(seen);
  const mostDays = Math.max(...days);
  // An hour that few days have says too little.
  const hours = [...days.keys()].filter((hour) => days[hour] >= mostDays / 2);
  const loads = [...new Set([1, 2, 3, 4].map((quarters) => Math.ceil((quarters * settings.vanLoadBikes) / 4)))];
  const load = Math.ceil(settings.vanLoadBikes / 2);
  const screen = (s: number): { hour: number; s: number; need: number; spare: number }[] =>
    hours.map((hour) => {
      const { bikes, lost } = outcomeOf({ from: s, hour, load });
      return { hour, s, need: outcomeOf({ to: s, hour, load }).won, spare: bikes / 2 - lost };
    });
  const screened = seen.stations.map((_, s) => screen(s));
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

  // The search tries only the likeliest moves, so it may find a better one later.
  return moves.sort((a, b) => b.trips - a.trips);
}
