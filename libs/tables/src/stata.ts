// After StataCorp's "help dta": formats 113 to 115 (Stata 8 to 12), and 117 to 119 (Stata 13 on).
import { count } from '@modeshare/diagnostics';
import { Findings, LIMITS } from '@modeshare/files';
import { sum } from '@modeshare/numerics';
import { HEAD_ROWS } from './header.js';
import type { Cell, Table } from './table.js';

type Storage = 'byte' | 'int' | 'long' | 'float' | 'double' | 'strL' | number;

/** Where a file's parts are. A storage type that is a number is text of so many bytes. */
interface Layout {
  release: number;
  isLittleEndian: boolean;
  rows: number;
  variables: { name: string; storage: Storage; format: string }[];
  data: number;
  strls?: number;
}

/** Each type's size, and its greatest value. Those above are the missing values . and .a to .z. */
const NUMBERS = {
  byte: { size: 1, most: 100, get: 'getInt8' },
  int: { size: 2, most: 32_740, get: 'getInt16' },
  long: { size: 4, most: 2_147_483_620, get: 'getInt32' },
  float: { size: 4, most: 2 ** 127 * (1 - 2 ** -24), get: 'getFloat32' },
  double: { size: 8, most: 2 ** 1023 * (1 - 2 ** -53), get: 'getFloat64' },
} as const;
const OLD_TYPES: Partial<Record<number, Storage>> = {
  251: 'byte',
  252: 'int',
  253: 'long',
  254: 'float',
  255: 'double',
};
const NEW_TYPES: Partial<Record<number, Storage>> = {
  65530: 'byte',
  65529: 'int',
  65528: 'long',
  65527: 'float',
  65526: 'double',
  32768: 'strL',
};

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

function textAt(file: Buffer, at: number, size: number, release: number): string {
  const field = file.subarray(at, at + size);
  const end = field.indexOf(0);
  return field.toString(release > 117 ? 'utf8' : 'latin1', 0, end < 0 ? size : end);
}

/** Of up to 8 bytes, of which no real file needs more than 6. */
function wholeAt(file: Buffer, at: number, size: number, isLittleEndian: boolean): number {
  const used = Math.min(size, 6);
  return isLittleEndian ? file.readUIntLE(at, used) : file.readUIntBE(at + size - used, used);
}

function oldLayout(file: Buffer): Layout {
  const [release, isLittleEndian] = [file[0], file[1] === 2];
  const whole = (at: number, size: number): number => wholeAt(file, at, size, isLittleEndian);
  const [columns, types, formatSize] = [whole(4, 2), 109, release === 113 ? 12 : 49];
  const names = types + columns;
  const formats = names + 33 * columns + 2 * (columns + 1);
  let data = formats + (formatSize + 33 + 81) * columns;
  while (file[data] !== 0) data += 5 + whole(data + 1, 4);
  const variables = Array.from({ length: columns }, (_, k) => ({
    name: textAt(file, names + 33 * k, 33, release),
    storage: OLD_TYPES[file[types + k]] ?? file[types + k],
    format: textAt(file, formats + formatSize * k, formatSize, release),
  }));
  return { release, isLittleEndian, rows: whole(6, 4), variables, data: data + 5 };
}

function newLayout(file: Buffer): Layout {
  const after = (tag: string, from = 0): number => {
    const at = file.indexOf(`<${tag}>`, from);
    if (at < 0) throw new Error(`it has no <${tag}>`);
    return at + tag.length + 2;
  };
  const release = Number(file.toString('latin1', after('release'), after('release') + 3));
  if (!(release >= 117 && release <= 119)) throw new Error(`format ${release} is not read; use saveold`);
  const isLittleEndian = file.toString('latin1', after('byteorder'), after('byteorder') + 3) === 'LSF';
  const whole = (at: number, size: number): number => wholeAt(file, at, size, isLittleEndian);
  const section = (tag: string, k: number): number => after(tag, whole(after('map') + 8 * k, 8));
  const [types, names, formats] = [
    section('variable_types', 2),
    section('varnames', 3),
    after('formats', whole(after('map') + 24, 8)),
  ];
  const [nameSize, formatSize] = release === 117 ? [33, 49] : [129, 57];
  const columns = Math.min(whole(after('K'), release === 119 ? 4 : 2), LIMITS.columns + 1);
  const variables = Array.from({ length: columns }, (_, k) => ({
    name: textAt(file, names + nameSize * k, nameSize, release),
    storage: NEW_TYPES[whole(types + 2 * k, 2)] ?? whole(types + 2 * k, 2),
    format: textAt(file, formats + formatSize * k, formatSize, release),
  }));
  const rows = whole(after('N'), release === 117 ? 4 : 8);
  return { release, isLittleEndian, rows, variables, data: section('data', 9), strls: section('strls', 10) };
}

/** The texts of the strL variables, by variable and observation. */
function longTexts(file: Buffer, { release, isLittleEndian, strls }: Layout): Map<string, string> {
  const texts = new Map<string, string>();
  const whole = (at: number, size: number): number => wholeAt(file, at, size, isLittleEndian);
  const rowSize = release === 117 ? 4 : 8;
  for (let at = strls ?? file.length; file.toString('latin1', at, at + 3) === 'GSO';) {
    const [start, size] = [at + 12 + rowSize, whole(at + 8 + rowSize, 4)];
    texts.set(`${whole(at + 3, 4)} ${whole(at + 7, rowSize)}`, textAt(file, start, size, release));
    at = start + size;
  }
  return texts;
}

/** For each variable, what gives its cell from where its row starts. */
function cellReaders(file: Buffer, layout: Layout): ((row: number) => Cell)[] {
  const { release, isLittleEndian } = layout;
  const view = new DataView(file.buffer, file.byteOffset, file.length);
  const texts = longTexts(file, layout);
  let next = 0;
  return layout.variables.map(({ storage, format }) => {
    const offset = next;
    next += sizeOf(storage);
    if (typeof storage === 'number') return (row) => textAt(file, row + offset, storage, release);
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
      return toMs ? { ms: toMs(value), zoned: false } : value;
    };
  });
}

/** A Stata data set. A variable with value labels gives its numbers, as it does in Stata's own regressions. */
export function stataTable(bytes: Uint8Array, findings: Findings): Promise<Table> {
  return findings.parsing('a Stata data set', () => {
    const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    const layout = file[0] === '<'.charCodeAt(0) ? newLayout(file) : oldLayout(file);
    const { rows, variables, data } = layout;
    if (rows > LIMITS.rows)
      throw findings.overLimit(`it has over ${count(LIMITS.rows)} rows.\nSplit it into smaller files.`);
    const rowSize = sum(variables.map(({ storage }) => sizeOf(storage)));
    if (rowSize === 0 || data + rows * rowSize > file.length) throw new Error('it ends before its last observation');
    const readers = cellReaders(file, layout);
    return {
      headers: variables.map(({ name }) => name),
      unit: 'observation',
      sample: Array.from({ length: Math.min(rows, HEAD_ROWS) }, (_, row) =>
        readers.map((read) => read(data + row * rowSize)),
      ),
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
