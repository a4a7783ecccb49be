import { ACTIVITIES, PUPILS_A_SCHOOL, type Activity, type Zone } from '@modeshare/city';
import { InputError, plural } from '@modeshare/diagnostics';
import { quote, type Findings, type ReadOptions } from '@modeshare/files';
import type { Source } from '@modeshare/formats';
import { groupByKey, sum } from '@modeshare/numerics';
import { numberRole, readColumns, rolesPresent, type Columns, type Roles } from '@modeshare/tables';

export const RESIDENT_ROLES: Roles<'population'> = {
  population: {
    ...numberRole('residents pop total_population tot_pop total_pop inhabitants', /^pop(ulation)?\d{2,4}$/),
    least: 0,
    inEveryPart: true,
  },
};

export const JOB_ROLES: Roles<'jobs'> = {
  jobs: {
    ...numberRole('total_jobs employment workplaces workplace_population attractions C000'),
    least: 0,
    inEveryPart: true,
  },
};

/** A column of either may as well hold a school's name, and is then passed over. */
export const SCHOOL_ROLES: Roles<'school-places' | 'schools'> = {
  'school-places': { type: 'number or text', aliases: 'pupils enrolment enrollment alunos'.split(' ') },
  schools: { type: 'number or text', aliases: 'n_schools num_schools school_count'.split(' ') },
};

/** No zone has this many schools, so a column of "schools" with more must be of their places. */
const MOST_SCHOOLS = 200;

/** An empty cell counts as 0. Nothing where all are empty. */
export function amountsOf(data: Columns<string>, role: string, findings: Findings): Float64Array | undefined {
  if (!data.has(role) || data.isText(role)) return undefined;
  const empty = data.numbers(role).filter((amount) => !(amount >= 0)).length;
  if (empty > 0 && !findings.hasFaults) {
    findings.warn(`empty-${role}`, `${quote(data.header(role))} is empty in ${plural(empty, 'row')}, and counts as 0.`);
  }
  return empty < data.rows ? data.numbers(role).map((amount) => (amount > 0 ? amount : 0)) : undefined;
}

function schoolPlacesOf(data: Columns<string>, findings: Findings): Float64Array | undefined {
  const places = amountsOf(data, 'school-places', findings);
  const schools = places ? undefined : amountsOf(data, 'schools', findings);
  if (!schools) return places;
  const header = quote(data.header('schools'));
  if (schools.some((count) => count > MOST_SCHOOLS)) {
    findings.note('school-places', `${header} has values over ${MOST_SCHOOLS}, and was read as school places.`);
    return schools;
  }
  findings.note(
    'school-places',
    `${header} was read as a count of schools, of ${PUPILS_A_SCHOOL} places each. If it is of places, give --column school-places=${header}.`,
  );
  return schools.map((count) => count * PUPILS_A_SCHOOL);
}

/** The jobs and school places of each row, as far as a table has them. */
export function destinationsOf(data: Columns<string>, findings: Findings): Partial<Omit<Activity, 'residents'>> {
  const [jobs, schools] = [amountsOf(data, 'jobs', findings), schoolPlacesOf(data, findings)];
  return { ...(jobs && { jobs }), ...(schools && { schools }) };
}

/**
 * Zones with the residents, jobs and school places of their file's columns, added up by id. A study that has its trips can
 * do without those, so it is no fault if they cannot be read.
 */
export async function withActivity(
  zones: Zone[],
  source: Source,
  options: ReadOptions,
  findings: Findings,
): Promise<Zone[]> {
  const roles = { ...RESIDENT_ROLES, ...JOB_ROLES, ...SCHOOL_ROLES };
  const [header] = [...findings.roles].find(([, role]) => role === 'zone') ?? [];
  if (source.kind === 'osm' || header === undefined) return zones;
  if (rolesPresent(source.table.headers, roles, options).length === 0) return zones;
  const quiet = findings.unheeded();
  let data: Columns<string>;
  try {
    data = await readColumns<string>(
      source.table,
      { ...roles, key: { type: 'text', aliases: [], header } },
      options,
      quiet,
    );
    quiet.throwFaults();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    findings.note(
      'activity-unread',
      `its residents, jobs and schools were not read: ${error.message.replace(/\s+/g, ' ')}`,
    );
    return zones;
  }
  const amounts = { residents: amountsOf(data, 'population', quiet), ...destinationsOf(data, quiet) };
  const ids = data.text('key');
  const rowsOf = groupByKey(ids.keys(), (row) => ids[row]);
  return zones.map((zone) => {
    const peopled = { ...zone };
    for (const kind of ACTIVITIES) {
      const all = amounts[kind];
      if (all) peopled[kind] = sum(rowsOf.get(zone.id)?.map((row) => all[row]) ?? []);
    }
    return peopled;
  });
}
