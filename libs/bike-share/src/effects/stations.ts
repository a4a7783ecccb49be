import { sum } from '@modeshare/numerics';
import { tripsMade } from '../history/totals.js';
import type { Station } from '../inputs.js';
import { openWindows, type Market } from './market.js';
import { lossesOf, missedOf, stockValuesOf } from './stock-outs.js';

/** The rise in availability by which stations are compared. */
const POINTS = 0.1;

/** Trips are a day's. */
export interface StationFigures {
  /** Of the time that it rents; NaN if it never does. */
  availability: number;
  trips: number;
  turnedAway: number;
  lost: number;
  /** The system's trips, in the long term, if it were in stock for 10 more points of the time, as far as it can be. */
  gain: number;
}

export interface StationResult extends Station, StationFigures {
  windows: (StationFigures & { fromHour: number; toHour: number; meanUtility: number })[];
}

export function stationResults(market: Market): StationResult[] {
  const { fit, windows, renting, present, expDelta } = market;
  const { hoursADay, totals, hidden, settings } = fit;
  const values = stockValuesOf(market);
  const { turnedAway, lost } = lossesOf(market, values);
  const made = tripsMade(totals, hidden, hoursADay);
  const missed = missedOf(market);
  return fit.city.stations.map((station, s) => {
    const open = openWindows(market);
    const rows = open.map((w) => {
      const at = s * windows + w;
      const out = renting[at] - present[at];
      const better = Math.min(POINTS, out);
      const kept = values.use[at] > 0 ? values.net[at] / values.use[at] : 1;

      return {
        fromHour: w * settings.windowHours,
        toHour: (w + 1) * settings.windowHours,
        meanUtility: Math.log(expDelta[at]),
        availability: present[at] / renting[at],
        trips: made[at],
        turnedAway: turnedAway[at],
        lost: lost[at],
        gain: better > 0 ? better * ((kept * missed[at]) / out + values.longTerm[at] * hoursADay[w]) : 0,
      };
    });
    const total = (key: keyof StationFigures): number => sum(rows.map((row) => row[key]));
    const hours = (shares: Float64Array): number => sum(open.map((w) => shares[s * windows + w] * hoursADay[w]));
    const availability = hours(present) / hours(renting);
    return {
      ...station,
      availability,
      trips: total('trips'),
      turnedAway: total('turnedAway'),
      lost: total('lost'),
      gain: total('gain'),
      windows: rows,
    };
  });
}
