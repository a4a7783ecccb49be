/** Where the dummies of each effect start, given how many levels each has. */
export function dummyColumns(sizes: number[]): { levels: number; starts: number[] } {
  let levels = 0;
  const starts = sizes.map((size) => (levels += size) - size);
  return { levels, starts };
}
