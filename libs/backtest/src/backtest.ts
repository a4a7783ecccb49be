import { isOfWorks, listAssumptions, type Model } from '@modeshare/bike-lanes';
import { lengthOf, type LaterLane } from '@modeshare/city';
import { percent, plural, someOf, warning, type Notice } from '@modeshare/diagnostics';
import type { BacktestFigures, ComparedPlace, LanesOpened } from '@modeshare/figures';
import type { LonLat } from '@modeshare/network';
import { groupByKey } from '@modeshare/numerics';
import { checkPlaces, compare } from './comparison.js';
import type { Forecast } from './forecast.js';
import { drawnKm, isForecast, isPlacebo, type ObservedCycling, type Years } from './history.js';
import { forecastAt, placesOf, type Places } from './places.js';

/** Some lanes always miss the streets, but less than this share of them in the model is worth a warning. */
const LEAST_MODELLED = 0.8;

export interface BacktestInputs {
  /** Of the earlier year. */
  model: Model;
  laterLanes: LaterLane[];
  observed: ObservedCycling;
  years: Years;
  forecast: Forecast;
  /** With the placebo's lanes too. Absent where there are none. */
  withPlacebo?: Forecast;
  cutoffM?: number;
}

export interface Backtest {
  figures: BacktestFigures;
  places: (ComparedPlace & { rings: LonLat[][] })[];
  leftOut: Places['leftOut'];
  /** The streets that each set of lanes changes. */
  streets: Record<'forecast' | 'placebo', number[]>;
  notices: Notice[];
}

/** Sets the forecasts beside what was observed. */
export function backtest({ model, laterLanes, observed, years, cutoffM, ...forecasts }: BacktestInputs): Backtest {
  const { forecast, withPlacebo = forecast } = forecasts;
  const { by } = observed;
  const { kept, leftOut } = placesOf(model, observed, years);
  const reasons = [...groupByKey(leftOut, ({ reason }) => reason)];
  const whyNot = reasons.map(
    ([reason, own]) => `Left out ${plural(own.length, by)}, where ${reason}: ${someOf(own.map(({ id }) => id))}.`,
  );
  checkPlaces(kept, by, whyNot.join(' '));

  const [own, both] = [forecastAt(kept, by, forecast), forecastAt(kept, by, withPlacebo)];
  const forecasted = kept.map(({ pick, rings, ...place }, k) => ({
    ...place,
    forecast: own[k],
    placebo: both[k] - own[k],
  }));
  const { comparison, places } = compare(forecasted, by, cutoffM);

  const real = new Set(forecast.built.map(({ key }) => key));
  const streets = {
    forecast: forecast.built.map(({ street }) => street),
    placebo: withPlacebo.built.filter(({ key }) => !real.has(key)).map(({ street }) => street),
  };
  const opened = (isOwn: typeof isForecast, changed: number[]): LanesOpened => ({
    lengthKm: drawnKm(laterLanes.filter(({ year }) => isOwn(years, year))),
    modelledKm: lengthOf(model.streets, changed) / 1000,
  });
  const lanes = { forecast: opened(isForecast, streets.forecast), placebo: opened(isPlacebo, streets.placebo) };
  const noPlacebo = `No lane that opened after ${years.to} changes the forecast, so there is no placebo.`;
  return {
    figures: {
      by,
      ...years,
      model: model.preset,
      lanes,
      ...comparison,
      leftOut: Object.fromEntries(reasons.map(([reason, { length }]) => [reason, length])),
      assumptions: listAssumptions(model).filter(({ name }) => !isOfWorks(name)),
    },
    places: places.map((place, k) => ({ ...place, rings: kept[k].rings })),
    leftOut,
    streets,
    notices: [
      ...lanesMissed(lanes.forecast, model),
      ...(comparison.placebo ? [] : [warning('no-placebo', noPlacebo)]),
      ...whyNot.map((message) => warning('places-left-out', message)),
    ],
  };
}

function lanesMissed({ lengthKm, modelledKm }: LanesOpened, { preset }: Model): Notice[] {
  const kinds = preset === 'paper' ? "are paths or upgrades, which the paper's model lacks" : 'are cycle streets';
  const message =
    `The forecast is of ${modelledKm.toFixed(1)} km of streets and paths, which is ${percent(modelledKm / lengthKm)} of the ` +
    `${lengthKm.toFixed(1)} km that opened. The rest lie off the network, are drawn twice or were there already, or ${kinds}.`;
  return modelledKm < LEAST_MODELLED * lengthKm ? [warning('lanes-not-forecast', message)] : [];
}
