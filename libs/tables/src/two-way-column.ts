import { InputError } from '@modeshare/diagnostics';
import { POSITIONS_KEPT, quote } from '@modeshare/files';
import { NumberList } from './number-list.js';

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
  private first = new NumberList();
  /** The rows that have a second reading, each followed by that reading. */
  private second = new NumberList();
  private least = Infinity;
  private most = -Infinity;

  /** With `rangeOnly`, a value that lies between earlier ones is not kept. */
  constructor(private readonly rangeOnly = false) {}

  /** One that is the same under both conventions. */
  addValue(value: number): void {
    if (this.rangeOnly) {
      if (value >= this.least && value <= this.most) return;
      if (value < this.least) this.least = value;
      if (value > this.most) this.most = value;
    }
    this.first.push(value);
  }

  add(first: number, second: number, text: string, position: number): void {
    if (first !== second) {
      if (!Number.isNaN(second)) {
        // Once a cell rules the second convention out, reading the column by it is a fault, whatever the values.
        if (!this.only[0]) {
          this.second.push(this.first.length);
          this.second.push(second);
        }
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

  /** To be called once, since it frees what it kept. */
  values(convention: Convention): Float64Array {
    const values = this.first.toArray();
    const second = convention === 1 ? this.second.toArray() : [];
    for (let i = 0; i < second.length; i += 2) values[second[i]] = second[i + 1];
    [this.first, this.second] = [new NumberList(), new NumberList()];
    return values;
  }
}

/** The convention that these columns show, where they show only one. */
export function shownConvention(columns: TwoWayColumn[]): Convention | undefined {
  const marks = new Set(columns.flatMap(({ evidence }) => evidence ?? []));
  return marks.size === 1 ? [...marks][0] : undefined;
}

/** Which of an option's two choices was given. */
export function givenConvention(
  flag: string,
  given: string | undefined,
  choices: [string, string],
): Convention | undefined {
  if (!given) return undefined;
  const index = choices.indexOf(given.toLowerCase());
  if (index < 0) throw new InputError(`${flag} must be "${choices[0]}" or "${choices[1]}", not ${quote(given)}.`);
  return index === 0 ? 0 : 1;
}
