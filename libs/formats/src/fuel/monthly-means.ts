import { plural } from '@modeshare/diagnostics';
import type { CountPanel } from '@modeshare/network';
import { sum } from '@modeshare/numerics';
import type { Findings } from '../findings.js';
import { grouped, mean } from '../observed/sieve.js';
import { DAY_MS } from '../table/dates.js';
import { monthAt } from './dates.js';
import { DAY_TYPES } from './layout.js';

const ALL_DAYS = 'all days';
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
  const isMonthly = new Set(dates.map(monthAt)).size === dates.length;
  findings.facts.set(
    'counts',
    isMonthly ? 'monthly' : dates.some((ms) => ms % DAY_MS !== 0) ? 'within the day' : 'daily',
  );
  const cells = isMonthly ? counts.map(ofMonth) : ofDays(counts, findings);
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
  const days =
    isMean || dayType >= 0 ? 1 : new Date(Date.UTC(Math.floor(month / 12), (month % 12) + 1, 0)).getUTCDate();
  return { unit, month, vehicleClass, series: DAY_TYPES[dayType] ?? ALL_DAYS, value: value / days };
}

/** A mean day is the sum over its times of their means, so that missing hours do not pass for light traffic. */
function ofDays(counts: Count[], findings: Findings): Cell[] {
  const typeOf = ({ ms, dayType }: Count): number =>
    dayType >= 0 ? dayType : [2, 0, 0, 0, 0, 0, 1][new Date(ms).getUTCDay()];
  let partial = 0;
  const days = grouped(counts, (one) => `${typeOf(one)} ${one.vehicleClass} ${one.unit}`).flatMap((alike) => {
    const months = grouped(alike, ({ ms }) => monthAt(ms)).map((own) => grouped(own, ({ ms }) => ms % DAY_MS));
    const seen = grouped(months.flat(), ([{ ms }]) => ms % DAY_MS);
    const usual = new Set(seen.filter(({ length }) => length > months.length / 2).map(([[{ ms }]]) => ms % DAY_MS));
    return months.flatMap((times): Cell[] => {
      const known = times.filter(([{ ms }]) => usual.has(ms % DAY_MS));
      if (known.length < usual.size || usual.size === 0) return (partial++, []);
      const [[first]] = known;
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
  const groups = Object.entries(CLASS_GROUPS).flatMap(([name, [first, last]]) =>
    grouped(
      own.filter(({ vehicleClass }) => vehicleClass >= first && vehicleClass <= last),
      ({ unit, month }) => `${month} ${unit}`,
    ).map((some) => ({ ...some[0], series: name, value: sum(some.map(({ value }) => value)) })),
  );
  return [...groups, ...own.map((cell) => ({ ...cell, series: `class ${cell.vehicleClass}` }))];
}
