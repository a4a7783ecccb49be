/** A grouping of rows: a fixed effect, a cluster, a choice set. */
export interface Factor {
  name: string;
  /** Each row's group, as a code from 0. Codes may go unused; a negative one is missing. */
  ids: Int32Array;
  /** What each code is called, for messages. */
  labels?: readonly string[];
}

/** Codes that run from 0 to `levels` − 1, each of them used. */
export interface Groups {
  ids: Int32Array;
  levels: number;
  /** The rows in each. */
  sizes: Int32Array;
}

export function codeCount(ids: Int32Array): number {
  let highest = -1;
  for (let i = 0; i < ids.length; i++) if (ids[i] > highest) highest = ids[i];
  return highest + 1;
}

/** By value where every label is a number, and else by character, which is the same in every locale. */
export function labelOrder(codes: number[], labels: readonly string[]): number[] {
  const areNumbers = codes.every((code) => Number.isFinite(Number(labels[code])));
  return codes.toSorted(
    (a, b) => (areNumbers && Number(labels[a]) - Number(labels[b])) || (labels[a] < labels[b] ? -1 : 1),
  );
}

/** The rows that have each code. */
export function sizesOf(ids: Int32Array, codes = codeCount(ids)): Int32Array {
  const sizes = new Int32Array(codes);
  for (let i = 0; i < ids.length; i++) if (ids[i] >= 0) sizes[ids[i]]++;
  return sizes;
}

/** The groups of the given rows, numbered in the order in which they appear. */
export function groupsOf(ids: Int32Array, rows: Int32Array): Groups {
  const renumbered = new Int32Array(codeCount(ids)).fill(-1);
  const kept = new Int32Array(rows.length);
  let levels = 0;
  for (let i = 0; i < rows.length; i++) {
    const code = ids[rows[i]];
    if (renumbered[code] < 0) renumbered[code] = levels++;
    kept[i] = renumbered[code];
  }
  return { ids: kept, levels, sizes: sizesOf(kept, levels) };
}

/** Where each group would begin if the rows were sorted by group, and last the total. */
export function groupStarts(sizes: Int32Array): Int32Array {
  const starts = new Int32Array(sizes.length + 1);
  for (let level = 0; level < sizes.length; level++) starts[level + 1] = starts[level] + sizes[level];
  return starts;
}

/** One group for each pair of codes that occurs. A row that lacks either code lacks the pair's. */
export function intersect(a: Int32Array, b: Int32Array): Groups {
  const starts = groupStarts(sizesOf(a));
  const next = starts.slice();
  const rows = new Int32Array(a.length);
  for (let i = 0; i < a.length; i++) if (a[i] >= 0) rows[next[a[i]]++] = i;

  const latest = new Int32Array(codeCount(b)).fill(-1);
  const ids = new Int32Array(a.length).fill(-1);
  let levels = 0;
  for (let group = 0; group + 1 < starts.length; group++) {
    const firstOfGroup = levels;
    for (let at = starts[group]; at < starts[group + 1]; at++) {
      const code = b[rows[at]];
      if (code < 0) continue;
      if (latest[code] < firstOfGroup) latest[code] = levels++;
      ids[rows[at]] = latest[code];
    }
  }
  return { ids, levels, sizes: sizesOf(ids, levels) };
}

/** Whether every group of `inner` lies within one group of `outer`. */
export function isNested(inner: Groups, outer: Groups): boolean {
  if (inner === outer) return true;
  const home = new Int32Array(inner.levels).fill(-1);
  for (let i = 0; i < inner.ids.length; i++) {
    const level = inner.ids[i];
    if (home[level] < 0) home[level] = outer.ids[i];
    else if (home[level] !== outer.ids[i]) return false;
  }
  return true;
}

/** Codes for values of any kind, such as ids that are text. `null` and NaN are missing. */
export function factorOf(name: string, values: ArrayLike<string | number | null>): Required<Factor> {
  const codes = new Map<string | number, number>();
  const ids = new Int32Array(values.length);
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value === null || Number.isNaN(value)) {
      ids[i] = -1;
      continue;
    }
    let code = codes.get(value);
    if (code === undefined) codes.set(value, (code = codes.size));
    ids[i] = code;
  }
  return { name, ids, labels: Array.from(codes.keys(), String) };
}
