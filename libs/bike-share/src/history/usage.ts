import { sum } from '@modeshare/numerics';
import type { Settings, System } from '../settings.js';
import { hiddenFactors } from './hidden-trips.js';
import { movementsFromCounts, movementsFromTrips, UNSEEN, dropRestocking, type Movements } from './movements.js';
import { intensityOf } from './intensity.js';
import { DAY_MINUTES, openPeriods, spansOf, type Period, type Periods } from './periods.js';
import { isTooShort, thresholdAt, useAtLowStock } from './threshold.js';
import { IN_STOCK, stockOf, totalsOf, tripsMade, type Timeline, type Totals } from './totals.js';
import { weatherEffects, type WeatherEffects } from './weather.js';

/** What a history shows of use and availability. */
export interface Usage extends Periods, Movements, Timeline {
  /** The threshold of a stock-out that was used, and the use with 1, 2, … bikes against that with more. */
  stockOutBikes: number;
  lowStockUse: number[];
  /** Stations ran low, but the history is too short to give that use. */
  isThresholdUntold: boolean;
  /** Those with any period that counts. */
  days: number;
  /** Of each window, the hours of a day that have data and are open. */
  hoursADay: Float64Array;
  weather: WeatherEffects;
  intensity: Float64Array;
  totals: Totals;
  /** For each station and window, trips made over trips seen. */
  hidden: Float64Array;
  /** Over the whole history, and on a mean day. */
  trips: { seen: number; hidden: number; atLowStock: number; aDay: number };
}

export function usageOf(system: System, settings: Settings): Usage {
  const { history, trips: records } = system;
  const snapshots = history.minute.length;
  const spans = spansOf(history);
  const movements = records
    ? movementsFromTrips(history, spans.periods, records)
    : movementsFromCounts(history, spans.periods, settings.vanBikes);
  const restockingMinutes =
    !records && settings.method !== 'paper' ? dropRestocking(movements, history, spans.periods) : 0;
  // A period in which no station's use could be seen, as on a day that the trip records lack, is a gap.
  const { stationMinutes } = systemUse(movements, spans.periods, snapshots);
  const covered = spans.periods.filter((_, p) => stationMinutes[p] > 0);
  const open = openPeriods(
    history,
    { ...spans, periods: covered },
    systemUse(movements, covered, snapshots).trips,
    settings,
    restockingMinutes,
  );
  const { periods } = open;
  const weather = weatherEffects(system.weather, periods, systemUse(movements, periods, snapshots));

  const windows = 24 / settings.windowHours;
  const windowAt = (minuteOfDay: number): number => Math.floor(minuteOfDay / 60 / settings.windowHours);
  const windowOf = Int32Array.from(periods, ({ localMinute }) => windowAt(localMinute % DAY_MINUTES));
  const [hoursADay, hoursInAll] = [0, 1].map(() => new Float64Array(windows));
  periods.forEach(({ minutes }, p) => (hoursInAll[windowOf[p]] += minutes / 60));
  open.isOpen.forEach(
    (isOpen, h) => (hoursADay[windowAt(30 * h)] += isOpen && hoursInAll[windowAt(30 * h)] > 0 ? 0.5 : 0),
  );

  const lowStockUse = useAtLowStock(history, periods, movements);
  const stockOutBikes =
    settings.method === 'paper' || settings.given.stockOutBikes
      ? settings.stockOutBikes
      : thresholdAt(lowStockUse, 0.5);
  const timeline = {
    ...open,
    ...movements,
    snapshots,
    windows,
    windowOf,
    stock: stockOf(history, periods, stockOutBikes),
  };
  const intensity = intensityOf(timeline, weather.factor);
  const totals = totalsOf(timeline, intensity);
  const hidden =
    records || !settings.hiddenTrips
      ? totals.allHours.map(() => 1)
      : hiddenFactors(totals.inStock, (60 * open.hours.used) / periods.length);
  const days = new Set(periods.map(({ localMinute }) => Math.floor(localMinute / DAY_MINUTES))).size;
  return withHidden(
    {
      ...timeline,
      stockOutBikes,
      lowStockUse,
      isThresholdUntold: isTooShort(history, periods),
      days,
      hoursADay,
      weather,
      intensity,
      totals,
    },
    hidden,
  );
}

/** With its trips counted by these factors. */
export function withHidden(usage: Omit<Usage, 'hidden' | 'trips'>, hidden: Float64Array): Usage {
  const { totals, hoursADay } = usage;
  const seen = totals.inStock.trips.map((taken, at) => taken + totals.outOfStock.trips[at]);
  const trips = {
    seen: sum(seen),
    hidden: sum(seen.map((taken, at) => taken * hidden[at])) - sum(seen),
    atLowStock: sum(totals.outOfStock.trips),
    aDay: sum(tripsMade(totals, hidden, hoursADay)),
  };
  return { ...usage, hidden, trips };
}

/** For each hour of the day that has data, the share of renting stations that are in stock, and the trips seen in it. */
export function byHourOf({
  periods,
  snapshots,
  stock,
  departures,
}: Timeline): { hour: number; availability: number; tripsAnHour: number }[] {
  const hourly = Array.from({ length: 24 }, (_, hour) => ({ hour, hours: 0, renting: 0, inStock: 0, trips: 0 }));
  const hourOf = periods.map(({ localMinute }) => hourly[Math.floor(localMinute / 60) % 24]);
  periods.forEach(({ minutes }, p) => (hourOf[p].hours += minutes / 60));
  for (let s = 0; s < stock.length / periods.length; s++) {
    for (let p = 0; p < periods.length; p++) {
      const state = stock[s * periods.length + p];
      if (state < 0) continue;
      hourOf[p].renting += periods[p].minutes;
      if (state === IN_STOCK) hourOf[p].inStock += periods[p].minutes;
      hourOf[p].trips += Math.max(departures[s * snapshots + periods[p].from], 0);
    }
  }
  return hourly
    .filter(({ renting }) => renting > 0)
    .map(({ hour, hours, renting, inStock, trips }) => ({
      hour,
      availability: inStock / renting,
      tripsAnHour: trips / hours,
    }));
}

function systemUse(
  { departures }: Movements,
  periods: Period[],
  snapshots: number,
): { trips: Float64Array; stationMinutes: Float64Array } {
  const [trips, stationMinutes] = [0, 1].map(() => new Float64Array(periods.length));
  for (let first = 0; first < departures.length; first += snapshots) {
    for (let p = 0; p < periods.length; p++) {
      const taken = departures[first + periods[p].from];
      if (taken === UNSEEN) continue;
      trips[p] += taken;
      stationMinutes[p] += periods[p].minutes;
    }
  }
  return { trips, stationMinutes };
}
