import { count, plural } from '@modeshare/diagnostics';
import { placeName, quote, type Findings, type ReadOptions } from '@modeshare/files';
import { drawnShapes, joinedLines, pointsInColumns, type Rows } from '@modeshare/geo';
import type { LonLat } from '@modeshare/network';
import {
  chosenHeader,
  DAY_MS,
  headerKey,
  localTimes,
  minuteOfDay,
  readColumns,
  rolesPresent,
  without,
  withTimeColumn,
  type Columns,
  type Roles,
} from '@modeshare/tables';
import { COUNT_ROLES, DIRECTION_ROLES, FLOW_ROLES, PLACE_ROLES, ROW_IDS } from './count-roles.js';
import { packedFlows } from './directions.js';

/** One number of vehicles in a file. A row may hold several. What the file does not say is NaN or ''. */
export interface Figure {
  /** The same for all the figures of one site. */
  key: string;
  site: string;
  road: string;
  place: LonLat[];
  direction: string;
  /** The lane or class of vehicle that it is for. */
  part: string;
  year: number;
  day: number;
  minute: number;
  vehicles: number;
}

/** An `interval` lasts until the site's next time of day, and at most an hour. */
export type Period = 'day' | 'hour' | 'interval';

/** Few streets carry more in an hour, and most main roads do in a day. */
const MOST_IN_AN_HOUR = 6000;

/** Directions that miss their row's total by more than this are not its parts. */
const TOTAL_TOLERANCE = 0.05;

/** A column for each hour, with headers such as `7:00-8:00AM` or `07:15`. */
export function hourColumns(headers: string[]): string[] {
  const timed = headers.filter((header) => /:|\d *[ap]m|\d *- *\d/i.test(header) && !isNaN(minuteOfDay(header)));
  // Bands of speed, such as `10-15`, look the same but are further apart.
  const starts = timed.map(minuteOfDay).sort((a, b) => a - b);
  return starts.some((start, i) => start - starts[i - 1] <= 60) ? timed : [];
}

/** The one role that the flows are read from, where a row has a total. */
function flowRole(present: string[], options: ReadOptions): string | undefined {
  const names = Object.keys(FLOW_ROLES);
  const byHour = present.includes('count-hour') ? ['vehicles-per-hour', 'vehicles'] : [];
  return (
    names.find((name) => chosenHeader(name, options)) ?? [...byHour, ...names].find((name) => present.includes(name))
  );
}

async function placesOf(
  source: Rows,
  data: Columns<string>,
  options: ReadOptions,
  findings: Findings,
): Promise<LonLat[][]> {
  if (data.has('count-lon')) return pointsInColumns(data, [['count-lon', 'count-lat']], options, findings);
  let broken = 0;
  const places = (await drawnShapes(source, data, 'count-geometry', options, findings)).map((shape) => {
    const parts = shape.kind === 'point' ? shape.parts : joinedLines(shape);
    if (parts.length > 1) broken++;
    return parts[0] ?? [];
  });
  if (broken > 0) {
    const what = plural(broken, source.table.unit);
    findings.note(
      'count-in-pieces',
      `of ${what} in pieces that do not meet, the longest line or first point was used.`,
    );
  }
  return places;
}

function rolesToRead(source: Rows, options: ReadOptions, findings: Findings): { roles: Roles; flows: string[] } {
  const { headers } = source.table;
  const all = withTimeColumn(COUNT_ROLES, source.table, options, { date: 'count-date', clock: 'count-hour' });
  const present = rolesPresent(headers, all, options);
  const total = flowRole(present, options);
  const isChosen = total !== undefined && chosenHeader(total, options) !== undefined;
  const hours = isChosen ? [] : hourColumns(headers);
  const directions = present.filter((name) => name in DIRECTION_ROLES);
  const flows = hours.length > 0 ? hours : total ? [total] : directions;

  const has = (name: string): boolean => present.includes(name) || chosenHeader(name, options) !== undefined;
  const hasPoint = has('count-lon') && has('count-lat');
  const isDrawn = has('count-geometry') && (!hasPoint || !chosenHeader('count-lon', options));
  const missing = [
    flows.length === 0 &&
      'No column of vehicles was found. Name it with --column vehicles-per-day=HEADER or --column ' +
        'vehicles-per-hour=HEADER, or with --column vehicles=HEADER where rows have a time of day.',
    source.kind === 'table' &&
      !hasPoint &&
      !isDrawn &&
      'No columns say where the counts are. Name them with --column count-lon=HEADER and --column count-lat=HEADER, ' +
        'or a column of WKT with --column count-geometry=HEADER.',
  ].filter(Boolean);
  if (missing.length > 0) {
    throw findings.wrongColumns(headers, missing.join('\n'));
  }
  const otherPlaces = isDrawn ? ['count-lon', 'count-lat'] : ['count-geometry'];
  const roles = without(all, [
    ...Object.keys(FLOW_ROLES).filter((name) => !flows.includes(name)),
    ...(source.kind === 'layer' ? Object.keys(PLACE_ROLES) : otherPlaces),
    ...(present.includes('count-hour') ? [] : ['count-minute']),
  ]);
  for (const header of hours) roles[header] = { type: 'number', aliases: [] };
  for (const name of flows) roles[name] = { ...roles[name], inEveryPart: true };
  return { roles, flows };
}

/** What a flow is for, where its header does not say. */
function periodOf(figures: Figure[], header: string, hasHours: boolean, findings: Findings): Period {
  const firstTimes = new Map<string, number>();
  const variesInADay = ({ key, day, minute }: Figure): boolean => {
    const first = firstTimes.get(`${key}\n${day}`) ?? minute;
    firstTimes.set(`${key}\n${day}`, first);
    return Math.abs(minute - first) > 0;
  };
  if (hasHours || figures.some(variesInADay)) return 'interval';
  const most = figures.reduce((largest, { vehicles }) => (vehicles > largest ? vehicles : largest), 0);
  const [daily, hourly] = ['day', 'hour'].map((period) => `--column vehicles-per-${period}=${quote(header)}`);
  if (/aad[tf]|adt/.test(headerKey(header)) || most === 0) return 'day';
  if (most <= MOST_IN_AN_HOUR) {
    throw findings.refusal(
      `${quote(header)} could be vehicles a day or an hour.\nSay which with ${daily} or ${hourly}.`,
    );
  }
  const reading = `${quote(header)} has no unit, and was taken as vehicles a day since it reaches ${count(most)}`;
  findings.warn('count-unit', `${reading}. Confirm that with ${daily}, or give ${hourly}.`);
  return 'day';
}

/** Every figure in the file, however it is laid out. */
export async function readFigures(
  source: Rows,
  options: ReadOptions,
  findings: Findings,
): Promise<{ figures: Figure[]; period: Period; rows: number }> {
  const { roles, flows } = rolesToRead(source, options, findings);
  const data = await readColumns(source.table, roles, options, findings);
  const places = await placesOf(source, data, options, findings);
  const times = localTimes(data, { date: 'count-date', hour: 'count-hour' }, options, findings);
  findings.throwFaults();

  const [sites, roads, directions, parts, packed] = ['site', 'road', 'direction', 'count-part', 'by-direction'].map(
    data.text,
  );
  const [years, minutes] = ['count-year', 'count-minute'].map(data.numbers);
  const columnsOf = (names: string[]): { name: string; values: Float64Array }[] =>
    names.filter(data.has).map((name) => ({ name, values: data.numbers(name) }));
  const [flowColumns, directionColumns] = [columnsOf(flows), columnsOf(Object.keys(DIRECTION_ROLES))];
  const hasTotal = flows[0] in FLOW_ROLES;
  const byHour = !hasTotal && !(flows[0] in DIRECTION_ROLES);
  const namesSites = chosenHeader('site', options) || !ROW_IDS.split(' ').includes(headerKey(data.header('site')));
  let unsplit = 0;

  const figures = places.flatMap((place, row): Figure[] => {
    const figure: Figure = {
      key: (namesSites && sites[row]) || `${roads[row]}@${place.join()}`,
      site: sites[row] || placeName(data.place(row)),
      road: roads[row],
      place,
      direction: directions[row],
      part: parts[row],
      year: years[row] || new Date(times.day[row] * DAY_MS).getUTCFullYear(),
      day: times.day[row],
      minute: times.minute[row] + (minutes[row] || 0),
      vehicles: hasTotal ? flowColumns[0].values[row] : NaN,
    };
    if (byHour)
      return flowColumns.map(({ name, values }) => ({ ...figure, minute: minuteOfDay(name), vehicles: values[row] }));
    const split = directionColumns
      .map(({ name, values }) => ({ direction: name, vehicles: values[row] }))
      .concat(packedFlows(packed[row]))
      .filter(({ vehicles }) => vehicles > 0);
    if (split.length === 0) return [figure];
    const excess = split.reduce((sum, { vehicles }) => sum + vehicles, 0) / figure.vehicles - 1;
    if (!(Math.abs(excess) > TOTAL_TOLERANCE)) return split.map((flow) => ({ ...figure, ...flow }));
    unsplit++;
    return [figure];
  });
  if (unsplit > 0) {
    const what = plural(unsplit, source.table.unit);
    findings.warn(
      'directions-miss-total',
      `in ${what}, the directions do not add up to the total, so the total was used.`,
    );
  }

  let period: Period = flows[0] === 'vehicles-per-day' ? 'day' : 'hour';
  if (!flows[0].startsWith('vehicles-per-')) {
    period = periodOf(figures, data.header(flows[0]), byHour || data.has('count-hour'), findings);
  }
  if (period !== 'day' && times.needsZone && !byHour) {
    throw findings.refusal(
      `the times in ${quote(data.header('count-date'))} are in UTC, so the local peak is not known.\n` +
        'Give the zone, such as --time-zone Europe/London, or --time-zone UTC if they are local already.',
    );
  }
  return { figures, period, rows: data.rows };
}
