import {
  BIKE_SHARE_KINDS,
  BIKE_SHARE_ROLES,
  describeDocuments,
  describeRows,
  holdsDocuments,
  WEATHER_ROLES,
  type Days,
} from '@modeshare/bike-share-inputs';
import {
  LINK_ROLES,
  OBSERVED_ROLES,
  requiredTimetable,
  STREET_ROLES,
  SURROUNDINGS_ROLES,
  TRIP_ROLES,
  ZONE_ROLES,
} from '@modeshare/city-inputs';
import { count, InputError } from '@modeshare/diagnostics';
import type { Inspection } from '@modeshare/figures';
import type { Findings, InputFile, Reading, ReadOptions } from '@modeshare/files';
import {
  findingsFor,
  holdsFeed,
  isLesserTable,
  openSource,
  rowsOf,
  splitName,
  type OsmExtract,
  type Source,
} from '@modeshare/formats';
import { USE_ROLES } from '@modeshare/fuel-inputs';
import { SALES_ROLES } from '@modeshare/price-inputs';
import { describeRecords, RIDE_HAIL_ROLES } from '@modeshare/ride-hail-inputs';
import { profileTable, recordTable, type Roles, type Table } from '@modeshare/tables';
import { interpret, USUAL_PEAK } from './interpret.js';
import { isNameable, kindOf, ROLES_OF, SHAPES_OF } from './kinds.js';
import { KNOWN } from './known-roles.js';
import { PLACES, previewOf } from './preview.js';

const ALL_ROLES: Roles = {
  ...SALES_ROLES,
  ...USE_ROLES,
  ...WEATHER_ROLES,
  ...SURROUNDINGS_ROLES,
  ...OBSERVED_ROLES,
  ...STREET_ROLES,
  ...ZONE_ROLES,
  ...LINK_ROLES,
  ...TRIP_ROLES,
};
/** Read as text, since they need no time zone, and profiled as the dates that they are. */
const DATE_ROLES = /^(date|period|count-date|(drive|ride)-(start|end)(-date)?|(status|weather)-.*)$/;
const SHOWN_TAGS = 'highway name oneway lanes width maxspeed cycleway bicycle access junction'.split(' ');

function tagTable({ highways }: OsmExtract): Table {
  const records = highways.map(({ tags }) => Object.fromEntries(SHOWN_TAGS.map((key) => [key, tags.get(key)])));
  return recordTable(records, 'way');
}

/** Opens a file once, and gives a table to profile whatever its format. */
async function open(
  files: InputFile[],
  as: string,
  options: ReadOptions,
  findings: Findings,
): Promise<[Source, Table]> {
  const source = await openSource(files, isLesserTable(files[0]) ? {} : ALL_ROLES, options, findings, SHAPES_OF[as]);
  if (source.kind !== 'osm') return [source, source.table];
  const extract = await source.load();
  return [{ ...source, load: async () => extract }, tagTable(extract)];
}

const factsOf = ({ facts }: Findings): Inspection['facts'] => [...facts].map(([label, value]) => ({ label, value }));

async function inspectDocuments(files: InputFile[], options: ReadOptions, findings: Findings): Promise<Inspection> {
  const { table, dates, ...rest } = await describeDocuments(files, options, findings);
  const { columns } = await profileTable(table, new Set(['station_id', 'short_name']), options, findings.unheeded());
  return { ...rest, columns, roles: [], preview: [], ...(dates && { dates }), facts: factsOf(findings) };
}

/** A GTFS feed, by the stops that it serves. */
async function inspectFeed(files: InputFile[], findings: Findings): Promise<Inspection> {
  const { stops, hops } = await requiredTimetable(files, findings);
  const inPeak = hops.filter(({ leaves }) => leaves >= 60 * USUAL_PEAK.fromHour && leaves < 60 * USUAL_PEAK.toHour);
  const facts = [
    { label: 'stops served', value: count(stops.length) },
    {
      label: `runs from ${USUAL_PEAK.fromHour}:00 to ${USUAL_PEAK.toHour}:00`,
      value: count(new Set(inPeak.map(({ run }) => run)).size),
    },
  ];
  const places = { all: stops.filter((_, k) => k % Math.ceil(stops.length / PLACES) === 0), faulty: [] };
  return {
    kind: 'transit feed',
    format: 'GTFS',
    rows: stops.length,
    columns: [],
    roles: [],
    preview: [],
    places,
    facts,
    faults: [],
  };
}

/** Describes a file of any kind. Faults in a file that can be opened are listed, not thrown. `as` says what kind it is meant to be. */
export async function inspect(files: InputFile[], options: ReadOptions, as = ''): Promise<Reading<Inspection>> {
  const findings = findingsFor(files);
  if (holdsFeed(files[0]) && !options.sheet && !splitName(files[0].name).within) {
    return { value: await inspectFeed(files, findings), notices: findings.notices };
  }
  if (await holdsDocuments(files[0], options, findings)) {
    return { value: await inspectDocuments(files, options, findings), notices: findings.notices };
  }
  const [source, table] = await open(files, as, options, findings);
  const kind = isNameable(as) ? as : isLesserTable(files[0]) ? 'GMNS table' : await kindOf(source, options, findings);
  let refusal: string[] | undefined;
  let ownDays: Days | undefined;
  try {
    const ofBikeShare = BIKE_SHARE_KINDS.find((one) => one === kind);
    if (ofBikeShare) {
      ownDays = await describeRows(ofBikeShare, { files, source: rowsOf(source, kind, findings) }, options, findings);
    } else if (kind === 'ride-hail trips' || kind === 'quotes')
      ownDays = await describeRecords(kind, table, options, findings);
    else await interpret(kind, source, options, findings);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    refusal = error.message.split('\n\n');
  }

  const { roles } = findings;
  const isText = (header: string): boolean => {
    const role = roles.get(header) ?? '';
    return (
      source.kind === 'osm' ||
      ((ALL_ROLES[role] ?? BIKE_SHARE_ROLES[role] ?? RIDE_HAIL_ROLES[role])?.type === 'text' && !DATE_ROLES.test(role))
    );
  };
  // Where a reader has been over the rows, it has found the faults that matter.
  const profiling = kind === 'table' ? findings : findings.unheeded();
  const { rows, columns } = await profileTable(table, new Set(table.headers.filter(isText)), options, profiling);
  const days = columns
    .flatMap(({ type, min, max }) => (type === 'date' && min !== undefined ? [String(min), String(max)] : []))
    .sort();
  const value: Inspection = {
    kind,
    format: source.format,
    rows,
    columns: columns.map((column) => (roles.has(column.name) ? { ...column, role: roles.get(column.name) } : column)),
    roles: source.kind === 'osm' ? [] : isNameable(kind) ? Object.keys(ROLES_OF[kind]) : [...new Set(KNOWN)].sort(),
    ...(await previewOf(source, table, findings)),
    ...(days.length > 0 && { dates: { from: days[0], to: days[days.length - 1] } }),
    ...(ownDays && { dates: ownDays }),
    facts: factsOf(findings),
    faults: refusal ?? findings.faults,
  };
  return { value, notices: findings.notices };
}
