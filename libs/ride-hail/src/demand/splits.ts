import { attempt, InputError } from '@modeshare/diagnostics';
import type { SplitRow } from '@modeshare/figures';
import type { Assumptions } from '../assumptions.js';
import type { MarketCursor, Markets } from '../panel/markets.js';
import { LogOdds } from './log-odds.js';
import { pooledTerms } from './terms.js';
import { valueOfTime } from './value-of-time.js';

/** Lam and Liu (2017), §5.2. Shocks that origins and destinations share matter less on long trips, and outside the centre. */
export const SPLITS = [
  'Without the shortest quarter of arrivals',
  'Without the shortest half of arrivals',
  'Outside the busiest borough',
] as const;

export function estimateSplit(markets: Markets, { leastTrips }: Assumptions, label: string): SplitRow {
  const { zones, boroughs } = markets.definition;
  const whole = new LogOdds(markets, leastTrips);
  const { cursor } = whole.pairs;
  const arrivalMinutes = ({ panel, spot }: MarketCursor): number => panel.arrivalMinutes[spot];
  const [durations, trips] = [new Array<number>(), boroughs.map(() => 0)];
  whole.forEachMarket(() => {
    if (arrivalMinutes(cursor) >= 0) durations.push(arrivalMinutes(cursor));
    trips[zones[cursor.zone].borough] += cursor.total;
  });
  const shortest =
    Float32Array.from(durations).sort()[Math.floor(durations.length * (label === SPLITS[0] ? 0.25 : 0.5))];
  const busiest = trips.indexOf(Math.max(...trips));
  const isWanted = (at: MarketCursor): boolean =>
    label === SPLITS[2] ? zones[at.zone].borough !== busiest : arrivalMinutes(at) >= shortest;
  const fit = attempt(() => new LogOdds(markets, leastTrips, isWanted).fit(pooledTerms(markets.definition)));
  if (fit instanceof InputError) return { label, problem: fit.message };
  const { price, wait } = fit.generalised.coefficients;
  return { label, rows: fit.rows, price, wait, valueOfTime: valueOfTime(fit.generalised) };
}
