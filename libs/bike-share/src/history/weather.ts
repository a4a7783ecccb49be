import { attempt, InputError, noEffect, note, plural, type Notice } from '@modeshare/diagnostics';
import { factorOf, fitLinear, type Coefficient } from '@modeshare/econometrics';
import { sum } from '@modeshare/numerics';
import type { Weather } from '../inputs.js';
import { DAY_MINUTES, slotOf, type Period } from './periods.js';

/** Weather on fewer days than this cannot be told from those days' own luck. */
const MIN_DAYS = 3;

export interface WeatherEffects {
  /** What the weather did to use in each period, against the history's average weather. */
  factor: Float64Array;
  /** On the logarithm of use, against each variable's commonest range. */
  coefficients: Record<string, Coefficient>;
  notices: Notice[];
}

interface HalfHour {
  time: number;
  trips: number;
  stationMinutes: number;
  /** A range of each variable. */
  ranges: string[];
}

/** Regresses the logarithm of the system's use on the weather and the half hour of the day (Kabra et al. 2020, eq. A.1). */
export function weatherEffects(
  weather: Weather | undefined,
  periods: Period[],
  seen: { trips: Float64Array; stationMinutes: Float64Array },
): WeatherEffects {
  const none = (...notices: Notice[]): WeatherEffects => ({
    factor: new Float64Array(periods.length).fill(1),
    coefficients: {},
    notices,
  });
  if (!weather) return none();
  // Half hours, not periods: a small system has many periods with no use, which have no logarithm.
  const halfHours = new Map<number, HalfHour>();
  const ofPeriod = periods.map(({ localMinute }, p) => {
    const time = Math.floor(localMinute / 30);
    const one = halfHours.get(time) ?? { time, trips: 0, stationMinutes: 0, ranges: rangesAt(weather, 30 * time + 15) };
    one.trips += seen.trips[p];
    one.stationMinutes += seen.stationMinutes[p];
    halfHours.set(time, one);
    return one;
  });
  const known = [...halfHours.values()].filter(({ ranges }) => ranges.length > 0);
  if (known.length === 0) return none(noEffect('weather', 'it has no reading from the time of the history'));
  const rows = known.filter(({ trips }) => trips > 0);
  const coefficients = regress(rows);
  if (Object.keys(coefficients).length === 0)
    return none(noEffect('weather', 'it varied too little to show what it does to use'));

  const raw = ofPeriod.map(({ ranges }) => Math.exp(sum(ranges.map((range) => coefficients[range]?.estimate ?? 0))));
  const hasReading = ofPeriod.map(({ ranges }) => ranges.length > 0);
  const average =
    sum(seen.trips.filter((_, p) => hasReading[p])) /
    sum(seen.trips.map((trips, p) => (hasReading[p] ? trips / raw[p] : 0)));
  const leftOut = [
    [halfHours.size - known.length, 'have no weather reading, and count as average weather'],
    [known.length - rows.length, 'have no use, and are left out of the weather regression'],
  ] as const;
  return {
    factor: Float64Array.from(raw, (factor, p) => (hasReading[p] ? factor / average : 1)),
    coefficients,
    notices: leftOut.flatMap(([count, why]) =>
      count > 0 ? [note('weather-rows', `${plural(count, 'half hour')} ${why}.`)] : [],
    ),
  };
}

function regress(rows: HalfHour[]): Record<string, Coefficient> {
  const dayOf = ({ time }: HalfHour): string => String(Math.floor((30 * time) / DAY_MINUTES));
  const having = (range: string): HalfHour[] => rows.filter(({ ranges }) => ranges.includes(range));
  const ranges = [...new Set(rows.flatMap((row) => row.ranges))]
    .map((range) => ({ range, variable: range.split(' ')[0], rows: having(range) }))
    .filter((one) => new Set(one.rows.map(dayOf)).size >= MIN_DAYS)
    .sort((a, b) => b.rows.length - a.rows.length);
  const dummies = ranges.filter(({ variable }, k) => ranges.findIndex((other) => other.variable === variable) < k);
  const column = (range: string): Float64Array => Float64Array.from(rows, (row) => Number(row.ranges.includes(range)));
  // Beyond the paper, weekends have their own half hours: in a short history, a wet Sunday would pass for the rain's doing.
  const slots = rows.map(({ time }) => String(slotOf(30 * time)));
  const names = dummies.map(({ range }) => range).sort();
  const fit = attempt(() =>
    fitLinear({
      outcome: Float64Array.from(rows, ({ trips, stationMinutes }) => Math.log(trips / stationMinutes)),
      regressors: Object.fromEntries(names.map((range) => [range, column(range)])),
      effects: [factorOf('half hour', slots)],
      errors: [factorOf('day', rows.map(dayOf))],
    }),
  );
  return fit instanceof InputError ? {} : fit.coefficients;
}

/** The paper's ranges, and for rain none, up to 0.2 mm an hour, and more. */
function rangesAt(weather: Weather, localMinute: number): string[] {
  let [low, high] = [0, weather.localMinute.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (weather.localMinute[middle] <= localMinute) low = middle + 1;
    else high = middle;
  }
  const k = low - 1;
  if (k < 0 || localMinute >= weather.localMinute[k] + weather.minutes) return [];
  const ranged = (name: string, value = NaN, [lower, upper]: number[], unit: string): string[] => {
    if (Number.isNaN(value)) return [];
    return [
      `${name} ${value <= lower ? `up to ${lower}` : value <= upper ? `${lower} to ${upper}` : `over ${upper}`}${unit}`,
    ];
  };
  return [
    ...ranged('Temperature', weather.temperatureC?.[k], [10, 30], ' °C'),
    ...ranged('Humidity', weather.humidity?.[k], [40, 80], '%'),
    ...ranged('Wind', weather.windKph?.[k], [20, 30], ' km/h'),
    ...ranged('Rain', ((weather.rainMm?.[k] ?? NaN) * 60) / weather.minutes, [0, 0.2], ' mm an hour').map((range) =>
      range.replace('up to 0 mm an hour', 'none'),
    ),
    ...(weather.conditions?.[k] ? [`Conditions: ${weather.conditions[k].trim().toLowerCase()}`] : []),
  ];
}
