import { plural } from '@modeshare/diagnostics';
import { Findings, quote } from '@modeshare/files';

const NINES = [99, 999, 9999, 99_999, 999_999, 9_999_999, 99_999_999, 999_999_999];
const CODES = new Set([...NINES, ...NINES.map((nines) => -nines), -9, -8, -32_768]);

/** Surveys write -99 or 9999 for no answer. That could be real, so it is kept, with a warning if it is far from the rest. */
export function warnOfLikelyCodes(header: string, values: Float64Array, findings: Findings): void {
  const codes = new Map<number, number>();
  let least = Infinity;
  let most = -Infinity;
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if ((value < 0 || value % 100 === 99) && CODES.has(value)) codes.set(value, (codes.get(value) ?? 0) + 1);
    else {
      if (value < least) least = value;
      if (value > most) most = value;
    }
  }
  const reach = 2 * Math.max(most - least, Math.abs(most));
  for (const [code, rows] of codes) {
    if (least > most || !(code > most + reach || code < least - reach || (code < 0 && least >= 0))) continue;
    findings.warn(
      'likely-missing-code',
      `${quote(header)} is ${code} in ${plural(rows, 'row')}, and from ${least} to ${most} in the rest. ` +
        'It was kept as a value. If it is a code for no value, empty those cells.',
    );
  }
}
