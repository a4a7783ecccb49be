/** A value of any shape, with something else in place of each number. */
export type WithNumbersAs<T, Leaf> = T extends number
  ? Leaf
  : T extends undefined
    ? undefined
    : { [Key in keyof T]: WithNumbersAs<T[Key], Leaf> };

/** Replaces each number of a value made of numbers, arrays and objects, given those in the same place in `others`. */
export function mapNumbers<T, Leaf>(
  value: T,
  others: T[],
  leafOf: (own: number, others: number[]) => Leaf,
): WithNumbersAs<T, Leaf>;
export function mapNumbers(
  value: unknown,
  others: unknown[],
  leafOf: (own: number, others: number[]) => unknown,
): unknown {
  if (typeof value === 'number') return leafOf(value, others.map(Number));
  if (value === undefined) return undefined;
  const inner = (part: unknown, key: string | number): unknown =>
    mapNumbers(
      part,
      others.map((other) => Object(other)[key]),
      leafOf,
    );
  if (Array.isArray(value)) return value.map(inner);
  return Object.fromEntries(Object.entries(Object(value)).map(([key, part]) => [key, inner(part, key)]));
}
