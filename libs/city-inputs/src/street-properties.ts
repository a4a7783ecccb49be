import type { Findings, ReadOptions } from '@modeshare/files';
import { USE_KEYS, type Tags } from '@modeshare/formats';
import { headerKey, readColumns, type Role, type Roles, type Table } from '@modeshare/tables';

const text = (aliases: string): Role => ({ type: 'text', aliases: aliases.split(' ') });

export const STREET_ROLES = {
  way: text('osm_id osmid way_id street_id link_id segment_id id fid objectid'),
  'street-name': text('name street road_name st_name full_name'),
  highway: text('fclass road_class road_type functional_class facility_type classification class'),
  oneway: text('is_oneway'),
  lanes: text('num_lanes number_of_lanes lane_count n_lanes'),
  width: text('width_m road_width carriageway_width width_ft'),
  maxspeed: text('speed_limit speed_kph speed_kmh maxspeed_kph speed_limit_kph speed_mph maxspeed_mph speed_limit_mph'),
  cycleway: text('bike_lane cycle_lane'),
  'start-node': text('u from_node from_node_id start_node_id a_node'),
  'end-node': text('v to_node to_node_id end_node_id b_node'),
} satisfies Roles;

const OTHER_KEYS = [
  ...USE_KEYS,
  ...'ref other_tags lanes:forward lanes:backward lanes:both_ways maxspeed:forward maxspeed:backward'.split(' '),
  ...['width:carriageway', 'est_width'],
];

/** A shapefile cuts field names to ten characters. */
const DBF_NAME_LENGTH = 10;
export const OTHER_ROLES: Roles = Object.fromEntries(
  OTHER_KEYS.map((key) => [key, text(/:.*:|^motor_vehicle:/.test(key) ? key : key.slice(0, DBF_NAME_LENGTH))]),
);

/** Geofabrik's shapefiles, known by their `fclass`, where F is not "false". */
const GEOFABRIK_ONEWAY: Record<string, string> = { B: 'no', F: 'yes', T: '-1' };

/** OSMnx writes a Python list where it has merged ways. */
function tagValue(cell: string): string {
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

export async function readStreetProperties(
  table: Table,
  options: ReadOptions,
  findings: Findings,
): Promise<StreetProperties> {
  const roles: Roles = { ...STREET_ROLES, ...OTHER_ROLES };
  const data = await readColumns(table, roles, options, findings);
  // What a header says holds for the rows of its own file.
  const byHeader = <T>(role: string, meaning: (key: string) => T): T[] =>
    data.parts.flatMap(({ start, end }) =>
      new Array<T>(end - start).fill(meaning(headerKey(data.header(role, start)))),
    );
  const columns = Object.keys(roles)
    .filter((role) => data.has(role))
    .map((role) => ({
      key: role === 'street-name' ? 'name' : role,
      values: data.text(role),
      units: /^(width|maxspeed)$/.test(role) ? byHeader(role, (key) => /(mph|ft|feet)$/.exec(key)?.[0]) : [],
    }));
  const isGeofabrik = byHeader('highway', (key) => key === 'fclass');

  return {
    hasOsmIds:
      table.headers.some((header) => /^osm(way)?id$/.test(headerKey(header)) || header === '@id') ||
      /^way\/\d+$/.test(data.text('way')[0]),
    tagsAt(row) {
      const tags: Tags = new Map();
      for (const { key, values, units } of columns) {
        const value = values[row] && tagValue(values[row]);
        if (value !== '') tags.set(key, units[row] && Number(value) > 0 ? `${value} ${units[row]}` : value);
      }
      // GDAL keeps the tags that have no column of their own in one field.
      for (const [, key, value] of tags.get('other_tags')?.matchAll(/"([^"]+)"=>"([^"]*)"/g) ?? []) {
        if (!tags.has(key)) tags.set(key, value);
      }
      if (isGeofabrik[row]) {
        const oneway = tags.get('oneway') ?? '';
        if (Object.hasOwn(GEOFABRIK_ONEWAY, oneway)) tags.set('oneway', GEOFABRIK_ONEWAY[oneway]);
        if (tags.get('highway')?.startsWith('track_grade')) tags.set('highway', 'track');
      }
      return tags;
    },
  };
}
