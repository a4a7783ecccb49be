const FORMULA = /^[\t\r]|^\s*[=+\-@]/;
const NUMBER = /^-\d+(\.\d+)?(e[-+]?\d+)?$/i;

function field(value: string | number | undefined): string {
  if (typeof value !== 'string') return Number.isFinite(value) ? String(value) : '';
  // A spreadsheet shows what follows an apostrophe as text. Ids such as -12 are safe as they are.
  const text = FORMULA.test(value) && !NUMBER.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** RFC 4180 in UTF-8, with numbers in full and no text that a spreadsheet would run. */
export function writeCsv(table: Record<string, ArrayLike<string | number> | undefined>): Uint8Array {
  const names = Object.keys(table).filter((name) => table[name]);
  const values = names.flatMap((name) => (table[name] ? [table[name]] : []));
  const rows = values[0]?.length ?? 0;
  if (values.some(({ length }) => length !== rows)) throw new RangeError('The columns differ in length.');
  const lines = [names.map(field).join(',')];
  for (let row = 0; row < rows; row++) lines.push(values.map((column) => field(column[row])).join(',') || '""');
  return new TextEncoder().encode(`${lines.join('\r\n')}\r\n`);
}
