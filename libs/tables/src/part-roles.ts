import { someOf } from '@modeshare/diagnostics';
import { quote, type Findings, type ReadOptions } from '@modeshare/files';
import { chosenHeader, headerKey, matchRoles, type Roles } from './roles.js';
import { partsOf } from './stack.js';
import type { Table, TablePart } from './table.js';

export interface MatchedPart extends Pick<TablePart, 'file' | 'table'> {
  /** The part's own column for each role that it has. */
  matched: Map<string, number>;
}

const UNITS: Record<string, RegExp> = {
  metres: /^(m|met(re|er)s)$/,
  km: /^(km|kilomet(re|er)s)$/,
  miles: /^mi(les)?$/,
  feet: /^(ft|feet)$/,
  seconds: /^(s|secs?|seconds)$/,
  minutes: /^(mins?|minutes)$/,
  hours: /^(h|hrs?|hours)$/,
  mph: /^mph$/,
  'km/h': /^(kph|kmh|km\/h)$/,
};

/** The unit that ends a header such as `length_km` or `Time (min)`. */
export function statedUnit(header: string): string | undefined {
  const word = /[\s_([]([a-z/]+)[\s)\]]*$/.exec(header.toLowerCase())?.[1];
  return word === undefined ? undefined : Object.keys(UNITS).find((unit) => UNITS[unit].test(word));
}

export function headerIn({ table, matched }: MatchedPart, role: string): string | undefined {
  return table.headers[matched.get(role) ?? -1];
}

/** A header that was chosen holds for the parts that have it. The others go by the role's usual names. */
function matchPart(part: TablePart, whole: Table, roles: Roles, options: ReadOptions, findings: Findings): MatchedPart {
  const has = ({ headers }: Table, header: string): boolean =>
    headers.some((other) => headerKey(other) === headerKey(header));
  const chosen = Object.entries(options.columns ?? {});
  const own = {
    ...options,
    columns: Object.fromEntries(chosen.filter(([, header]) => has(part.table, header) || !has(whole, header))),
  };
  const matched = matchRoles(part.table.headers, roles, own, findings);
  for (const [role, column] of matched) {
    const name = roles[role].header ?? role;
    const header = chosenHeader(name, options);
    if (header === undefined || chosenHeader(name, own) !== undefined) continue;
    const instead = quote(part.table.headers[column]);
    findings.warn('column-instead', `it has no column ${quote(header)}, so ${instead} was read as ${name}.`);
  }
  return { ...part, matched };
}

function checkAgreement(parts: MatchedPart[], name: string, roles: Roles, findings: Findings): void {
  const having = parts.flatMap((part) => {
    const header = headerIn(part, name);
    return header === undefined ? [] : [{ file: part.file, header, unit: statedUnit(header) }];
  });
  if (having.length === 0) return;

  const stating = having.filter(({ unit }) => unit !== undefined && roles[name].type === 'number');
  const odd = stating.find(({ unit }) => unit !== stating[0].unit);
  if (odd) {
    const [{ file, header, unit }] = stating;
    const problem = `${quote(odd.header)} is in ${odd.unit}, but ${quote(header)} of ${file} is in ${unit}`;
    throw findings.about(odd.file).refusal(`${problem}.\nConvert it, so that all the files have one unit.`);
  }

  const lacking = parts.filter(({ matched }) => !matched.has(name)).map(({ file }) => file ?? findings.file);
  if (lacking.length === 0) return;
  const these = findings.about(someOf(lacking));
  const problem = `there is no column for ${name}, which is ${quote(having[0].header)} in ${having[0].file}`;
  if (roles[name].inEveryPart) {
    throw these.refusal(`${problem}.\nAdd that column, or name another with --column ${name}=HEADER.`);
  }
  these.warn('column-lacking', `${problem}. It is missing for these rows.`);
}

/** Finds each role's column in each part, and refuses parts whose columns cannot be read as one. */
export function matchParts(table: Table, roles: Roles, options: ReadOptions, findings: Findings): MatchedPart[] {
  const parts = partsOf(table).map((part) => matchPart(part, table, roles, options, findings.about(part.file)));
  if (parts.length > 1) for (const name of Object.keys(roles)) checkAgreement(parts, name, roles, findings);
  return parts;
}
