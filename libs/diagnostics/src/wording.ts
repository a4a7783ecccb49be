/** A number for a sentence: whole and grouped, with decimals only where it is small. */
export function count(value: number): string {
  return value.toLocaleString('en-GB', { maximumFractionDigits: Math.abs(value) < 10 ? 2 : 0 });
}

/** "1 trip", "1,200 trips". */
export function plural(value: number, one: string, many = `${one}s`): string {
  return `${count(value)} ${value === 1 ? one : many}`;
}

/** The first few of a list: "a, b, c and 4 more". */
export function someOf(items: readonly string[], shown = 5): string {
  const first = items.slice(0, shown).join(', ');
  return items.length > shown ? `${first} and ${count(items.length - shown)} more` : first;
}

/** A fraction as "7.5%". */
export function percent(fraction: number): string {
  return `${(fraction * 100).toLocaleString('en-GB', { maximumFractionDigits: 1 })}%`;
}
