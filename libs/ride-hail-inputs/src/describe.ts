import { count } from '@modeshare/diagnostics';
import type { Findings, ReadOptions } from '@modeshare/files';
import { headerKey, rolesPresent, type Table } from '@modeshare/tables';
import { recordsOf } from './records.js';
import { QUOTE_ROLES, tlcSchemaOf, TRIP_RECORD_ROLES } from './roles.js';

export type RideHailKind = 'ride-hail trips' | 'quotes';

export function rideHailKind({ headers }: Table, options: ReadOptions): RideHailKind | undefined {
  const trips = rolesPresent(headers, TRIP_RECORD_ROLES, options);
  const has = (pattern: RegExp): boolean => trips.some((role) => pattern.test(role));
  const namesPickUps = headers.some((header) => /pickup|tripstart/.test(headerKey(header)));
  if (
    has(/^pickup-(time|date)$/) &&
    (tlcSchemaOf(headers) || (namesPickUps && has(/^(origin|pickup-lon)$/) && has(/fare$|^(service|company)$/)))
  )
    return 'ride-hail trips';
  const isTimed = rolesPresent(headers, QUOTE_ROLES, options).some((role) => role.startsWith('quote-'));
  return isTimed && (has(/^surge$/) || (has(/^fare$/) && has(/^wait/))) ? 'quotes' : undefined;
}

/** Reads the file as a study would. Gives its first and last days. */
export async function describeRecords(
  kind: RideHailKind,
  table: Table,
  options: ReadOptions,
  findings: Findings,
): Promise<{ from: string; to: string }> {
  const { account } = await recordsOf(table, { kind: kind === 'quotes' ? kind : 'trips' }, options, findings);
  findings.facts.set('services', account.services.map(({ name, records }) => `${name} (${count(records)})`).join(', '));
  if (account.zones.length > 0) findings.facts.set('zones', count(account.zones.length));
  for (const [reason, rows] of Object.entries(account.leftOut))
    if (rows > 0) findings.facts.set(`left out, with ${reason}`, count(rows));
  return { from: account.from, to: account.to };
}
