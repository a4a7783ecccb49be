import { seededStream } from '@modeshare/numerics';

/**
 * Picks about `target` items in proportion to their sizes, of which `total` is the sum, at even steps along them. Gives a
 * function from each item's size in turn to how many items it stands for, which is 0 for one that is not picked.
 */
export function systematicSampler(total: number, items: number, target: number): (size: number) => number {
  if (items <= target) return () => 1;
  const step = total / target;
  // Steps of one length would keep time with the districts. The stream is fixed, so a study always has the same sample.
  const random = seededStream(0, 0);
  let [reached, next, picked] = [0, random(), 0];
  return (size) => {
    const chance = size / step;
    if (chance >= 1) return 1;
    let times = 0;
    for (reached += chance; next < reached; times++) next = ++picked + random();
    return times / chance;
  };
}
