/** Data frames write a column of whole numbers as `12.0` once one is missing. As an id or an hour, that is `12`. */
export function asWhole(text: string): string {
  return text.endsWith('.0') && /^\d+\.0$/.test(text) ? text.slice(0, -2) : text;
}
