export const BATCH_ROWS = 65_536;

export interface TypedColumn {
  column: number;
  type: 'number' | 'time' | 'text';
}

/** Some rows, by wanted column. The values are valid only during the call that gives them. */
export interface TypedRows {
  rows: number;
  /** Numbers; milliseconds since 1970; or, for text, positions in `labels`. What is missing is NaN, or the label "". */
  values: Float64Array[];
  labels: string[][];
  /** For a column of times, whether they are instants, and not a wall clock's. */
  zoned: boolean[];
}

/** Numbers the texts of a column as they turn up. */
export class Labels {
  readonly texts: string[] = [];
  private readonly codes = new Map<string, number>();

  codeOf(text: string): number {
    let code = this.codes.get(text);
    if (code === undefined) this.codes.set(text, (code = this.texts.push(text) - 1));
    return code;
  }
}
