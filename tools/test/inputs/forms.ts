import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { parquet, workbook } from './binary-files.js';
import { bytesOf } from './files.js';

/** Values that people spell in more ways than a plain number. Days and times are in UTC. */
export const money = (amount: number) => ({ kind: 'money', amount });
export const share = (amount: number) => ({ kind: 'share', amount });
export const day = (iso: string) => ({ kind: 'day', date: new Date(`${iso}T00:00Z`) });
export const time = (iso: string) => ({ kind: 'time', date: new Date(`${iso}Z`) });

const serialOf = (date: Date) => 25_569 + date.getTime() / 86_400_000;
const grouped = (locale: string) => (amount: number) => amount.toLocaleString(locale, { maximumFractionDigits: 9 });
const decimalComma = (amount: number) => String(amount).replace('.', ',');
const inLocale =
  (locale: string, dateStyle: 'short' | 'medium' | 'long' | 'full') =>
  ({ kind, date }) =>
    date.toLocaleString(locale, { dateStyle, timeZone: 'UTC', ...(kind === 'time' && { timeStyle: 'medium' }) });
const iso = ({ kind, date }) => date.toISOString().slice(0, kind === 'day' ? 10 : 19);

/** A table as text. Its first row is the header. */
function csv(rows, { delimiter = ',', end = '\n', header = String, number = String, marks = {}, date = iso } = {}) {
  const spell = (cell) => {
    if (typeof cell !== 'object') return typeof cell === 'number' ? number(cell) : cell;
    return cell.date ? date(cell) : (marks[cell.kind] ?? number)(cell.amount);
  };
  const quoted = (text: string) => (text.includes(delimiter) ? `"${text}"` : text);
  return rows
    .map(
      (cells, row) =>
        cells
          .map(row === 0 ? header : spell)
          .map(quoted)
          .join(delimiter) + end,
    )
    .join('');
}

function xlsx(rows, above = []) {
  const FORMATS = { money: '"$"#,##0.00', share: '0.0%', day: 'd-mmm-yy', time: 'm/d/yy h:mm' };
  const cellOf = (cell) =>
    typeof cell === 'object' ? { t: 'n', v: cell.amount ?? serialOf(cell.date), z: FORMATS[cell.kind] } : cell;
  return workbook({ Data: [...above, ...rows.map((cells) => cells.map(cellOf))] });
}

const columnsOf = ([headers, ...rows], valueOf) =>
  Object.fromEntries(headers.map((header, k) => [header, rows.map((cells) => valueOf(cells[k]))]));

export const clean = (rows) => csv(rows);

/** The ways in which a table reaches us, each from its rows to a file's content. */
export const FORMS: Record<string, (rows) => string | Uint8Array> = {
  'a byte-order mark': (rows) => `\uFEFF${csv(rows)}`,
  'UTF-16 with tabs': (rows) => Buffer.from(`\uFEFF${csv(rows, { delimiter: '\t', end: '\r\n' })}`, 'utf16le'),
  'big-endian UTF-16': (rows) => Buffer.from(csv(rows), 'utf16le').swap16(),
  'Windows-1252': (rows) => Buffer.from(csv(rows), 'latin1'),
  'semicolons and decimal commas': (rows) => csv(rows, { delimiter: ';', number: decimalComma }),
  'commas for thousands': (rows) => csv(rows, { number: grouped('en-US') }),
  'points for thousands': (rows) => csv(rows, { delimiter: ';', number: grouped('de-DE') }),
  'spaces for thousands': (rows) => csv(rows, { delimiter: ';', number: grouped('fr-FR') }),
  '$ and %': (rows) =>
    csv(rows, { marks: { money: (x) => `$${grouped('en-US')(x)}`, share: (x) => `${(100 * x).toFixed(1)}%` } }),
  'headers in capitals, with spaces': (rows) =>
    csv(rows, { header: (name) => ` ${name.toUpperCase().replaceAll('_', ' ')} ` }),
  'headers in camel case': (rows) =>
    csv(rows, { header: (name) => name.replace(/(?:^|_)(.)/g, (_, first) => first.toUpperCase()) }),
  'columns in another order': (rows) => csv(rows.map((cells) => cells.toReversed())),
  'a title': (rows) => `Table 4: city data, final\nExported 3 May 2024\n\n${csv(rows)}`,
  'empty rows': (rows) => csv(rows.flatMap((cells) => [cells, [], cells.map(() => '')])),
  'a row of totals': (rows) => csv([...rows, ['Total', ...rows[1].slice(1).map(() => 99)]]),
  'CR LF': (rows) => csv(rows, { end: '\r\n' }),
  CR: (rows) => csv(rows, { end: '\r' }),
  'no last line end': (rows) => csv(rows).trimEnd(),
  'British dates': (rows) => csv(rows, { date: inLocale('en-GB', 'short') }),
  'American dates': (rows) => csv(rows, { date: inLocale('en-US', 'short') }),
  'German dates': (rows) => csv(rows, { date: inLocale('de-DE', 'medium') }),
  'short names of months': (rows) => csv(rows, { date: inLocale('en-GB', 'medium') }),
  'dates in full': (rows) => csv(rows, { date: inLocale('en-US', 'full') }),
  "a spreadsheet's day numbers": (rows) => csv(rows, { date: ({ date }) => String(+serialOf(date).toFixed(5)) }),
  gzip: (rows) => gzipSync(csv(rows)),
  zip: (rows) => zipSync({ 'export/data.csv': bytesOf(csv(rows)) }),
  xlsx: (rows) => xlsx(rows),
  'xlsx with a title': (rows) => xlsx(rows, [['City data'], []]),
  Parquet: (rows) => parquet(columnsOf(rows, (cell) => cell.amount ?? cell.date ?? cell)),
  'Parquet of text': (rows) =>
    parquet(columnsOf(rows, (cell) => (cell.date ? iso(cell) : String(cell.amount ?? cell)))),
};
