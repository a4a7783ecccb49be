import { sum } from '@modeshare/numerics';
import { lastAtOrBefore } from './positions.js';

/** Values by period, in a quarter of a Map's memory, since a scanner's file has one of these for each product. */
export class ByPeriod {
  private readonly periods: number[];
  private readonly values: number[];

  constructor(byPeriod: Map<number, number>) {
    this.periods = [...byPeriod.keys()].sort((a, b) => a - b);
    this.values = this.periods.map((period) => byPeriod.get(period) ?? 0);
  }

  get size(): number {
    return this.periods.length;
  }

  get(period: number): number | undefined {
    const at = lastAtOrBefore(period, this.size, (k) => this.periods[k]);
    return this.periods[at] === period ? this.values[at] : undefined;
  }

  *[Symbol.iterator](): Iterator<[number, number]> {
    for (let at = 0; at < this.size; at++) yield [this.periods[at], this.values[at]];
  }
}

/** A product's, route's or station's values, by period. None is negative. */
export interface NamedValues {
  name: string;
  values: Map<number, number> | ByPeriod;
}

/** Published figures are rounded, so that they add up only this nearly. */
const ROUNDING = 0.01;
const TOTAL_WORDS =
  /(?<!\p{L})((sub)?tota(l|ls|le|al)|all|overall|sum|both|combined|system(wide)?|(ins)?gesamt)(?!\p{L})/iu;

export const soundsLikeTotal = (name: string): boolean => TOTAL_WORDS.test(name);

function isSumOf({ name, values }: NamedValues, parts: NamedValues[]): boolean {
  const mayMiss = soundsLikeTotal(name) ? (values.size - 1) / 2 : 0;
  let [misses, error] = [0, 0];
  for (const [period, total] of values) {
    const gap = Math.abs(sum(parts.map((part) => part.values.get(period) ?? 0)) - total);
    if (gap <= ROUNDING * total) error = Math.max(error, gap / total || 0);
    else if (++misses > mayMiss) return false;
  }
  if (soundsLikeTotal(name)) return parts.length > 1 || error === 0;
  // Routes of 1,000, 2,000 and 3,000 riders that move together add up by chance. A true sum holds as the shares change.
  return parts.some((part) => {
    const shares = [...values].flatMap(([period, total]) => (total > 0 ? (part.values.get(period) ?? 0) / total : []));
    return shares.some((share) => Math.abs(share - shares[0]) > 10 * error + 0.001);
  });
}

/** Those that are totals or subtotals, whatever their names: the sum of all the others, or of those just before or after. */
export function sumsOfOthers(all: NamedValues[]): NamedValues[] {
  const periods = new Set<number>();
  const candidates = all.map(({ values }, position) => {
    let [peakAt, peak] = [NaN, 0];
    for (const [period, value] of values) {
      periods.add(period);
      if (value > peak) [peakAt, peak] = [period, value];
    }
    return { position, peakAt, peak };
  });
  const sums = new Set<NamedValues>();
  // Subtotals are found first, so that they do not count towards the totals above them.
  for (const { position, peakAt, peak } of candidates.sort((a, b) => a.peak - b.peak)) {
    const one = all[position];
    // Among thousands of products that are seldom sold, some add up by chance.
    if (peak === 0 || (one.values.size <= periods.size / 2 && !soundsLikeTotal(one.name))) continue;
    for (const direction of [-1, 1]) {
      const parts: NamedValues[] = [];
      for (let step = 1, total = 0; step < all.length && total <= (1 + ROUNDING) * peak && !sums.has(one); step++) {
        const other = all[(position + direction * step + all.length) % all.length];
        if (sums.has(other)) continue;
        parts.push(other);
        total += other.values.get(peakAt) ?? 0;
        if (Math.abs(total - peak) <= ROUNDING * peak && isSumOf(one, parts)) sums.add(one);
      }
    }
  }
  return all.filter((one) => sums.has(one));
}
