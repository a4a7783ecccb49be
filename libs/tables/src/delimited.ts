import type Papa from 'papaparse';
import { count } from '@modeshare/diagnostics';
import { chunksOf, hasMoreLines, LIMITS, megabytes, type Findings, type Text } from '@modeshare/files';
import { gridTable, type Grid } from './grid.js';
import { findHeader, HEAD_ROWS, type HeaderScore } from './header.js';
import type { RowVisitor, Table } from './table.js';

const DELIMITERS: Record<string, string> = { '\t': 'tab', ';': 'semicolon', ',': 'comma', '|': 'bar', ' ': 'spaces' };

/** Small enough that a chunk's rows die young, which halves the time of a large file. */
const CHUNK_BYTES = 16_384;

const UNCLOSED_QUOTE = {
  kind: 'quote',
  unit: 'row',
  problem: 'a quoted value is not closed where it should be',
  remedy: 'Close the quote. A quote inside a value is written twice.',
};

/** Papa Parse sees a quote as one only where it touches the delimiter, and has no notion of aligned columns. */
function tidy(text: string, delimiter: string): string {
  if (delimiter === ' ') return text.replace(/[ \t]+/g, ' ').replace(/^ | $/gm, '');
  if (!text.includes('"') || !text.includes(`${delimiter} "`)) return text;
  return text.replace(/"[^"]*"|(?<! ) +(?=")/g, (part) => (part.startsWith('"') ? part : ''));
}

/** Its fast mode, for text with no quotes, is the slower of the two. */
function parse(papa: typeof Papa, text: string, delimiter: string, more: boolean): Papa.ParseResult<string[]> {
  return new papa.Parser({ delimiter, newline: '\n', fastMode: false }).parse(text, 0, more);
}

/** The share of rows that have the commonest number of cells, where that is more than one. */
function evenness(rows: string[][]): number {
  const written = rows.filter((cells) => cells.join('').trim() !== '');
  const counts = new Map<number, number>();
  for (const { length } of written) if (length > 1) counts.set(length, (counts.get(length) ?? 0) + 1);
  return Math.max(0, ...counts.values()) / Math.max(1, written.length);
}

/** The delimiter under which the header names the most roles, and then under which the rows are most even. */
function sniff(papa: typeof Papa, start: string, score: HeaderScore): { delimiter: string; head: string[][] } {
  const lines = start.split('\n', HEAD_ROWS).join('\n');
  const declared = /^"?sep=(.)"?\n/i.exec(start)?.[1];
  const trials = (declared && declared in DELIMITERS ? [declared] : Object.keys(DELIMITERS)).map((delimiter) => {
    const head = parse(papa, tidy(lines, delimiter), delimiter, false).data;
    // Spaces in a header alone are part of the name of one column.
    const isOneColumn = delimiter === ' ' && head[1]?.[0] && head.slice(1).every(({ length }) => length <= 1);
    const even = isOneColumn ? 0 : evenness(head);
    return { delimiter, head, even, merit: even > 0 ? findHeader(head, score).roles + even : 0 };
  });
  // Spaces are in ordinary text too, so they are the last resort.
  const marked = trials.filter(({ delimiter, even }) => delimiter !== ' ' && even > 0.5);
  const best = (marked.length > 0 ? marked : trials).reduce((a, b) => (b.merit > a.merit ? b : a));
  const chosen = best.merit > 0 ? best : (trials.find(({ delimiter }) => delimiter === ',') ?? best);
  return { delimiter: chosen.delimiter, head: chosen.head };
}

function forEachRow(papa: typeof Papa, text: Text, delimiter: string, visit: RowVisitor, findings: Findings): void {
  let position = 0;
  let rest = '';
  let retryAt = 0;
  const take = (lines: string, more: boolean): string => {
    const tidied = tidy(lines, delimiter);
    const { data, errors, meta } = parse(papa, tidied, delimiter, more);
    const broken = new Set(errors.map(({ row }) => row));
    for (let row = 0; row < data.length; row++) {
      position++;
      if (broken.size === 0 || !broken.has(row)) visit(data[row], position);
      else findings.fault({ ...UNCLOSED_QUOTE, position });
    }
    return tidied.slice(meta.cursor);
  };
  for (const chunk of chunksOf(text, CHUNK_BYTES)) {
    const end = chunk.lastIndexOf('\n') + 1;
    if (end === 0 || rest.length < retryAt) rest += chunk;
    else {
      rest = take(rest + chunk.slice(0, end), true);
      // A quoted value that runs over many chunks must not be parsed again for each.
      retryAt = Math.min(2 * rest.length, LIMITS.rowCharacters - CHUNK_BYTES);
      rest += chunk.slice(end);
    }
    if (rest.length > LIMITS.rowCharacters) {
      const limit = megabytes(LIMITS.rowCharacters);
      throw findings.overLimit(
        `row ${position + 1} is over ${limit} long.\nLook there for a quote that is not closed.`,
      );
    }
  }
  take(rest, false);
}

/** CSV and its relatives, parsed a piece at a time so that no more than a piece is ever held as strings. */
export async function delimitedTable(text: Text, score: HeaderScore, findings: Findings): Promise<Table> {
  if (hasMoreLines(text, LIMITS.rows + HEAD_ROWS)) {
    throw findings.overLimit(`it has over ${count(LIMITS.rows)} lines.\nSplit it into smaller inputs.`);
  }
  const { default: papa } = await import('papaparse');
  const [start = ''] = chunksOf(text);
  const { delimiter, head } = sniff(papa, start, score);
  findings.facts.set('delimiter', DELIMITERS[delimiter]);
  const grid: Grid = {
    head,
    pointIsUsual: delimiter === ',' || delimiter === ' ',
    mayNameRows: /\s/.test(delimiter) || /^".*\n"/.test(start),
    forEachRow: (visit, found) => forEachRow(papa, text, delimiter, visit, found),
  };
  return gridTable(grid, score, findings);
}
