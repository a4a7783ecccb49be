import { plural, someOf } from '@modeshare/diagnostics';
import { placeName, quote, type Findings, type ReadOptions } from '@modeshare/files';
import { drawnShapes, joinedLines, pointsInColumns, projectLayer, type Layer, type Rows } from '@modeshare/geo';
import { lineLengthM, type LonLat } from '@modeshare/network';
import {
  asWhole,
  chosenHeader,
  givenZone,
  headerKey,
  instants,
  localTimes,
  onLocalClock,
  readColumns,
  rolesPresent,
  splitClock,
  without,
  withTimeColumn,
  type Columns,
  type Roles,
} from '@modeshare/tables';
import { linesById, type RouteLayer } from './routes.js';
import { DURATION_ROLES, END_ROLES, ROUTE_ID, SPEED_ROLES, TIME_ROLES } from './time-roles.js';
import { secondsAndLengths } from './time-units.js';

/** One row's time. What the file does not say is NaN. */
export interface Timing {
  /** The same for all the timings of one route, or one pair of places. */
  key: string;
  id: string;
  points: LonLat[];
  /** Along the points. */
  drawnM: number;
  lengthM: number;
  seconds: number;
  pointSeconds?: number[];
  drives: number;
  day: number;
  minute: number;
}

export interface Timings {
  /** `routes` have lines. `segments` and `trips` have only ends, and a trip is one vehicle's. */
  form: 'routes' | 'segments' | 'trips';
  timings: Timing[];
  /** Why a timing may have no points. */
  unplaced: string;
  needsZone: boolean;
}

/** Ends that agree to this many decimals of a degree, about 10 m, are the same place. */
const PLACE_DECIMALS = 4;

/** A timing for each GPS track, from its points that have times in order. */
export async function trackTimings(
  layer: Layer,
  times: number[][],
  options: ReadOptions,
  findings: Findings,
): Promise<Timings> {
  await projectLayer(layer, {}, findings);
  const names = (await readColumns(layer.table, { name: { type: 'text', aliases: [] } }, {}, findings)).text('name');
  const zone = givenZone(options);
  const uses = new Map<string, number>();
  let untimed = 0;
  const timings = layer.shapes.map(({ parts: [line = []] }, track): Timing => {
    let latest = -Infinity;
    const kept: number[] = [];
    for (const i of line.keys()) {
      if (!(times[track][i] >= latest)) continue;
      kept.push(i);
      latest = times[track][i];
    }
    if (kept.length > 1) untimed += line.length - kept.length;
    const points = kept.length > 1 ? kept.map((i) => line[i]) : line;
    const start = kept.length > 1 ? times[track][kept[0]] : NaN;
    const pointSeconds = kept.map((i) => (times[track][i] - start) / 1000);
    const { day, minute } = splitClock(Float64Array.of(zone && start ? onLocalClock(start, zone) : start));
    const nth = (uses.get(names[track]) ?? 0) + 1;
    uses.set(names[track], nth);
    const id = nth > 1 ? `${names[track]}#${nth}` : names[track];
    const [drawnM, seconds] = [lineLengthM(points), (latest - start) / 1000];
    return {
      key: id,
      id,
      points,
      drawnM,
      lengthM: NaN,
      seconds,
      pointSeconds,
      drives: 1,
      day: day[0],
      minute: minute[0],
    };
  });
  if (untimed > 0) {
    findings.warn(
      'points-without-time',
      `left out ${plural(untimed, 'point')} with no time, or with one out of order.`,
    );
  }
  return { form: 'routes', timings, unplaced: 'with fewer than two points', needsZone: !zone };
}

/** The roles to read, once it is known that the file has both times and places. */
function rolesToRead(source: Rows, routes: RouteLayer | undefined, options: ReadOptions, findings: Findings): Roles {
  const { headers } = source.table;
  const roles = {
    ...withTimeColumn(TIME_ROLES, source.table, options, {
      date: 'drive-start',
      clock: 'drive-hour',
      other: 'duration',
    }),
  };
  // Any header that the two files share may be their key.
  roles.route = {
    ...roles.route,
    aliases: [...roles.route.aliases, ...(routes?.columns ?? []).map(({ header }) => header)],
  };
  const present = rolesPresent(headers, roles, options);
  const has = (name: string): boolean => present.includes(name) || chosenHeader(name, options) !== undefined;
  const [measures, ends] = [Object.keys({ ...DURATION_ROLES, ...SPEED_ROLES }), Object.keys(END_ROLES)];
  const isDrawn = source.kind === 'layer' || has('route-geometry');
  const refuse = (problem: string, remedy: string): Error =>
    findings.refusal(`${problem}. Its columns are ${someOf(headers.map(quote), 20) || 'unnamed'}.\n${remedy}`);

  if (!measures.some(has) && !(has('drive-start') && has('drive-end'))) {
    const naming = 'Name the column with --column seconds=HEADER, or as minutes, speed-mph or speed-kph.';
    if (!isDrawn || routes) throw refuse('it has no times or speeds', naming);
    throw refuse(
      'it has routes, but no times or speeds',
      `Give it as --routes, and the table of their times as --times. If it does hold them: ${naming}`,
    );
  }
  if (routes && !has('route'))
    throw refuse('no column says which route a time is for', 'Name it with --column route=HEADER.');
  if (!routes && !isDrawn && !ends.every(has)) {
    throw refuse(
      'it has times or speeds, but no routes',
      'Give the layer of routes that it refers to with --routes. If it has its own, name a column of WKT with ' +
        '--column route-geometry=HEADER, or its ends as start-lon, start-lat, end-lon and end-lat.',
    );
  }
  const chosen = measures.filter((name) => chosenHeader(name, options));
  const used = (chosen.length > 0 ? chosen : measures).filter(has);
  const timing = used.length > 0 ? used.slice(0, 1) : ['drive-start', 'drive-end'];
  for (const name of routes ? [...timing, 'route'] : timing) roles[name] = { ...roles[name], inEveryPart: true };
  return without(roles, [
    ...(chosen.length > 0 ? measures.filter((name) => !chosen.includes(name)) : []),
    ...(routes || isDrawn ? ends : []),
    ...(routes || source.kind === 'layer' ? ['route-geometry'] : []),
    ...(measures.some(has) ? ['drive-end'] : []),
  ]);
}

async function pointsOf(
  source: Rows,
  data: Columns<string>,
  routes: RouteLayer | undefined,
  options: ReadOptions,
  findings: Findings,
): Promise<LonLat[][]> {
  if (routes) return linesById(routes, data.text('route').map(asWhole), data.header('route'), options);
  if (data.has('start-lon')) {
    return pointsInColumns(
      data,
      [
        ['start-lon', 'start-lat'],
        ['end-lon', 'end-lat'],
      ],
      options,
      findings,
    );
  }
  const shapes = await drawnShapes(source, data, 'route-geometry', options, findings);
  return shapes.map(joinedLines).map((lines) => (lines.length === 1 ? lines[0] : []));
}

export async function rowTimings(
  source: Rows,
  routes: RouteLayer | undefined,
  options: ReadOptions,
  findings: Findings,
): Promise<Timings> {
  const { table } = source;
  const data = await readColumns(table, rolesToRead(source, routes, options, findings), options, findings);
  const points = await pointsOf(source, data, routes, options, findings);
  const { day, minute, needsZone } = localTimes(data, { date: 'drive-start', hour: 'drive-hour' }, options, findings);
  let elapsedS: Float64Array = new Float64Array(data.rows).fill(NaN);
  if (data.has('drive-end')) {
    const start = instants(data, 'drive-start', options, findings.unheeded());
    elapsedS = instants(data, 'drive-end', options, findings).map((end, row) => (end - start[row]) / 1000);
  }
  findings.throwFaults();

  // Rows that are keyed to routes share a few lines.
  const lengths = new Map([...new Set(points)].map((line) => [line, lineLengthM(line)]));
  const drawnM = Float64Array.from(points, (line) => lengths.get(line) ?? 0);
  const { seconds, lengthM } = secondsAndLengths(data, drawnM, elapsedS, findings);
  const hasDurations = [...Object.keys(DURATION_ROLES), 'drive-end'].some(data.has);
  const namesRoads = data.has('route') && ROUTE_ID.test(headerKey(data.header('route')));
  const form = !data.has('start-lon') ? 'routes' : hasDurations && !namesRoads ? 'trips' : 'segments';
  const [ids, drives] = [data.text('route').map(asWhole), data.numbers('drives')];

  const timings = points.map((line, row): Timing => {
    const ends =
      form === 'trips' &&
      line.map(([lon, lat]) => `${lon.toFixed(PLACE_DECIMALS)} ${lat.toFixed(PLACE_DECIMALS)}`).join(' to ');
    return {
      key: ends || (routes ? ids[row] : `${namesRoads ? ids[row] : ''}@${line.join()}`),
      id: ends || ids[row] || placeName(data.place(row)),
      points: line,
      drawnM: drawnM[row],
      lengthM: lengthM[row],
      seconds: seconds[row],
      drives: Number.isNaN(drives[row]) ? 1 : drives[row],
      day: day[row],
      minute: minute[row],
    };
  });
  const noLine = routes ? `with no line in ${routes.findings.file}` : 'with no unbroken line';
  return { form, timings, unplaced: form === 'routes' ? noLine : 'with an end missing', needsZone };
}
