import type { Residents } from '@modeshare/bike-share';
import { count } from '@modeshare/diagnostics';
import { noColumnFor, Sieve, type Findings, type InputFile, type Reading, type ReadOptions } from '@modeshare/files';
import { readSource, rowsOf, type Source } from '@modeshare/formats';
import { centroid, demandLocation, rowShapes, withLocation } from '@modeshare/geo';
import { checkAddable, inEveryPart, readColumns } from '@modeshare/tables';
import { RESIDENT_ROLES } from './roles.js';

export async function residentsOf(source: Source, options: ReadOptions, findings: Findings): Promise<Residents[]> {
  const rows = rowsOf(source, 'population', findings);
  demandLocation(rows, 'residents', options, findings);
  const roles = inEveryPart(withLocation(RESIDENT_ROLES, rows, 'residents', options));
  const data = await readColumns(rows.table, roles, options, findings);
  if (!data.has('residents')) {
    throw findings.wrongColumns(rows.table.headers, noColumnFor('residents'));
  }
  const shapes = await rowShapes(rows, data, 'residents', options, findings);
  findings.throwFaults();

  const people = data.numbers('residents');
  const sieve = new Sieve(data.rows, `${rows.table.unit}s`);
  let kept = sieve.usable([...shapes.keys()], 'with no point or polygon', (row) => /point|area/.test(shapes[row].kind));
  // Grids and censuses write a negative number for one that is not known.
  kept = sieve.usable(kept, 'with no population', (row) => people[row] >= 0);
  sieve.report('residents', 'Check the columns with `modeshare inspect`.', findings);
  const total = kept.reduce((sum, row) => sum + people[row], 0);
  if (total === 0) throw findings.refusal('nobody lives in it.\nName the right column with --column residents=HEADER.');
  findings.facts.set('residents', count(total));
  const residents = kept.map((row) => {
    const shape = shapes[row];
    return { centre: centroid(shape), rings: shape.kind === 'area' ? shape.parts : [], people: people[row] };
  });
  const places = [0, 1].map((axis) => residents.map(({ centre }) => centre[axis]));
  await checkAddable(places, { table: rows.table, findings, rows: kept });
  return residents;
}

/** Points or polygons, each with the number of people who live there. */
export function readResidents(files: InputFile[], options: ReadOptions): Promise<Reading<Residents[]>> {
  return readSource(files, RESIDENT_ROLES, options, residentsOf);
}
