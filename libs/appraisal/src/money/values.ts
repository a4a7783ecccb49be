import { didYouMean, plural, someOf } from '@modeshare/diagnostics';
import type { AppraisalMethod } from '@modeshare/figures';
import { DEFAULT_VALUES, MONEY, type Value } from './default-values.js';
import type { Scope } from './formula.js';
import { namesUsedBy } from './methods.js';

/** What an appraisal takes as given. Its money is all of one currency and one year. */
export interface Values {
  currency: string;
  /** Each unit names the currency. */
  rows: (Value & { name: string })[];
}

/** As a user's table has it. `place` is where, for messages. */
export interface ValueRow extends Pick<Value, 'value' | 'unit' | 'low' | 'high' | 'source'> {
  name: string;
  place: string;
}

const SIGNS: Record<string, string> = { '£': 'GBP', '€': 'EUR', $: 'USD' };
const CURRENCY = /^([A-Z]{3}|[A-Z]{0,2}\p{Sc})\s*\//u;
const DEFAULTS = Object.entries<Value>(DEFAULT_VALUES).map(([name, value]) => ({ name, ...value }));

export const UK_VALUES: Values = {
  currency: 'GBP',
  rows: DEFAULTS.map((row) => ({ ...row, unit: row.unit.replace(MONEY, 'GBP') })),
};

export function isSameCurrency(one: string, other: string): boolean {
  // A dollar sign may be any country's.
  const isDollar = (a: string, b: string): boolean => a === '$' && /(^..D|\$)$/.test(b);
  return (SIGNS[one] ?? one) === (SIGNS[other] ?? other) || isDollar(one, other) || isDollar(other, one);
}

export const isWhole = (unit: string): boolean => unit === 'year' || unit === 'years';

export function scopeOf({ rows }: Values): Scope {
  return Object.fromEntries(rows.map(({ name, value }) => [name, value]));
}

export function rowsUsedBy({ rows }: Values, method: AppraisalMethod): Values['rows'] {
  const used = namesUsedBy(method);
  return rows.filter(({ name }) => used.has(name));
}

/** A table replaces the defaults whole, so that no pound is left among another currency. It must have each row that the method uses. */
export function valuesOf(given: ValueRow[], method: AppraisalMethod): { values: Values; faults: string[] } {
  const byKey = new Map(DEFAULTS.map((row) => [keyOf(row.name), row]));
  const currencies = given.flatMap(({ unit }) => CURRENCY.exec(unit.trim())?.[1] ?? []);
  const usersOf = (one: string): number => currencies.filter((other) => isSameCurrency(one, other)).length;
  const [currency = 'GBP'] = currencies.toSorted((a, b) => usersOf(b) - usersOf(a));
  const [rows, faults]: [Values['rows'], string[]] = [[], []];
  for (const { place, ...row } of given) {
    const known = byKey.get(keyOf(row.name));
    const fault = !known
      ? `there is no value "${row.name}".${didYouMean(row.name, Object.keys(DEFAULT_VALUES))}`
      : rows.some(({ name }) => name === known.name)
        ? `${known.name} is given twice.`
        : faultOf(row, known, currency);
    if (fault) faults.push(`${place}: ${fault}`);
    if (!known) continue;
    const unit = known.unit.replace(MONEY, currency);
    rows.push({ ...known, ...row, name: known.name, unit, source: row.source || 'Given for this run' });
  }
  const used = namesUsedBy(method);
  const missing = DEFAULTS.filter(({ name }) => used.has(name) && !rows.some((row) => row.name === name));
  if (missing.length > 0) {
    const names = missing.map(({ name, unit }) => `${name} (${unit.replace(MONEY, currency)})`);
    faults.push(
      `${plural(missing.length, 'row is', 'rows are')} missing: ${someOf(names, 8)}. The table replaces all the defaults, so start from the values.csv of a run.`,
    );
  }
  return { values: { currency, rows }, faults };
}

function faultOf(
  { value, unit, low, high }: Omit<ValueRow, 'place'>,
  { name, range, unit: expected }: Values['rows'][number],
  currency: string,
): string | undefined {
  const [, own = ''] = CURRENCY.exec(unit.trim()) ?? [];
  const spelt = own && isSameCurrency(own, currency) ? unit.replace(own, MONEY) : unit;
  if (keyOf(spelt) !== keyOf(expected))
    return `${name} has the unit "${unit}", and must have "${expected.replace(MONEY, currency)}". Convert the value, and write that unit.`;
  if (Number.isNaN(value)) return `${name} has no value.`;
  const outside = [value, low, high].find((one) => one !== undefined && !(one >= range[0] && one <= range[1]));
  if (outside !== undefined) {
    const hint = expected.startsWith('fraction') ? ' Write 3.5% as 0.035.' : '';
    return `${name} has ${outside}, and must be from ${range.join(' to ')}.${hint}`;
  }
  if (isWhole(expected) && ![value, low ?? 0, high ?? 0].every(Number.isInteger))
    return `${name} must be a whole number.`;
  if ((low === undefined) !== (high === undefined)) return `${name} needs both a low and a high end, or neither.`;
  if (value < (low ?? value) || value > (high ?? value))
    return `${name} is ${value}, which is outside its own range of ${low} to ${high}. Change that too, or leave it empty.`;
  return undefined;
}

/** Spreadsheets and people change case and spaces. */
const keyOf = (text: string): string => text.toLowerCase().replace(/[\s_]/g, '');

/** As `valuesOf` reads it back. */
export function valuesTable({ rows }: Values): Record<string, string[] | Float64Array> {
  const numbers = (key: 'value' | 'low' | 'high'): Float64Array => Float64Array.from(rows, (row) => row[key] ?? NaN);
  const text = (key: 'name' | 'unit' | 'meaning' | 'source'): string[] => rows.map((row) => row[key]);
  return {
    ...{ name: text('name'), value: numbers('value'), unit: text('unit'), low: numbers('low'), high: numbers('high') },
    ...{ meaning: text('meaning'), source: text('source') },
  };
}
