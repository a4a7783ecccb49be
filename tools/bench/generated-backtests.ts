// Back-tests of generated cities, each forecast once and then compared with many pasts that it might have had.
import { backtest, compare, earlierCity, forecastLanes, yearsOf } from '@modeshare/backtest';
import { buildModel, type Preset } from '@modeshare/bike-lanes';
import { readDatedLanes, readObservedCycling, readStreets, readTrips, readZones } from '@modeshare/city-inputs';
import type { BacktestComparison, BacktestPlace } from '@modeshare/contracts';
import type { InputFile } from '@modeshare/files';
import { seededStream } from '@modeshare/numerics';
import { backtestFiles, laneHistory, observe, type Causes, type HistorySize } from '@modeshare/synthetic';

export interface GeneratedCase {
  size: HistorySize;
  seed: number;
  preset: Preset;
}

/** Gives the comparisons of so many pasts with some causes. */
export type Pasts = (by: 'zone' | 'counter', causes: Causes, pasts: number) => BacktestComparison[];

export async function pastsOf({ size, seed, preset }: GeneratedCase): Promise<Pasts> {
  const history = laneHistory(size, seed);
  const [ofZones, ofCounters] = (['zone', 'counter'] as const).map((by) =>
    backtestFiles(history, { effect: 0 }, seed, by),
  );
  const file = (start: string, files = ofZones): InputFile[] =>
    files.filter(({ name }) => name.startsWith(start)).map(({ name, text }) => ({ name, bytes: Buffer.from(text) }));
  const { map } = (await readStreets(file('streets'), {})).value;
  const trips = (await readTrips(file('od'), {})).value;
  const zones = (await readZones(file('zones'), {}, [...new Set(trips.origin)])).value;
  const census = (await readObservedCycling(file('observed'), {})).value;
  const counts = (await readObservedCycling(file('observed', ofCounters), {})).value;
  const years = yearsOf(census, {});
  const { city } = earlierCity((await readDatedLanes(file('lanes'), {})).value, census, years);

  const { model } = buildModel({ map, trips, zones, ...city }, {}, preset);
  const { laterLanes } = city;
  const [forecast, withPlacebo] = [false, true].map((too) => forecastLanes(model, laterLanes, years, too).forecast);
  const [byZone, byCounter] = [census, counts].map((observed) =>
    backtest({ model, laterLanes, observed, years, forecast, withPlacebo }).places.map((place) => ({
      ...place,
      position: observed.places.findIndex(({ id }) => id === place.id),
    })),
  );

  return (by, causes, pasts) =>
    Array.from({ length: pasts }, (_, past) => {
      const observed = observe(history, causes, seededStream(seed, 2 + past));
      const places = (by === 'zone' ? byZone : byCounter).map((place): BacktestPlace => {
        const own = (by === 'zone' ? observed.zones : observed.counters)[place.position];
        // A zone's forecast is a proportion of its observed start.
        const scale = by === 'zone' ? own.before / place.before : 1;
        return { ...place, ...own, forecast: scale * place.forecast, placebo: scale * place.placebo };
      });
      return compare(places, by).comparison;
    });
}

export const shareWhere = (all: BacktestComparison[], isSo: (one: BacktestComparison) => unknown): number =>
  all.filter(isSo).length / all.length;

export const rejects = (coefficient: { pValue: number } | undefined): boolean => (coefficient?.pValue ?? 1) < 0.05;
