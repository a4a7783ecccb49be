import type { Weather } from '@modeshare/bike-share';
import { plural } from '@modeshare/diagnostics';
import { Findings, noColumnFor, quote, Tally, type ReadOptions } from '@modeshare/files';
import {
  asWhole,
  minuteOfDay,
  onDay,
  readColumns,
  TimeReader,
  type Cell,
  type Columns,
  type PendingTimes,
  type Table,
} from '@modeshare/tables';
import {
  PLAIN_WEATHER_ROLES,
  publisherOf,
  QUANTITIES,
  roleOf,
  unitOf,
  WEATHER_ROLES,
  type QuantityName,
} from './weather-columns.js';

export const NAMES: QuantityName[] = ['temperature', 'max-temperature', 'min-temperature', 'wind', 'rain'];

export type WeatherFile = Omit<Weather, 'localMinute' | 'minutes'> & { times: PendingTimes };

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
