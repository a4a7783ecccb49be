// A unit's rows, gathered into the panel's periods.
import type { ImpactReason } from '@modeshare/figures';
import type { PanelPeriod } from '@modeshare/impact';
import { groupByKey, median } from '@modeshare/numerics';
import type { Clock } from './clock.js';
import type { Opening } from './openings.js';

/** A period needs this share of the unit's usual rows. February has 0.903 of January's days. */
const WHOLE_SHARE = 0.9;

/** One unit's rows in one period, in the order of time. */
export interface Cell {
  unit: number;
  period: PanelPeriod;
  rows: number[];
}

/** A row goes by its middle, so that a week is in the month of its Thursday. */
export function cellsOf(rowsByUnit: number[][], { starts, endOf, periodAt }: Clock): Cell[] {
  return rowsByUnit.flatMap((rows, unit) => {
    const cells: Cell[] = [];
    for (const row of rows) {
      const middle = (starts[row] + endOf(starts[row])) / 2;
      const latest = cells.at(-1);
      if (latest && middle < latest.period.end) latest.rows.push(row);
      else cells.push({ unit, period: periodAt(middle), rows: [row] });
    }
    return cells;
  });
}

/** A period that is short for every unit, such as one that is not over, is still a fair comparison. */
export function partlyObserved(cells: Cell[]): (cell: Cell) => boolean {
  const sizesBy = (keyOf: (cell: Cell) => number, typical: (sizes: number[]) => number): Map<number, number> =>
    new Map(Array.from(groupByKey(cells, keyOf), ([key, own]) => [key, typical(own.map(({ rows }) => rows.length))]));
  const ofUnit = sizesBy(({ unit }) => unit, median);
  const ofPeriod = sizesBy(
    ({ period }) => period.step,
    (sizes) => sizes.reduce((a, b) => Math.max(a, b)),
  );
  return ({ unit, period, rows }) =>
    rows.length < WHOLE_SHARE * Math.min(ofUnit.get(unit) ?? 0, ofPeriod.get(period.step) ?? 0);
}

/** Why a cell is neither wholly before its unit's opening nor wholly after it, if it is not. */
export function unsettled({ rows, period }: Cell, opening: Opening, clock: Clock): ImpactReason | undefined {
  const [first, last] = [clock.starts[rows[0]], clock.starts[rows[rows.length - 1]]];
  if (last >= opening.closes) return 'closedAgain';
  if (opening.from === Infinity) return undefined;
  const isSettled =
    period.step < clock.periodAt(opening.from).step ? clock.endOf(last) <= opening.from : first >= opening.to;
  return isSettled ? undefined : 'opening';
}
