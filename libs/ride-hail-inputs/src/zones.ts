import { IDENTITY_ROLES, ZONE_ROLES, zonesOf } from '@modeshare/city-inputs';
import { someOf } from '@modeshare/diagnostics';
import { LIMITS, quote, type Findings, type InputFile, type Reading, type ReadOptions } from '@modeshare/files';
import { readSource, rowsOf } from '@modeshare/formats';
import type { Rows } from '@modeshare/geo';
import type { RideZone } from '@modeshare/ride-hail';
import {
  asWhole,
  cellText,
  headerKey,
  matchWhereFound,
  readMatched,
  rolesPresent,
  type Roles,
  type Table,
} from '@modeshare/tables';
import { ZONE_LABEL_ROLES } from './roles.js';

const ROLES: Roles = { ...IDENTITY_ROLES, ...ZONE_LABEL_ROLES };

/** Zones with their shapes or centres, or a table that only names and groups them. */
export function readRideZones(files: InputFile[], options: ReadOptions): Promise<Reading<RideZone[]>> {
  return readSource(files, ROLES, options, (source, _, findings) =>
    rideZonesOf(rowsOf(source, 'zones', findings), options, findings),
  );
}

async function rideZonesOf(given: Rows, chosen: ReadOptions, findings: Findings): Promise<RideZone[]> {
  const header = (key: string): string | undefined => given.table.headers.find((one) => headerKey(one) === key);
  // In New York's files, "zone" is the name.
  const [id, name] = [header('locationid'), header('zone')];
  const options = {
    ...chosen,
    columns: { ...(id && { zone: id, ...(name && { 'zone-name': name }) }), ...chosen.columns },
  };
  const source = { ...given, table: await withIdsMended(given.table, id, header('objectid'), findings) };
  const matched = matchWhereFound(source.table.headers, ROLES, options, findings);
  const data = await readMatched<string>(source.table, ROLES, matched, options, findings);
  findings.throwFaults();

  const isPlaced =
    source.kind === 'layer' ||
    ['lon', 'lat'].every((role) => rolesPresent(source.table.headers, ZONE_ROLES, options).includes(role));
  const own = {
    ...options,
    columns: {
      ...options.columns,
      zone: data.header('zone'),
      'zone-name': data.has('zone-name') ? data.header('zone-name') : '',
    },
  };
  const places = new Map((isPlaced ? await zonesOf(source, own, findings) : []).map((zone) => [zone.id, zone]));
  const [ids, names, boroughs, areas, districts, airports] = Object.keys(ROLES).map(data.text);
  const isSurface = areas.some((area) => /^\d+[.,]\d*[1-9]/.test(area)) || areas.every((area) => area === '0');
  if (isSurface)
    findings.note('area-is-size', `${quote(data.header('area'))} holds sizes, and was not read as the zones' areas.`);
  const zones = new Map<string, RideZone>();
  ids.forEach((written, row) => {
    if (!/^(|[01](\.0)?|y|yes|true|n|no|false)$/i.test(airports[row]))
      data.fault('airport', 'airport', row, `${quote(airports[row])} is not known`, 'Write yes or no.');
    const zone: RideZone = {
      rings: [],
      ...places.get(written),
      id: asWhole(written),
      name: names[row] || written,
      borough: boroughs[row],
      area: isSurface ? '' : areas[row],
      district: asWhole(districts[row]),
      ...(airports[row] !== '' && { isAirport: /^(1(\.0)?|y|yes|true)$/i.test(airports[row]) }),
    };
    const before = zones.get(zone.id);
    const differs = (['borough', 'area', 'district'] as const).find((role) => before && before[role] !== zone[role]);
    if (differs)
      data.fault(
        'zone-twice',
        differs,
        row,
        `zone ${quote(zone.id)} already has another ${differs}`,
        'Give each zone one.',
      );
    if (!before) zones.set(zone.id, zone);
  });
  if (zones.size === 0 || zones.size > LIMITS.rideZones)
    throw findings.refusal(`it has ${zones.size} zones.\nGive from 1 to ${LIMITS.rideZones}.`);
  return [...zones.values()];
}

/** The Commission's shapefile gives three zones their neighbours' ids. Its row numbers are the ids that the trips use. */
async function withIdsMended(
  table: Table,
  id: string | undefined,
  rowNumber: string | undefined,
  findings: Findings,
): Promise<Table> {
  if (!id || !rowNumber) return table;
  const [ids, numbers] = [id, rowNumber].map((header) => table.headers.indexOf(header));
  const rows: { id: string; number: string }[] = [];
  await table.scan(
    [ids, numbers],
    (cells) => rows.push({ id: cellText(cells[ids]), number: cellText(cells[numbers]) }),
    findings.unheeded(),
  );
  const odd = rows.filter((row) => row.id !== row.number);
  const isRepeat = (one: (typeof rows)[number]): boolean =>
    rows.some((row) => row.number === one.id && row.id === one.id) && !rows.some((row) => row.id === one.number);
  if (odd.length === 0 || odd.length > rows.length / 50 || !odd.every(isRepeat)) return table;
  const changes = someOf(odd.map((row) => `${row.id} to ${row.number}`));
  findings.note(
    'zone-ids-mended',
    `${quote(id)} repeats some ids, and lacks those that ${quote(rowNumber)} has for the same zones. They were changed: ${changes}.`,
  );
  return {
    ...table,
    scan: (wanted, visit, found) =>
      table.scan([...wanted, numbers], (cells, position) => visit(cells.with(ids, cells[numbers]), position), found),
  };
}
