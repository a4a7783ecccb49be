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

export function total(values: Float64Array): number {
  let s0 = 0;
  let s1 = 0;
  let i = 0;
  for (; i + 3 < values.length; i += 4) {
    s0 += values[i] + values[i + 1];
    s1 += values[i + 2] + values[i + 3];
  }
  for (; i < values.length; i++) s0 += values[i];
  return s0 + s1;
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
  let i = 0;
  for (; i + 3 < length; i += 4) {
    target[i] = a[i] * b[i];
    target[i + 1] = a[i + 1] * b[i + 1];
    target[i + 2] = a[i + 2] * b[i + 2];
    target[i + 3] = a[i + 3] * b[i + 3];
  }
  for (; i < length; i++) target[i] = a[i] * b[i];
}

/** 0, 1, …, or from `first`. */
export function range(length: number, first = 0): number[] {
  return Array.from({ length }, (_, i) => first + i);
}

/** sums[ids[i]] += values[i]. Reading four entries before writing any lets their cache misses overlap. */
export function scatter(sums: Float64Array, ids: Int32Array, values: Float64Array, length = ids.length): void {
  let i = 0;
  for (; i + 3 < length; i += 4) {
    const a = ids[i];
    const b = ids[i + 1];
    const c = ids[i + 2];
    const d = ids[i + 3];
    const ofA = values[i];
    const ofB = values[i + 1];
    const ofC = values[i + 2];
    const ofD = values[i + 3];
    sums[a] += ofA;
    sums[b] += ofB;
    sums[c] += ofC;
    sums[d] += ofD;
  }
  for (; i < length; i++) sums[ids[i]] += values[i];
}

/** target[i] −= table[ids[i]], four at a time like `scatter`. */
export function subtractLookedUp(target: Float64Array, table: Float64Array, ids: Int32Array, length: number): void {
  let i = 0;
  for (; i + 3 < length; i += 4) {
    const a = target[i] - table[ids[i]];
    const b = target[i + 1] - table[ids[i + 1]];
    const c = target[i + 2] - table[ids[i + 2]];
    const d = target[i + 3] - table[ids[i + 3]];
    target[i] = a;
    target[i + 1] = b;
    target[i + 2] = c;
    target[i + 3] = d;
  }
  for (; i < length; i++) target[i] -= table[ids[i]];
}

/** target[i] = source[rows[i]] − less, for rows in rising order. */
export function gather(target: Float64Array, source: Float64Array, rows: Int32Array, less: number): void {
  const { length } = rows;
  const end = rows[0] + length;
  if (less === 0 && rows[length - 1] === end - 1) return target.set(source.subarray(rows[0], end));
  let i = 0;
  for (; i + 3 < length; i += 4) {
    const a = source[rows[i]] - less;
    const b = source[rows[i + 1]] - less;
    const c = source[rows[i + 2]] - less;
    const d = source[rows[i + 3]] - less;
    target[i] = a;
    target[i + 1] = b;
    target[i + 2] = c;
    target[i + 3] = d;
  }
  for (; i < length; i++) target[i] = source[rows[i]] - less;
}
