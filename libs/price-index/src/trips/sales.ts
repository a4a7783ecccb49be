import { periodOf, weekdayOf, type Period } from '@modeshare/calendar';
import { assertInput, note, warning, type Notice } from '@modeshare/diagnostics';
import { sum } from '@modeshare/numerics';
import { SURGE_TRIPS, type NamedColumn, type Sales } from '../sales.js';
import type { Cell, Grouping, Tally } from './tally.js';

/** A measure is used if this share of the cells have it. */
const USUALLY_KNOWN = 0.9;

/** The weeks' tallies as sales. */
export function salesOfTrips(
  tallies: Tally[],
  grouping: Grouping,
  leftOutOfFiles: Record<string, number>[],
): { sales: Sales; records: number; notices: Notice[] } {
  const leftOut: Record<string, number> = {};
  const leaveOut = (reason: string, records: number): void =>
    void (records > 0 && (leftOut[reason] = (leftOut[reason] ?? 0) + records));
  for (const some of [...leftOutOfFiles, ...tallies.map((tally) => tally.leftOut)])
    for (const [reason, records] of Object.entries(some)) leaveOut(reason, records);

  const notices: Notice[] = [];
  const days = tallies.flatMap((tally) => tally.days).sort((a, b) => a - b);
  const partial = partialPeriods(days, grouping);
  const all = tallies.flatMap((tally) => tally.cells);
  const cells = all.filter(({ period, fare, records }) => {
    const reason = partial.some(({ at }) => at === period.at)
      ? 'in a period that the trips do not cover'
      : fare > 0
        ? undefined
        : 'no fare';
    if (reason) leaveOut(reason, records);
    return !reason;
  });
  assertInput(
    all.some(({ fare }) => fare > 0),
    'No trip has a fare. Name its column with --column fare=HEADER.',
  );
  if (partial.length > 0)
    notices.push(
      note(
        'partial-periods',
        `The trips cover only some days of ${partial.map(({ label }) => label).join(' and ')}, which ${partial.length > 1 ? 'are' : 'is'} left out.`,
      ),
    );

  const column = (valueOf: (cell: Cell) => number): Float64Array => Float64Array.from(cells, valueOf);
  const ifKnown = (name: string, measure: 'km' | 'minutes' | 'surgeTrips' | 'multiplier'): NamedColumn[] => {
    const values = column((cell) => cell[measure]);
    const known = values.filter(Number.isFinite);
    if (known.length >= USUALLY_KNOWN * values.length)
      return known.some((value) => value !== known[0]) ? [{ name, values }] : [];
    notices.push(warning('measure-unknown', `Too few of the trips have a ${name} for it to be used.`));
    return [];
  };
  const hours = new Map<string, number>();
  for (const day of days)
    for (const block of grouping.blockOfHour.slice(24 * weekdayOf(day), 24 * weekdayOf(day) + 24)) {
      const key = `${periodOf(day, grouping.period).at} ${block}`;
      hours.set(key, (hours.get(key) ?? 0) + 1);
    }

  const [periods, products] = [coded(cells, ({ period }) => period.at), coded(cells, ({ product }) => product)];
  const blocks = [...new Set(grouping.blockOfHour.flatMap((block) => block ?? []))];
  const sales: Sales = {
    isDated: true,
    periods: periods.distinct.map((at) => periodOf(at, grouping.period)),
    products: products.distinct,
    blocks,
    period: periods.codes,
    product: products.codes,
    block: Int32Array.from(cells, ({ block }) => blocks.indexOf(block)),
    price: column(({ fare }) => fare),
    quantity: column(({ trips }) => trips),
    characteristics: [
      ...ifKnown('distance', 'km'),
      ...ifKnown('duration', 'minutes'),
      ...ifKnown(SURGE_TRIPS, 'surgeTrips'),
    ],
    pricing: ifKnown('multiplier', 'multiplier'),
    hours: column(({ period, block }) => hours.get(`${period.at} ${block}`) ?? 0),
    leftOut,
  };
  return { sales, records: sum(column(({ records }) => records)), notices };
}

/**
 * The first and last periods, where the records miss some of their days: no base is set, and no value published, from a part
 * of one. That can be told only of records that have nearly every day, and is done only if two periods remain.
 */
function partialPeriods(days: number[], { period: unit }: Grouping): Period[] {
  const [first, last] = [days[0], days[days.length - 1]];
  const ends = [
    [first, first - 1],
    [last, last + 1],
  ].map((pair) => pair.map((day) => periodOf(day, unit)));
  const partial = ends.flatMap(([own, beyond]) => (own.at === beyond.at ? [own] : []));
  const periods = new Set(days.map((day) => periodOf(day, unit).at)).size;
  return days.length >= USUALLY_KNOWN * (last - first + 1) && periods - partial.length >= 2 ? partial : [];
}

function coded<T>(cells: Cell[], keyOf: (cell: Cell) => T): { distinct: T[]; codes: Int32Array } {
  const known = new Map<T, number>();
  const codes = Int32Array.from(cells, (cell) => known.get(keyOf(cell)) ?? known.set(keyOf(cell), known.size).size - 1);
  return { distinct: [...known.keys()], codes };
}
