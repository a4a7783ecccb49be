/** Over the first `length` entries. Four running sums let the processor overlap the additions. */
export function dot(a: Float64Array, b: Float64Array, length = a.length): number {
  let s0 = 0;
  let s1 = 0;
  let s2 = 0;
  let s3 = 0;
  let i = 0;
  for (; i + 3 < length; i += 4) {
    s0 += a[i] * b[i];
    s1 += a[i + 1] * b[i + 1];
    s2 += a[i + 2] * b[i + 2];
    s3 += a[i + 3] * b[i + 3];
  }
  for (; i < length; i++) s0 += a[i] * b[i];
  return s0 + s1 + (s2 + s3);
}

/** target += factor × source, over the first `length` entries. */
export function addScaled(target: Float64Array, factor: number, source: Float64Array, length = target.length): void {
  let i = 0;
  for (; i + 3 < length; i += 4) {
    target[i] += factor * source[i];
    target[i + 1] += factor * source[i + 1];
    target[i + 2] += factor * source[i + 2];
    target[i + 3] += factor * source[i + 3];
  }
  for (; i < length; i++) target[i] += factor * source[i];
}

/** target = a × b, entry by entry. The target may be one of the two. */
export function multiply(target: Float64Array, a: Float64Array, b: Float64Array, length = target.length): void {
  for (let i = 0; i < length; i++) target[i] = a[i] * b[i];
}

/** 0, 1, …, or from `first`. */
export function range(length: number, first = 0): number[] {
  return Array.from({ length }, (_, i) => first + i);
}
