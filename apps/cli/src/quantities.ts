import { InvalidArgumentError } from 'commander';

const METRES_IN: Partial<Record<string, number>> = { m: 1, km: 1000, mi: 1609.344, mile: 1609.344, miles: 1609.344 };

function numberAndUnit(text: string): [number, string] {
  const [, digits, unit = ''] = /^\s*((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*([a-z%]*)\s*$/i.exec(text) ?? [];
  return [Number.isFinite(Number(digits)) ? Number(digits) : NaN, unit.toLowerCase()];
}

/** "25km" in metres. */
export function parseLength(text: string): number {
  const [value, unit] = numberAndUnit(text);
  const metres = value === 0 ? 0 : value * (METRES_IN[unit] ?? NaN);
  if (Number.isNaN(metres)) throw new InvalidArgumentError('Give a length with its unit: 25km, 800m or 15mi.');
  return metres;
}

/** "10%" or "0.1" as a fraction. A bare 10 could mean either, and is refused. */
export function parseFraction(text: string): number {
  const [value, unit] = numberAndUnit(text);
  if (unit === '%' && value >= 0) return value / 100;
  if (unit === '' && value < 1) return value;
  throw new InvalidArgumentError('Give a percentage such as 10%, or a fraction below 1 such as 0.1.');
}

export function parseAmount(text: string): number {
  const [value, unit] = numberAndUnit(text);
  if (unit !== '' || Number.isNaN(value)) throw new InvalidArgumentError('Give a number, 0 or more.');
  return value;
}

export function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    const value = /^\d+$/.test(text) ? Number(text) : NaN;
    if (!(value >= min && value <= max)) throw new InvalidArgumentError(`Give a whole number from ${min} to ${max}.`);
    return value;
  };
}

/** For a flag that is repeated, as in `--column origin=from --column destination=to`. */
export function collectNamed(text: string, before: Record<string, string> = {}): Record<string, string> {
  const [, name, value] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError('Give NAME=VALUE.');
  return { ...before, [name.trim()]: value };
}

export function collectNumbers(text: string, before: Record<string, number> = {}): Record<string, number> {
  const [[name, written]] = Object.entries(collectNamed(text));
  const value = written.endsWith('%') ? Number(written.slice(0, -1) || NaN) / 100 : Number(written.trim() || NaN);
  if (!Number.isFinite(value)) throw new InvalidArgumentError('Give NAME=NUMBER, such as peakHourShare=0.5.');
  return { ...before, [name]: value };
}
