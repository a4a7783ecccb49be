import { grouped, type Findings } from '@modeshare/files';
import { DAY_MS } from '@modeshare/tables';
import type { Count } from './monthly-means.js';

/** So many gaps show a rhythm. */
const LEAST_GAPS = 3;

/** Whether a file's counts are months', by the median gap between a unit's dates. Undefined if no unit has two. */
export function isMonthlyFile(counts: Count[], findings: Findings): boolean | undefined {
  const gaps = grouped(counts, ({ unit }) => unit).flatMap((own) => {
    const dates = Float64Array.from(new Set(own.map(({ ms }) => ms))).sort();
    return Array.from(dates.subarray(1), (ms, k) => (ms - dates[k]) / DAY_MS);
  });
  if (gaps.length === 0) return undefined;
  const days = Float64Array.from(gaps).sort()[(gaps.length - 1) >> 1];
  const [{ isMean, dayType }] = counts;
  if (gaps.length >= LEAST_GAPS && ((days === 7 && dayType < 0) || (days > 80 && !isMean))) {
    throw findings.refusal(
      `its counts are ${Math.round(days)} days apart, so it is not clear what each covers.\nGive hours, days or months.`,
    );
  }
  return days >= 28;
}
