import { DAYS_A_YEAR, firstDayOf, periodOf, type Period, type PeriodUnit } from '@modeshare/calendar';
import { DAY_MS, serialSpelt, spanNamed } from '@modeshare/tables';

const NUMBER = /^-?\d{1,7}(\.\d+)?$/;
const WEEK = /\d\W?W\D*\d|^W\D*\d/i;
const YEAR_DOT_MONTH = /^((?:19|20)\d\d)\.(0?[1-9]|1[0-2])$/;
/** 201503 or 2015-03, which may be a month or a week. */
const YEAR_AND_PART = /^((?:19|20)\d\d)-?(0[1-9]|[1-4]\d|5[0-3])$/;
/** 2017-18, 2017/2018 or FY18, perhaps with a quarter of it. */
const FINANCIAL =
  /^(?:Q(?<before>[1-4])[-_ ]*)?(?<mark>FY[- ]?)?(?<year>\d{4}|(?<=FY[- ]?)\d\d)(?: ?(?:[-–/_]|to) ?(?<next>\d{4}|\d\d))?(?:[-_ ]*Q(?<after>[1-4]))?$/i;

/** One way of writing periods. */
export interface Spelling {
  example: string;
  /** What --period cannot group. */
  ungrouped?: 'numbers' | 'financial years';
  /** Nothing for text that is written another way. With a `unit`, the longer period that holds it. */
  read(text: string, unit?: PeriodUnit): Period | undefined;
}

/** A week goes by its Thursday. */
export function groupedPeriod(day: number, own: PeriodUnit, unit = own): Period | undefined {
  return Number.isNaN(day) ? undefined : periodOf(periodOf(day, own).at + (own === 'week' ? 3 : 0), unit);
}

function named(own: PeriodUnit, months: number | undefined, example: string): Spelling {
  return {
    example,
    read(text, unit) {
      const span = spanNamed(own === 'week' ? text.replace(YEAR_AND_PART, '$1-W$2') : text);
      return span && span.months === months ? groupedPeriod(span.ms / DAY_MS, own, unit) : undefined;
    },
  };
}

const [WEEKS, QUARTERS, YEARS] = [
  named('week', undefined, '2020-W53'),
  named('quarter', 3, '2020-Q3'),
  named('year', 12, '2020'),
];

const DOTTED_MONTHS: Spelling = {
  example: '2020-03',
  read(text, unit) {
    const [, year, month] = YEAR_DOT_MONTH.exec(text) ?? [];
    return groupedPeriod(firstDayOf(12 * Number(year) + Number(month) - 1), 'month', unit);
  },
};

const NUMBERS: Spelling = {
  example: '7',
  ungrouped: 'numbers',
  read: (text) => (NUMBER.test(text) ? { at: Number(text), label: String(Number(text)) } : undefined),
};

/** Their names do not say in which month they start. An index needs only the time between them. */
export const FINANCIAL_YEARS: Spelling = {
  example: '2017-18',
  ungrouped: 'financial years',
  read(text, unit) {
    const { before, mark, year, next, after = before } = FINANCIAL.exec(text)?.groups ?? {};
    const first = Number(year?.padStart(4, '20'));
    if (next ? !String(first + 1).endsWith(next) : !mark) return undefined;
    const label = next ? `${first}-${next.slice(-2)}` : `FY${first}`;
    const at = (first - 1970) * DAYS_A_YEAR;
    if (!after || unit === 'year') return { at, label };
    return { at: at + ((Number(after) - 1) * DAYS_A_YEAR) / 4, label: `${label} Q${after}` };
  },
};

/** How a column writes its distinct periods. Nothing for dates. `kind` is the role that its header suggests. */
export function spellingOf(texts: string[], kind: string, header: string): Spelling | undefined {
  const all = (pattern: RegExp): boolean => texts.every((text) => pattern.test(text));
  const fitting = (spelling: Spelling): number => texts.filter((text) => spelling.read(text)).length;
  const half = texts.length / 2;
  if (all(YEAR_AND_PART)) {
    // 2008-09 is a month beside 2008-10, and a financial year beside 2009-10.
    const areYears = fitting(FINANCIAL_YEARS) === texts.length && (texts.length > 1 || kind === 'year');
    if (areYears && kind !== 'week') return FINANCIAL_YEARS;
    return kind === 'week' || texts.some((text) => Number(text.slice(-2)) > 12) ? WEEKS : undefined;
  }
  if (fitting(FINANCIAL_YEARS) > half) return FINANCIAL_YEARS;
  if (texts.filter((text) => WEEK.test(text)).length > half) return WEEKS;
  if (fitting(QUARTERS) > half) return QUARTERS;
  if (all(YEAR_DOT_MONTH) && texts.some((text) => /\.\d\d$/.test(text))) return DOTTED_MONTHS;
  if (kind === 'year' && all(/^[12]\d{3}$/)) return YEARS;
  const areSerials = /date/i.test(header) && texts.every((text) => serialSpelt(text));
  return fitting(NUMBERS) > half && !areSerials ? NUMBERS : undefined;
}
