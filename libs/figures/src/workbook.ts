/** A string is always text, and an empty one is no cell. A formula's `value` is shown until it is worked out again. */
export type SheetCell = string | number | { value: number; format: string; formula?: string };

export interface Sheet {
  name: string;
  /** By column, in characters. */
  widths: number[];
  rows: SheetCell[][];
}

export interface Workbook {
  sheets: Sheet[];
  /** The cell that each name in a formula stands for. */
  names: Record<string, string>;
}
