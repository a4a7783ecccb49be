import {
  bikeShareKind,
  STATION_LIST_ROLES,
  STATION_TRIP_ROLES,
  STATUS_ROLES,
  WEATHER_ROLES,
  type BikeShareKind,
  type Documents,
} from '@modeshare/bike-share-inputs';
import {
  COUNT_ROLES,
  EXISTING_LANE_ROLES,
  findMatrix,
  headerOfKinds,
  isScheme,
  LINE_ROLES,
  LINK_ROLES,
  namesAmounts,
  namesLinks,
  namesPairs,
  observedKind,
  OTHER_MODE_ROLES,
  STREET_ROLES,
  surroundingsKind,
  TIME_ROLES,
  TRIP_ROLES,
  ZONE_ROLES,
  type ObservedKind,
  type SurroundingsKind,
} from '@modeshare/city-inputs';
import type { Findings, ReadOptions } from '@modeshare/files';
import { areLoneLinks, asLayer, type Source } from '@modeshare/formats';
import { isUse, USE_ROLES } from '@modeshare/fuel-inputs';
import type { Layer, Shape } from '@modeshare/geo';
import { isSales, PRICE_ROLES } from '@modeshare/price-inputs';
import {
  FEE_ROLES,
  isFees,
  QUOTE_ROLES,
  rideHailKind,
  tlcSchemaOf,
  TRIP_RECORD_ROLES,
  type RideHailKind,
} from '@modeshare/ride-hail-inputs';
import { cellText, rolesPresent, type Roles } from '@modeshare/tables';

export type Kind =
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
  | 'fees'
  | Documents['kind']
  | 'table';

/** The kinds that a caller may say a file is, with their roles. Any other kind is offered every role. */
export const ROLES_OF = {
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
  fees: FEE_ROLES,
  'station status': STATUS_ROLES,
  'station trips': STATION_TRIP_ROLES,
  stations: STATION_LIST_ROLES,
  weather: WEATHER_ROLES,
} satisfies Partial<Record<Kind, Roles>>;

/** What picks a GeoPackage's layer, for a file that is said to be of a kind. */
export const SHAPES_OF: Partial<Record<string, Shape['kind'][]>> = {
  streets: ['line'],
  links: ['line'],
  lines: ['line'],
  'existing lanes': ['line'],
  zones: ['area', 'point'],
};

export const isNameable = (kind: string): kind is keyof typeof ROLES_OF => Object.hasOwn(ROLES_OF, kind);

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

export async function kindOf(source: Source, options: ReadOptions, findings: Findings): Promise<Kind> {
  if (source.kind === 'osm') return 'streets';
  if (source.kind === 'tntp') return source.holds;
  if (source.kind === 'table' && source.raster) return 'elevations';
  if (source.kind === 'table' && source.gmns) {
    // A traffic model's links have capacities throughout, where a street network's paths have none.
    const column = source.table.headers.findIndex((header) => /^(capacity|vdf_cap1?)$/i.test(header));
    return source.table.sample.every((cells) => parseFloat(cellText(cells[column])) > 0) ? 'links' : 'streets';
  }
  if (source.format === 'OMX') {
    const matrices = source.table.headers.slice(2);
    return matrices.length === 1 || namesAmounts(matrices, options) ? 'trips' : 'matrices';
  }
  if (isScheme(source.table)) return 'lines';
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
  if (isFees(table, options)) return 'fees';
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
