import type { StatusHistory, Weather } from '@modeshare/bike-share';
import { count, percent, someOf } from '@modeshare/diagnostics';
import { Findings, grouped, quote, Sieve, type InputFile, type Reading, type ReadOptions } from '@modeshare/files';
import { parseSource, rowsOf } from '@modeshare/formats';
import { mean, median, sum } from '@modeshare/numerics';
import {
  categoriesTellingApart,
  DAY_MS,
  dayText,
  lastAtOrBefore,
  MINUTE_MS,
  TimeReader,
  type Table,
} from '@modeshare/tables';
import { eachFile, nameOfAll } from './files.js';
import { WEATHER_ROLES } from './weather-columns.js';
import { NAMES, weatherIn, type WeatherFile } from './weather-readings.js';

const MEASURES = ['temperatureC', 'humidity', 'windKph', 'rainMm'] as const;
const DAY_MINUTES = 1440;

interface Entry {
  part: WeatherFile & { table: Table; findings: Findings };
  row: number;
  /** On the local clock. */
  minute: number;
}
type Clock = Pick<StatusHistory, 'minute' | 'localMinute'>;

const lastUpTo = (values: Float64Array, value: number): number =>
  lastAtOrBefore(value, values.length, (i) => values[i]);

function localMinutes(file: WeatherFile, { minute, localMinute }: Clock): Float64Array {
  const { ms, zoned } = file.times();
  // A day is the same day in any zone.
  const isDaily = ms.every((time) => !(Math.abs(time % DAY_MS) > 0));
  return ms.map((time, row) => {
    const t = lastUpTo(minute, time / MINUTE_MS);
    return time / MINUTE_MS + (zoned[row] && !isDaily ? Math.round(localMinute[t] - minute[t]) : 0);
  });
}

/** Of several stations' readings, those of the one that has the most values in the period. */
async function ofOneStation(all: Entry[], [first, last]: number[], sieve: Sieve, findings: Findings): Promise<Entry[]> {
  const values = MEASURES.map((name) => all.map(({ part, row }) => part[name]?.[row] ?? NaN));
  const parts = [...new Set(all.map(({ part }) => part))].map((part) => ({
    ...part,
    rows: all.filter((one) => one.part === part).map(({ row }) => row),
  }));
  const columns = all.length > 0 ? await categoriesTellingApart([all.map(({ minute }) => minute)], values, parts) : [];
  if (columns.length === 0) return all;
  const stationOf = (i: number): string => columns.map((column) => column.values[i]).join(' ');
  const isInPeriod = (i: number): boolean => all[i].minute > first - DAY_MINUTES && all[i].minute <= last;
  const known = (own: number[]): number =>
    sum(values.map((column) => own.filter((i) => isInPeriod(i) && !Number.isNaN(column[i])).length));
  const stations = grouped([...all.keys()], stationOf).map((own) => ({
    name: stationOf(own[0]),
    own,
    known: known(own),
  }));
  const [chosen, ...others] = stations.sort((a, b) => b.known - a.known);
  findings.warn(
    'weather-stations',
    `its readings of one time differ in ${someOf(columns.map(({ header }) => quote(header)))}. Those of ${quote(chosen.name)}, ` +
      `which has the most, were used. For ${someOf(others.map(({ name }) => quote(name)))}, give --where ${quote(`${columns[0].header}=VALUE`)}.`,
  );
  const kept = new Set(chosen.own.map((i) => all[i]));
  return sieve.wanted(all, 'of other stations', (one) => kept.has(one));
}

/** The readings of the history's period, on its local clock. Those of one time are averaged. */
export async function readWeather(
  files: InputFile[],
  options: ReadOptions,
  clock: Clock,
  names = NAMES,
): Promise<Reading<Weather>> {
  const findings = new Findings(nameOfAll(files));
  const times = new TimeReader(options);
  const parts: Entry['part'][] = [];
  await eachFile(files, options, findings, async (unpacked, found) => {
    const { table } = rowsOf(await parseSource(unpacked, WEATHER_ROLES, options, found), 'weather', found);
    parts.push({ ...(await weatherIn(table, times, options, found, names)), table, findings: found });
  });
  const all = parts.flatMap((part) => Array.from(localMinutes(part, clock), (minute, row) => ({ part, row, minute })));
  findings.throwFaults();

  const sieve = new Sieve(all.length, 'readings');
  const dated = sieve.usable(all, 'with no time', ({ minute }) => !Number.isNaN(minute));
  const [first, last] = [clock.localMinute[0], clock.localMinute[clock.localMinute.length - 1]];
  const timed = await ofOneStation(dated, [first, last], sieve, findings);
  timed.sort((a, b) => a.minute - b.minute);
  const gaps = timed.map(({ minute }, i) => minute - timed[i - 1]?.minute).filter((gap) => gap > 0);
  const isDaily = timed.every(({ minute }) => minute % DAY_MINUTES === 0);
  const minutes = isDaily ? DAY_MINUTES : Math.min(DAY_MINUTES, Math.max(1, Math.round(median(gaps) || 60)));
  const period = `outside ${dayText(first * MINUTE_MS)} to ${dayText(last * MINUTE_MS)}`;
  const kept = sieve.wanted(timed, period, ({ minute }) => minute + minutes > first && minute <= last);
  sieve.report('weather', 'Give the weather of the same days as the other files.', findings);

  const groups = grouped(kept, ({ minute }) => minute);
  if (groups.length < kept.length) {
    findings.note(
      'weather-repeated',
      `averaged ${count(kept.length)} readings into ${count(groups.length)}, one for each time.`,
    );
  }
  const weather: Weather = { localMinute: Float64Array.from(groups, ([{ minute }]) => minute), minutes };
  for (const name of MEASURES.filter((measure) => parts.some((part) => part[measure]))) {
    weather[name] = Float64Array.from(groups, (group) =>
      mean(group.map(({ part, row }) => part[name]?.[row] ?? NaN).filter(Number.isFinite)),
    );
  }
  if (parts.some(({ conditions }) => conditions)) {
    weather.conditions = groups.map(([{ part, row }]) => part.conditions?.[row] ?? '');
  }
  const isCovered = (minute: number): boolean =>
    minute >= weather.localMinute[0] && minute < weather.localMinute[lastUpTo(weather.localMinute, minute)] + minutes;
  const share = clock.localMinute.filter(isCovered).length / clock.localMinute.length;
  if (share < 0.95) findings.warn('weather-gaps', `it has a reading for only ${percent(share)} of the time.`);
  return { value: weather, notices: findings.notices };
}
