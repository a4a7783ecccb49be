import { plural } from '@modeshare/diagnostics';
import { grouped, mean, type Findings } from '@modeshare/files';
import type { CountPanel } from '@modeshare/network';
import { sum } from '@modeshare/numerics';
import { DAY_MS, monthAt } from '@modeshare/tables';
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

export interface Count {
  unit: string;
  ms: number;
  /** −1 where the file does not say. */
  dayType: number;
  /** 0 where it does not say. */
  vehicleClass: number;
  value: number;
  isMean: boolean;
  /** Undefined where its own file cannot tell. */
  isMonthly: boolean | undefined;
}

interface Cell {
  unit: string;
  month: number;
  series: string;
  vehicleClass: number;
  value: number;
}

/** Hourly, daily or monthly counts as each month's mean day: by day type, or by class of vehicle. */
export function monthlyMeans(all: Count[], findings: Findings): Pick<CountPanel, 'units' | 'series'> {
  const counts = withoutRepeats(all, findings);
  const dates = [...new Set(counts.map(({ ms }) => ms))];
  const otherwise =
    counts.findLast(({ isMonthly }) => isMonthly !== undefined)?.isMonthly ??
    new Set(dates.map(monthAt)).size === dates.length;
  const [monthly, daily] = [true, false].map((wanted) =>
    counts.filter(({ isMonthly = otherwise }) => isMonthly === wanted),
  );
  findings.facts.set(
    'counts',
    daily.length === 0 ? 'monthly' : dates.some((ms) => ms % DAY_MS !== 0) ? 'within the day' : 'daily',
  );
  const keyOf = ({ series, month, vehicleClass, unit }: Cell): string => `${series} ${month} ${vehicleClass} ${unit}`;
  const fromDays = ofDays(daily, findings);
  const known = new Set(fromDays.map(keyOf));
  const cells = [...fromDays, ...monthly.map(ofMonth).filter((cell) => known.size === 0 || !known.has(keyOf(cell)))];
  const named = counts.some(({ vehicleClass }) => vehicleClass > 0) ? byClass(cells) : cells;

  const units = [...new Set(named.map(({ unit }) => unit))].sort();
  const positions = new Map(units.map((unit, k) => [unit, k]));
  const order = [
    ...DAY_TYPES,
    ALL_DAYS,
    ...Object.keys(CLASS_GROUPS),
    ...Array.from({ length: 13 }, (_, k) => `class ${k + 1}`),
  ];
  const series = order.flatMap((name) => {
    const own = named
      .filter((cell) => cell.series === name)
      .sort((a, b) => (positions.get(a.unit) ?? 0) - (positions.get(b.unit) ?? 0) || a.month - b.month);
    const [unit, month] = [
      Int32Array.from(own, (cell) => positions.get(cell.unit) ?? 0),
      Int32Array.from(own, (cell) => cell.month),
    ];
    return own.length > 0 ? [{ name, unit, month, value: Float64Array.from(own, ({ value }) => value) }] : [];
  });
  return { units, series };
}

function withoutRepeats(counts: Count[], findings: Findings): Count[] {
  const groups = grouped(counts, ({ unit }) => unit).flatMap((own) =>
    grouped(own, ({ ms, dayType, vehicleClass }) => 64 * Math.round(ms / 1000) + 16 * (dayType + 1) + vehicleClass),
  );
  const differing = groups.filter((group) => group.some(({ value }) => value !== group[0].value));
  const same = counts.length - groups.length - sum(differing.map(({ length }) => length - 1));
  if (same > 0)
    findings.note(
      'repeated-counts',
      `${plural(same, 'count')} repeated others of the same unit and time, and were taken once.`,
    );
  if (differing.length > Math.max(2, groups.length / 2))
    throw findings.refusal(
      'most of its units have several different counts for one time.\nIf a column such as the mode or route tells them apart, name it with --column direction=HEADER. Or add them up.',
    );
  if (differing.length > 0) {
    const [{ unit, ms }] = differing[0];
    const example = `${unit || 'the only unit'} on ${new Date(ms).toISOString().slice(0, 10)}`;
    findings.warn(
      'differing-counts',
      `${plural(differing.length, 'count')} were given twice with different values, such as for ${example}, and were averaged.`,
    );
  }
  return groups.map((group) =>
    group.length === 1 ? group[0] : { ...group[0], value: mean(group.map(({ value }) => value)) },
  );
}

function ofMonth({ unit, ms, dayType, vehicleClass, value, isMean }: Count): Cell {
  const month = monthAt(ms);
  const days = isMean ? 1 : daysIn(month, dayType);
  return { unit, month, vehicleClass, series: DAY_TYPES[dayType] ?? ALL_DAYS, value: value / days };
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
