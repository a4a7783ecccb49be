import { count, InputError } from '@modeshare/diagnostics';
import { range } from '../algebra/vectors.js';
import type { Factor } from '../sample/factor.js';

/** A column of times, counted in periods. */
export interface Periods {
  /** Whole numbers from 0, with NaN for a missing time. */
  steps: Float64Array;
  /** The length of a period, in words. */
  step: string;
}

/** Rows by unit and time. Without units it is a single series. */
export class Panel {
  /** Its codes are the periods. */
  readonly time: Factor;
  /** The rows that have both keys, by unit and then by time. */
  private readonly order: number[];

  constructor(
    private readonly written: Required<Factor>,
    { steps }: Periods,
    readonly unit?: Required<Factor>,
  ) {
    this.time = { name: written.name, ids: Int32Array.from(steps, (step) => (step >= 0 ? step : -1)) };
    this.order = range(steps.length)
      .filter((row) => steps[row] >= 0 && this.unitOf(row) >= 0)
      .sort((a, b) => this.distance(a, b, 0));
  }

  /** Refuses rows that share a unit and a time. */
  checkKeys(): void {
    const { unit, written } = this;
    const repeats = this.order.filter((row, k) => k > 0 && this.distance(row, this.order[k - 1], 0) === 0);
    if (repeats.length === 0) return;
    const key = [...(unit ? [unit] : []), written].map(({ name, ids, labels }) => `${name} ${labels[ids[repeats[0]]]}`);
    const remedy = unit
      ? 'Choose rows with --where, or join columns into the unit, as in --panel site^direction,date.'
      : 'If there are several units, give --panel UNIT,TIME.';
    throw new InputError(
      `A panel has one row for each ${unit ? 'unit and ' : ''}time, but observation ${count(repeats[0] + 1)} repeats ` +
        `${key.join(' and ')} (repeats in all: ${count(repeats.length)}). ${remedy}`,
    );
  }

  /** Each row's value of so many periods before, or NaN where its unit has no row then. */
  lagged(values: Float64Array, periods: number): Float64Array {
    const { order } = this;
    const lagged = new Float64Array(values.length).fill(NaN);
    let k = 0;
    for (const row of order) {
      while (k + 1 < order.length && this.distance(row, order[k], periods) > 0) k++;
      if (this.distance(row, order[k], periods) === 0) lagged[row] = values[order[k]];
    }
    return lagged;
  }

  private unitOf(row: number): number {
    return this.unit?.ids[row] ?? 0;
  }

  /** Positive if `row`, moved back by so many periods, still comes after `other`. */
  private distance(row: number, other: number, periods: number): number {
    return this.unitOf(row) - this.unitOf(other) || this.time.ids[row] - periods - this.time.ids[other];
  }
}
