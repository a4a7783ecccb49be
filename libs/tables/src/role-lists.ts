import type { ReadOptions } from '@modeshare/files';
import { sampleKind } from './local-time.js';
import { chosenHeader, headerKey, type Role, type Roles } from './roles.js';
import type { Table } from './table.js';

const role =
  (type: Role['type']) =>
  (names: string, ...patterns: RegExp[]): Role => ({ type, aliases: [...names.split(' '), ...patterns] });

export const textRole = role('text');
export const numberRole = role('number');

/** Some of the roles. The rest are not read, so their columns cannot be at fault. */
export function without<Name extends string>(roles: Roles<Name>, unwanted: string[]): Roles {
  return Object.fromEntries(Object.entries<Role>(roles).filter(([name]) => !unwanted.includes(name)));
}

/** Gives a column called just `time` to the role that its values fit, as that role's last alias. */
export function withTimeColumn(
  roles: Roles,
  table: Table,
  options: ReadOptions,
  fitting: Partial<Record<ReturnType<typeof sampleKind>, string>>,
): Roles {
  const column = table.headers.findIndex((header) => headerKey(header) === 'time');
  const name = column < 0 ? undefined : fitting[sampleKind(table, column)];
  if (name === undefined || !(name in roles) || chosenHeader(name, options)) return roles;
  return { ...roles, [name]: { ...roles[name], aliases: [...roles[name].aliases, 'time'] } };
}
