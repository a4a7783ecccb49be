import { hadEffect, noEffect, plural } from '@modeshare/diagnostics';
import { placeName, type Findings, type ReadOptions } from '@modeshare/files';
import type { Rows } from '@modeshare/geo';
import type { LonLat } from '@modeshare/network';
import { chosenHeader, DAY_MS, headerKey, localTimes, minuteOfDay, readColumns, type Columns } from '@modeshare/tables';
import { cyclistsDirection, rolesToRead, type CountMode, type Flows } from './count-columns.js';
import { DIRECTION_ROLES, ROW_IDS } from './count-roles.js';
import { listedSites, placesOf, type CountSites } from './count-sites.js';
import { packedFlows } from './directions.js';
import { joinsRoads, junctionRows } from './junction-signs.js';

/** One number of vehicles in a file. A row may hold several. What the file does not say is NaN or ''. */
export interface Figure {
  /** The same for all the figures of one site. */
  key: string;
  site: string;
  road: string;
  place: LonLat[];
  /** It is of vehicles that enter a junction. Its `direction` then names its arm or movement, if any. */
  isJunction: boolean;
  direction: string;
  /** `other` is such as pedestrians. */
  mode: CountMode | 'other';
  /** The lane or class of vehicle that it is for. */
  part: string;
  year: number;
  day: number;
  minute: number;
  vehicles: number;
}

/** A file's figures from one set of its columns. */
export interface Figures {
  figures: Figure[];
  rows: number;
  flows: Flows;
  /** Of the first of those columns. */
  header: string;
  /** Rows or columns are by the time of day. */
  hasHours: boolean;
  /** The header of times that are in UTC, if they are. */
  inUtc?: string;
}

const CYCLING = /^((pedal ?|e-?|cargo ?)?((bi)?cycl(es?|ists?|ing)|bikes?)|vélos?|fahrrad|fiets(ers)?)$/i;
const NEITHER = /^(pedestrians?|peds?|walk(ing|ers?)?|(on )?foot|e?-?scooters?)$/i;

/** The mode and the part of each row. A column of modes is heeded only if it has more than motor traffic. */
function kindsOf(data: Columns<string>, usual: CountMode): Pick<Figure, 'mode' | 'part'>[] {
  const [modes, parts] = ['count-mode', 'count-part'].map(data.text);
  const stated = (label: string): Figure['mode'] | undefined =>
    CYCLING.test(label) ? 'cycle' : NEITHER.test(label) ? 'other' : undefined;
  const hasModes = modes.some(stated);
  return parts.map((part, row) => {
    if (!hasModes) return { mode: stated(part) ?? usual, part };
    const isMotor = usual === 'motor' && !/^(all|total)( modes)?$/i.test(modes[row]);
    return {
      mode: stated(modes[row]) ?? stated(part) ?? (isMotor ? 'motor' : 'other'),
      part: `${modes[row]} ${part}`.trim(),
    };
  });
}

/** Directions that miss their row's total by more than this are not its parts. */
const TOTAL_TOLERANCE = 0.05;

/** A junction is a site of its own, named by its roads. */
function junctionFields(data: Columns<string>, row: number, { key }: Figure): Partial<Figure> {
  const texts = (...roles: string[]): string[] => roles.map((role) => data.text(role)[row]).filter(Boolean);
  const [junction] = texts('count-junction').filter((text) => !/^(y|yes|true)$/i.test(text));
  const names = [...texts('count-location', 'road'), ...(junction ? [junction] : [])];
  return {
    key: `junction ${key}`,
    road: [...names, ...texts('site')].find(joinsRoads) ?? names[0] ?? '',
    direction: texts('direction', 'count-arm', 'count-movement').join(' '),
  };
}

/** Every figure in one set of a file's columns, however they are laid out. */
export async function readFigures(
  source: Rows,
  layout: { flows?: Flows; beside?: Flows; sites?: CountSites },
  options: ReadOptions,
  findings: Findings,
): Promise<Figures> {
  const { roles, flows } = rolesToRead(source, layout, options, findings);
  const data = await readColumns(source.table, roles, options, findings);
  const isListed = source.kind === 'table' && !data.has('count-lon') && !data.has('count-geometry');
  if (layout.sites)
    findings.passOn(isListed ? hadEffect('countSites') : noEffect('countSites', 'the counts have places of their own'));
  const listed = isListed && flows.by !== 'site' ? listedSites(data, layout.sites, findings) : undefined;
  const places = isListed
    ? Array.from({ length: data.rows }, (_, row) => listed?.[row]?.place ?? [])
    : await placesOf(source, data, options, findings);
  const times = localTimes(data, { date: 'count-date', hour: 'count-hour' }, options, findings);
  findings.throwFaults();

  const [sites, roads, directions, packed] = ['site', 'road', 'direction', 'by-direction'].map(data.text);
  const kinds = kindsOf(data, flows.mode);
  const [years, minutes] = ['count-year', 'count-minute'].map(data.numbers);
  const columnsOf = (names: string[]): { name: string; values: Float64Array }[] =>
    names.filter(data.has).map((name) => ({ name, values: data.numbers(name) }));
  const [flowColumns, directionColumns] = [columnsOf(flows.columns), columnsOf(Object.keys(DIRECTION_ROLES))];
  const ownDirections = flowColumns.map(({ name, values }) => ({ name: cyclistsDirection(name) || name, values }));
  // Beside motor traffic's columns, those of directions are its own.
  const splitColumns = flows.by === 'direction' ? ownDirections : layout.beside ? [] : directionColumns;
  const namesSites = chosenHeader('site', options) || !ROW_IDS.split(' ').includes(headerKey(data.header('site')));
  const isPoint = (row: number): boolean => places[row].length < 2;
  const hasDirection = (row: number): boolean =>
    directions[row] !== '' || packed[row] !== '' || directionColumns.some(({ values }) => values[row] > 0);
  const rows = { data, flowRole: (layout.beside ?? flows).columns[0], isPoint, hasDirection };
  const atJunction = junctionRows(rows, source.table.unit, options, findings);
  let unsplit = 0;

  const figures = places.flatMap((place, row): Figure[] => {
    const figure: Figure = {
      key: (namesSites && sites[row]) || `${roads[row]}@${place.join()}`,
      site: sites[row] || listed?.[row]?.site || placeName(data.place(row)),
      road: roads[row] || (listed?.[row]?.road ?? ''),
      place,
      isJunction: atJunction[row],
      direction: directions[row],
      ...kinds[row],
      year: years[row] || new Date(times.day[row] * DAY_MS).getUTCFullYear(),
      day: times.day[row],
      minute: times.minute[row] + (minutes[row] || 0),
      vehicles: flows.by === 'total' ? flowColumns[0].values[row] : NaN,
    };
    if (figure.isJunction) Object.assign(figure, junctionFields(data, row, figure));
    if (flows.by === 'site') {
      return flowColumns.map(({ name, values }) => {
        return { ...figure, ...layout.sites?.get(headerKey(name)), key: name, site: name, vehicles: values[row] };
      });
    }
    if (flows.by === 'hour')
      return flowColumns.map(({ name, values }) => ({ ...figure, minute: minuteOfDay(name), vehicles: values[row] }));
    const split = splitColumns
      .map(({ name, values }) => ({ direction: name, vehicles: values[row] }))
      .concat(layout.beside ? [] : packedFlows(packed[row]))
      .filter(({ vehicles }) => vehicles > 0 || (vehicles === 0 && figure.mode === 'cycle'));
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

  return {
    figures,
    rows: data.rows,
    flows,
    header: data.header(flows.columns[0]),
    hasHours: flows.by === 'hour' || data.has('count-hour'),
    inUtc: times.needsZone && flows.by !== 'hour' ? data.header('count-date') : undefined,
  };
}
