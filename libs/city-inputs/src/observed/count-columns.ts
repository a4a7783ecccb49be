import { quote, type Findings, type ReadOptions } from '@modeshare/files';
import type { Rows } from '@modeshare/geo';
import { sum } from '@modeshare/numerics';
import {
  cellText,
  chosenHeader,
  headerKey,
  minuteOfDay,
  numberReadings,
  rolesPresent,
  without,
  withTimeColumn,
  type Roles,
  type Table,
} from '@modeshare/tables';
import { COUNT_ROLES, CYCLE_FLOW_ROLES, CYCLISTS, DIRECTION_ROLES, FLOW_ROLES, PLACE_ROLES } from './count-roles.js';
import type { CountSites } from './count-sites.js';
import { travelOf } from './directions.js';

export type CountMode = 'motor' | 'cycle';

/** Where a file has its flows. */
export interface Flows {
  /** What they count, in a row that does not say. */
  mode: CountMode;
  /** Each row has one total, or a column for each of something. */
  by: 'total' | 'hour' | 'direction' | 'site';
  /** Roles, or the headers of columns that have none. */
  columns: string[];
}

/** A column for each hour, with headers such as `7:00-8:00AM` or `07:15`. */
export function hourColumns(headers: string[]): string[] {
  const timed = headers.filter((header) => /:|\d *[ap]m|\d *- *\d/i.test(header) && !isNaN(minuteOfDay(header)));
  // Bands of speed, such as `10-15`, look the same but are further apart.
  const starts = timed.map(minuteOfDay).sort((a, b) => a - b);
  return starts.some((start, i) => start - starts[i - 1] <= 60) ? timed : [];
}

/** The direction in a header such as "Cyclists IN" or "Bikes NB", or ''. */
export function cyclistsDirection(header: string): string {
  const label = new RegExp(`^${CYCLISTS}(.+)$`).exec(headerKey(header))?.[1] ?? '';
  return /^(in|out)(bound)?$/.test(label) || typeof travelOf(label, false) === 'number' ? label : '';
}

const rolesOf = (table: Table, options: ReadOptions): Roles =>
  withTimeColumn(COUNT_ROLES, table, options, { date: 'count-date', clock: 'count-hour' });

const isSame = (one = '', other = ''): boolean => headerKey(one) === headerKey(other);

/** The one role that the flows are read from, where a row has a total. The `names` are of an hour, a day and no unit. */
function flowRole(names: string[], present: string[], options: ReadOptions): string | undefined {
  const byHour = present.includes('count-hour') ? [names[0], names[2]] : [];
  return (
    names.find((name) => chosenHeader(name, options)) ?? [...byHour, ...names].find((name) => present.includes(name))
  );
}

function headersOf({ columns }: Flows, table: Table, options: ReadOptions): string[] {
  return columns.flatMap((name) => {
    if (!(name in COUNT_ROLES)) return name;
    const chosen = chosenHeader(name, options);
    return table.headers.filter((header) =>
      chosen ? isSame(header, chosen) : rolesPresent([header], { [name]: COUNT_ROLES[name] }, {}).length > 0,
    );
  });
}

/** A path's counter gives a `total`, or directions, that are only its cyclists and pedestrians added up. */
function addsUp({ headers, sample }: Table, whole: string[], cyclists: string[]): boolean {
  const walkers = headers.filter((header) =>
    /^(total)?(pedestrians?|peds?|walkers)(count|in|out)?$/.test(headerKey(header)),
  );
  const totals = (some: string[]): number[] =>
    sample.map((cells) =>
      sum(some.map((header) => numberReadings(cellText(cells[headers.indexOf(header)])).find(Number.isFinite) ?? 0)),
    );
  const wholes = totals(whole);
  const isSumOf = (parts: string[]): boolean => totals(parts).every((total, row) => total === wholes[row]);
  return wholes.some((total) => total > 0) && (isSumOf(cyclists) || isSumOf([...cyclists, ...walkers]));
}

/** The columns of motor traffic and those of cyclists. Rows of the first may yet say that they are of cyclists. */
export function flowsIn(
  { table }: Rows,
  sites: CountSites | undefined,
  options: ReadOptions,
  findings: Findings,
): Partial<Record<CountMode, Flows>> {
  const { headers } = table;
  const present = rolesPresent(headers, rolesOf(table, options), options);
  const flows = (mode: CountMode, by: Flows['by'], columns: string[]): Flows | undefined =>
    columns.length > 0 ? { mode, by, columns } : undefined;
  const totalOf = (mode: CountMode, role?: string): Flows | undefined => flows(mode, 'total', role ? [role] : []);
  // One --column serves both --counts and --check-counts, which may be of different modes.
  for (const name of Object.keys(CYCLE_FLOW_ROLES)) {
    const chosen = chosenHeader(name, options);
    if (chosen && !present.includes(name))
      findings.warn('column-instead', `it has no column ${quote(chosen)}, so --column ${name} does not apply to it.`);
  }
  const cycleRoles = Object.keys(CYCLE_FLOW_ROLES).map((name) => (present.includes(name) ? name : ''));
  const [motorRole, cycleRole] = [Object.keys(FLOW_ROLES), cycleRoles].map((names) =>
    flowRole(names, present, options),
  );
  const [asMotor, asCycle] = [motorRole, cycleRole].map((role) => role && chosenHeader(role, options));

  const counters = flows(
    'motor',
    'site',
    headers.filter((header) => sites?.has(headerKey(header))),
  );
  const hours = flows('motor', 'hour', hourColumns(headers));
  const directions = flows(
    'motor',
    'direction',
    present.filter((name) => name in DIRECTION_ROLES),
  );
  const has = (some: Flows | undefined, header?: string): boolean =>
    some !== undefined && headersOf(some, table, options).some((own) => header && isSame(own, header));
  // To name one of a set of columns as cyclists' is to name them all.
  const named = [counters, hours, directions].find((some) => has(some, asCycle));
  if (named) return { cycle: { ...named, mode: 'cycle' } };
  if (counters) {
    if (has(counters, asMotor)) return { motor: counters };
    const [one] = counters.columns.map(quote);
    throw findings.refusal(
      'it has a column for each counter, and does not say what they count.\n' +
        `Name any one of them, with --column count-cyclists=${one} or --column vehicles=${one}.`,
    );
  }

  const motor = (asMotor ? undefined : hours) ?? totalOf('motor', motorRole) ?? directions;
  const cycle = totalOf('cycle', cycleRole) ?? flows('cycle', 'direction', headers.filter(cyclistsDirection));
  if (!motor || !cycle) return { motor, cycle };
  const [ofMotor, ofCycle] = [motor, cycle].map((some) => headersOf(some, table, options));
  const isClaimed = asMotor && motorRole?.startsWith('vehicles');
  if (ofCycle.some((header) => has(motor, header))) return isClaimed && !asCycle ? { motor } : { cycle };
  const total = motor.by === 'total' ? ofMotor.slice(0, 1) : ofMotor;
  const parts = cycle.by === 'total' ? ofCycle.slice(0, 1) : ofCycle;
  const mayBeCyclists = !isClaimed && !/motor|vehicle/i.test(total.join());
  const hasNoMotor = ofMotor.length === 0 && rolesPresent(headers, FLOW_ROLES, {}).length === 0;
  return hasNoMotor || (mayBeCyclists && addsUp(table, total, parts)) ? { cycle } : { motor, cycle };
}

/** The roles to read of a file of counts. Those of `beside`, another mode's flows, show what its rows are. */
export function rolesToRead(
  source: Rows,
  { flows, beside, sites }: { flows?: Flows; beside?: Flows; sites?: CountSites },
  options: ReadOptions,
  findings: Findings,
): { roles: Roles; flows: Flows } {
  const { headers } = source.table;
  const all = rolesOf(source.table, options);
  const present = rolesPresent(headers, all, options);
  const has = (name: string): boolean => present.includes(name) || chosenHeader(name, options) !== undefined;
  const hasPoint = has('count-lon') && has('count-lat');
  const isDrawn = has('count-geometry') && (!hasPoint || !chosenHeader('count-lon', options));
  const missing = [
    !flows &&
      'No column of vehicles was found. Name it with --column vehicles-per-day=HEADER or --column ' +
        'vehicles-per-hour=HEADER, or with --column vehicles=HEADER where rows have a time of day. For cyclists, ' +
        'the roles are cyclists-per-day, cyclists-per-hour and count-cyclists.',
    source.kind === 'table' &&
      !sites &&
      !hasPoint &&
      !isDrawn &&
      'No columns say where the counts are. Name them with --column count-lon=HEADER and --column count-lat=HEADER, ' +
        'or a column of WKT with --column count-geometry=HEADER, or give their places with --count-sites.',
  ].filter(Boolean);
  if (!flows || missing.length > 0) throw findings.wrongColumns(headers, missing.join('\n'));

  const otherPlaces = isDrawn ? ['count-lon', 'count-lat'] : hasPoint ? ['count-geometry'] : Object.keys(PLACE_ROLES);
  const kept = [...flows.columns, ...(beside?.columns ?? [])];
  const roles = without(all, [
    ...Object.keys({ ...FLOW_ROLES, ...CYCLE_FLOW_ROLES }).filter((name) => !kept.includes(name)),
    ...(source.kind === 'layer' ? Object.keys(PLACE_ROLES) : otherPlaces),
    ...(present.includes('count-hour') ? [] : ['count-minute']),
  ]);
  for (const name of flows.columns) {
    roles[name] = { ...(roles[name] ?? { type: 'number', aliases: [] }), inEveryPart: flows.by !== 'site' };
  }
  return { roles, flows };
}
