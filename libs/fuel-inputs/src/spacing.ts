import { grouped, quote, type Findings } from '@modeshare/files';
import { DAY_MS, monthAt } from '@modeshare/tables';
import type { Count } from './monthly-means.js';

/** So many gaps show a rhythm. */
const LEAST_GAPS = 3;

/** The median number of days between a unit's dates, and how many such gaps there are. */
function rhythmOf(counts: Count[]): { gap: number; gaps: number } {
  const gaps = grouped(counts, ({ unit }) => unit).flatMap((own) => {
    const dates = Float64Array.from(new Set(own.map(({ ms }) => ms))).sort();
    return Array.from(dates.subarray(1), (ms, k) => (ms - dates[k]) / DAY_MS);
  });
  return { gap: Float64Array.from(gaps).sort()[(gaps.length - 1) >> 1] ?? NaN, gaps: gaps.length };
}

/**
 * Gives a file's dated counts their lengths, by the gaps between them and the `header` of their dates. Where no unit
 * has two dates, they are left for the panel's other files to settle.
 */
export function setLengths(counts: Count[], header: string, findings: Findings): void {
  const dated = counts.filter(({ days, months }) => !days && !months);
  const { gap, gaps } = rhythmOf(dated);
  const isSteady = gaps >= LEAST_GAPS;
  if ((gap === 7 && (isSteady || /week/i.test(header))) || (gap === 28 && isSteady)) {
    setWeeks(dated, gap, header, findings);
  } else if (gap > 80 && gap < 100 && (isSteady || /quarter/i.test(header))) {
    const places = new Set(dated.map(({ ms }) => monthAt(ms) % 3));
    if (places.has(1) || places.size > 1) throw unclear(gap, findings);
    findings.note(
      'quarterly-counts',
      'its counts are three months apart, and each was read as that of its calendar quarter.',
    );
    for (const one of dated)
      Object.assign(one, { months: 3, ms: Date.UTC(1970, 3 * Math.floor(monthAt(one.ms) / 3) - 12 * 1970) });
  } else if (gap > 80 && isSteady && !dated[0].isMean) throw unclear(gap, findings);
  else if (gaps > 0) for (const one of dated) one[gap >= 28 ? 'months' : 'days'] = 1;
}

function unclear(gap: number, findings: Findings): Error {
  return findings.refusal(
    `its counts are ${Math.round(gap)} days apart, so it is not clear what each covers.\nGive days, weeks or months, or name the periods as in 2020-Q3 or 2020.`,
  );
}

/** Weeks, or periods of four. A count of one type of day that comes every week is that day's. */
function setWeeks(counts: Count[], days: number, header: string, findings: Findings): void {
  const isEnd = /end|w\/e/i.test(header);
  const periods = counts.filter(({ dayType }) => days > 7 || dayType < 0);
  for (const one of counts) one.days = 1;
  for (const one of periods) Object.assign(one, { days, ms: one.ms - (isEnd ? (days - 1) * DAY_MS : 0) });
  if (periods.length === 0 || isEnd || /start|begin|commenc|week.?of|w\/c/i.test(header)) return;
  findings.warn(
    'weekly-counts',
    `its counts are ${days} days apart, and each was read as that of the ${days} days from its date. If they end on it, call ${header ? quote(header) : 'a column of dates'} "week ending".`,
  );
}
