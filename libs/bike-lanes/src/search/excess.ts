import type { Selection } from './search-candidates.js';

/** Slopes below this move no delay enough to matter. */
const NEGLIGIBLE_DELAY = 2e-4;
/** Only so many slopes are watched: those of the constraints that would be furthest over with this share of all the units that slow them. */
const [MOST_WATCHED, LIKELY_SHARE] = [400_000, 0.25];
/** Sums of many small changes do not come back to exactly 0. */
export const ROUNDING = 1e-9;

/** How far the constraints are over their limits near one equilibrium, kept up to date as units are built and removed. */
export class Excess {
  private sum = 0;
  private readonly overLimit: Float64Array;
  private readonly columns: { rows: Int32Array; slopes: Float32Array }[];

  /** `slopes` are by unit and then by constraint. A constraint that no selection could take over its limit is left out. */
  constructor(slopes: Float32Array[], selection: Selection, overLimit: Float64Array) {
    this.overLimit = overLimit.slice();
    for (const over of overLimit) this.sum += Math.max(0, over);

    const [atWorst, risk] = [overLimit.slice(), overLimit.slice()];
    slopes.forEach((column, c) => {
      const sign = selection[c] ? -1 : 1;
      for (let row = 0; row < column.length; row++)
        if (sign * column[row] > NEGLIGIBLE_DELAY) atWorst[row] += sign * column[row];
    });
    risk.forEach((over, row) => (risk[row] += LIKELY_SHARE * (atWorst[row] - over)));
    const watched = Int32Array.from(atWorst.keys())
      .filter((row) => atWorst[row] > 0)
      .sort((a, b) => Number(overLimit[b] > 0) - Number(overLimit[a] > 0) || risk[b] - risk[a])
      .slice(0, Math.max(MOST_WATCHED / slopes.length, overLimit.filter((over) => over > 0).length))
      .sort();
    const found = new Int32Array(watched.length);
    this.columns = slopes.map((column) => {
      let count = 0;
      for (let i = 0; i < watched.length; i++)
        if (Math.abs(column[watched[i]]) > NEGLIGIBLE_DELAY) found[count++] = watched[i];
      const own = new Float32Array(count);
      for (let i = 0; i < count; i++) own[i] = column[found[i]];
      return { rows: found.slice(0, count), slopes: own };
    });
  }

  /** With no constraints. */
  static none(selection: Selection): Excess {
    return new Excess(
      Array.from(selection, () => new Float32Array()),
      selection,
      new Float64Array(),
    );
  }

  get total(): number {
    return this.sum > ROUNDING ? this.sum : 0;
  }

  /** `sign` is 1 to build the unit and −1 to remove it. */
  flip(unit: number, sign: number): void {
    const { overLimit } = this;
    const { rows, slopes } = this.columns[unit];
    let change = 0;
    for (let i = 0; i < rows.length; i++) {
      const old = overLimit[rows[i]];
      const next = (overLimit[rows[i]] = old + sign * slopes[i]);
      if (old > 0 || next > 0) change += Math.max(0, next) - Math.max(0, old);
    }
    this.sum += change;
  }
}
