/** Backtracking: tries a whole step, then ever shorter ones, and gives the first that is accepted. */
export function lineSearch<Point>(
  pointAt: (length: number) => Point,
  isAccepted: (point: Point, length: number) => boolean,
  { tries, divisor = 2 }: { tries: number; divisor?: number },
): { point: Point; length: number } | undefined {
  for (let tried = 0, length = 1; tried < tries; tried++, length /= divisor) {
    const point = pointAt(length);
    if (isAccepted(point, length)) return { point, length };
  }
  return undefined;
}

/** The least number in a range that passes a test, which all above it pass too. */
export function bisect(isAbove: (x: number) => boolean, low: number, high: number): number {
  for (let halving = 0; halving < 60; halving++) {
    const middle = (low + high) / 2;
    if (isAbove(middle)) high = middle;
    else low = middle;
  }
  return high;
}
