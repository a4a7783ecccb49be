/** Months are counted from January of year 0, so that a month % 12 is its place in the year. */
export const monthName = (month: number): string =>
  `${Math.floor(month / 12)}-${String((month % 12) + 1).padStart(2, '0')}`;

export const PERIOD_UNITS = ['day', 'week', 'month', 'quarter', 'year'] as const;
export type PeriodUnit = (typeof PERIOD_UNITS)[number];

export const DAYS_A_YEAR = 365.2425;

export interface Period {
  label: string;
  /** Its first day, since 1970; or its number, where periods are not dated. */
  at: number;
}

/** Months are counted from January of year 0. */
export function firstDayOf(month: number): number {
  // In years that start in March, the leap day comes last.
  const [year, own] = [Math.floor((month - 2) / 12), (month + 10) % 12];
  const leapDays = Math.floor(year / 4) - Math.floor(year / 100) + Math.floor(year / 400);
  return 365 * year + leapDays + Math.floor((153 * own + 2) / 5) - 719_468;
}

function monthOfDay(day: number): number {
  let month = 12 * 1970 + Math.floor((12 * day) / DAYS_A_YEAR) + 1;
  while (firstDayOf(month) > day) month--;
  return month;
}

/** 0 is Monday. */
export const weekdayOf = (day: number): number => (((day + 3) % 7) + 7) % 7;

/** The Monday of a week of ISO 8601, whose first week is that of 4 January. */
export function mondayOf(year: number, week: number): number {
  const fourth = firstDayOf(12 * year) + 3;
  return fourth - weekdayOf(fourth) + 7 * (week - 1);
}

/** The period that holds a day. A week belongs to the year of its Thursday. */
export function periodOf(day: number, unit: PeriodUnit): Period {
  const twoDigits = (value: number): string => String(value).padStart(2, '0');
  if (unit === 'week') {
    const at = day - weekdayOf(day);
    const year = Math.floor(monthOfDay(at + 3) / 12);
    return { at, label: `${year}-W${twoDigits((at - mondayOf(year, 1)) / 7 + 1)}` };
  }
  const month = monthOfDay(day);
  const year = Math.floor(month / 12);
  switch (unit) {
    case 'day':
      return { at: day, label: `${monthName(month)}-${twoDigits(day - firstDayOf(month) + 1)}` };
    case 'month':
      return { at: firstDayOf(month), label: monthName(month) };
    case 'quarter':
      return { at: firstDayOf(month - (month % 3)), label: `${year}-Q${Math.floor((month % 12) / 3) + 1}` };
    case 'year':
      return { at: firstDayOf(12 * year), label: String(year) };
  }
}
