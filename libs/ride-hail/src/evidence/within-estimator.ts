/** A regression on one variable with an effect for each group, from running sums. Its error is classical, as the paper's are. */
export class WithinEstimator {
  /** For each group: its count, and its sums of x and y. */
  private readonly groups: Float64Array;
  private xx = 0;
  private xy = 0;
  private yy = 0;

  constructor(groups: number) {
    this.groups = new Float64Array(3 * groups);
  }

  add(group: number, x: number, y: number): void {
    if (Number.isNaN(x + y)) return;
    const { groups } = this;
    groups[3 * group]++;
    groups[3 * group + 1] += x;
    groups[3 * group + 2] += y;
    this.xx += x * x;
    this.xy += x * y;
    this.yy += y * y;
  }

  /** NaN where x does not vary within groups. */
  fit(): { estimate: number; stdError: number } {
    let { xx, xy, yy } = this;
    let df = -1;
    for (let at = 0; at < this.groups.length; at += 3) {
      const [n, x, y] = [this.groups[at], this.groups[at + 1], this.groups[at + 2]];
      if (n > 0) [xx, xy, yy, df] = [xx - (x * x) / n, xy - (x * y) / n, yy - (y * y) / n, df + n - 1];
    }
    if (!(xx > 1e-9 * this.xx && df > 0)) return { estimate: NaN, stdError: NaN };
    return { estimate: xy / xx, stdError: Math.sqrt(Math.max(0, yy - (xy * xy) / xx) / df / xx) };
  }
}
