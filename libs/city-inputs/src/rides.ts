import type { Rides } from '@modeshare/city';
import { count, someOf } from '@modeshare/diagnostics';
import { grouped, quote, Sieve, type Findings, type InputFile, type Reading, type ReadOptions } from '@modeshare/files';
import { readSource, rowsOf, type Source } from '@modeshare/formats';
import { pointsInColumns } from '@modeshare/geo';
import {
  checkPeak,
  isInPeak,
  isWeekend,
  localTimes,
  numberRole,
  peakLabel,
  readColumns,
  rolesPresent,
  textRole,
  type Peak,
  type Roles,
} from '@modeshare/tables';
import { END_ROLES } from './observed/time-roles.js';

/** Liu, Siddiq and Zhang 2024, §5.1.5. */
export const RIDE_PEAK: Peak = { fromHour: 6, toHour: 10 };

/** The ends of a timed drive, also as in `start station latitude`. */
export const RIDE_END_ROLES: Roles = Object.fromEntries(
  Object.entries(END_ROLES).map(([name, role]) => {
    const [end, axis] = name.split('-');
    const atStation = new RegExp(
      `^(${end}|${end === 'start' ? 'from' : 'to'})station${axis === 'lat' ? 'lat(itude)?' : '(lon|lng|long|longitude)'}$`,
    );
    return [`ride-${name}`, { ...role, aliases: [name, ...role.aliases, atStation] }];
  }),
);

export const RIDE_ROLES: Roles = {
  ...RIDE_END_ROLES,
  'ride-start': textRole('started_at start_time start_date start_datetime departure_time departure date'),
  'ride-hour': textRole('hour start_hour'),
  rides: { ...numberRole('ride_count trips trip_count count n'), least: 0, inEveryPart: true },
};

/** Ends that agree to this many decimals of a degree, about 10 m, are the same place. */
const PLACE_DECIMALS = 4;

/** With no `peak`, the rides of every day and hour. */
export async function ridesOf(source: Source, options: ReadOptions, findings: Findings, peak?: Peak): Promise<Rides> {
  const { table } = rowsOf(source, 'rides', findings);
  const present = rolesPresent(table.headers, RIDE_END_ROLES, options);
  const missing = Object.keys(RIDE_END_ROLES).filter((role) => !present.includes(role));
  if (missing.length > 0) {
    throw findings.refusal(
      `its columns are ${someOf(table.headers.map(quote), 20) || 'unnamed'}.\n` +
        `Rides need the coordinates of both ends. Name them with ${missing.map((role) => `--column ${role}=HEADER`).join(' ')}. ` +
        "If the file gives only stations, join the stations' coordinates to it first.",
    );
  }
  const data = await readColumns(table, RIDE_ROLES, options, findings);
  const columns = ['start', 'end'].map((end): [string, string] => [`ride-${end}-lon`, `ride-${end}-lat`]);
  const ends = await pointsInColumns(data, columns, options, findings);
  const { day, minute, needsZone } = localTimes(data, { date: 'ride-start', hour: 'ride-hour' }, options, findings);
  findings.throwFaults();
  const isTimed = peak !== undefined && minute.some(Number.isFinite);
  if (isTimed && needsZone) {
    throw findings.refusal(
      'its times are in UTC, so the morning peak cannot be told.\nGive the zone, such as --time-zone Europe/Oslo.',
    );
  }

  const amounts = data.has('rides') ? data.numbers('rides') : new Float64Array(data.rows).fill(1);
  const sieve = new Sieve(data.rows, `${table.unit}s`);
  let kept = sieve.wanted([...ends.keys()], 'at weekends', (row) => !peak || !isWeekend(day[row]));
  if (isTimed) {
    kept = sieve.usable(kept, 'with no time', (row) => !Number.isNaN(minute[row]));
    kept = sieve.wanted(kept, `outside ${peakLabel(peak)}`, (row) => isInPeak(minute[row], peak));
  } else if (peak) findings.note('rides-untimed', 'it has no times of day, so rides at all hours were used.');
  kept = sieve.usable(kept, 'with an end missing', (row) => ends[row].length === 2);
  kept = sieve.wanted(kept, 'with no rides', (row) => amounts[row] > 0);
  const places = (row: number): string[] =>
    ends[row].map((end) => end.map((degrees) => degrees.toFixed(PLACE_DECIMALS)).join());
  kept = sieve.wanted(kept, 'that end where they start', (row) => new Set(places(row)).size === 2);
  sieve.report('rides', 'Give rides on weekday mornings, with the coordinates of both ends.', findings);

  const pairs = grouped(kept, (row) => places(row).join());
  const counts = Float64Array.from(pairs, (rows) => rows.reduce((total, row) => total + amounts[row], 0));
  findings.facts.set(isTimed ? `rides from ${peakLabel(peak)}` : 'rides', count(counts.reduce((a, b) => a + b)));
  findings.facts.set('pairs of places', count(pairs.length));
  return { from: pairs.map(([row]) => ends[row][0]), to: pairs.map(([row]) => ends[row][1]), count: counts };
}

/** Bike-share trips as pairs of places with a count: where there are times, those of the weekday morning peak. */
export async function readRides(files: InputFile[], options: ReadOptions, peak = RIDE_PEAK): Promise<Reading<Rides>> {
  checkPeak(peak);
  return readSource(files, RIDE_ROLES, options, (source, _, findings) => ridesOf(source, options, findings, peak));
}
