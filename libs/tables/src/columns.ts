import { count } from '@modeshare/diagnostics';
import { LIMITS, quote, type Findings, type Place, type ReadOptions } from '@modeshare/files';
import { joined } from '@modeshare/numerics';
import { Contents, type ColumnReader, type TableContext } from './column-reader.js';
import { columnReader } from './column-readers.js';
import { addColumn, scanColumns, type Block } from './column-scan.js';
import { warnOfLikelyCodes } from './likely-codes.js';
import { headerIn, matchParts, statedUnit, type MatchedPart } from './part-roles.js';
import { lastAtOrBefore, Positions } from './positions.js';
import type { Roles } from './roles.js';
import { partsOf } from './stack.js';
import { cellText, type Table } from './table.js';
import { shownConvention } from './two-way-column.js';

/** A table's values by role. Whatever is empty, absent or at fault is '' as text, and NaN as a number. */
export interface Columns<Name extends string> {
  rows: number;
  /** The rows that each file gave, from `start` up to `end`. */
  parts: { file?: string; table: Table; start: number; end: number }[];
  has(role: Name): boolean;
  /** As the file of `row` spells it. Without a row: the first spelling that states a unit, else the first. */
  header(role: Name, row?: number): string;
  isText(role: Name): boolean;
  text(role: Name): string[];
  /** Dates and times are milliseconds since 1970. */
  numbers(role: Name): Float64Array;
  place(row: number): Place;
  /** Records a fault that only the caller can see, to be given along with the rest. */
  fault(kind: string, role: Name, row: number, problem: string, remedy: string): void;
}

type Values = string[] | Float64Array;

interface ScannedPart extends MatchedPart {
  start: number;
  end: number;
  context: TableContext;
  readers: Map<string, ColumnReader>;
}

/** Takes a part's cells, and adds its rows to `positions`. Each part has its own readers, as it has its own spelling. */
async function scanPart(
  part: MatchedPart,
  roles: Roles,
  contents: Map<string, Contents>,
  positions: Positions,
  options: ReadOptions,
  whole: Findings,
): Promise<ScannedPart> {
  const { table, matched } = part;
  const { unit, headers } = table;
  const findings = whole.about(part.file);
  const context: TableContext = { table, options, findings, numberColumns: [] };
  const readers = [...matched].map(([name, column]) => {
    const { type, required, unit: ofTime } = roles[name];
    return { name, column, required, reader: columnReader(type, headers[column], context, contents.get(name), ofTime) };
  });

  const start = positions.length;
  const take = (block: Block): void => {
    if (positions.length + block.rows > LIMITS.rows) {
      throw whole.refusal(`it has over ${count(LIMITS.rows)} rows.\nSplit it into smaller inputs.`);
    }
    for (let row = 0; row < block.rows; row++) positions.push(block.positions[row]);
    readers.forEach(({ column, required, reader }, k) =>
      addColumn(reader, block, k, (row) => {
        if (!required) return;
        const text = cellText(block.cells[k][row]);
        const problem = text === '' ? 'it is empty' : `${quote(text)} is not a value`;
        const remedy = `Fill it in, or remove the ${unit}.`;
        findings.fault({
          kind: 'empty',
          unit,
          position: block.positions[row],
          column: headers[column],
          problem,
          remedy,
        });
      }),
    );
  };
  await scanColumns(table, [...matched.values()], take, findings);
  const byRole = new Map(readers.map(({ name, reader }) => [name, reader]));
  return { ...part, start, end: positions.length, context, readers: byRole };
}

/** A role's values from all the parts. Those of a part that lacks it are missing. */
function finishColumn(parts: ScannedPart[], role: string): Values {
  const pieces = parts.map(({ readers }) => readers.get(role)?.finish());
  if (pieces.length === 1 && pieces[0]) return pieces[0];
  const size = (i: number): number => parts[i].end - parts[i].start;
  return pieces.some((piece) => Array.isArray(piece))
    ? new Array<string>().concat(
        ...pieces.map((piece, i) => (Array.isArray(piece) ? piece : new Array<string>(size(i)).fill(''))),
      )
    : joined(pieces.map((piece, i) => (piece instanceof Float64Array ? piece : new Float64Array(size(i)).fill(NaN))));
}

function partAt(parts: ScannedPart[], row: number): ScannedPart {
  return parts[lastAtOrBefore(row, parts.length, (part) => parts[part].start)];
}

async function readParts<Name extends string>(
  matchedParts: MatchedPart[],
  roles: Roles,
  options: ReadOptions,
  findings: Findings,
): Promise<Columns<Name>> {
  const names = [...new Set(matchedParts.flatMap(({ matched }) => [...matched.keys()]))];
  const contents = new Map(names.map((name) => [name, new Contents()]));
  const positions = new Positions();
  const parts: ScannedPart[] = [];
  for (const part of matchedParts) parts.push(await scanPart(part, roles, contents, positions, options, findings));
  if (parts.length > 1) {
    const unmarked = parts.filter(({ table }) => !table.pointIsUsual);
    const mark = shownConvention(unmarked.flatMap(({ context }) => context.numberColumns));
    for (const { context } of parts) context.otherParts = { mark };
  }

  const rows = positions.length;
  const values = new Map(names.map((name) => [name, finishColumn(parts, name)]));
  const usualHeaders = new Map(
    names.map((name) => {
      const spellings = [...new Set(parts.flatMap((part) => headerIn(part, name) ?? []))];
      return [name, spellings.find(statedUnit) ?? spellings[0]];
    }),
  );
  const header = (role: string, row?: number): string =>
    (row === undefined ? undefined : headerIn(partAt(parts, row), role)) ?? usualHeaders.get(role) ?? role;
  const place = (row: number): Place => {
    const { file, table } = partAt(parts, row);
    return { ...(file !== undefined && { file }), unit: table.unit, position: positions.at(row) };
  };
  const fault = (kind: string, role: string, row: number, problem: string, remedy: string): void =>
    findings.fault({ kind, ...place(row), column: header(role, row), problem, remedy });

  for (const [name, column] of values) {
    const { least, mayHaveCodes } = roles[name];
    if (Array.isArray(column)) continue;
    if (mayHaveCodes) warnOfLikelyCodes(header(name), column, findings);
    if (least === undefined) continue;
    column.forEach((value, row) => {
      if (!(value < least)) return;
      fault('too-low', name, row, `${value} is below ${least}`, `Correct it: ${name} must be ${least} or more.`);
      column[row] = NaN;
    });
  }

  return {
    rows,
    parts: parts.map(({ file, table, start, end }) => ({ file, table, start, end })),
    header,
    place,
    fault,
    has: (role) => values.has(role),
    isText: (role) => Array.isArray(values.get(role)),
    text(role) {
      const column = values.get(role);
      return Array.isArray(column) ? column : new Array<string>(rows).fill('');
    },
    numbers(role) {
      const column = values.get(role);
      return column instanceof Float64Array ? column : new Float64Array(rows).fill(NaN);
    },
  };
}

/** Reads the given column for each role. Faults in rows go to `findings`, so that the caller can add its own. */
export function readMatched<Name extends string>(
  table: Table,
  roles: Roles,
  matched: Map<string, number>,
  options: ReadOptions,
  findings: Findings,
): Promise<Columns<Name>> {
  const parts = partsOf(table).map((part): MatchedPart => {
    const own = new Map<string, number>();
    for (const [role, column] of matched) {
      const found = part.columns.get(column);
      if (found !== undefined) own.set(role, found);
    }
    return { ...part, matched: own };
  });
  return readParts(parts, roles, options, findings);
}

/** The one table reader: finds each role's column in each part, and converts those columns and no others. */
export function readColumns<Name extends string>(
  table: Table,
  roles: Roles<Name>,
  options: ReadOptions,
  findings: Findings,
): Promise<Columns<Name>> {
  return readParts(matchParts(table, roles, options, findings), roles, options, findings);
}

/** Some of the rows, in their order. One may be taken twice. */
export function selectRows<Name extends string>(data: Columns<Name>, rows: number[]): Columns<Name> {
  return {
    ...data,
    rows: rows.length,
    parts: data.parts.map(({ start, end, ...part }) => {
      const before = (bound: number): number => rows.filter((row) => row < bound).length;
      return { ...part, start: before(start), end: before(end) };
    }),
    header: (role, row) => data.header(role, row === undefined ? undefined : rows[row]),
    text(role) {
      const all = data.text(role);
      return rows.map((row) => all[row]);
    },
    numbers(role) {
      const all = data.numbers(role);
      return Float64Array.from(rows, (row) => all[row]);
    },
    place: (row) => data.place(rows[row]),
    fault: (kind, role, row, problem, remedy) => data.fault(kind, role, rows[row], problem, remedy),
  };
}
