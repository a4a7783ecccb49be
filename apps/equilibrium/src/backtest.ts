import * as backtests from '@modeshare/backtest';
import { simulatorOf, type Model } from '@modeshare/bike-lanes';
import type { BacktestReport, ComparedPlace } from '@modeshare/contracts';
import { step, type Artifact } from '@modeshare/service';
import { toTheMetre } from './rounding.js';

interface OfEarlierYear {
  model: Artifact<Model>;
  earlier: Artifact<backtests.EarlierCity>;
  years: backtests.Years;
}

interface Comparing extends OfEarlierYear {
  observed: Artifact<backtests.ObservedCycling>;
  forecast: Artifact<backtests.Forecast>;
  withPlacebo?: Artifact<backtests.Forecast>;
  cutoffM?: number;
}

export const forecastLanes = step(async (request: OfEarlierYear & { withPlacebo: boolean }, { store, notify }) => {
  const { model } = await store.readAndKeep(request.model, simulatorOf);
  const { laterLanes } = await store.read(request.earlier);
  const { forecast, notices } = backtests.forecastLanes(model, laterLanes, request.years, request.withPlacebo);
  notify(notices);
  return store.write(forecast);
});

export const compareForecast = step(async ({ years, cutoffM, ...request }: Comparing, { store, notify }) => {
  const { model } = await store.readAndKeep(request.model, simulatorOf);
  const result = backtests.backtest({
    model,
    years,
    cutoffM,
    laterLanes: (await store.read(request.earlier)).laterLanes,
    observed: await store.read(request.observed),
    forecast: await store.read(request.forecast),
    withPlacebo: await store.read(request.withPlacebo),
  });
  notify(result.notices);
  const linesOf = (streets: number[]): number[][] => streets.map((s) => toTheMetre(model.streets[s].line));
  const report: Omit<BacktestReport, 'attribution'> = {
    kind: 'backtest',
    figures: result.figures,
    places: result.places.map((place) => ({ ...place, rings: place.rings.map(toTheMetre) })),
    lines: { forecast: linesOf(result.streets.forecast), placebo: linesOf(result.streets.placebo) },
  };
  return { report: await store.write(report), table: await store.writeTable(tableOf(result)) };
});

/** Every observed place: those that are compared, and then those left out, with the reason. */
function tableOf({ figures, places, leftOut }: backtests.Backtest): Record<string, string[] | Float64Array> {
  const rows: (Partial<ComparedPlace> & { id: string; reason?: string })[] = [...places, ...leftOut];
  const column = (key: Exclude<keyof ComparedPlace, 'id' | 'name' | 'place'>): Float64Array =>
    Float64Array.from(rows, (row) => row[key] ?? NaN);
  return {
    [figures.by]: rows.map(({ id }) => id),
    name: rows.map(({ name = '' }) => name),
    longitude: Float64Array.from(rows, ({ place }) => place?.[0] ?? NaN),
    latitude: Float64Array.from(rows, ({ place }) => place?.[1] ?? NaN),
    cyclists_before: column('before'),
    cyclists_after: column('after'),
    commuters_before: column('commutersBefore'),
    commuters_after: column('commutersAfter'),
    observed_change: column('change'),
    proportional_change: column('proportional'),
    forecast_change: column('forecast'),
    placebo_change: column('placebo'),
    left_out: rows.map(({ reason = '' }) => reason),
  };
}
