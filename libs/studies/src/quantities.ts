import type { Peak } from '@modeshare/contracts';
import { InputError } from '@modeshare/diagnostics';

const METRES_IN: Partial<Record<string, number>> = { m: 1, km: 1000, mi: 1609.344, mile: 1609.344, miles: 1609.344 };
const SECONDS_IN: Partial<Record<string, number>> = { ms: 0.001, s: 1, m: 60, min: 60, h: 3600, d: 86_400 };
const BYTES_IN: Partial<Record<string, number>> = { kb: 2 ** 10, mb: 2 ** 20, gb: 2 ** 30 };

function numberAndUnit(text: string): [number, string] {
  const [, digits, unit = ''] = /^((?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?)\s*([a-z%]*)$/i.exec(text.trim()) ?? [];
  return [Number.isFinite(Number(digits)) ? Number(digits) : NaN, unit.toLowerCase()];
}

function measure(text: string, units: Partial<Record<string, number>>, help: string): number {
  const [value, unit] = numberAndUnit(text);
  const amount = value === 0 ? 0 : value * (units[unit] ?? NaN);
  if (!Number.isFinite(amount)) throw new InputError(help);
  return amount;
}

/** "15m" in seconds. */
export function parseDuration(text: string): number {
  return measure(text, SECONDS_IN, 'Give a time with its unit: 30s, 15m, 6h or 30d.');
}

/** "5km" in metres. */
export function parseLength(text: string): number {
  return measure(text, METRES_IN, 'Give a length with its unit: 800m, 5km or 3mi.');
}

/** "500MB" in bytes, at 1,024 to the next unit. */
export function parseSize(text: string): number {
  return measure(text, BYTES_IN, 'Give a size with its unit: 500MB or 2GB.');
}

/** "10%" or "0.1" as a fraction. A bare 10 could mean either, and is refused. */
export function parseFraction(text: string, orElse = ''): number {
  const [value, unit] = numberAndUnit(text);
  if (unit === '%' && value >= 0) return value / 100;
  if (unit === '' && value < 1) return value;
  throw new InputError(`Give a percentage such as 10%, or a fraction below 1 such as 0.1${orElse}.`);
}

export function parseAmount(text: string): number {
  return measure(text, { '': 1 }, 'Give a number, 0 or more.');
}

/** A number of either sign, or a percentage. */
export function parseNumber(text: string): number {
  const value = text.endsWith('%') ? Number(text.slice(0, -1) || NaN) / 100 : Number(text.trim() || NaN);
  if (!Number.isFinite(value)) throw new InputError('Give a number, such as 0.5.');
  return value;
}

export function parsePeak(text: string): Peak {
  const [, fromHour, toHour] = (/^(\d+)-(\d+)$/.exec(text) ?? []).map(Number);
  if (!(fromHour < toHour && toHour <= 24)) throw new InputError('Give whole hours, such as 7-10 or 16-19.');
  return { fromHour, toHour };
}

const MONEY = /^([£$€¥₹]|[A-Z]{3})? *(\d+(?:\.\d+)?(?:e\d+)?) *(?:([kK]|[mM]|bn) *)?([£$€¥₹]|[A-Z]{3})?$/;
const MULTIPLES: Partial<Record<string, number>> = { k: 1e3, m: 1e6, bn: 1e9 };

export interface Money {
  amount: number;
  /** Empty where none was given. */
  currency: string;
}

/** "£1.5m", "400kEUR" or "250000". */
export function parseMoney(text: string): Money {
  const [, before, digits, multiple = '', after = ''] = MONEY.exec(text.trim()) ?? [];
  if (digits === undefined) throw new InputError('Give an amount of money, such as 400k, £1.5m or 2mEUR.');
  return { amount: Number(digits) * (MULTIPLES[multiple.toLowerCase()] ?? 1), currency: before ?? after };
}

export interface Budgets {
  /** Metres, or given a currency, money. */
  budgets: number[];
  currency: string;
}

/** "10km,25km", or "£5m,£10m". Without a currency, 5m is a length. */
export function parseBudgets(text: string): Budgets {
  const each = text.split(',').map((one) => {
    if (MONEY.test(one.trim()) && parseMoney(one).currency) return parseMoney(one);
    return {
      amount: measure(
        one,
        METRES_IN,
        'Give a length with its unit, as in 25km, 800m or 15mi, or money with its currency, as in £5m or 5mEUR.',
      ),
      currency: '',
    };
  });
  const [{ currency }] = each;
  if (each.some((one) => one.currency !== currency) || /\d,\d/.test(text))
    throw new InputError(
      'A comma separates budgets. Give each its unit, all lengths or all in one currency, as in 10km,25km.',
    );
  return { budgets: each.map(({ amount }) => amount), currency };
}

export interface Caps {
  /** Fractions, or minutes. */
  caps: number[];
  inMinutes: boolean;
}

/** "5%,10%", or "30s,2min". */
export function parseCaps(text: string): Caps {
  const each = text.split(',');
  const isTime = (one: string): boolean => ['s', 'min'].includes(numberAndUnit(one)[1]);
  const inMinutes = each.some(isTime);
  if (inMinutes ? !each.every(isTime) : text.includes('%') && !each.every((one) => one.includes('%')))
    throw new InputError(
      'A comma separates caps. Give each its % sign or each its unit of time, as in 5%,10% or 1min,2min, and write a half as 0.5%.',
    );
  if (inMinutes) return { caps: each.map((one) => parseDuration(one) / 60), inMinutes };
  return { caps: each.map((one) => parseFraction(one, ', or a time such as 2min')), inMinutes };
}
