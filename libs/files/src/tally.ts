import { count, someOf } from '@modeshare/diagnostics';

/** Counts of things by their reason or value, for a notice. */
export class Tally {
  total = 0;
  private readonly counts = new Map<string, number>();

  add(label: string, amount = 1): void {
    this.total += amount;
    this.counts.set(label, (this.counts.get(label) ?? 0) + amount);
  }

  /** The commonest first: "footway (120), steps (4)". */
  list(shown = 5): string {
    const sorted = [...this.counts].sort((a, b) => b[1] - a[1]);
    return someOf(
      sorted.map(([label, amount]) => `${label} (${count(amount)})`),
      shown,
    );
  }
}
