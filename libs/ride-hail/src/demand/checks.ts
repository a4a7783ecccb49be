import { attempt, InputError } from '@modeshare/diagnostics';
import { fitSparseBinary } from '@modeshare/econometrics';
import type { CountCheck, SplitRow } from '@modeshare/figures';
import { sum } from '@modeshare/numerics';
import type { Assumptions } from '../assumptions.js';
import { pickUpsOf } from '../panel/days.js';
import type { MarketCursor, Markets } from '../panel/markets.js';
import { systematicSampler } from '../panel/systematic-sample.js';
import { Design } from './design.js';
import { LogOdds } from './log-odds.js';
import { pooledTerms } from './terms.js';
import { valueOfTime } from './value-of-time.js';

/** The markets that the count model is fitted to, at most. */
const COUNTED_MARKETS = 300_000;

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

/**
 * Given the trips of a service and the reference together, the reference's are binomial with the odds of equation 3.
 * So a logit of the counts has the same coefficients, and needs no logarithm of 0.
 */
export function checkCounts(markets: Markets, { leastTrips }: Assumptions): CountCheck {
  const { definition, allocation, panels } = markets;
  const { pairs, spread } = new LogOdds(markets, leastTrips);
  const { cursor } = pairs;
  const count = allocation ? Infinity : sum(panels.map(({ cells }) => cells.trips.length));
  const weightOf = systematicSampler(sum(pickUpsOf(markets)), count, COUNTED_MARKETS);

  // Newton's method goes over the rows many times, so they are laid out once.
  const design = new Design(pairs, pooledTerms(definition));
  const { unit } = design;
  const kept: { cell: number; rows: number; numbers: Float32Array }[] = [];
  cursor.forEach(() => {
    const weight = weightOf(cursor.total);
    if (weight === 0 || definition.zones[cursor.zone].isAirport) return;
    const { trips, offered } = cursor;
    const own = trips[offered[0]];
    design.begin();
    for (const service of offered.slice(1).filter((s) => trips[s] + own > 0 && pairs.isPriced(s))) {
      unit.trials[unit.rows] = weight * (own + trips[service]);
      design.addRow(service, own / (own + trips[service]));
    }
    const { cell, rows, width } = unit;
    const numbers = new Float32Array(width + rows + rows * width);
    numbers.set(unit.columns.subarray(0, width));
    numbers.set(unit.trials.subarray(0, rows), width);
    numbers.set(unit.values.subarray(0, rows * width), width + rows);
    if (rows > 0) kept.push({ cell, rows, numbers });
  });
  const model = design.modelOf((visit) => {
    const { width, columns, trials, values } = unit;
    for (const { cell, rows, numbers } of kept) {
      [unit.cell, unit.rows] = [cell, rows];
      for (let a = 0; a < width; a++) columns[a] = numbers[a];
      for (let r = 0; r < rows; r++) trials[r] = numbers[width + r];
      for (let i = 0; i < rows * width; i++) values[i] = numbers[width + rows + i];
      visit(unit);
    }
  }, spread);
  const { price, wait } = fitSparseBinary(model, 'logit').estimates?.coefficients ?? {};
  return { rows: kept.reduce((all, { rows }) => all + rows, 0), price, wait };
}
