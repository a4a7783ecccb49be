import type { Random } from '@modeshare/numerics';

export function uniform(random: Random, low: number, high: number): number {
  return low + (high - low) * random();
}

export function shuffled<T>(items: readonly T[], random: Random): T[] {
  return ascending(items, random);
}

/** Asks for each item's key only once, so that a key may be a random draw. */
export function ascending<T>(items: readonly T[], key: (item: T) => number): T[] {
  return items
    .map((item) => ({ item, key: key(item) }))
    .sort((a, b) => a.key - b.key)
    .map(({ item }) => item);
}

/** By multiplying uniform draws, which suits a small mean. */
export function poisson(random: Random, mean: number): number {
  let count = 0;
  for (let product = random() * Math.exp(mean); product > 1; product *= random()) count++;
  return count;
}
