import { count } from '@modeshare/diagnostics';
import { bufferOf, fieldDecoder, Findings, LIMITS, type ReadOptions } from '@modeshare/files';
import { sum } from '@modeshare/numerics';
import { HEAD_ROWS } from './header.js';
import { layoutOf, textAt, wholeAt, type Layout, type Storage } from './stata-layout.js';
import type { Cell, Table } from './table.js';

/** Each type's size, and its greatest value. Those above are the missing values . and .a to .z. */
const NUMBERS = {
  byte: { size: 1, most: 100, get: 'getInt8' },
  int: { size: 2, most: 32_740, get: 'getInt16' },
  long: { size: 4, most: 2_147_483_620, get: 'getInt32' },
  float: { size: 4, most: 2 ** 127 * (1 - 2 ** -24), get: 'getFloat32' },
  double: { size: 8, most: 2 ** 1023 * (1 - 2 ** -53), get: 'getFloat64' },
} as const;

/** By a variable's format: its value, counted from 1960, in milliseconds since 1970. */
const CALENDARS: [RegExp, (value: number) => number][] = [
  [/^%-?t?d/, (days) => Date.UTC(1960, 0, 1 + days)],
  [/^%-?tc/i, (ms) => Date.UTC(1960, 0, 1) + ms],
  [/^%-?tw/, (weeks) => Date.UTC(1960 + Math.floor(weeks / 52), 0, 1 + 7 * (((weeks % 52) + 52) % 52))],
  [/^%-?tm/, (months) => Date.UTC(1960, months)],
  [/^%-?tq/, (quarters) => Date.UTC(1960, 3 * quarters)],
];

const sizeOf = (storage: Storage): number =>
  typeof storage === 'number' ? storage : storage === 'strL' ? 8 : NUMBERS[storage].size;

/** The texts of the strL variables, by variable and observation. */
function longTexts(file: Buffer, { release, isLittleEndian, decode, strls }: Layout): Map<string, string> {
  const texts = new Map<string, string>();
  const whole = (at: number, size: number): number => wholeAt(file, at, size, isLittleEndian);
  const rowSize = release === 117 ? 4 : 8;
  for (let at = strls ?? file.length; file.toString('latin1', at, at + 3) === 'GSO';) {
    const [start, size] = [at + 12 + rowSize, whole(at + 8 + rowSize, 4)];
    texts.set(`${whole(at + 3, 4)} ${whole(at + 7, rowSize)}`, textAt(file, start, size, decode));
    at = start + size;
  }
  return texts;
}

/** Each set of value labels, by its name. */
function valueLabels(
  file: Buffer,
  { release, isLittleEndian, decode }: Layout,
  start: number,
): Map<string, Map<number, string>> {
  const view = new DataView(file.buffer, file.byteOffset, file.length);
  const long = (at: number): number => view.getInt32(at, isLittleEndian);
  const [tag, nameSize] = [release < 117 ? '' : '<lbl>', release > 117 ? 129 : 33];
  const sets = new Map<string, Map<number, string>>();
  for (let at = start; at < file.length && file.toString('latin1', at, at + tag.length) === tag;) {
    const table = at + tag.length + 4 + nameSize + 3;
    const [size, entries] = [long(at + tag.length), long(table)];
    if (!(entries >= 0 && 8 * entries < size && table + size <= file.length))
      throw new Error('its value labels are damaged');
    const labels = Array.from({ length: entries }, (_, k): [number, string] => {
      const text = table + 8 + 8 * entries + long(table + 8 + 4 * k);
      return [long(table + 8 + 4 * (entries + k)), textAt(file, text, table + size - text, decode)];
    });
    sets.set(textAt(file, at + tag.length + 4, nameSize, decode), new Map(labels));
    at = table + size + (tag && '</lbl>').length;
  }
  return sets;
}

/** The decimal that was typed, as 101.01 for the float nearest to it. */
function asTyped(float: number): number {
  const decimal = Number(float.toPrecision(7));
  return Math.fround(decimal) === float ? decimal : float;
}

/** For each variable, what gives its cell from where its row starts. */
function cellReaders(file: Buffer, layout: Layout): ((row: number) => Cell)[] {
  const { release, isLittleEndian, decode } = layout;
  const view = new DataView(file.buffer, file.byteOffset, file.length);
  const texts = longTexts(file, layout);
  let next = 0;
  return layout.variables.map(({ storage, format }) => {
    const offset = next;
    next += sizeOf(storage);
    if (typeof storage === 'number') return (row) => textAt(file, row + offset, storage, decode);
    if (storage === 'strL') {
      const size = release === 117 ? 4 : release - 116;
      const part = (at: number, bytes: number): number => wholeAt(file, at, bytes, isLittleEndian);
      return (row) => texts.get(`${part(row + offset, size)} ${part(row + offset + size, 8 - size)}`);
    }
    const { most, get } = NUMBERS[storage];
    const toMs = CALENDARS.find(([pattern]) => pattern.test(format))?.[1];
    return (row) => {
      const value = view[get](row + offset, isLittleEndian);
      if (!(value <= most)) return undefined;
      return toMs ? { ms: toMs(value), zoned: false } : storage === 'float' ? asTyped(value) : value;
    };
  });
}

/** A Stata data set. A variable with value labels gives its numbers, as it does in Stata's own regressions. */
export function stataTable(bytes: Uint8Array, findings: Findings, options: ReadOptions = {}): Promise<Table> {
  return findings.parsing('a Stata data set', () => {
    const file = bufferOf(bytes);
    const layout = layoutOf(file, fieldDecoder(options, findings));
    const { rows, variables, data } = layout;
    if (rows > LIMITS.rows)
      throw findings.overLimit(`it has over ${count(LIMITS.rows)} rows.\nSplit it into smaller files.`);
    const rowSize = sum(variables.map(({ storage }) => sizeOf(storage)));
    if (rowSize === 0 || data + rows * rowSize > file.length) throw new Error('it ends before its last observation');
    const readers = cellReaders(file, layout);
    const labels = valueLabels(file, layout, layout.valueLabels ?? data + rows * rowSize);
    return {
      headers: variables.map(({ name }) => name),
      unit: 'observation',
      sample: Array.from({ length: Math.min(rows, HEAD_ROWS) }, (_, row) =>
        readers.map((read) => read(data + row * rowSize)),
      ),
      valueLabels: variables.map((variable) => labels.get(variable.labels)),
      pointIsUsual: true,
      hasRows: () => rows > 0,
      async scan(wanted, visit) {
        const cells = new Array<Cell>(readers.length).fill(undefined);
        for (let row = 0; row < rows; row++) {
          for (const column of wanted) cells[column] = readers[column](data + row * rowSize);
          visit(cells, row + 1);
        }
      },
    };
  });
}
