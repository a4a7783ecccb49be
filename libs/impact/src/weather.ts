import { assertInput } from '@modeshare/diagnostics';
import { without, type ImpactPanel } from './panel.js';

const MINUTE_MS = 60_000;
/** A period needs readings for this share of its time. */
const LEAST_COVERED = 0.5;

export interface WeatherReadings {
  /** When each begins to hold, in minutes since 1970 on the local clock, in order. */
  localMinute: Float64Array;
  /** How long each holds. */
  minutes: number;
  temperatureC?: Float64Array;
  rainMm?: Float64Array;
}

/** Adds each period's mean temperature and rain to the panel's conditions. */
export function withWeather(panel: ImpactPanel, weather: WeatherReadings): ImpactPanel {
  const measures = Object.entries({ temperature: weather.temperatureC, rain: weather.rainMm }).flatMap(
    ([name, values]): [string, Float64Array][] => (values ? [[name, meansByPeriod(panel, weather, values)]] : []),
  );
  assertInput(measures.length > 0, 'The weather has neither temperature nor rain, which are what impact uses.');
  const conditions = { ...panel.conditions, ...Object.fromEntries(measures) };
  return without({ ...panel, conditions }, 'noWeather', (cell) =>
    measures.some(([, means]) => Number.isNaN(means[panel.period[cell]])),
  );
}

function meansByPeriod({ periods }: ImpactPanel, weather: WeatherReadings, values: Float64Array): Float64Array {
  let reading = 0;
  return Float64Array.from(periods, ({ start, end }) => {
    let [total, known] = [0, 0];
    for (; weather.localMinute[reading] * MINUTE_MS < end; reading++) {
      if (weather.localMinute[reading] * MINUTE_MS < start || Number.isNaN(values[reading])) continue;
      total += values[reading];
      known++;
    }
    return known * weather.minutes * MINUTE_MS >= LEAST_COVERED * (end - start) ? total / known : NaN;
  });
}
