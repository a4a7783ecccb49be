import { planeAround } from '@modeshare/network';
import { seededStream } from '@modeshare/numerics';
import { DRAWS } from '../src/flows/draws.js';
import { settingsOf } from '../src/index.js';

export const PAPER = settingsOf({ method: 'paper' }, {});

const [EAST, NORTH] = planeAround([0, 0])([1, 1]);
/** A Monday. */
export const START = Date.UTC(2024, 0, 1) / 60_000;

export const placeAt = (x, y) => [x / EAST, y / NORTH];
export const stationsAt = (points) =>
  points.map(([x, y], s) => ({ id: `s${s}`, name: `Station ${s}`, place: placeAt(x, y) }));

/** From a row of counts for each snapshot. */
export function historyOf(rows, minutes = rows.map((_, t) => 2 * t)) {
  const minute = Float64Array.from(minutes, (after) => START + after);
  return {
    stations: stationsAt(rows[0].map((_, s) => [200 * s, 0])),
    minute,
    localMinute: minute,
    bikes: Int16Array.from(rows.flat()),
  };
}

export function poisson(random, mean) {
  let count = 0;
  for (let time = -Math.log(random()); time < mean; time -= Math.log(random())) count++;
  return count;
}

/** A model with one window, as if estimated: stations in stock for these shares of 100 hours, with so many trips an hour. `states` are the ways in which they were seen stocked together. */
export function fitOf(
  points,
  present,
  rates,
  { slopes = [-2.7, -15.734], availabilityShare = 0.25, market = 20_000, nesting = 1, states, ...settings } = {},
) {
  const scaled = (values, by) => Float64Array.from(values, (value, s) => value * by(s));
  const hours = scaled(present, () => 100);
  const outHours = hours.map((some) => 100 - some);
  const none = hours.map(() => 0);
  const whileOut = scaled(rates, (s) => 24 * (1 - present[s]));
  const varies = present.some((share) => share > 0 && share < 1);
  const parameters = Float64Array.of(...slopes, ...(varies ? [1 - availabilityShare, availabilityShare] : [1]));
  return {
    city: { stations: stationsAt(points) },
    settings: { ...PAPER, windowHours: 24, gridM: 50, ...settings },
    hoursADay: Float64Array.of(24),
    totals: {
      allHours: hours.map(() => 100),
      rentingHours: hours.map(() => 100),
      inStockHours: hours,
      inStock: { hours, exposure: hours, trips: scaled(rates, (s) => hours[s]), arrivals: none },
      outOfStock: { hours: outHours, exposure: outHours, trips: none, arrivals: none },
    },
    demand: {
      usualRates: Float64Array.from(rates),
      hidden: hours.map(() => 1),
      whileOut,
      missed: whileOut,
      variance: none,
    },
    draws: states && points.map((_, s) => Uint8Array.from({ length: DRAWS }, (_, k) => states[k % states.length][s])),
    nesting,
    borrowed: [],
    market,
    marketShare: rates.reduce((total, rate, s) => total + 24 * rate * present[s], 0) / market,
    parameters,
    covariance: Array.from(parameters, () => Array.from(parameters, () => 0)),
    degreesOfFreedom: 1000,
  };
}

export function scattered(count, sideM, seed) {
  const random = seededStream(seed, 0);
  return Array.from({ length: count }, () => [sideM * (random() - 0.5), sideM * (random() - 0.5)]);
}
