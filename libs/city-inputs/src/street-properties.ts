import { someOf } from '@modeshare/diagnostics';
import { quote, type Findings, type ReadOptions } from '@modeshare/files';
import { BUS_LANE_KEYS, FERRY_KEYS, PARKING_KEYS, RIDE_KEYS, USE_KEYS, type Tags } from '@modeshare/formats';
import type { Layer } from '@modeshare/geo';
import {
  chosenHeader,
  headerKey,
  readColumns,
  rolesPresent,
  textRole,
  unusedColumns,
  type Roles,
  type Table,
} from '@modeshare/tables';
import { highwayOf, holdsDirections, onewayTags } from './street-codes.js';
import { speedUnit, widthUnit, type Unitless } from './street-units.js';

export const STREET_ROLES = {
  way: textRole('osm_id osmid way_id street_id link_id segment_id id fid objectid'),
  'street-name': textRole('name street road_name st_name full_name'),
  highway: textRole(
    'fclass road_class road_type functional_class facility_type classification class func_class f_system mtfcc road_function',
  ),
  oneway: textRole('is_oneway trafdir traffic_direction oneway_dir dir_travel'),
  lanes: textRole('num_lanes number_of_lanes lane_count n_lanes'),
  width: textRole('width_m road_width carriageway_width width_ft'),
  maxspeed: textRole(
    'speed_limit speed_kph speed_kmh maxspeed_kph speed_limit_kph speed_mph maxspeed_mph speed_limit_mph posted_speed speed_lim speed_limi',
  ),
  cycleway: textRole('bike_lane cycle_lane'),
  'start-node': textRole('u from_node from_node_id start_node_id a_node'),
  'end-node': textRole('v to_node to_node_id end_node_id b_node'),
} satisfies Roles;

const OTHER_KEYS = [
  ...USE_KEYS,
  ...'ref other_tags lanes:forward lanes:backward lanes:both_ways maxspeed:forward maxspeed:backward'.split(' '),
  ...['width:carriageway', 'est_width'],
  ...BUS_LANE_KEYS,
  ...PARKING_KEYS,
  ...RIDE_KEYS,
  ...FERRY_KEYS,
];

/** A shapefile cuts field names to ten characters. */
const DBF_NAME_LENGTH = 10;
export const OTHER_ROLES: Roles = Object.fromEntries(
  OTHER_KEYS.map((key) => [key, textRole(/:.*:|^motor_vehicle:/.test(key) ? key : key.slice(0, DBF_NAME_LENGTH))]),
);

/** OSMnx writes a Python list where it has merged ways. */
function tagValue(cell: string): string {
  if (cell === '') return cell;
  if (/^(na|nan|null)$/i.test(cell)) return '';
  if (!cell.startsWith('[') || !cell.endsWith(']')) return cell;
  return cell
    .slice(1, -1)
    .split(',')
    .map((item) => item.trim().replace(/^['"]|['"]$/g, ''))
    .join(';');
}

export interface StreetProperties {
  /** A feature's properties under OpenStreetMap's keys, and under the names of the roles that have no such key. */
  tagsAt(row: number): Tags;
  hasOsmIds: boolean;
}

/** The user's options, with the columns that they named by unit, and a column of directions that is known by its values. */
async function withFoundColumns(table: Table, given: ReadOptions, findings: Findings): Promise<ReadOptions> {
  const [width, maxspeed] = [
    ['street-width-m', 'street-width-ft'],
    ['speed-limit-kph', 'speed-limit-mph'],
  ].map((roles) => roles.map((role) => chosenHeader(role, given)).find(Boolean));
  const columns = { ...given.columns, ...(width && { width }), ...(maxspeed && { maxspeed }) };
  if (chosenHeader('oneway', given) || rolesPresent(table.headers, STREET_ROLES, given).includes('oneway'))
    return { ...given, columns };
  const oneway = (await unusedColumns(table, findings)).find(({ values }) => holdsDirections(values))?.header;
  if (oneway) findings.note('oneway-column', `${quote(oneway)} was read as the direction of traffic, by its values.`);
  return { ...given, columns: { ...columns, ...(oneway && { oneway }) } };
}

/** `layer` is in WGS 84. */
export async function readStreetProperties(
  layer: Layer,
  given: ReadOptions,
  findings: Findings,
): Promise<StreetProperties> {
  const { table } = layer;
  const roles: Roles = { ...STREET_ROLES, ...OTHER_ROLES };
  const data = await readColumns(table, roles, await withFoundColumns(table, given, findings), findings);
  const hasOsmIds =
    table.headers.some((header) => /^osm(way)?id$/.test(headerKey(header)) || header === '@id') ||
    /^way\/\d+$/.test(data.text('way')[0]);
  const columns = new Map(
    Object.keys(roles)
      .filter(data.has)
      .map((role) => [role, data.text(role).map(tagValue)]),
  );
  const place = layer.shapes.find(({ parts }) => parts.length > 0)?.parts[0][0] ?? [0, 0];

  // What a header says holds for the rows of its own file.
  for (const { file, start, end } of data.parts) {
    const found = findings.about(file);
    const keyOf = (role: string): string => headerKey(data.header(role, start));
    const own = (role: string): string[] => columns.get(role)?.slice(start, end) ?? [];
    const replace = (role: string, values: string[]): void => {
      const all = columns.get(role) ?? [];
      values.forEach((value, k) => (all[start + k] = value));
    };
    const unitless = (role: string): Unitless => ({ header: data.header(role, start), values: own(role).map(Number) });
    const isOsm = hasOsmIds || layer.creditsOsm;
    const hasOsmKeys = data.has('highway') && keyOf('highway') === 'highway' && keyOf('maxspeed') === 'maxspeed';
    const stated = (role: string, metric: string, imperial: string): string | undefined => {
      if (chosenHeader(imperial, given)) return imperial.split('-').at(-1);
      if (chosenHeader(metric, given)) return '';
      const unit = /(mph|ft|feet)$/.exec(keyOf(role))?.[0];
      return (
        unit ??
        (isOsm || (hasOsmKeys && role === 'maxspeed') || /(kph|kmh|widthm|met(re|er)s)$/.test(keyOf(role))
          ? ''
          : undefined)
      );
    };
    const units = {
      maxspeed:
        stated('maxspeed', 'speed-limit-kph', 'speed-limit-mph') ??
        (await speedUnit(unitless('maxspeed'), place, found)),
      width:
        stated('width', 'street-width-m', 'street-width-ft') ??
        (await widthUnit(unitless('width'), unitless('lanes').values, place, found)),
    };
    for (const [role, unit] of Object.entries(units))
      replace(
        role,
        own(role).map((value) => (unit && Number(value) > 0 ? `${value} ${unit}` : value)),
      );
    const classes = new Map([...new Set(own('highway'))].map((value) => [value, highwayOf(value, keyOf('highway'))]));
    const readings = [...classes].flatMap(([value, highway]) =>
      value === highway ? [] : `${quote(value)} as ${highway}`,
    );
    if (!(isOsm && keyOf('highway') === 'highway')) {
      replace(
        'highway',
        own('highway').map((value) => classes.get(value) ?? value),
      );
      if (readings.length > 0 && !isOsm) found.note('road-classes', `read ${someOf(readings, 12)}.`);
    }
    replace('oneway', onewayTags(own('oneway'), keyOf('highway') === 'fclass'));
  }

  return {
    hasOsmIds,
    tagsAt(row) {
      const tags: Tags = new Map();
      for (const [role, values] of columns)
        if (values[row] !== '') tags.set(role === 'street-name' ? 'name' : role, values[row]);
      // New York's mark for a way that is not for vehicles.
      if (tags.get('oneway') === 'NV') tags.set('motor_vehicle', 'no').set('oneway', 'no');
      // GDAL keeps the tags that have no column of their own in one field.
      for (const [, key, value] of tags.get('other_tags')?.matchAll(/"([^"]+)"=>"([^"]*)"/g) ?? []) {
        if (!tags.has(key)) tags.set(key, value);
      }
      return tags;
    },
  };
}
