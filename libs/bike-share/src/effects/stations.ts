import { sum } from '@modeshare/numerics';
import { tripsMade } from '../history/totals.js';
import type { Station } from '../inputs.js';
import { openWindows, type Market } from './market.js';
import type { StockValues } from './stock-outs.js';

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

export function stationResults(market: Market, values: StockValues): StationResult[] {
  const { fit, windows, renting, present, expDelta } = market;
  const { hoursADay, totals, settings } = fit;
  const { hidden, missed } = fit.demand;
  const made = tripsMade(totals, hidden, hoursADay);
  return fit.city.stations.map((station, s) => {
    const open = openWindows(market);
    const rows = open.map((w) => {
      const at = s * windows + w;
      const out = renting[at] - present[at];
      const better = Math.min(POINTS, out);
      return {
        fromHour: w * settings.windowHours,
        toHour: (w + 1) * settings.windowHours,
        meanUtility: market.nesting * Math.log(expDelta[at]),
        availability: present[at] / renting[at],
        trips: made[at],
        turnedAway: missed[at] * values.wanted[at],
        lost: missed[at] * values.lost[at],
        gain: better > 0 ? better * ((values.net[at] * missed[at]) / out + values.longTerm[at] * hoursADay[w]) : 0,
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
