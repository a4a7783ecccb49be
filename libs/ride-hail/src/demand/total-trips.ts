import { assertInput } from '@modeshare/diagnostics';
import { confidenceInterval, fitLinear, type Estimates, type Factor, type LinearFit } from '@modeshare/econometrics';
import type { TotalTrips } from '@modeshare/figures';
import { clamp, quadraticForm, sum } from '@modeshare/numerics';
import { wholeDays } from '../panel/days.js';
import type { Markets } from '../panel/markets.js';
import { dayOf, hourOf, LEAD, PERIODS, WINDOW_PERIODS } from '../panel/panel.js';
import { ENDOGENOUS, ENOUGH_CLUSTERS } from './design.js';
import { InclusiveValues } from './inclusive-value.js';

/** The busiest zones are taken, up to about this many quarter hours of them. */
const MOST_ROWS = 150_000;
const FEWEST_ZONES = 20;
/** Three days. With fewer, an error that is small by chance passes for a precise estimate. */
const FEWEST_CLUSTERS = 18;
/** The quarter hours before, in which most of the last one's arrivals set out. */
const LAGS = [1, 2, 3];
const SCALING_ROUNDS = 10;

/** With what welfare needs to draw the response together with the tastes. */
export interface TotalTripsFit {
  figures: TotalTrips;
  /** The response's standard error, were the tastes known. */
  ownError: number;
  degreesOfFreedom: number;
  /** The response falls as the tastes rise. This is the price coefficient's part in that, and the rest is the wait's. */
  fareWeight: number;
}

type Columns = Record<string, Float64Array>;

interface Spots {
  trips: Float64Array;
  inclusiveValue: Float64Array;
  ofFares: Float64Array;
  instruments: Columns;
  controls: Columns;
  effects: Factor[];
  clusters: Factor;
}

/**
 * How all services' trips from a zone respond to their inclusive value: λ (1 − their share of travellers), in a nested
 * logit. It is a Poisson model with a multiplicative error, fitted by Mullahy's (1997) moments.
 *
 * Demand raises surge and brings cars, so only what sets a zone apart at one time is used: each quarter hour has an effect,
 * and the zone's and its neighbours' last trips are held fixed. What is left of the instruments is where earlier riders
 * happened to go, and what they happened to pay.
 */
export function fitTotalTrips(markets: Markets, tastes: Estimates): TotalTripsFit {
  const [price, wait] = ENDOGENOUS.map((name) => tastes.coefficients[name].estimate);
  const spots = spotsOf(markets, new InclusiveValues(markets, { price, wait }));
  const { trips, inclusiveValue, instruments, controls, effects, clusters } = spots;
  const clusterCount = new Set(clusters.ids).size;
  assertInput(clusterCount >= FEWEST_CLUSTERS, 'The trips span under three days.');

  const weights = expectedOf(trips, effects);
  const regress = (outcome: Float64Array): LinearFit =>
    fitLinear({
      outcome,
      regressors: controls,
      endogenous: { inclusiveValue },
      instruments,
      effects,
      weights,
      errors: [clusters],
    });
  const stepFrom = (slope: number): LinearFit => {
    const adjusted = trips.map((count, row) => count * Math.exp(-slope * inclusiveValue[row]));
    const expected = expectedOf(adjusted, effects);
    return regress(adjusted.map((count, row) => (count / expected[row] || 0) - 1 + slope * inclusiveValue[row]));
  };
  const slopeOf = ({ coefficients }: LinearFit): number => coefficients['inclusiveValue']?.estimate ?? NaN;
  // Theory puts it between 0 and 1. Each of Newton's steps squares the error, so two from the middle are enough.
  const fit = stepFrom(clamp(slopeOf(stepFrom(0.5)) || 0, { lower: 0, upper: 1 }));
  assertInput(Number.isFinite(slopeOf(fit)), 'Fares and waits do not differ between zones.');

  const { estimate, stdError } = fit.coefficients['inclusiveValue'];
  const { degreesOfFreedom } = fit;
  const fareWeight = slopeOf(regress(spots.ofFares));
  const slopes = tastes.names.map((name) => ({ price: fareWeight / price, wait: (1 - fareWeight) / wait })[name] ?? 0);
  const variance = stdError ** 2 + estimate ** 2 * quadraticForm(tastes.covariance, slopes);
  return {
    figures: {
      response: confidenceInterval(estimate, variance, degreesOfFreedom),
      firstStageF: fit.instruments?.firstStages['inclusiveValue'].wald ?? NaN,
      rows: fit.n,
      errors: `clustered by ${clusters.name} across the city (${clusterCount})`,
    },
    ownError: stdError,
    degreesOfFreedom,
    fareWeight,
  };
}

/** Every quarter hour of the busiest zones, those with no trip too, on the days when all the companies have records. */
function spotsOf(markets: Markets, values: InclusiveValues): Spots {
  const { definition, competitors, panels } = markets;
  const { zones, neighbours, companies, companyOf } = definition;
  const { isWhole } = wholeDays(markets);
  const days = isWhole.filter(Boolean).length;
  const counted = [...new Set([competitors.reference, ...competitors.others].map((s) => companyOf[s]))];
  const busiest = [...zones.keys()]
    .filter((zone) => values.trips[zone] > 0 && !zones[zone].isAirport)
    .sort((a, b) => values.trips[b] - values.trips[a])
    .slice(0, Math.max(FEWEST_ZONES, Math.floor(MOST_ROWS / (96 * days))));

  const columns: Record<string, number[]> = {};
  const put = (name: string, value: number): void => void (columns[name] ??= []).push(value);
  panels.forEach((panel, week) => {
    const totals = new Float64Array(zones.length * PERIODS);
    for (const company of counted)
      for (let spot = 0; spot < totals.length; spot++) totals[spot] += panel.pickUps[spot * companies.length + company];
    for (const zone of busiest) {
      const offered = Array.from({ length: PERIODS }, (_, period) => values.at(panel, zone, period));
      for (let period = LEAD; period < PERIODS; period++) {
        const [day, hour] = [7 * week + dayOf(period), hourOf(period)];
        if (!isWhole[day]) continue;
        put('trips', totals[zone * PERIODS + period]);
        for (const [name, value] of Object.entries(offered[period])) put(name, value);
        for (const lag of LAGS) {
          put(`last trips ${lag}`, Math.log1p(totals[zone * PERIODS + period - lag]));
          put(
            `last nearby ${lag}`,
            Math.log1p(sum(neighbours[zone].map((other) => totals[other * PERIODS + period - lag]))),
          );
          put(`last value ${lag}`, offered[period - lag].inclusiveValue);
        }
        put('zone × hour', 48 * zone + (hour % 24) + (hour >= 120 ? 24 : 0));
        put('quarter hour', week * PERIODS + period);
        put('cluster', days >= ENOUGH_CLUSTERS ? day : Math.floor((week * PERIODS + period) / WINDOW_PERIODS));
      }
    }
  });
  const column = (name: string): Float64Array => Float64Array.from(columns[name] ?? []);
  const named = (names: string[]): Columns => Object.fromEntries(names.map((name) => [name, column(name)]));
  const factor = (name: string): Factor => ({ name, ids: Int32Array.from(columns[name] ?? []) });
  return {
    trips: column('trips'),
    inclusiveValue: column('inclusiveValue'),
    ofFares: column('ofFares'),
    instruments: named(['arrivalSurge', 'dropOffs']),
    controls: named(Object.keys(columns).filter((name) => name.startsWith('last'))),
    effects: ['zone × hour', 'quarter hour'].map(factor),
    clusters: { ...factor('cluster'), name: days >= ENOUGH_CLUSTERS ? 'day' : 'four hours' },
  };
}

/** The Poisson fit of counts on the effects alone, by iterative proportional fitting. */
function expectedOf(counts: Float64Array, effects: Factor[]): Float64Array {
  const expected = new Float64Array(counts.length).fill(1);
  for (let round = 0; round < SCALING_ROUNDS; round++)
    for (const { ids } of effects) {
      const levels = ids.reduce((most, id) => Math.max(most, id + 1), 0);
      const [seen, fitted] = [new Float64Array(levels), new Float64Array(levels)];
      ids.forEach((id, row) => {
        seen[id] += counts[row];
        fitted[id] += expected[row];
      });
      ids.forEach((id, row) => (expected[row] *= seen[id] / fitted[id] || 0));
    }
  return expected;
}
