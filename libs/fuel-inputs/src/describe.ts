import { monthName } from '@modeshare/calendar';
import { count } from '@modeshare/diagnostics';
import type { Findings, ReadOptions } from '@modeshare/files';
import { isDate, rolesPresent, type Table } from '@modeshare/tables';
import { dayTypeOf } from './layout.js';
import { monthlyMeans } from './monthly-means.js';
import { USE_ROLES } from './roles.js';
import { countsByUnit } from './units.js';
import { countsIn } from './use.js';

const MONTHS_ACROSS = 12;

/** Dated counts of riders or vehicles. A series of prices is not told from any other table. */
export function isUse({ headers }: Table, options: ReadOptions): boolean {
  const present = rolesPresent(headers, USE_ROLES, options);
  const byDayType = present.includes('day-type') || headers.filter((header) => dayTypeOf(header) >= 0).length > 1;
  if (present.includes('unit') && headers.filter(isDate).length >= MONTHS_ACROSS) return true;
  return present.includes('date') && (byDayType || (present.includes('unit') && present.includes('count')));
}

export async function describeUse(table: Table, options: ReadOptions, findings: Findings): Promise<void> {
  const counts = await countsByUnit([await countsIn(table, options, findings)], findings);
  const { units, series } = monthlyMeans(counts, findings);
  const months = [...new Set(series.flatMap(({ month }) => [...new Set(month)]))].sort((a, b) => a - b);
  findings.facts.set('units', count(units.length)).set('series', series.map(({ name }) => name).join(', ') || 'none');
  if (months.length > 0)
    findings.facts.set('months', `${monthName(months[0])} to ${monthName(months[months.length - 1])}`);
}
