import { weekdayOf } from '@modeshare/calendar';
import { assertInput, InputError } from '@modeshare/diagnostics';
import { median, sum } from '@modeshare/numerics';
import type { StatusHistory } from '../inputs.js';
import type { Settings } from '../settings.js';

export const DAY_MINUTES = 1440;
export const HALF_HOURS = 48;

/** A longer time between snapshots, in usual intervals, is a gap in the feed. */
const GAP_INTERVALS = 3;
/** Where so many stations usually change between snapshots, one in which none did is the last one served again. */
const CHANGES_EXPECTED = 8;
/** A half hour of the day with less than this share of the usual use is one in which the system is shut. */
const SHUT_SHARE = 0.02;

/** The time from one snapshot to the next. */
export interface Period {
  from: number;
  to: number;
  minutes: number;
  /** Of its middle. */
  localMinute: number;
}

export interface Periods {
  periods: Period[];
  usualMinutes: number;
  /** Half hours of the day that have data, and in which the system is open. */
  isOpen: boolean[];
  /** The history's span, in hours, by what became of it. */
  hours: { used: number; gaps: number; restocking: number; shut: number; otherDays: number };
  repeatedSnapshots: number;
}

function halfHourOf({ localMinute }: Pick<Period, 'localMinute'>): number {
  return Math.floor(localMinute / 30) % HALF_HOURS;
}

/** The half hours of a weekday, and then those of a weekend day. */
export function slotOf(localMinute: number): number {
  return halfHourOf({ localMinute }) + (isWeekend(localMinute) ? HALF_HOURS : 0);
}

/** Leaves out gaps, which are neither stock-outs nor times of no use. */
export function spansOf(history: StatusHistory): Pick<Periods, 'periods' | 'usualMinutes' | 'repeatedSnapshots'> {
  const { minute, localMinute } = history;
  if (minute.length < 2)
    throw new InputError('There is only one snapshot, and use shows only in changes. Give a history of some days.');
  const between = (from: number, to: number): Period => {
    const minutes = minute[to] - minute[from];
    return { from, to, minutes, localMinute: localMinute[from] + minutes / 2 };
  };
  const raw = Array.from({ length: minute.length - 1 }, (_, t) => between(t, t + 1));
  const usualMinutes = median(raw.map(({ minutes }) => minutes));
  const changes = raw.map((period) => stationsChanged(history, period));
  const bySlot = Array.from({ length: 2 * HALF_HOURS }, (): number[] => []);
  raw.forEach((period, t) => bySlot[slotOf(period.localMinute)].push(changes[t]));
  const isBusy = bySlot.map((counts) => median(counts) >= CHANGES_EXPECTED);

  const kept = [
    0,
    ...raw.filter((period, t) => changes[t] > 0 || !isBusy[slotOf(period.localMinute)]).map(({ to }) => to),
  ];
  const periods = kept.slice(1).map((to, k) => between(kept[k], to));
  return {
    periods: periods.filter(({ minutes }) => minutes <= GAP_INTERVALS * usualMinutes),
    usualMinutes,
    repeatedSnapshots: minute.length - kept.length,
  };
}

/** Keeps the periods of the wanted days in which the system is open. `trips` is the whole system's, in each period. */
export function openPeriods(
  history: StatusHistory,
  spans: ReturnType<typeof spansOf>,
  trips: Float64Array,
  { days }: Settings,
  restockingMinutes: number,
): Periods {
  const [taken, minutes] = [new Float64Array(HALF_HOURS), new Float64Array(HALF_HOURS)];
  spans.periods.forEach((period, p) => {
    taken[halfHourOf(period)] += trips[p];
    minutes[halfHourOf(period)] += period.minutes;
  });
  assertInput(sum(taken) !== 0, 'No bike leaves any station in this history, so there is no use to explain.');
  const usualRate = sum(taken) / sum(minutes);
  // Where snapshots are further apart than half an hour, a half hour may have no period's middle and yet be covered.
  const reach = Math.floor(spans.usualMinutes / 60);
  const isOpen = Array.from(minutes, (_, h) => {
    const near = Array.from({ length: 2 * reach + 1 }, (_, k) => (h + k - reach + HALF_HOURS * 30) % HALF_HOURS);
    return sum(near.map((k) => taken[k])) > SHUT_SHARE * usualRate * sum(near.map((k) => minutes[k]));
  });

  const open = spans.periods.filter((period) => isOpen[halfHourOf(period)]);
  const periods = open.filter((period) => days === 'all' || isWeekend(period.localMinute) === (days === 'weekends'));
  assertInput(periods.length > 0, `The history has no ${days}.`);
  const [span, unbroken, opened, used] = [
    history.minute[history.minute.length - 1] - history.minute[0] - restockingMinutes,
    ...[spans.periods, open, periods].map((some) => sum(some.map((period) => period.minutes))),
  ].map((total) => total / 60);
  return {
    ...spans,
    periods,
    isOpen,
    hours: {
      used,
      gaps: span - unbroken,
      restocking: restockingMinutes / 60,
      shut: unbroken - opened,
      otherDays: opened - used,
    },
  };
}

function isWeekend(localMinute: number): boolean {
  return weekdayOf(Math.floor(localMinute / DAY_MINUTES)) >= 5;
}

function stationsChanged({ bikes, stations: { length } }: StatusHistory, { from, to }: Period): number {
  let changed = 0;
  for (let s = 0; s < length; s++) if (bikes[from * length + s] !== bikes[to * length + s]) changed++;
  return changed;
}
