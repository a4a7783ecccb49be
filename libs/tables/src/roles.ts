import { didYouMean, someOf } from '@modeshare/diagnostics';
import { noColumnFor, quote, type Findings, type ReadOptions } from '@modeshare/files';

/** What a column means to a reader, and the headers that it goes by. */
export interface Role {
  /**
   * A `date` is a calendar day. A `time` is an instant, and so needs a time zone. `number or text` is text only if none
   * of its values is a number.
   */
  type: 'text' | 'number' | 'number or text' | 'date' | 'time';
  /** Best first, after the role's own name. A pattern is tried on the header's `headerKey`. */
  aliases: (string | RegExp)[];
  /** The name that a user gave it, as in a formula, in place of any alias. It must be there, but may have gaps. */
  header?: string;
  /** The column must be there, with a value in every row. */
  required?: boolean;
  /** If one part of an input has the column, all must: without it, a part's rows would be lost or count as 0. */
  inEveryPart?: boolean;
  /** For numbers: the lowest that makes sense. */
  least?: number;
  /** For measures from surveys and statistics: a value such as 9999 that is far from the rest gets a warning. */
  mayHaveCodes?: boolean;
  /** For a duration: the unit of its numbers, into which a value such as 0:12:30 is turned. */
  unit?: 'seconds' | 'minutes' | 'hours';
}

export type Roles<Name extends string = string> = Record<Name, Role>;

export function inEveryPart<Name extends string>(roles: Roles<Name>): Roles<Name> {
  const marked = { ...roles };
  for (const name in marked) marked[name] = { ...marked[name], inEveryPart: true };
  return marked;
}

/** A header without its case, accents, spacing or punctuation. */
export function headerKey(header: string): string {
  return header
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

const withoutUnit = (header: string): string => header.replace(/[([][^()[\]]*[)\]]\s*$/, '');

/** Looking for the header tries every alias on many rows. */
const aliasKeys = new Map<string, string>();

function aliasKey(alias: string): string {
  const key = aliasKeys.get(alias) ?? headerKey(alias);
  aliasKeys.set(alias, key);
  return key;
}

/** For each alias that fits any, best first, the columns that it fits. */
function candidates(name: string, role: Role, keys: string[][]): number[][] {
  const fitting = (alias: string | RegExp, form: number): number[] => {
    const key = typeof alias === 'string' ? aliasKey(alias) : '';
    const columns: number[] = [];
    keys.forEach((forms, column) => {
      if (typeof alias === 'string' ? forms[form] === key : alias.test(forms[form])) columns.push(column);
    });
    return columns;
  };
  return [name, ...role.aliases]
    .flatMap((alias) => [fitting(alias, 0), fitting(alias, 1)])
    .filter((columns) => columns.length > 0);
}

const keysOf = (headers: string[]): string[][] =>
  headers.map((header) => [headerKey(header), headerKey(withoutUnit(header))]);

/** The header that the user gave for a role, if any. */
export function chosenHeader(name: string, options: ReadOptions): string | undefined {
  const given = Object.entries(options.columns ?? {});
  const [role, header] = given.find(([role, header]) => header !== '' && headerKey(role) === headerKey(name)) ?? [];
  if (role) options.used?.add(`column.${role}`);
  return header;
}

export function columnsCalled(header: string, headers: string[]): number[] {
  const exact = headers.flatMap((other, column) => (other === header ? [column] : []));
  if (exact.length > 0) return exact;
  return headers.flatMap((other, column) => (headerKey(other) === headerKey(header) ? [column] : []));
}

function namedHeader(name: string, { header }: Role, options: ReadOptions): string | undefined {
  return chosenHeader(header ?? name, options) ?? header;
}

/** The roles that some header could fill. */
export function rolesPresent(headers: string[], roles: Roles, options: ReadOptions): string[] {
  // A row of data that is tried as the header repeats a few values many times.
  const keys = [...new Set(keysOf([...new Set(headers)]).flat())];
  const fits = (alias: string | RegExp): boolean =>
    typeof alias === 'string' ? keys.includes(aliasKey(alias)) : keys.some((key) => alias.test(key));
  return Object.keys(roles).filter((name) => {
    const chosen = namedHeader(name, roles[name], options);
    return chosen ? columnsCalled(chosen, headers).length > 0 : fits(name) || roles[name].aliases.some(fits);
  });
}

/** The column of each role that has one. Refuses, with all that is missing or in doubt. */
export function matchRoles(
  headers: string[],
  roles: Roles,
  options: ReadOptions,
  findings: Findings,
): Map<string, number> {
  const keys = keysOf(headers);
  const matched = new Map<string, number>();
  const problems: string[] = [];
  const listed = (columns: number[]): string => someOf(columns.map((column) => quote(headers[column])));
  const assign = (role: string, columns: number[]): void => {
    const name = roles[role].header ?? role;
    if (columns.length === 1) matched.set(role, columns[0]);
    else if (new Set(columns.map((column) => headers[column])).size === 1) {
      problems.push(`Several columns are called ${quote(headers[columns[0]])}. Rename all but the one for ${name}.`);
    } else problems.push(`${listed(columns)} could each be ${name}. Choose with --column ${name}=HEADER.`);
  };

  // The user's choices come first, so that no alias takes their columns.
  for (const name of Object.keys(roles)) {
    const chosen = namedHeader(name, roles[name], options);
    if (chosen === undefined) continue;
    const columns = columnsCalled(chosen, headers);
    if (columns.length > 0) assign(name, columns);
    else if (chosen === roles[name].header)
      problems.push(`There is no column ${quote(chosen)}.${didYouMean(chosen, headers)}`);
    else problems.push(`There is no column ${quote(chosen)}. Correct --column ${roles[name].header ?? name}=HEADER.`);
  }
  for (const [name, role] of Object.entries(roles)) {
    if (namedHeader(name, role, options) !== undefined) continue;
    const taken = new Set(matched.values());
    const [best, ...rest] = candidates(name, role, keys)
      .map((columns) => columns.filter((column) => !taken.has(column)))
      .filter((columns) => columns.length > 0);
    if (best) assign(name, best);
    else if (role.required) problems.push(noColumnFor(name));
    const others = [...new Set(rest.flat())].filter((column) => column !== best[0]);
    if (others.length > 0 && role.type !== 'text') {
      const choice = `${listed(best)} was read as ${name}, not ${listed(others)}`;
      findings.note('column-choice', `${choice}. To change that, give --column ${name}=HEADER.`);
    }
  }

  if (problems.length > 0) {
    throw findings.wrongColumns(headers, [...new Set(problems)].join('\n'));
  }
  for (const [name, column] of matched) findings.roles.set(headers[column], name);
  return matched;
}

/**
 * For a study whose files are of several kinds, or whose columns drift: a header that was chosen holds where it is
 * found. Where it is not, that is a warning; or a note, for roles that files of other kinds have too.
 */
export function matchWhereFound(
  headers: string[],
  roles: Roles,
  options: ReadOptions,
  findings: Findings,
  { isQuiet = false } = {},
): Map<string, number> {
  const keys = new Set(headers.map(headerKey));
  const chosen = Object.entries(options.columns ?? {});
  const columns = Object.fromEntries(chosen.filter(([, header]) => keys.has(headerKey(header))));
  const matched = matchRoles(headers, roles, { ...options, columns }, findings);
  for (const [role, header] of chosen) {
    const name = Object.keys(roles).find((own) => headerKey(own) === headerKey(role));
    if (name === undefined || role in columns) continue;
    const instead = matched.has(name)
      ? `${quote(headers[matched.get(name) ?? 0])} was read as ${name}`
      : `--column ${name} does not apply to it`;
    findings[isQuiet ? 'note' : 'warn']('column-instead', `it has no column ${quote(header)}, so ${instead}.`);
  }
  return matched;
}
