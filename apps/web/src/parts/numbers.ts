/** For a figure that is undefined. It comes through JSON as null, which arithmetic would take for 0. */
const UNDEFINED = '–';

/** With a true minus sign, and never "−0". */
export function fixed(value: number, decimals = 0): string {
  if (!Number.isFinite(value)) return UNDEFINED;
  const digits = Math.abs(value).toLocaleString('en-GB', {
    minimumFractionDigits: decimals,
    maximumFractionDigits: decimals,
  });
  return value < 0 && /[1-9]/.test(digits) ? `−${digits}` : digits;
}

export function significant(value: number, digits: number): string {
  if (!Number.isFinite(value)) return UNDEFINED;
  return (value || 0).toLocaleString('en-GB', { maximumSignificantDigits: digits }).replace('-', '−');
}

/** The place of a count's third figure, or 1: a model cannot vouch for more. */
export function roundingStep(value: number): number {
  return 10 ** Math.max(0, Math.floor(Math.log10(Math.abs(value))) - 2);
}

export function roundTo(value: number, step: number): number {
  return Math.sign(value) * Math.round(Math.abs(value) / step) * step;
}

/** A modelled number of people or trips. */
export function estimate(value: number): string {
  if (!Number.isFinite(value)) return UNDEFINED;
  return fixed(roundTo(value, roundingStep(value)));
}

export function percent(fraction: number): string {
  if (!Number.isFinite(fraction)) return UNDEFINED;
  const size = Math.abs(100 * fraction);
  return `${fixed(100 * fraction, size < 0.05 || size >= 19.95 ? 0 : 1)}%`;
}

/** In whatever currency the user's files have. */
export function money(value: number): string {
  return fixed(value, Math.abs(value) < 100 ? 2 : 0);
}

export function range({ lower, upper }: { lower: number; upper: number }, write: (value: number) => string): string {
  return `${write(lower)} to ${write(upper)}`;
}

/** Marks a written number as a change. */
export function signed(written: string): string {
  return written.startsWith('−') || !/[1-9]/.test(written) ? written : `+${written}`;
}

export function kilometres(km: number): string {
  if (km > 0 && km < 0.095) return `${fixed(1000 * km)}\u00a0m`;
  return `${fixed(km, km === 0 || km >= 100 ? 0 : 1)}\u00a0km`;
}

export function minutes(value: number): string {
  return `${fixed(value, 1)}\u00a0min`;
}

export function plural(count: number, one: string, many = `${one}s`): string {
  return `${fixed(count)} ${count === 1 ? one : many}`;
}

/** Such as 3.2 × 10⁻¹¹. */
export function scientific(value: number): string {
  if (!Number.isFinite(value)) return UNDEFINED;
  if (value === 0) return '0';
  const [mantissa, exponent] = value.toExponential(1).split('e');
  return `${fixed(Number(mantissa), 1)}\u00a0×\u00a0${powerOfTen(Number(exponent))}`;
}

/** A parameter, to the figures that it was given with. */
export function exact(value: number): string {
  if (!Number.isFinite(value)) return UNDEFINED;
  if (value === 0 || Math.abs(value) >= 1e-4) return significant(value, 6);
  const [mantissa, exponent] = value.toExponential().split('e');
  return `${significant(Number(mantissa), 6)}\u00a0×\u00a0${powerOfTen(Number(exponent))}`;
}

export function powerOfTen(exponent: number): string {
  const digits = [...String(Math.abs(exponent))].map((digit) => '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(digit)]);
  return `10${exponent < 0 ? '⁻' : ''}${digits.join('')}`;
}

/** The largest of 1, 2, 5, 10, 20, … that is no more than a positive value. */
export function roundNumberBelow(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([5, 2].find((multiple) => multiple * power <= value) ?? 1);
}

/** Rounds parts to whole numbers that add up to their rounded sum, by largest remainder. */
export function wholeParts(parts: number[]): number[] {
  const whole = parts.map(Math.floor);
  const short = Math.round(parts.reduce((total, part, k) => total + part - whole[k], 0));
  const byRemainder = [...parts.keys()].sort((a, b) => parts[b] - whole[b] - (parts[a] - whole[a]));
  for (const k of byRemainder.slice(0, short)) whole[k]++;
  return whole;
}
