import { count, InputError } from '@modeshare/diagnostics';
import type { Inspection } from '@modeshare/figures';
import { lineLengthM } from '@modeshare/network';
import { describeDocuments, describeRows, type Days, type Documents } from '../bike-share/describe.js';
import { BIKE_SHARE_KINDS, bikeShareKind, holdsDocuments, type BikeShareKind } from '../bike-share/kinds.js';
import { BIKE_SHARE_ROLES, STATION_LIST_ROLES, STATION_TRIP_ROLES, STATUS_ROLES } from '../bike-share/roles.js';
import { WEATHER_ROLES } from '../bike-share/weather-columns.js';
import { splitName } from '../companions.js';
import type { Findings } from '../findings.js';
import { describeUse, isUse } from '../fuel/describe.js';
import { USE_ROLES } from '../fuel/roles.js';
import { projectLayer } from '../geo/projection.js';
import type { Layer, Shape } from '../geo/shape.js';
import { asLayer } from '../geo/wkt-layer.js';
import { areLoneLinks, isLesserTable } from '../gmns/files.js';
import { holdsFeed } from '../gtfs/feed.js';
import type { InputFile, Reading, ReadOptions } from '../input.js';
import { KNOWN } from '../known-roles.js';
import { COUNT_ROLES } from '../observed/count-roles.js';
import { OBSERVED_ROLES, observedKind, type ObservedKind } from '../observed/kinds.js';
import type { Peak } from '../observed/local-time.js';
import { rowsOf } from '../observed/places.js';
import { TIME_ROLES } from '../observed/time-roles.js';
import type { OsmExtract } from '../osm/extract.js';
import { PRICE_ROLES, SALES_ROLES } from '../prices/roles.js';
import { describeSales, isSales } from '../prices/sales.js';
import { describeRecords, rideHailKind, type RideHailKind } from '../ride-hail/describe.js';
import { QUOTE_ROLES, RIDE_HAIL_ROLES, tlcSchemaOf, TRIP_RECORD_ROLES } from '../ride-hail/roles.js';
import { findingsFor, openSource, type Source } from '../source.js';
import { readColumns } from '../table/columns.js';
import { profileTable } from '../table/profile.js';
import { rolesPresent, type Roles } from '../table/roles.js';
import { cellText, recordTable, type Table } from '../table/table.js';
import { countsOf, describeCounts } from './counts.js';
import { EXISTING_LANE_ROLES, existingLanesOf, headerOfKinds } from './existing-lanes.js';
import { drawnLinesOf, LINE_ROLES } from './lines.js';
import { LINK_ROLES, namesLinks, trafficModelOf } from './links.js';
import { PLACES, previewOf } from './preview.js';
import { STREET_ROLES } from './street-properties.js';
import { inspectSurroundings, SURROUNDINGS_ROLES, surroundingsKind, type SurroundingsKind } from './surroundings.js';
import { timesOf } from './times.js';
import { timetableIn } from './transit-times.js';
import { findMatrix } from './trip-matrix.js';
import { OTHER_MODE_ROLES, TRIP_ROLES } from './trip-roles.js';
import { describeTrips, namesAmounts, namesPairs, tripsOf } from './trips.js';
import { describeWays, streetMapOf } from './ways.js';
import { widthsOf } from './widths.js';
import { ZONE_ROLES, zonesOf } from './zones.js';

type Kind =
  | 'streets'
  | 'links'
  | 'zones'
  | 'trips'
  | 'lines'
  | 'existing lanes'
  | 'matrices'
  | 'GMNS table'
  | 'points'
  | ObservedKind
  | SurroundingsKind
  | BikeShareKind
  | RideHailKind
  | 'ridership or traffic'
  | 'prices'
  | Documents['kind']
  | 'table';

/** The kinds that a caller may say a file is, with their roles. Any other kind is offered every role. */
const ROLES_OF = {
  streets: STREET_ROLES,
  links: LINK_ROLES,
  zones: ZONE_ROLES,
  trips: TRIP_ROLES,
  lines: LINE_ROLES,
  'existing lanes': EXISTING_LANE_ROLES,
  counts: COUNT_ROLES,
  times: TIME_ROLES,
  prices: PRICE_ROLES,
  'ridership or traffic': USE_ROLES,
  'ride-hail trips': TRIP_RECORD_ROLES,
  quotes: QUOTE_ROLES,
  'station status': STATUS_ROLES,
  'station trips': STATION_TRIP_ROLES,
  stations: STATION_LIST_ROLES,
  weather: WEATHER_ROLES,
} satisfies Partial<Record<Kind, Roles>>;

/** What picks a GeoPackage's layer, for a file that is said to be of a kind. */
const SHAPES_OF: Partial<Record<string, Shape['kind'][]>> = {
  streets: ['line'],
  links: ['line'],
  lines: ['line'],
  'existing lanes': ['line'],
  zones: ['area', 'point'],
};

const isNameable = (kind: string): kind is keyof typeof ROLES_OF => Object.hasOwn(ROLES_OF, kind);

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
const USUAL_PEAK: Peak = { fromHour: 7, toHour: 10 };
const SHOWN_TAGS = 'highway name oneway lanes width maxspeed cycleway bicycle access junction'.split(' ');

function layerKind({ shapes, table }: Layer, options: ReadOptions): Kind {
  const has = (sought: Shape['kind']): boolean =>
    shapes.filter(({ kind }) => kind === sought).length > shapes.length / 2;
  if (has('area')) return 'zones';
  if (has('point')) return 'points';
  if (namesLinks(table.headers, options)) return 'links';
  const present = rolesPresent(table.headers, STREET_ROLES, options);
  // A plan's lanes carry their street's class and width too.
  if (table.headers.includes('street') && !table.headers.includes('highway')) return 'lines';
  return ['highway', 'oneway', 'lanes', 'width', 'maxspeed'].some((role) => present.includes(role))
    ? 'streets'
    : 'lines';
}

async function kindOf(source: Source, options: ReadOptions, findings: Findings): Promise<Kind> {
  if (source.kind === 'osm') return 'streets';
  if (source.kind === 'tntp') return source.holds;
  if (source.kind === 'table' && source.gmns) {
    // A traffic model's links have capacities throughout, where a street network's paths have none.
    const column = source.table.headers.findIndex((header) => /^(capacity|vdf_cap1?)$/i.test(header));
    return source.table.sample.every((cells) => parseFloat(cellText(cells[column])) > 0) ? 'links' : 'streets';
  }
  if (source.format === 'OMX') {
    const matrices = source.table.headers.slice(2);
    return matrices.length === 1 || namesAmounts(matrices, options) ? 'trips' : 'matrices';
  }
  const observed = observedKind(source, options);
  const surroundings = surroundingsKind(source, options);
  if (source.kind === 'layer') {
    const kind = layerKind(source, options);
    if (kind === 'lines' && !observed && (await headerOfKinds(source.table, findings))) return 'existing lanes';
    const isClassed = source.table.headers.some((header) => /^(highway|fclass)$/i.test(header));
    return kind === 'zones' || kind === 'links' || (kind === 'streets' && isClassed)
      ? kind
      : (observed ??
          surroundings ??
          (kind === 'points' ? bikeShareKind(source, options, findings) : undefined) ??
          kind);
  }
  const { table } = source;
  const present = (roles: Roles): string[] => rolesPresent(table.headers, roles, options);
  if (areLoneLinks(table)) return 'links';
  if (isSales(table, options)) return 'prices';
  const ofRideHail = rideHailKind(table, options);
  // Another city's taxi trips with both their ends are first of all observed times.
  if (ofRideHail && (observed !== 'times' || tlcSchemaOf(table.headers))) return ofRideHail;
  if (namesLinks(table.headers, options)) return 'links';
  if (namesPairs(table, options) && present({ ...TRIP_ROLES, ...OTHER_MODE_ROLES }).length > 2) return 'trips';
  // Rides that give their durations would pass for timed drives.
  if (observed && surroundings !== 'rides') return observed;
  if (surroundings) return surroundings;
  const ofBikeShare = bikeShareKind(source, options, findings);
  if (ofBikeShare) return ofBikeShare;
  if (['zone', 'lon', 'lat'].every((role) => present(ZONE_ROLES).includes(role))) return 'points';
  if (isUse(table, options)) return 'ridership or traffic';
  const drawn = await asLayer(source, findings.unheeded());
  if (drawn.kind === 'layer') return layerKind(drawn, options);
  return (await findMatrix(table, findings)) ? 'trips' : 'table';
}

/** Reads the file as a study would, for the roles, facts and faults that this turns up. */
async function interpret(kind: Kind, source: Source, options: ReadOptions, findings: Findings): Promise<void> {
  const { facts } = findings;
  if (kind === 'streets') describeWays((await streetMapOf(source, options, findings)).ways, facts);
  else if (kind === 'trips') describeTrips(await tripsOf(source, options, findings), facts);
  else if (kind === 'counts') describeCounts(await countsOf(source, options, findings, USUAL_PEAK), facts);
  else if (kind === 'times') await timesOf(source, options, findings, USUAL_PEAK);
  else if (kind === 'ridership or traffic' && source.kind === 'table')
    await describeUse(source.table, options, findings);
  else if (kind === 'prices' && source.kind === 'table') await describeSales(source.table, options, findings);
  else if (kind === 'widths') await widthsOf(source, options, findings);
  else if (kind === surroundingsKind(source, options)) await inspectSurroundings(source, options, findings);
  else if (kind === 'route times' && source.kind === 'table') {
    await readColumns(source.table, TIME_ROLES, options, findings);
    facts.set('routes', 'in another file, to be given with --routes');
  } else if (kind === 'links') {
    const { from, to } = (await trafficModelOf(source, options, findings)).links;
    facts.set('nodes', count(new Set([...from, ...to]).size));
  } else if (kind === 'GMNS table') {
    facts.set('network', 'to be given as its folder, its zip or its link.csv');
  } else if (kind === 'matrices') {
    facts.set('trips', 'to be named with --column trips=MATRIX, or as FILE:MATRIX');
  } else if (kind === 'lines' || kind === 'existing lanes') {
    const lines = await (kind === 'lines' ? drawnLinesOf : existingLanesOf)(source, options, findings);
    facts.set('length', `${count(lines.reduce((sum, { line }) => sum + lineLengthM(line), 0) / 1000)} km`);
  } else if (kind !== 'table' && source.kind !== 'osm') {
    if (source.format === 'GMNS' || rolesPresent(source.table.headers, ZONE_ROLES, options).includes('zone')) {
      facts.set('distinct ids', count((await zonesOf(source, options, findings)).length));
    } else if (source.kind === 'layer') {
      // That is no fault, since a trip table's ids can point the column out.
      facts.set('id column', 'none known by its name');
      await projectLayer(source, options.crs, findings);
    }
  }
}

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
  const { stops, hops } = await timetableIn(files, findings);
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
