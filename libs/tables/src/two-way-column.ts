import { POSITIONS_KEPT } from '@modeshare/files';
import { NumberList } from './number-list.js';
import type { Readings } from './numbers.js';

/** The first of some cells, and how many there are. */
export interface Cases {
  position: number;
  text: string;
  times: number;
  /** The positions of the next few. */
  later: number[];
}

export type Convention = 0 | 1;

export function withCase(cases: Cases | undefined, position: number, text: string): Cases {
  if (!cases) return { position, text, times: 1, later: [] };
  if (cases.times++ < POSITIONS_KEPT) cases.later.push(position);
  return cases;
}

/**
 * A column read under two conventions at once (decimal point or comma; day or month first), because the cell that
 * tells them apart may be the last of millions.
 */
export class TwoWayColumn {
  /** The cells that make sense only under the first convention, and only under the second. */
  readonly only: [Cases | undefined, Cases | undefined] = [undefined, undefined];
  /** Those that make sense under both, with different values. */
  ambiguous: Cases | undefined;
  /** Those that make sense under neither. */
  invalid: Cases | undefined;
  private readonly first = new NumberList();
  /** The rows that have a second reading, each followed by that reading. */
  private readonly second = new NumberList();

  addValue(value: number): void {
    this.first.push(value);
  }

  add(readings: Readings, text: string, position: number): void {
    const first = readings[0];
    const second = readings[1];
    if (first !== second) {
      if (!Number.isNaN(second)) {
        this.second.push(this.first.length);
        this.second.push(second);
        if (Number.isNaN(first)) this.only[1] = withCase(this.only[1], position, text);
        else this.ambiguous = withCase(this.ambiguous, position, text);
      } else if (Number.isNaN(first)) this.invalid = withCase(this.invalid, position, text);
      else this.only[0] = withCase(this.only[0], position, text);
    }
    this.first.push(first);
  }

  /** The convention that most of the telling cells follow, if any cell tells. */
  get evidence(): Convention | undefined {
    const [first, second] = this.only.map((cases) => cases?.times ?? 0);
    if (first + second === 0) return undefined;
    return first >= second ? 0 : 1;
  }

  values(convention: Convention): Float64Array {
    const values = this.first.toArray();
    const second = convention === 1 ? this.second.toArray() : [];
    for (let i = 0; i < second.length; i += 2) values[second[i]] = second[i + 1];
    return values;
  }
}
