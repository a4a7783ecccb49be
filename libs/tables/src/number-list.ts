import { joined } from '@modeshare/numerics';

const [FIRST_BLOCK, LARGEST_BLOCK] = [64, 65_536];

/** Numbers whose count is not known in advance. They are kept in blocks, so that growing copies nothing. */
export class NumberList {
  length = 0;
  private readonly full: Float64Array[] = [];
  private block = new Float64Array(FIRST_BLOCK);
  private used = 0;

  push(value: number): void {
    if (this.used === this.block.length) {
      this.full.push(this.block);
      this.block = new Float64Array(Math.min(2 * this.used, LARGEST_BLOCK));
      this.used = 0;
    }
    this.block[this.used++] = value;
    this.length++;
  }

  toArray(): Float64Array {
    return joined([...this.full, this.block.subarray(0, this.used)]);
  }
}
