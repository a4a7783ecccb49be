import { ACTIVITIES, rowsOfZoneIds, type Population, type Zone } from '@modeshare/city';
import { count } from '@modeshare/diagnostics';
import { noColumnFor, Sieve, type Findings, type InputFile, type Reading, type ReadOptions } from '@modeshare/files';
import { readSource, rowsOf, type Source } from '@modeshare/formats';
import {
  centroid,
  eachCell,
  locatedBy,
  locationRoles,
  projectRaster,
  rowShapes,
  withLocation,
  type Raster,
  type Rows,
  type Shape,
} from '@modeshare/geo';
import { boxOf, isInBox, type Box } from '@modeshare/network';
import { sum } from '@modeshare/numerics';
import { checkAddable, inEveryPart, NumberList, readColumns, type Columns, type Roles } from '@modeshare/tables';
import { amountsOf, destinationsOf, JOB_ROLES, RESIDENT_ROLES, SCHOOL_ROLES } from './activity-columns.js';
import { headerHolding } from './zones.js';

const { population } = RESIDENT_ROLES;

/** Grids and censuses write a negative number for one that is not known, so those are no fault. */
export const POPULATION_ROLES: Roles = {
  population: {
    type: 'number',
    aliases: [...population.aliases, ...'people persons usual_residents all_ages habitants einwohner'.split(' ')],
  },
  jobs: { type: 'number', aliases: JOB_ROLES.jobs.aliases },
  ...SCHOOL_ROLES,
  ...locationRoles('population'),
};

const ELSEWHERE = 'Check that it is of the same place as the network, and the projection that it declares (--crs).';

export interface PopulationOptions {
  /** Cells that lie wholly outside it are left out. */
  within: Box;
  /** A table that has no places of its own finds them by these zones' ids. */
  zones?: Zone[];
}

/** Each cell is the number of people in it. */
async function ofRaster(raster: Raster, within: Box, options: ReadOptions, findings: Findings): Promise<Population> {
  const { lattice } = await projectRaster(raster, options, findings);
  const [lon, lat, residents] = [new NumberList(), new NumberList(), new NumberList()];
  eachCell(raster, lattice, (centre, people) => {
    if (!(people >= 0 && isInBox(centre, within))) return;
    lon.push(centre[0]);
    lat.push(centre[1]);
    residents.push(people * raster.cellsEach);
  });
  if (lon.length === 0) throw findings.refusal(`none of its cells with a value is near the network.\n${ELSEWHERE}`);
  return { lon: lon.toArray(), lat: lat.toArray(), residents: residents.toArray() };
}

/** The table's columns, and where each row is. */
async function placedRows(
  rows: Rows,
  zones: Zone[],
  options: ReadOptions,
  findings: Findings,
): Promise<{ data: Columns<string>; shapes: Shape[] }> {
  const roles = inEveryPart(withLocation(POPULATION_ROLES, rows, 'population', options));
  if (locatedBy(rows, 'population', options)) {
    const data = await readColumns(rows.table, roles, options, findings);
    return { data, shapes: await rowShapes(rows, data, 'population', options, findings) };
  }
  const ids = zones.map(({ id }) => id);
  const key = await headerHolding(ids, rows.table, findings);
  if (key === undefined) {
    throw findings.wrongColumns(
      rows.table.headers,
      'No columns were found for a place. Name them with --column population-lon=HEADER --column population-lat=HEADER, ' +
        'or give --zones whose ids it has. The id of an H3 cell is not read: add its centre.',
    );
  }
  const data = await readColumns<string>(
    rows.table,
    { ...roles, key: { type: 'text', aliases: [], header: key } },
    options,
    findings,
  );
  const keys = data.text('key');
  const rowOf = rowsOfZoneIds(keys, ids);
  const zoneOf = new Map(zones.map((zone) => [keys[rowOf.get(zone.id) ?? -1], zone]));
  const shapes = keys.map((id): Shape => {
    const zone = zoneOf.get(id);
    if (!zone) return { kind: 'none', parts: [], holes: [] };
    return zone.rings.length > 0
      ? { kind: 'area', parts: zone.rings, holes: [] }
      : { kind: 'point', parts: [[zone.centre]], holes: [] };
  });
  return { data, shapes };
}

function touches({ parts }: Shape, within: Box): boolean {
  const [west, south, east, north] = boxOf(parts.flat());
  return west <= within[2] && east >= within[0] && south <= within[3] && north >= within[1];
}

async function ofRows(
  rows: Rows,
  { within, zones = [] }: PopulationOptions,
  options: ReadOptions,
  findings: Findings,
): Promise<Population> {
  const { data, shapes } = await placedRows(rows, zones, options, findings);
  if (!data.has('population')) throw findings.wrongColumns(rows.table.headers, noColumnFor('population'));
  findings.throwFaults();
  const sieve = new Sieve(data.rows, `${rows.table.unit}s`);
  const placed = sieve.usable([...shapes.keys()], 'with no place', (row) => /point|area/.test(shapes[row].kind));
  const kept = sieve.wanted(placed, 'away from the network', (row) => touches(shapes[row], within));
  sieve.report('population', ELSEWHERE, findings);

  const centres = kept.map((row) => centroid(shapes[row]));
  const [lon, lat] = [0, 1].map((axis) => Float64Array.from(centres, (centre) => centre[axis]));
  await checkAddable([lon, lat], { table: rows.table, findings, rows: kept });
  const amounts = { residents: amountsOf(data, 'population', findings), ...destinationsOf(data, findings) };
  const cells: Population = { lon, lat, residents: new Float64Array(kept.length) };
  for (const kind of ACTIVITIES) {
    const all = amounts[kind];
    const own = all && Float64Array.from(kept, (row) => all[row]);
    // Jobs that are 0 everywhere were not counted, and would leave trips nowhere to go.
    if (own && sum(own) > 0) cells[kind] = own;
  }
  if (kept.some((row) => shapes[row].kind === 'area'))
    cells.rings = kept.map((row) => (shapes[row].kind === 'area' ? shapes[row].parts : []));
  return cells;
}

/** Residents, with any jobs and schools: from a raster, a layer of areas or points, or a table. */
export function readPopulation(
  files: InputFile[],
  options: ReadOptions,
  wanted: PopulationOptions,
): Promise<Reading<Population>> {
  const interpret = async (source: Source, _: ReadOptions, findings: Findings): Promise<Population> => {
    const cells =
      source.kind === 'table' && source.raster
        ? await ofRaster(source.raster, wanted.within, options, findings)
        : await ofRows(rowsOf(source, 'population', findings), wanted, options, findings);
    if (sum(cells.residents) === 0) {
      throw findings.refusal(
        `nobody lives in its ${count(cells.lon.length)} cells near the network.\nCheck the file, or name the right column with --column population=HEADER.`,
      );
    }
    return cells;
  };
  return readSource(files, POPULATION_ROLES, options, interpret, ['area', 'point']);
}
