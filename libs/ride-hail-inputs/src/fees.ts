import { count, someOf } from '@modeshare/diagnostics';
import { quote, type Findings, type InputFile, type Reading, type ReadOptions } from '@modeshare/files';
import { readSource, rowsOf } from '@modeshare/formats';
import type { FeeRow } from '@modeshare/ride-hail';
import { asWhole, headerKey, matchWhereFound, readMatched, rolesPresent, type Table } from '@modeshare/tables';
import { chargedHours, leavesItsDays } from './charged-hours.js';
import { FEE_ROLES } from './roles.js';

const MOST_ROWS = 5000;
const LARGEST_FEE = 1e6;
/** Headers that only describe a row. Any other that is not read may have been meant to limit its fee. */
const LABELS = /^(|id|name|label|notes?|comments?|description|source|currency|unnamed\d*|column\d+)$/;
const ENDS: [FeeRow['applies'], RegExp][] = [
  ['either', /^(|either|any|startorend|pickupordropoff)$/],
  ['start', /^(starts?|origin|pickups?|from)$/],
  ['end', /^(ends?|destination|dropoffs?|to)$/],
];

/** A fee with no other columns than those that limit it, or describe it. */
export function isFees({ headers }: Table, options: ReadOptions): boolean {
  const present = rolesPresent(headers, FEE_ROLES, options);
  return (
    present.includes('fee') && present.length >= headers.filter((header) => !LABELS.test(headerKey(header))).length
  );
}

/** Fees by any of zones, days, hours and services. The names of zones and services are checked once the trips are known. */
export function readFees(files: InputFile[], options: ReadOptions): Promise<Reading<FeeRow[]>> {
  return readSource(files, FEE_ROLES, options, (source, _, findings) =>
    feesOf(rowsOf(source, 'table', findings).table, options, findings),
  );
}

export async function feesOf(table: Table, options: ReadOptions, findings: Findings): Promise<FeeRow[]> {
  const matched = matchWhereFound(table.headers, FEE_ROLES, options, findings);
  const data = await readMatched<string>(table, FEE_ROLES, matched, options, findings);
  if (data.rows === 0) throw findings.refusal('it has no fees.\nGive a row for each.');
  if (data.rows > MOST_ROWS)
    throw findings.refusal(
      `it has ${count(data.rows)} rows, and the most is ${count(MOST_ROWS)}.\nList the zones that have the same fee in one row.`,
    );
  const unread = table.headers.filter(
    (header, column) => ![...matched.values()].includes(column) && !LABELS.test(headerKey(header)),
  );
  if (unread.length > 0)
    findings.warn(
      'unread-columns',
      `${someOf(unread.map(quote))} ${unread.length > 1 ? 'are' : 'is'} not read, and so limit${unread.length > 1 ? '' : 's'} no fee. The columns are fee, zones, applies, days, hours and services.`,
    );

  const [zones, ends, days, hours, services] = ['zones', 'applies', 'days', 'hours', 'services'].map((role) =>
    data.text(`fee-${role}`),
  );
  // As a number, 10% would be a fee of 0.10.
  const asText = { fee: { ...FEE_ROLES.fee, type: 'text' as const } };
  const feeColumn = new Map([...matched].filter(([role]) => role === 'fee'));
  const written = (await readMatched(table, asText, feeColumn, options, findings)).text('fee');
  const seen = new Set<string>();
  findings.facts.set('rows of fees', count(data.rows));
  return Array.from(data.numbers('fee'), (fee, row): FeeRow => {
    if (Math.abs(fee) > LARGEST_FEE)
      data.fault('too-large', 'fee', row, `${fee} is too large for a fee`, 'Give it in the currency of the fares.');
    if (/%|percent|pct/i.test(data.header('fee') + written[row]))
      data.fault('percent', 'fee', row, 'a fee cannot be a share of the fare', 'Give it as money for each trip.');
    const [applies] = ENDS.find(([, pattern]) => pattern.test(headerKey(ends[row]))) ?? [];
    if (!applies)
      data.fault(
        'end',
        'fee-applies',
        row,
        `${quote(ends[row])} is not an end of a trip`,
        'Give start, end or either.',
      );
    const isCharged = chargedHours(days[row], hours[row]);
    if (!isCharged) {
      const [role, text] = chargedHours(days[row], '') ? ['fee-hours', hours[row]] : ['fee-days', days[row]];
      const remedy =
        'Give days such as "Mon-Fri" and whole hours such as "7-10, 16-20"; or give each span its days, as in "Fri 20-24, Sat-Sun 18-24".';
      data.fault('hours', role, row, `${quote(text)} cannot be read as days and hours`, remedy);
    }
    const rule = {
      fee,
      zones: asWhole(zones[row]),
      applies: applies ?? 'either',
      isCharged: isCharged ?? [],
      services: services[row],
    };
    if (seen.size === seen.add(JSON.stringify(rule).toLowerCase()).size)
      data.fault('repeated', 'fee', row, 'an earlier row is the same', 'Rows add up, so keep one, with the whole fee.');
    const { file = findings.file, unit, position } = data.place(row);
    if (isCharged && leavesItsDays(days[row], hours[row]))
      findings.warn(
        'past-midnight',
        `in ${unit} ${position}, ${quote(hours[row])} runs into the morning after each day named, and leaves the first day's own morning free. To keep to those days, write a span such as 21-5 as 0-5 and 21-24.`,
      );
    return { ...rule, place: `${file}, ${unit} ${position}` };
  });
}
