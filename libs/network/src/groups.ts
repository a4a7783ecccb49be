/** Lists of whole numbers, end to end: group g is `members[first[g]]` to `members[first[g + 1] − 1]`. */
export interface Groups {
  first: Int32Array;
  members: Int32Array;
}

export function membersOf({ first, members }: Groups, group: number): Int32Array {
  return members.subarray(first[group], first[group + 1]);
}

export function packGroups(lists: readonly ArrayLike<number>[]): Groups {
  const first = new Int32Array(lists.length + 1);
  lists.forEach((list, group) => (first[group + 1] = first[group] + list.length));
  const members = new Int32Array(first[lists.length]);
  lists.forEach((list, group) => members.set(list, first[group]));
  return { first, members };
}

/** For each value from 0 to `count` − 1, the positions in `keys` that hold it, in order. */
export function groupBy(keys: Int32Array, count: number): Groups {
  const first = new Int32Array(count + 1);
  for (let i = 0; i < keys.length; i++) first[keys[i] + 1]++;
  for (let key = 0; key < count; key++) first[key + 1] += first[key];
  const next = first.slice();
  const members = new Int32Array(keys.length);
  for (let i = 0; i < keys.length; i++) members[next[keys[i]]++] = i;
  return { first, members };
}
