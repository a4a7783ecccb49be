import { PUPILS_A_SCHOOL, type Zone } from '@modeshare/city';
import { count } from '@modeshare/diagnostics';
import { Sieve, type InputFile, type Reading, type ReadOptions } from '@modeshare/files';
import { readSource, rowsOf } from '@modeshare/formats';
import { centroid, demandLocation, locationRoles, rowShapes, withLocation } from '@modeshare/geo';
import { ZoneFinder } from '@modeshare/network';
import { readColumns, type Roles } from '@modeshare/tables';
import { amountsOf, SCHOOL_ROLES } from './activity-columns.js';

const PLACES = SCHOOL_ROLES['school-places'];

export const SCHOOL_LIST_ROLES: Roles = {
  'school-places': { ...PLACES, aliases: [...PLACES.aliases, 'number_of_pupils', 'capacity', 'students'] },
  ...locationRoles('school'),
};

/** The same zones, with the places of the schools that lie in each. The file has a row or a feature for each school. */
export function readSchools(files: InputFile[], options: ReadOptions, zones: Zone[]): Promise<Reading<Zone[]>> {
  return readSource(
    files,
    SCHOOL_LIST_ROLES,
    options,
    async (source, _, findings) => {
      const rows = rowsOf(source, 'schools', findings);
      demandLocation(rows, 'school', options, findings);
      const roles = withLocation(SCHOOL_LIST_ROLES, rows, 'school', options);
      const data = await readColumns(rows.table, roles, options, findings);
      const shapes = await rowShapes(rows, data, 'school', options, findings);
      findings.throwFaults();
      const pupils = amountsOf(data, 'school-places', findings);
      if (!pupils)
        findings.note('school-places', `it gives no numbers of pupils, so each school has ${PUPILS_A_SCHOOL}.`);

      const finder = new ZoneFinder(zones);
      const sieve = new Sieve(data.rows, `${rows.table.unit}s`);
      const placed = sieve.usable([...shapes.keys()], 'with no place', (row) => /point|area/.test(shapes[row].kind));
      const zoneOf = (row: number): number => finder.zoneAt(...centroid(shapes[row]));
      const kept = sieve.wanted(placed, 'in no zone', (row) => zoneOf(row) >= 0);
      sieve.report('schools', 'Check that it is of the same place as the zones, and its projection.', findings);
      const places = zones.map(() => 0);
      for (const row of kept) places[zoneOf(row)] += pupils?.[row] ?? PUPILS_A_SCHOOL;
      findings.facts.set('schools', count(kept.length));
      return zones.map((zone, z) => ({ ...zone, schools: places[z] }));
    },
    ['point', 'area'],
  );
}
