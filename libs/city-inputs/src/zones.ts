import { nestedIds, respeltIds, type Zone } from '@modeshare/city';
import { plural, someOf } from '@modeshare/diagnostics';
import { quote, type Findings, type InputFile, type Reading, type ReadOptions } from '@modeshare/files';
import { asLayer, gmnsZones, readSource, type Source } from '@modeshare/formats';
import { centroid, projectLayer, projectRows, type Shape } from '@modeshare/geo';
import {
  chosenHeader,
  labelOf,
  partsOf,
  readColumns,
  type Roles,
  type RowVisitor,
  type Table,
} from '@modeshare/tables';
import { withActivity } from './activity-columns.js';
import { CENSUS_AREA } from './trip-roles.js';

export const IDENTITY_ROLES: Roles<'zone' | 'zone-name'> = {
  zone: {
    type: 'text',
    required: true,
    aliases: [
      ...'zone_id zone_code zone_no zone_number geo_code taz taz_id geoid'.split(' '),
      /^(msoa|lsoa|oa)\d*(cd|code)$/,
      /^(geoid|tazce|tractce)\d+$/,
      CENSUS_AREA,
      'codgeo',
      ...'tract dicofre area_code area_id area_number area_numbe code id node_id node no fid objectid name'.split(' '),
    ],
  },
  'zone-name': { type: 'text', aliases: ['name', 'geo_name', 'area_name', /^(msoa|lsoa)\d*(nm|name)$/, 'label'] },
};

export const ZONE_ROLES: Roles<'zone' | 'zone-name' | 'lon' | 'lat'> = {
  ...IDENTITY_ROLES,
  lon: { type: 'number', required: true, aliases: 'longitude lng long x x_coord centroid_x easting'.split(' ') },
  lat: { type: 'number', required: true, aliases: 'latitude y y_coord centroid_y northing'.split(' ') },
};

/** A column that holds less than this share of the ids that it could hold has them by chance. */
const KEY_SHARE = 0.2;

/** The header of the column that holds the most of these ids, if any holds enough: as they are, or else in effect. */
export async function headerHolding(
  ids: string[],
  table: Table,
  findings: Findings,
  role = 'zone',
): Promise<string | undefined> {
  const known = new Set(ids);
  const written = table.headers.map(() => new Map<string, number>());
  let rows = 0;
  const collect: RowVisitor = (cells, position) => {
    rows++;
    written.forEach((positions, column) => positions.set(labelOf(cells[column]), position));
  };
  await table.scan([...written.keys()], collect, findings.unheeded());
  const held = (
    zonesIn: (values: string[]) => Iterable<string>,
  ): { header: string; positions: Map<string, number> }[] =>
    written.map((all, column) => {
      const zones = new Set(zonesIn([...all.keys()]));
      return { header: table.headers[column], positions: new Map([...all].filter(([id]) => zones.has(id))) };
    });
  const isEnough = (size: number): boolean => size > 0 && size >= KEY_SHARE * Math.min(rows, known.size);
  const columns = [
    () => known,
    (values: string[]) => [...known, ...respeltIds(known, values).values()],
    (values: string[]) => nestedIds(known, values).values(),
  ]
    .map(held)
    .find((found) => found.some(({ positions }) => isEnough(positions.size)));
  if (!columns) return undefined;

  const most = columns.reduce((size, { positions }) => Math.max(size, positions.size), 0);
  const fullest = [...columns.keys()].filter((column) => columns[column].positions.size === most);
  // Columns of different files are one key under two names, and not rivals.
  const part = partsOf(table).find((one) => one.columns.has(fullest[0]));
  const best = fullest.filter((column) => part?.columns.has(column)).map((column) => columns[column]);
  if (new Set(best.map(({ positions }) => [...positions].join())).size === 1) return best[0].header;

  // A GIS program's row number can hold the same ids as the real key, but against other zones.
  const rivals = best.map(({ header }) => header);
  const keys = rivals.filter((header) => !/^(ogc_fid|fid|objectid|id|cat|index|)$/i.test(header));
  const listed = `${someOf(rivals.map(quote))} each hold the trip table's zone ids`;
  if (keys.length !== 1) throw findings.refusal(`${listed}.\nChoose one with --column ${role}=HEADER.`);
  findings.note(
    'column-choice',
    `${listed}, and ${quote(keys[0])} was used. To change that, give --column ${role}=HEADER.`,
  );
  return keys[0];
}

/** One shape from those that share an id. A ring that is given twice counts once, or it would cancel itself. */
function merge(shapes: Shape[]): Shape {
  if (shapes.length === 1) return shapes[0];
  const areas = shapes.filter(({ kind }) => kind === 'area');
  const distinct = [...new Map((areas.length > 0 ? areas : shapes).map((one) => [one.parts.join(), one])).values()];
  return {
    kind: distinct[0].kind,
    parts: distinct.flatMap(({ parts }) => parts),
    holes: distinct.flatMap(({ holes }) => holes),
  };
}

function gather(ids: string[], names: string[], shapes: Shape[], findings: Findings): Zone[] {
  findings.throwFaults();
  const groups = new Map<string, { name: string; members: Shape[] }>();
  const unplaced: string[] = [];
  shapes.forEach((shape, row) => {
    if (shape.kind === 'none' || shape.kind === 'line') return void unplaced.push(quote(ids[row]));
    const group = groups.get(ids[row]) ?? { name: names[row] || ids[row], members: [] };
    groups.set(ids[row], group);
    group.members.push(shape);
  });
  if (groups.size === 0) throw findings.refusal('it has no polygons or points.\nGive zones as areas, or as centres.');
  if (unplaced.length > 0) {
    const what = plural(unplaced.length, 'zone');
    findings.warn('zones-without-place', `left out ${what} with no polygon or point: ${someOf(unplaced)}.`);
  }
  const repeated = [...groups].filter(([, { members }]) => members.length > 1).map(([id]) => quote(id));
  if (repeated.length > 0) {
    const what = plural(repeated.length, 'repeated id');
    findings.note('repeated-zones', `merged the shapes of ${what}, into one zone each: ${someOf(repeated)}.`);
  }
  return [...groups].map(([id, { name, members }]) => {
    const shape = merge(members);
    return { id, name, centre: centroid(shape), rings: shape.kind === 'area' ? shape.parts : [] };
  });
}

export async function zonesOf(
  opened: Source,
  given: ReadOptions,
  findings: Findings,
  knownIds: string[] = [],
): Promise<Zone[]> {
  if (opened.kind === 'table' && opened.gmns) return gmnsZones(opened.gmns, given, knownIds);
  const source = await asLayer(opened, findings);
  if (source.kind === 'osm' || source.kind === 'tntp') {
    throw findings.refusal(
      `it is ${source.format}, which has no zones.\nGive GeoJSON, a GeoPackage, a shapefile, or a table of id, lon and lat.`,
    );
  }
  const { table } = source;
  if (source.kind === 'layer' && !source.shapes.some(({ kind }) => kind === 'area' || kind === 'point')) {
    return gather([], [], [], findings);
  }
  const matchIds = knownIds.length > 0 && chosenHeader('zone', given) === undefined;
  const zone = matchIds ? await headerHolding(knownIds, table, findings) : undefined;
  const options = zone ? { ...given, columns: { ...given.columns, zone } } : given;

  if (source.kind === 'layer') {
    const data = await readColumns(table, IDENTITY_ROLES, options, findings);
    await projectLayer(source, options, findings);
    return gather(data.text('zone'), data.text('zone-name'), source.shapes, findings);
  }
  const data = await readColumns(table, ZONE_ROLES, options, findings);
  const lats = data.numbers('lat');
  const shapes = Array.from(data.numbers('lon'), (lon, row): Shape => {
    const placed = Number.isFinite(lon + lats[row]);
    return { kind: placed ? 'point' : 'none', parts: placed ? [[[lon, lats[row]]]] : [], holes: [] };
  });
  await projectRows(shapes, data, options, findings);
  return gather(data.text('zone'), data.text('zone-name'), shapes, findings);
}

/** Zones as areas or points. `knownIds` are the trip table's, and tell which column is the key. */
export function readZones(files: InputFile[], options: ReadOptions, knownIds?: string[]): Promise<Reading<Zone[]>> {
  return readSource(
    files,
    ZONE_ROLES,
    options,
    async (source, _, findings) =>
      withActivity(await zonesOf(source, options, findings, knownIds), source, options, findings),
    ['area', 'point'],
  );
}
