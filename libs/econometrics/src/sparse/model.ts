/** Rows that are 0 outside the same few columns, and that share a random effect. It is filled anew for each visit. */
export class Unit {
  rows = 0;
  width = 0;
  /** Ascending. The last is the outcome. */
  readonly columns: Int32Array;
  /** Row after row, each of `width` values. */
  readonly values: Float64Array;
  /** Only for a binary model, whose outcome is the share of successes. */
  readonly trials: Float64Array;
  /** Its finest cluster. A cell's units must come one after another. */
  cell = 0;

  constructor(mostRows: number, mostColumns: number) {
    this.columns = new Int32Array(mostColumns);
    this.values = new Float64Array(mostRows * mostColumns);
    this.trials = new Float64Array(mostRows);
  }

  /** A row, times a multiple of each of the model's columns. */
  times(row: number, multiples: Float64Array): number {
    const { width, columns, values } = this;
    let total = 0;
    for (let a = 0; a < width; a++) total += values[row * width + a] * multiples[columns[a]];
    return total;
  }

  meansInto(means: Float64Array): void {
    const { rows, width, values } = this;
    for (let a = 0; a < width; a++) {
      // From the first row, so that a constant's deviations are exactly 0.
      let shift = 0;
      for (let row = 1; row < rows; row++) shift += values[row * width + a] - values[a];
      means[a] = values[a] + shift / rows;
    }
  }
}

/**
 * A model too long to hold, whose rows are made again for each pass. Its columns are the effects' dummies, then the
 * regressors, the instruments, the endogenous regressors and the outcome.
 */
export interface SparseModel {
  /** How many dummies there are. They may be collinear. */
  levels: number;
  regressors: string[];
  instruments: string[];
  endogenous: string[];
  scan(visit: (unit: Unit) => void): void;
  /** For two-way errors: the two clusters whose intersection a cell is. Without it, errors are clustered by cell. */
  clustersOf?(cell: number): [number, number];
}

/** Positions among the columns that follow the dummies. */
export interface Layout {
  names: string[];
  /** The regressors and instruments come first, and are this many. */
  moments: number;
  exogenous: number[];
  endogenous: number[];
  outcome: number;
  /** Of all columns, with the dummies. */
  size: number;
}

export function layoutOf({ levels, regressors, instruments, endogenous }: SparseModel): Layout {
  const names = [...regressors, ...instruments, ...endogenous];
  const moments = regressors.length + instruments.length;
  return {
    names,
    moments,
    exogenous: [...regressors.keys()],
    endogenous: endogenous.map((_, j) => moments + j),
    outcome: names.length,
    size: levels + names.length + 1,
  };
}
