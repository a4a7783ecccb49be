import type { TripTable } from '@modeshare/city';
import { someOf } from '@modeshare/diagnostics';
import { Findings, quote, type ReadOptions } from '@modeshare/files';
import { chosenHeader, headerKey, rolesPresent, type Table } from '@modeshare/tables';
import { listedTrips, namesAmounts } from './trip-list.js';
import { OTHER_MODE_ROLES, PAIR_ROLES, SHARED_RIDE_ROLES, TRIP_ROLES } from './trip-roles.js';

/** The only matrix of an OMX file is its trips, whatever its name. */
function withLoneMatrix({ headers }: Table, options: ReadOptions, findings: Findings): ReadOptions {
  const [, , name, ...others] = headers;
  if (others.length > 0 || namesAmounts([name], options)) return options;
  findings.note('omx-matrix', `the matrix ${quote(name)} was read as trips by all modes.`);
  return { ...options, columns: { trips: name, ...options.columns } };
}

const isDrivingAlone = (name: string): boolean => /^(sov|da|dr[io]vealone)$/.test(headerKey(name));

/** A matrix of those who drive alone is the drivers, unless another is. */
function withLoneDrivers({ headers }: Table, options: ReadOptions): ReadOptions {
  const chosen = Object.values(options.columns ?? {}).map(headerKey);
  const drivers = headers.find((name) => isDrivingAlone(name) && !chosen.includes(headerKey(name)));
  if (!drivers || rolesPresent(headers, TRIP_ROLES, options).includes('drivers')) return options;
  return { ...options, columns: { drivers, ...options.columns } };
}

/** From a file of named matrices, seen as a table with a column for each. */
export async function omxTrips(table: Table, given: ReadOptions, findings: Findings): Promise<TripTable> {
  const options = withLoneMatrix(table, withLoneDrivers(table, given), findings);
  const names = table.headers.slice(2);
  // A matrix such as "auto" may hold the shared rides already.
  const drivers =
    chosenHeader('drivers', options) ?? names.find((name) => rolesPresent([name], TRIP_ROLES, {}).includes('drivers'));
  const roles = drivers && isDrivingAlone(drivers) ? { ...PAIR_ROLES, ...SHARED_RIDE_ROLES } : PAIR_ROLES;
  const { trips, data } = await listedTrips(table, roles, options, findings);
  const isInTotal = (name: string): boolean =>
    data.has('trips') && rolesPresent([name], OTHER_MODE_ROLES, {}).length > 0;
  const unused = names.filter((name) => !findings.roles.has(name) && !isInTotal(name));
  if (unused.length > 0 && !chosenHeader('trips', given)) {
    findings.warn(
      'omx-unused',
      `of its matrices, ${someOf(unused.map(quote), 12)} went unused. If trips are missing, name the matrices with ` +
        '--column trips=NAME, cyclists=NAME or drivers=NAME.',
    );
  }
  return trips;
}
