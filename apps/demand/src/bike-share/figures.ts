import {
  assumptionsFor,
  BAND_M,
  byHourOf,
  ENOUGH_DAYS,
  type Effects,
  type Estimation,
  type Fit,
  type System,
} from '@modeshare/bike-share';
import type {
  BikeShareEstimates,
  BikeShareExplanation,
  FullStation,
  TestFigures,
  VariantRow,
} from '@modeshare/contracts';
import { assumptionRows } from '@modeshare/diagnostics';
import { confidenceInterval } from '@modeshare/econometrics';
import { sum } from '@modeshare/numerics';

export function estimatesOf(
  { history }: System,
  estimation: Estimation,
  given: Record<string, number>,
): BikeShareEstimates {
  const { usage, fit, sample, converged, coefficients, unrestricted, relevance } = estimation;
  const clock = (minute = 0): string => new Date(60_000 * minute).toISOString().slice(0, 16).replace('T', ' ');
  return {
    history: {
      stations: history.stations.length,
      snapshots: usage.snapshots,
      from: clock(history.localMinute.at(0)),
      to: clock(history.localMinute.at(-1)),
      days: usage.days,
      isShort: usage.days < ENOUGH_DAYS,
      usualMinutes: usage.usualMinutes,
      hours: usage.hours,
      vanMoves: usage.vanMoves,
      tripsSeen: usage.trips.seen,
      tripsHidden: usage.trips.hidden,
      tripsADay: usage.trips.aDay,
      availability: sum(usage.totals.inStockHours) / sum(usage.totals.rentingHours),
      stockOutBikes: usage.stockOutBikes,
      lowStockUse: usage.lowStockUse,
      byHour: byHourOf(usage),
    },
    method: fit.settings.method,
    nesting: nestingOf(fit),
    streets: fit.city.footways && { detour: fit.city.footways.detour },
    marketTripsADay: fit.market,
    sample,
    converged,
    coefficients,
    unrestricted,
    weather: usage.weather.coefficients,
    tests: testsOf(estimation),
    relevance: relevance && {
      station: relevance.station.adjustedR2,
      neighbourhood: relevance.neighbourhood.adjustedR2,
    },
    assumptions: assumptionsOf(fit, given),
  };
}

function nestingOf({ nesting, uplift, covariance, degreesOfFreedom }: Fit): NonNullable<BikeShareEstimates['nesting']> {
  const variance = (uplift && covariance.at(-1)?.at(-1)) ?? NaN;
  return { ...confidenceInterval(nesting, variance, degreesOfFreedom), source: uplift ? 'estimated' : 'assumed' };
}

function assumptionsOf(fit: Fit, given: Record<string, number>): BikeShareEstimates['assumptions'] {
  const { method, stockOutBikes } = fit.settings;
  return assumptionRows(assumptionsFor(method), given).map((row) => {
    if (row.name === 'nesting' && fit.uplift)
      return {
        ...row,
        value: fit.nesting,
        stdError: nestingOf(fit).stdError,
        source: 'Estimated from use while neighbours are out of stock',
      };
    const isTold = row.name === 'stockOutBikes' && method !== 'paper' && !(row.name in given);
    return isTold ? { ...row, value: stockOutBikes, source: 'Estimated from use at low stock' } : row;
  });
}

function testsOf({ overidentification: j, relevance }: Estimation): Record<string, TestFigures> {
  const tests: Record<string, TestFigures> = {};
  if (j) {
    tests['overidentification'] = {
      label: "Hansen's J",
      hypothesis: 'every instrument is valid',
      statistic: j.statistic,
      df1: j.df,
      pValue: j.pValue,
    };
  }
  for (const [of, { f }] of Object.entries(relevance ?? {})) {
    tests[`relevance:${of}`] = {
      label: `Rings, on the ${of}'s availability (F)`,
      hypothesis: 'the rings do not predict it',
      ...f,
    };
  }
  return tests;
}

export function explanationOf(
  { figures, neighbourUpliftSeen, walkShares, odds, stations }: Effects,
  full?: FullStation[],
): BikeShareExplanation {
  return {
    effects: figures,
    neighbourUpliftSeen,
    windows: stations[0].windows.map(({ fromHour, toHour }, w) => ({
      fromHour,
      toHour,
      tripsADay: sum(stations.map(({ windows }) => windows[w].trips)),
      lostADay: sum(stations.map(({ windows }) => windows[w].lost)),
    })),
    walks: Array.from(walkShares, (share, band) => ({ fromM: band * BAND_M, toM: (band + 1) * BAND_M, share })),
    useByDistance: odds,
    stations: stations.map(({ id, name, place, availability, trips, lost, gain, windows }, s) => ({
      id,
      name,
      place,
      availability,
      tripsADay: trips,
      lostADay: lost,
      gainADayFrom10Points: gain,
      returnsTurnedAwayADay: full?.[s].returnsADay ?? NaN,
      lostADayByWindow: windows.map((window) => window.lost),
    })),
  };
}

/** But for its effects. */
export function variantRow(
  label: string,
  estimation: Estimation,
): Omit<Exclude<VariantRow, { problem: string }>, 'effects'> {
  const isMain = (name: string): boolean => /^(walk|outside)\.|^share\.(availability|steadiness)$/.test(name);
  return {
    label,
    marketTripsADay: estimation.fit.market,
    marketRaised: estimation.fit.isRaised,
    observations: estimation.sample.observations,
    coefficients: Object.fromEntries(Object.entries(estimation.coefficients).filter(([name]) => isMain(name))),
    overidentification: testsOf(estimation)['overidentification'],
  };
}
