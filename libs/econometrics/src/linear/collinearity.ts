import { InputError, someOf, warning, type Notice } from '@modeshare/diagnostics';
import { Span } from '../algebra/least-squares.js';
import { columnsOf } from '../algebra/qr.js';
import { dot } from '../algebra/vectors.js';
import type { Design } from './design.js';

/** A column that was dropped. `absorbedBy` names fixed effects, and is empty where earlier columns are the cause. */
export interface Collinear {
  name: string;
  absorbedBy: string[];
}

/** Sorts a design's columns into those that add something and those that do not. Of a collinear pair the later goes. */
export class CollinearityFilter {
  readonly collinear: Collinear[] = [];
  private readonly vectors: Float64Array[];

  constructor(private readonly design: Design) {
    this.vectors = columnsOf(design.triangle);
  }

  /** Those of the candidates that are independent of the `given` columns and of each other. */
  keep(candidates: number[], given: number[] = []): number[] {
    const span = new Span();
    for (const j of given) span.add(this.vectors[j], 0);
    return candidates.filter((j) => {
      const column = this.design.columns[j];
      if (span.add(this.vectors[j], column.noise)) return true;
      const isAbsorbed = Math.sqrt(dot(this.vectors[j], this.vectors[j])) <= column.noise;
      this.collinear.push({ name: column.name, absorbedBy: isAbsorbed ? this.design.absorbing(column) : [] });
      return false;
    });
  }

  get notices(): Notice[] {
    const namesByCause = new Map<string, string[]>();
    for (const { name, absorbedBy } of this.collinear) {
      const cause =
        absorbedBy.length > 0
          ? `absorbed by the ${absorbedBy.join(' and ')} effects`
          : 'constant, or collinear with the columns before';
      namesByCause.set(cause, [...(namesByCause.get(cause) ?? []), name]);
    }
    return Array.from(namesByCause, ([cause, names]) =>
      warning('collinear', `Not identified, and dropped: ${someOf(names, 20)} (${cause}).`),
    );
  }

  /** An error that also says what was dropped, which is usually its cause. */
  refuse(message: string): InputError {
    return new InputError([...this.notices.map((notice) => notice.message), message].join(' '));
  }
}
