import { cityZoneName } from '@modeshare/bike-share-inputs';
import { count, plural } from '@modeshare/diagnostics';
import { noColumnFor, quote, type Findings, type InputFile, type Reading, type ReadOptions } from '@modeshare/files';
import { readSource, rowsOf } from '@modeshare/formats';
import { sum } from '@modeshare/numerics';
import { COPIED, TAXI, type FileSummary, type RecordKind, type RideRecords, type RideZone } from '@modeshare/ride-hail';
import {
  cellText,
  chosenHeader,
  DAY_MS,
  dayText,
  headerKey,
  matchWhereFound,
  onLocalClock,
  readBatches,
  TimeZone,
  type Table,
} from '@modeshare/tables';
import { Collector } from './collector.js';
import { Measures } from './measures.js';
import { leaveOutRepeats } from './repeats.js';
import { FEES, QUOTE_ROLES, tlcSchemaOf, TRIP_RECORD_ROLES } from './roles.js';
import { OTHER_BASES, renamingOf, serviceInName, UNNAMED } from './services.js';
import { accountFor, leaveOutOddities, weeksOf } from './weeks.js';

/** What the user says of a file. */
export interface RecordHints {
  kind: RecordKind;
  /** To place coordinates in, and to tell the city's clock. */
  zones?: RideZone[];
  /** Of all its rows. */
  service?: string;
  /** Of rows that name no pick-up zone. */
  origin?: string;
  /** From a base number, a licence, a company or a service, to its name. */
  renamed?: Record<string, string>;
  /** The weeks of other files that may have the same trips. */
  others?: AsyncIterable<RideRecords> | RideRecords[];
}

export interface RecordFile {
  account: FileSummary;
  weeks: Iterable<RideRecords>;
}

/** One file of trips or quotes. */
export function readRideRecords(
  files: InputFile[],
  options: ReadOptions,
  hints: RecordHints,
): Promise<Reading<RecordFile>> {
  const roles = hints.kind === 'quotes' ? QUOTE_ROLES : TRIP_RECORD_ROLES;
  return readSource(files, roles, options, (source, _, findings) =>
    recordsOf(rowsOf(source, hints.kind, findings).table, hints, options, findings),
  );
}

export async function recordsOf(
  table: Table,
  hints: RecordHints,
  options: ReadOptions,
  findings: Findings,
): Promise<RecordFile> {
  const { kind, zones = [] } = hints;
  const roles = kind === 'quotes' ? QUOTE_ROLES : TRIP_RECORD_ROLES;
  const [timeRole] = Object.keys(roles);
  const keys = table.headers.map(headerKey);
  const utcHeader = table.headers.find((header) => header === chosenHeader('time-utc', options));
  const columns = { ...options.columns, ...(utcHeader && { [timeRole]: utcHeader }) };
  const found = matchWhereFound(table.headers, roles, { ...options, columns }, findings);
  const days = takeDays(found);
  const timeColumn = checkColumns(table, found, timeRole, findings);
  const matched = new Map([[timeRole, timeColumn], ...found]);
  const headerOf = (role: string): string => table.headers[matched.get(role) ?? -1];

  const schema = tlcSchemaOf(table.headers);
  const isTlc = schema !== undefined;
  // Only the Commission's codes of payment are known.
  if (!isTlc) matched.delete('payment');
  const centres = zones.flatMap(({ centre }) => (centre ? [centre] : []));
  const timeZone = await cityZoneName(options, isTlc ? 'America/New_York' : undefined, centres);
  const zone = timeZone ? new TimeZone(timeZone) : undefined;
  const toLocal = (ms: number): number => {
    if (zone) return Number.isNaN(ms) ? ms : onLocalClock(ms, zone);
    throw findings.refusal(
      `its times are in UTC, or have an offset, and the city's clock is not known.\nGive it, such as --time-zone America/Chicago.`,
    );
  };
  const inUtc = utcHeader !== undefined || /utc|gmt/i.test(headerOf(timeRole));

  const inName = serviceInName(findings.file);
  // Chicago's taxi trips name each cab's company, few of which are called a taxi.
  const ofAll = hints.service ?? (keys.includes('taxiid') ? TAXI : undefined);
  const collector = new Collector(
    {
      timeRole,
      isTlc,
      zones,
      origin: hints.origin,
      service: ofAll ?? (schema === 'taxi' ? TAXI : schema ? OTHER_BASES : (inName ?? UNNAMED)),
      isOneService: ofAll !== undefined,
      renamed: renamingOf(hints.renamed ?? {}, options),
    },
    new Measures({ isTlc, zone, headerOf }, findings),
    findings,
  );
  await readBatches(table, { roles, matched, days, toLocal, inUtc }, options, findings, (batch) =>
    collector.add(batch),
  );
  const times = collector.chunks.flatMap(({ minute }) => [...minute.subarray(0, 1000)]).filter(Number.isFinite);
  if (times.length > 1 && times.every((minute) => minute % 1440 === 0))
    throw findings.refusal(
      `${quote(headerOf(timeRole))} has dates with no time of day.\nName the column of times with --column ${timeRole}=HEADER.`,
    );
  if (kind !== 'quotes') leaveOutOddities(collector.chunks);

  for await (const week of hints.others ?? []) leaveOutRepeats(collector, week);

  const { leftOut, services } = accountFor(collector);
  const copies = leftOut[COPIED];
  if (copies > 0) findings.note('trips-repeated', `left out ${plural(copies, 'row')} that another file has too.`);
  const rows = sum(collector.chunks.map(({ minute }) => minute.length));
  if (services.length === 0 && copies === 0) {
    const reasons = Object.entries(leftOut).flatMap(([reason, some]) =>
      some > 0 ? [`${count(some)} with ${reason}`] : [],
    );
    throw findings.refusal(
      `it has no rows that can be used${rows > 0 ? ` (${reasons.join(', ')})` : ''}.\nCheck that it is the right file, and the units of its columns.`,
    );
  }
  if (services.length > 0 && !ofAll && !isTlc && !['service', 'company', 'base'].some((role) => matched.has(role))) {
    const why = inName ? 'from its name' : 'as it names none';
    findings.note(
      'service-assumed',
      `its service was taken as ${quote(services[0].name)}, ${why}. To change that, give --service FILE=NAME.`,
    );
  }
  remarkOn(collector, matched, headerOf, findings);
  const ends = services.flatMap((service) => [service.days[0], service.days[service.days.length - 1]]);
  const [from, to] = [Math.min(...ends), Math.max(...ends)].map((day) => dayText(day * DAY_MS));
  const looksSampled = kind === 'trips' && (/sample/i.test(findings.file) || rows % 1000 === 0);
  const account = {
    name: findings.file,
    kind,
    rows,
    leftOut,
    from,
    to,
    zones: collector.zones.texts,
    services,
    looksSampled,
    isTlc,
    timeZone,
  };
  return { account, weeks: weeksOf(collector) };
}

/** Takes the dates out of the matched roles, and gives them by their times' roles. A date alone is itself the time. */
function takeDays(matched: Map<string, number>): Map<string, number> {
  const days = new Map<string, number>();
  for (const [role, column] of [...matched].filter(([name]) => name.endsWith('-date'))) {
    const time = role.replace('-date', '-time');
    matched.delete(role);
    (matched.has(time) ? days : matched).set(time, column);
  }
  return days;
}

/** Gives the column of times. */
function checkColumns(
  { headers, sample }: Table,
  matched: Map<string, number>,
  timeRole: string,
  findings: Findings,
): number {
  const refuse = (remedy: string): Error => findings.wrongColumns(headers, remedy);
  const column = matched.get(timeRole);
  if (column === undefined) throw refuse(noColumnFor(timeRole));
  const isPriced = [...matched.keys()].some((role) => /^(fare|surge|wait.*)$/.test(role));
  if (timeRole === 'quote-time' && !isPriced)
    throw refuse('No column was found for fare, surge or wait. Name one, as with --column fare=HEADER.');
  if (
    timeRole === 'pickup-time' &&
    !['origin', 'pickup-lon', 'dropoff-time', 'base'].some((role) => matched.has(role))
  ) {
    throw refuse(
      `No column was found for origin or pickup-lon. Name one with --column origin=HEADER${isPriced ? ', or give the file as --quotes' : ''}.`,
    );
  }
  const rounded = sample.map((cells) => cellText(cells[column])).find((text) => /^\d\.\d{0,7}E\+\d+$/i.test(text));
  if (rounded) {
    throw findings.refusal(
      `a spreadsheet has rounded the times in ${quote(headers[column])}, as in ${quote(rounded)}, so they no longer tell the quarter hour.\nExport them again with all their digits.`,
    );
  }
  return column;
}

function remarkOn(
  { oddWaits, zones, emptyFees }: Collector,
  matched: Map<string, number>,
  headerOf: (role: string) => string,
  findings: Findings,
): void {
  if (oddWaits > 0)
    findings.note('odd-waits', `${plural(oddWaits, 'wait')} below 0 or over an hour were taken as not known.`);
  if (matched.has('pickup-lon') && zones.texts.length === 0) {
    findings.warn(
      'no-zones',
      'none of its coordinates is in a zone. Give --zones with their shapes, and coordinates as longitude and latitude.',
    );
  }
  const fees = FEES.filter((role) => matched.has(role));
  if (!matched.has('total-fare') && matched.has('fare') && fees.length > 0) {
    const parts = fees.map((role) => {
      const empty = emptyFees.get(role);
      return empty ? `${headerOf(role)} (not in ${plural(empty, 'row')})` : headerOf(role);
    });
    findings.note(
      'fare-parts',
      `the fare is ${quote(headerOf('fare'))}, plus these where they are recorded: ${parts.join(', ')}.`,
    );
  }
}
