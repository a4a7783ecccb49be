// The figures of a table of observed cycling, whether it has a column of years or a column for each year.
import { quote, type Findings, type ReadOptions } from '@modeshare/files';
import { numberRole, readColumns, rolesPresent, textRole, type Role, type Roles, type Table } from '@modeshare/tables';
import { TRIP_ROLES } from '../trip-roles.js';
import { splitYear, yearIn } from '../years.js';
import { CYCLE_FLOW_ROLES } from './count-roles.js';

const CYCLISTS: Role = {
  type: 'number',
  least: 0,
  aliases: [
    'cyclists',
    ...TRIP_ROLES.cyclists.aliases,
    ...Object.values(CYCLE_FLOW_ROLES).flatMap(({ aliases }) => aliases),
  ],
};
const COMMUTERS: Role = {
  ...numberRole('commuters all all_commuters total_commuters all_modes workers total trips', /^allcategories/),
  least: 0,
};
/** At a counter, with no column that names cyclists, one of these is taken to be of them. */
const COUNTED = ['count', 'counts', 'volume', 'flow', 'total', 'value'];
const SHARE = /share|percent|pct|rate\b|%/i;

export const YEARLY_ROLES: Roles = {
  'observed-year': textRole('year yr census_year survey_year count_year date année jahr ano'),
  'observed-cyclists': CYCLISTS,
  'observed-commuters': COMMUTERS,
};

/** What one row says of one year. A figure that is not given is NaN. */
export interface Yearly {
  row: number;
  year: number;
  cyclists: number;
  commuters: number;
}

/** `isWanted` says which rows are of a place. */
export async function yearlyFigures(
  table: Table,
  by: 'zone' | 'counter',
  isWanted: (row: number) => boolean,
  options: ReadOptions,
  findings: Findings,
): Promise<Yearly[]> {
  const amounts: Roles =
    by === 'zone'
      ? { 'observed-cyclists': CYCLISTS, 'observed-commuters': COMMUTERS }
      : { 'observed-cyclists': { ...CYCLISTS, aliases: [...CYCLISTS.aliases, ...COUNTED] } };
  const long = { 'observed-year': YEARLY_ROLES['observed-year'], ...amounts };
  const present = rolesPresent(table.headers, long, options);
  const isLong = present.includes('observed-year') && present.includes('observed-cyclists');
  const columns = isLong ? [{ year: NaN, roles: long }] : columnsOfYears(table.headers, amounts, options);
  if (columns.length === 0) {
    throw findings.wrongColumns(
      table.headers,
      'It needs numbers of cyclists for two years: in columns such as bicycle_2006 and bicycle_2016, or in one column ' +
        'beside a column of years. Name those with --column observed-cyclists=HEADER and --column observed-year=HEADER.',
    );
  }

  const figures: Yearly[][] = [];
  for (const { year, roles } of columns) {
    // A wide table's headers are settled already.
    const data = await readColumns(table, roles, isLong ? options : { ...options, columns: {} }, findings);
    const [cyclists, commuters] = [data.numbers('observed-cyclists'), data.numbers('observed-commuters')];
    const rows = data.text('observed-year').flatMap((text, row): Yearly[] => {
      if (!isWanted(row)) return [];
      const own = {
        row,
        year: isLong ? (yearIn(text) ?? NaN) : year,
        cyclists: cyclists[row],
        commuters: commuters[row],
      };
      if (Number.isNaN(own.year))
        data.fault('year', 'observed-year', row, `${quote(text)} is not a year`, 'Give a year of four digits.');
      if (own.cyclists > own.commuters) {
        const problem = `${own.cyclists} cyclists, but only ${own.commuters} in ${quote(data.header('observed-commuters'))}`;
        const remedy = 'If that is not all commuters, name the right column with --column observed-commuters=HEADER.';
        data.fault('over-all', 'observed-cyclists', row, problem, remedy);
      }
      return Number.isNaN(own.year) ? [] : [own];
    });
    figures.push(rows);
  }
  return figures.flat();
}

/** A header is known by what is left without its year. One that is only a year is of cyclists. */
function columnsOfYears(headers: string[], amounts: Roles, options: ReadOptions): { year: number; roles: Roles }[] {
  const dated = headers.flatMap((header) => {
    const split = SHARE.test(header) ? undefined : splitYear(header);
    return split ? [{ header, ...split, roles: rolesPresent([split.rest], amounts, options) }] : [];
  });
  const unnamed = dated.filter(({ roles, rest }) => roles.length === 0 && /^(y|yr|year|x)?[\W_]*$/i.test(rest));
  const named = dated.filter(({ roles }) => roles.includes('observed-cyclists'));
  return (named.length > 0 ? named : unnamed).map(({ header, year }) => {
    const all = dated.find((other) => other.year === year && other.roles.includes('observed-commuters'));
    const roles: Roles = { 'observed-cyclists': { ...CYCLISTS, header } };
    if (all) roles['observed-commuters'] = { ...COMMUTERS, header: all.header };
    return { year, roles };
  });
}
