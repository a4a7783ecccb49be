// When each unit's scheme opened: from a column of times, from a flag on each row, or from a table of its own.
import { plural, someOf } from '@modeshare/diagnostics';
import { quote, type Findings, type InputFile, type Reading, type ReadOptions } from '@modeshare/files';
import { readSource, rowsOf } from '@modeshare/formats';
import { DAY_MS, isMissing, monthAt, readColumns, type Columns, type Span } from '@modeshare/tables';
import { monthStart, type Clock } from './clock.js';
import { OPENED_ROLE, UNIT_ROLE } from './roles.js';
import { timesIn } from './times.js';

const ON = /^(1(\.0+)?|true|yes|y|t)$/i;
const OFF = /^(0(\.0+)?|false|no|n|f)$/i;
/** Statistics packages write 0 or infinity for a unit that never opens. */
const NEVER = /^(0(\.0+)?|\+?inf(inity)?|never|no|9999(-12-31)?)$/i;

/** Times of opening by unit, as they were written. A unit that never opens has NaN. */
export interface Openings {
  isDated: boolean;
  byUnit: [unit: string, opened: Span][];
}

/** A unit is unopened up to `from`, and opened from `to` until it `closes`. */
export interface Opening {
  from: number;
  to: number;
  closes: number;
}

export const NO_OPENING: Opening = { from: Infinity, to: Infinity, closes: Infinity };

export function readOpenings(files: InputFile[], options: ReadOptions): Promise<Reading<Openings>> {
  const aliases = [...OPENED_ROLE.aliases, 'date', 'period', 'month', 'year'];
  const roles = { unit: UNIT_ROLE, opened: { ...OPENED_ROLE, aliases, inEveryPart: true } };
  return readSource(files, roles, options, async (source, _, findings) => {
    const { table } = rowsOf(source, 'openings', findings);
    const data = await readColumns(table, roles, options, findings);
    if (!data.has('opened')) throw findings.wrongColumns(table.headers, 'Name the dates with --column opened=HEADER.');
    return openingsIn(data, options, findings);
  });
}

/** A unit's time may be on all its rows, or on some. */
export function openingsIn(data: Columns<string>, options: ReadOptions, findings: Findings): Openings {
  const written = data.text('opened');
  if (written.some((text) => /^0(\.0+)?$/.test(text))) {
    findings.note('never-opened', `0 in ${quote(data.header('opened'))} was read as never opening.`);
  }
  const texts = written.map((text) => (NEVER.test(text) ? '' : text));
  const { isDated, spans } = timesIn({ data, role: 'opened', texts }, options, findings);
  const rowOf = new Map<string, number>();
  data.text('unit').forEach((unit, row) => {
    const earlier = rowOf.get(unit);
    if (earlier === undefined || Number.isNaN(spans[earlier].ms)) rowOf.set(unit, row);
    else if (Math.abs(spans[row].ms - spans[earlier].ms) > 0) {
      const problem = `${quote(unit)} opens at ${quote(texts[row])}, but also at ${quote(texts[earlier])}`;
      data.fault('two-openings', 'opened', row, problem, 'Give each unit one opening: its first.');
    }
  });
  return { isDated, byUnit: Array.from(rowOf, ([unit, row]) => [unit, spans[row]]) };
}

/** On the clock of the counts. A year or a quarter says only that the scheme opened at some time in it. */
export function placedOpenings({ isDated, byUnit }: Openings, clock: Clock, findings: Findings): Map<string, Opening> {
  const known = byUnit.filter(([, { ms }]) => !Number.isNaN(ms));
  const areYears =
    clock.isDated && !isDated && known.every(([, { ms }]) => Number.isInteger(ms) && ms >= 1800 && ms < 2200);
  if (known.length > 0 && isDated !== clock.isDated && !areYears) {
    const [periods, openings] = clock.isDated ? ['dates', 'numbers'] : ['numbers', 'dates'];
    throw findings.refusal(
      `its periods are ${periods}, but the openings are ${openings}.\nWrite both in the same way.`,
    );
  }
  return new Map(
    known.map(([unit, written]) => {
      const { ms, months, days = 0 }: Span = areYears ? { ms: monthStart(12 * written.ms), months: 12 } : written;
      const end = months ? monthStart(monthAt(ms) + months) : ms + days * DAY_MS;
      return [unit, { from: ms, to: end > clock.endOf(ms) ? end : ms, closes: Infinity }];
    }),
  );
}

export function isFlag(texts: string[]): boolean {
  const distinct = [...new Set(texts)].filter((text) => !isMissing(text));
  return distinct.some((text) => OFF.test(text)) && distinct.every((text) => ON.test(text) || OFF.test(text));
}

/** A unit opens with its first flagged row, and closes with any unflagged one after that. */
export function flaggedOpenings(data: Columns<string>, { starts }: Clock, findings: Findings): Map<string, Opening> {
  const [units, flags] = [data.text('unit'), data.text('opened')];
  const openings = new Map<string, Opening>();
  units.forEach((unit, row) => {
    if (!ON.test(flags[row]) || !(starts[row] < (openings.get(unit) ?? NO_OPENING).from)) return;
    openings.set(unit, { from: starts[row], to: starts[row], closes: Infinity });
  });
  const switches = new Set<string>();
  units.forEach((unit, row) => {
    const opening = openings.get(unit);
    if (!opening || !OFF.test(flags[row])) return;
    switches.add(unit);
    if (starts[row] > opening.from) opening.closes = Math.min(opening.closes, starts[row]);
  });
  if (openings.size > 0 && switches.size === 0) {
    throw findings.refusal(
      `${quote(data.header('opened'))} is 0 or 1, and never changes within a unit, so it does not say when schemes opened.\n` +
        'Give the time of each opening, or a flag that is 1 only from then on.',
    );
  }
  return openings;
}

/** A table of openings may leave out the units that have none, but a unit that it names should have counts. */
export function checkNamed({ byUnit }: Openings, units: Set<string>, findings: Findings): void {
  const unknown = byUnit.map(([unit]) => unit).filter((unit) => !units.has(unit));
  if (unknown.length === 0) return;
  const listed = someOf(unknown.map(quote));
  if (unknown.length === byUnit.length) {
    throw findings.refusal(
      `its units are ${someOf([...units].map(quote))}, but the openings name ${listed}.\nUse the same ids in both.`,
    );
  }
  findings.warn(
    'unknown-units',
    `it has no rows for ${plural(unknown.length, 'unit')} that the openings name: ${listed}.`,
  );
}
