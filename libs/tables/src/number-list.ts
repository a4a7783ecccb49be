/** A typed array that grows, for when the number of rows is not known in advance. */
export class NumberList {
  length = 0;
  private values = new Float64Array(64);

  push(value: number): void {
    if (this.length === this.values.length) {
      const larger = new Float64Array(this.length * 2);
      larger.set(this.values);
      this.values = larger;
    }
    this.values[this.length++] = value;
  }

  /** A copy with a buffer of its own, of just the right size. */
  toArray(): Float64Array {
    return this.values.slice(0, this.length);
  }
}
