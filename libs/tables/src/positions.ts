/** The last of some runs of rows that starts no later than `row`. */
export function lastAtOrBefore(row: number, runs: number, startOf: (run: number) => number): number {
  let [low, high] = [0, runs - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (startOf(middle) <= row) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Where each row is in its file. Rows mostly follow one another, so only the jumps are kept. */
export class Positions {
  length = 0;
  private readonly rows: number[] = [];
  private readonly positions: number[] = [];
  private next = -1;

  push(position: number): void {
    if (position !== this.next) {
      this.rows.push(this.length);
      this.positions.push(position);
    }
    this.next = position + 1;
    this.length++;
  }

  at(row: number): number {
    const jump = lastAtOrBefore(row, this.rows.length, (k) => this.rows[k]);
    return this.positions[jump] + row - this.rows[jump];
  }
}
