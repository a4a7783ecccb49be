import { count, percent, plural } from '@modeshare/diagnostics';
import {
  Findings,
  grouped,
  mean,
  noColumnFor,
  quote,
  Sieve,
  Tally,
  type InputFile,
  type Reading,
  type ReadOptions,
} from '@modeshare/files';
import { parseSource, rowsOf } from '@modeshare/formats';
import type { StatusHistory, Weather } from '@modeshare/network';
import { median } from '@modeshare/numerics';
import {
  asWhole,
  cellText,
  DAY_MS,
  MINUTE_MS,
  minuteOfDay,
  onDay,
  readColumns,
  TimeReader,
  type Cell,
  type Columns,
  type PendingTimes,
  type Table,
} from '@modeshare/tables';
import { eachFile, nameOfAll } from './files.js';
import {
  PLAIN_WEATHER_ROLES,
  publisherOf,
  QUANTITIES,
  roleOf,
  unitOf,
  WEATHER_ROLES,
  type QuantityName,
} from './weather-columns.js';

const MEASURES = ['temperatureC', 'humidity', 'windKph', 'rainMm'] as const;
const NAMES: QuantityName[] = ['temperature', 'max-temperature', 'min-temperature', 'wind', 'rain'];
const DAY_MINUTES = 1440;

type WeatherFile = Omit<Weather, 'localMinute' | 'minutes'> & { times: PendingTimes };
type Clock = Pick<StatusHistory, 'minute' | 'localMinute'>;

/** Observers write a trace of rain as T, no wind as Calm, and a missing value as M. */
function withoutWords(table: Table): Table {
  const plain = (cell: Cell): Cell => (cell === 'T' || cell === 'Calm' ? 0 : cell === 'M' ? undefined : cell);
  return {
    ...table,
    scan: (wanted, visit, findings) => table.scan(wanted, (cells, at) => visit(cells.map(plain), at), findings),
  };
}

function timeTexts(data: Columns<string>): string[] {
  if (!data.has('weather-time')) return data.text('weather-date');
  const days = data.text('weather-date');
  return data.text('weather-time').map((text, row) => {
    const minute = /^\d{1,4}$/.test(asWhole(text)) ? minuteOfDay(asWhole(text)) : NaN;
    const clock = `${text === '24' ? 24 : Math.floor(minute / 60)}:${String(minute % 60).padStart(2, '0')}`;
    return data.has('weather-date') ? onDay(days[row], Number.isNaN(minute) ? text : clock) : text;
  });
}

/** One file's readings, in Modeshare's units. */
export async function weatherIn(
  table: Table,
  times: TimeReader,
  options: ReadOptions,
  findings: Findings,
  names = NAMES,
): Promise<WeatherFile> {
  const { headers, unit } = table;
  const found = new Map(names.map((name) => [name, roleOf(name, headers, options)]));
  const roles = { ...PLAIN_WEATHER_ROLES };
  for (const role of found.values()) if (role) roles[role] = WEATHER_ROLES[role];
  const data = await readColumns(withoutWords(table), roles, options, findings);

  const impossible = new Tally();
  const within = (values: Float64Array, [least, most]: [number, number], role: string): Float64Array =>
    values.map((value) => {
      if (!(value < least || value > most)) return value;
      impossible.add(quote(data.header(role)));
      return NaN;
    });
  const measure = (name: QuantityName): Float64Array | undefined => {
    const role = found.get(name);
    if (!role || !data.has(role)) return undefined;
    const values = data.numbers(role);
    const { convert } = unitOf(name, { role, header: data.header(role), values }, headers, findings);
    return within(values.map(convert), QUANTITIES[name].range, role);
  };
  const midRange = (): Float64Array | undefined => {
    const [max, min] = [measure('max-temperature'), measure('min-temperature')];
    if (!max || !min) return undefined;
    findings.note('mid-temperature', 'the temperature was taken as halfway between the highest and the lowest.');
    return max.map((high, row) => (high + min[row]) / 2);
  };
  // "85%" is read as 0.85.
  const scale = data.numbers('humidity').some((value) => value > 1) ? 1 : 100;
  const humidity = data.numbers('humidity').map((value) => value * scale);
  const readings = {
    temperatureC: measure('temperature') ?? midRange(),
    humidity: data.has('humidity') ? within(humidity, [0, 110], 'humidity') : undefined,
    windKph: measure('wind'),
    rainMm: measure('rain'),
    conditions: data.has('conditions') ? data.text('conditions') : undefined,
  };
  const role = ['weather-time', 'weather-date'].find(data.has);
  if (!role || !Object.values(readings).some(Boolean)) {
    const remedy = role
      ? 'No column was found for any weather. Name one, as with --column temperature-c=HEADER or --column rain-mm=HEADER.'
      : noColumnFor('weather-time');
    throw findings.wrongColumns(headers, remedy);
  }
  if (impossible.total > 0) {
    findings.warn(
      'weather-impossible',
      `took ${plural(impossible.total, 'impossible value')} as not known: ${impossible.list()}.`,
    );
  }
  const column = { texts: timeTexts(data), header: data.header(role), unit, inUtc: publisherOf(headers)?.inUtc };
  return { ...readings, times: times.read({ ...column, positionOf: (row) => data.place(row).position }, findings) };
}

/** The last of some rising values that is at or before `value`, or −1. */
function lastUpTo(values: Float64Array, value: number): number {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (values[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

function localMinutes(file: WeatherFile, { minute, localMinute }: Clock): Float64Array {
  const { ms, zoned } = file.times();
  // A day is the same day in any zone.
  const isDaily = ms.every((time) => !(Math.abs(time % DAY_MS) > 0));
  return ms.map((time, row) => {
    const t = Math.max(0, lastUpTo(minute, time / MINUTE_MS));
    return time / MINUTE_MS + (zoned[row] && !isDaily ? Math.round(localMinute[t] - minute[t]) : 0);
  });
}

const dayOf = (minute: number): string => cellText({ ms: minute * MINUTE_MS, zoned: false }).slice(0, 10);

/** The readings of the history's period, on its local clock. Those of one time are averaged. */
export async function readWeather(
  files: InputFile[],
  options: ReadOptions,
  clock: Clock,
  names = NAMES,
): Promise<Reading<Weather>> {
  const findings = new Findings(nameOfAll(files));
  const times = new TimeReader(options);
  const parts: WeatherFile[] = [];
  await eachFile(files, options, findings, async (unpacked, found) => {
    const { table } = rowsOf(await parseSource(unpacked, WEATHER_ROLES, options, found), 'weather', found);
    parts.push(await weatherIn(table, times, options, found, names));
  });
  const all = parts.flatMap((part) => Array.from(localMinutes(part, clock), (minute, row) => ({ part, row, minute })));
  findings.throwFaults();

  const sieve = new Sieve(all.length, 'readings');
  const timed = sieve.usable(all, 'with no time', ({ minute }) => !Number.isNaN(minute));
  timed.sort((a, b) => a.minute - b.minute);
  const gaps = timed.map(({ minute }, i) => minute - timed[i - 1]?.minute).filter((gap) => gap > 0);
  const isDaily = timed.every(({ minute }) => minute % DAY_MINUTES === 0);
  const minutes = isDaily ? DAY_MINUTES : Math.min(DAY_MINUTES, Math.max(1, Math.round(median(gaps) || 60)));
  const [first, last] = [clock.localMinute[0], clock.localMinute[clock.localMinute.length - 1]];
  const period = `outside ${dayOf(first)} to ${dayOf(last)}`;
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
    minute < weather.localMinute[lastUpTo(weather.localMinute, minute)] + minutes;
  const share = clock.localMinute.filter(isCovered).length / clock.localMinute.length;
  if (share < 0.95) findings.warn('weather-gaps', `it has a reading for only ${percent(share)} of the time.`);
  return { value: weather, notices: findings.notices };
}
