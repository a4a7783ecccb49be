/** A number for an id, so that millions of them need not be kept as text (FNV-1a). */
export function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash;
}

/**
 * Marks the rows that an earlier file has too, with the same value in every key. Two trips or sales may look alike, so rows
 * of one file never repeat each other: of each kind, as many are kept as any one file has. A row whose first key is NaN is
 * like no other. Files are numbered in the order of their rows.
 */
export function repeatedRows(keys: (Int32Array | Float64Array)[], file: ArrayLike<number>): Uint8Array {
  const isRepeat = new Uint8Array(file.length);
  if (file[0] === file[file.length - 1]) return isRepeat;
  const compare = (a: number, b: number): number => {
    for (const key of keys) {
      const difference = key[a] - key[b] || Number(Number.isNaN(key[a])) - Number(Number.isNaN(key[b]));
      if (difference !== 0) return difference;
    }
    return 0;
  };
  const order = new Int32Array(file.length)
    .map((_, row) => row)
    .filter((row) => !Number.isNaN(keys[0][row]))
    .sort((a, b) => compare(a, b) || a - b);

  let [kept, inFile] = [0, 0];
  order.forEach((row, i) => {
    if (i === 0 || compare(order[i - 1], row) !== 0) [kept, inFile] = [0, 0];
    else if (file[order[i - 1]] !== file[row]) inFile = 0;
    if (++inFile > kept) kept++;
    else isRepeat[row] = 1;
  });
  return isRepeat;
}
