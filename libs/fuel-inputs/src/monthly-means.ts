import { plural } from '@modeshare/diagnostics';
import { grouped, type Findings } from '@modeshare/files';
import type { CountPanel } from '@modeshare/fuel-price';
import { mean, sum } from '@modeshare/numerics';
import { DAY_MS, monthAt, type Span } from '@modeshare/tables';
import { DAY_TYPES } from './layout.js';

const ALL_DAYS = 'all days';
/** From Sunday. */
const TYPE_OF_WEEKDAY = [2, 0, 0, 0, 0, 0, 1];
/** A day of 0 is no chance where the mean is above this. */
const BUSY = 20;
const DAYS_A_WEEK = [5, 1, 1];
/** The Federal Highway Administration's classes, as Donna (2021) groups them in Table A5. 14 and 15 are unclassified. */
const CLASS_GROUPS = {
  'all vehicles': [1, 15],
  passenger: [1, 3],
  'single-unit trucks': [4, 7],
  'multi-unit trucks': [8, 13],
};

/** An hour's count has a length of one day, as it is one of that day's. */
export interface Count extends Span {
  unit: string;
  /** −1 where the file does not say. */
  dayType: number;
  /** 0 where it does not say. */
  vehicleClass: number;
  value: number;
  isMean: boolean;
  /** Its file's position among those given, and its row there. */
  file: number;
  row: number;
}

interface Cell {
  unit: string;
  month: number;
  series: string;
  vehicleClass: number;
  value: number;
}

const keyOf = ({ series, month, vehicleClass, unit }: Cell): string => `${series} ${month} ${vehicleClass} ${unit}`;

/** Counts as the mean day of each month, or of each longer period: by day type, or by class of vehicle. */
export function monthlyMeans(counts: Count[], findings: Findings): Omit<CountPanel, 'name' | 'rows'> {
  const dates = [...new Set(counts.map(({ ms }) => ms))];
  const last = counts.findLast(({ days, months }) => days ?? months);
  const areMonths = last ? last.months !== undefined : new Set(dates.map(monthAt)).size === dates.length;
  const isMonthly = ({ days, months }: Count): boolean => ((days ?? months) ? months !== undefined : areMonths);
  const monthly = counts.filter(isMonthly);
  const weekly = counts.filter(({ days = 1 }) => days > 1);
  const daily = counts.filter((one) => !isMonthly(one) && (one.days ?? 1) === 1);
  const monthsEach = monthly[0]?.months ?? 1;
  const ofDay = dates.some((ms) => ms % DAY_MS !== 0) ? 'within the day' : 'daily';
  const ofMonths = monthsEach > 1 ? `every ${monthsEach} months` : 'monthly';
  findings.facts.set('counts', daily.length > 0 ? ofDay : weekly.length > 0 ? 'weekly' : ofMonths);
  // Where files overlap, days come before weeks, and weeks before months.
  const cells = [ofDays(daily, findings), ofWeeks(weekly, findings), monthly.map(ofMonth)].reduce((finer, coarser) => {
    const known = new Set(finer.map(keyOf));
    return finer.concat(coarser.filter((cell) => known.size === 0 || !known.has(keyOf(cell))));
  });
  const named = counts.some(({ vehicleClass }) => vehicleClass > 0) ? byClass(cells) : cells;

  const units = [...new Set(named.map(({ unit }) => unit))].sort();
  const positions = new Map(units.map((unit, k) => [unit, k]));
  const order = [
    ...DAY_TYPES,
    ALL_DAYS,
    ...Object.keys(CLASS_GROUPS),
    ...Array.from({ length: 13 }, (_, k) => `class ${k + 1}`),
  ];
  const bySeries = grouped(named, ({ series }) => series);
  const series = order.flatMap((name) => {
    const own = (bySeries.find(([{ series }]) => series === name) ?? []).sort(
      (a, b) => (positions.get(a.unit) ?? 0) - (positions.get(b.unit) ?? 0) || a.month - b.month,
    );
    const [unit, month] = [
      Int32Array.from(own, (cell) => positions.get(cell.unit) ?? 0),
      Int32Array.from(own, (cell) => cell.month),
    ];
    return own.length > 0 ? [{ name, unit, month, value: Float64Array.from(own, ({ value }) => value) }] : [];
  });
  return { units, series, monthsEach };
}

function ofMonth({ unit, ms, months = 1, dayType, vehicleClass, value, isMean }: Count): Cell {
  const month = monthAt(ms);
  const days = isMean ? 1 : sum(Array.from({ length: months }, (_, later) => daysIn(month + later, dayType)));
  return { unit, month, vehicleClass, series: DAY_TYPES[dayType] ?? ALL_DAYS, value: value / days };
}

/** A week's count is spread evenly over its days, so that one which runs into the next month counts in both. */
function ofWeeks(counts: Count[], findings: Findings): Cell[] {
  const spread = counts.flatMap(({ unit, ms, days = 7, dayType, vehicleClass, value, isMean }) =>
    Array.from({ length: days }, (_, day): Cell => ({
      unit,
      vehicleClass,
      month: monthAt(ms + day * DAY_MS),
      series: DAY_TYPES[dayType] ?? ALL_DAYS,
      value: isMean ? value : value / (((DAYS_A_WEEK[dayType] ?? 7) * days) / 7),
    })),
  );
  const months = grouped(spread, keyOf);
  const whole = months.filter(({ length }) => length >= 7);
  if (whole.length < months.length)
    findings.note(
      'short-months',
      `left out ${plural(months.length - whole.length, 'month')} of a unit, of which under a week was counted.`,
    );
  return whole.map((days) => ({ ...days[0], value: mean(days.map(({ value }) => value)) }));
}

/** Of one type, by the calendar alone; or of all, for −1. */
function daysIn(month: number, dayType: number): number {
  const last = new Date(Date.UTC(Math.floor(month / 12), (month % 12) + 1, 0));
  if (dayType < 0) return last.getUTCDate();
  return Array.from(
    { length: last.getUTCDate() },
    (_, back) => TYPE_OF_WEEKDAY[(last.getUTCDay() + 35 - back) % 7],
  ).filter((type) => type === dayType).length;
}

/** A mean day is the sum over its times of their means, so that missing hours do not pass for light traffic. */
function ofDays(counts: Count[], findings: Findings): Cell[] {
  const typeOf = ({ ms, dayType }: Count): number =>
    dayType >= 0 ? dayType : TYPE_OF_WEEKDAY[new Date(ms).getUTCDay()];
  let [partial, outages] = [0, 0];
  const days = grouped(counts, (one) => `${typeOf(one)} ${one.vehicleClass} ${one.unit}`).flatMap((alike) => {
    const months = grouped(alike, ({ ms }) => monthAt(ms)).map((own) => grouped(own, ({ ms }) => ms % DAY_MS));
    const seen = grouped(months.flat(), ([{ ms }]) => ms % DAY_MS);
    const usual = new Set(seen.filter(({ length }) => length > months.length / 2).map(([[{ ms }]]) => ms % DAY_MS));
    return months.flatMap((times): Cell[] => {
      const known = times.filter(([{ ms }]) => usual.has(ms % DAY_MS));
      if (known.length < usual.size || usual.size === 0) return (partial++, []);
      const [[first]] = known;
      const totals = grouped(known.flat(), ({ ms }) => Math.floor(ms / DAY_MS))
        .filter(({ length }) => length === usual.size)
        .map((day) => sum(day.map(({ value }) => value)));
      if (totals.includes(0) && mean(totals) > BUSY) outages++;
      return [
        {
          unit: first.unit,
          vehicleClass: first.vehicleClass,
          month: monthAt(first.ms),
          series: DAY_TYPES[typeOf(first)],
          value: sum(known.map((own) => mean(own.map(({ value }) => value)))),
        },
      ];
    });
  });
  if (partial > 0)
    findings.note(
      'partial-months',
      `left out ${plural(partial, 'month')} of a unit and day type, in which some time of the day was never counted.`,
    );
  if (outages > 0)
    findings.warn(
      'empty-days',
      `days of 0 lower the mean in ${plural(outages, 'month')} of a unit and day type. If the counter was out of order, leave those days empty.`,
    );
  const types = new Set(days.map(({ series }) => series));
  const weightOf = ({ series }: Cell): number => DAYS_A_WEEK[DAY_TYPES.findIndex((name) => name === series)];
  const weeks = grouped(days, ({ unit, month, vehicleClass }) => `${month} ${vehicleClass} ${unit}`).filter(
    ({ length }) => length === types.size,
  );
  return [
    ...days,
    ...weeks.map((own) => ({
      ...own[0],
      series: ALL_DAYS,
      value: sum(own.map((cell) => weightOf(cell) * cell.value)) / sum(own.map(weightOf)),
    })),
  ];
}

function byClass(cells: Cell[]): Cell[] {
  const series = cells.some((cell) => cell.series === ALL_DAYS) ? ALL_DAYS : cells[0].series;
  const own = cells.filter((cell) => cell.series === series);
  // A class that a unit mostly has, and that is over 1% of its group, is not 0 where it is missing.
  const groups = Object.entries(CLASS_GROUPS).flatMap(([name, [first, last]]) =>
    grouped(
      own.filter(({ vehicleClass }) => vehicleClass >= first && vehicleClass <= last),
      ({ unit }) => unit,
    ).flatMap((ofUnit) => {
      const months = grouped(ofUnit, ({ month }) => month);
      const total = sum(ofUnit.map(({ value }) => value));
      const needed = grouped(ofUnit, ({ vehicleClass }) => vehicleClass).filter(
        (some) => some.length > months.length / 2 && sum(some.map(({ value }) => value)) > 0.01 * total,
      );
      return months
        .filter((some) => needed.every(([{ vehicleClass }]) => some.some((cell) => cell.vehicleClass === vehicleClass)))
        .map((some) => ({ ...some[0], series: name, value: sum(some.map(({ value }) => value)) }));
    }),
  );
  return [...groups, ...own.map((cell) => ({ ...cell, series: `class ${cell.vehicleClass}` }))];
}
