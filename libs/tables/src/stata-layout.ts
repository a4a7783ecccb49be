// After StataCorp's "help dta": formats 113 to 115 (Stata 8 to 12), and 117 to 119 (Stata 13 on).
import { LIMITS } from '@modeshare/files';

export type Storage = 'byte' | 'int' | 'long' | 'float' | 'double' | 'strL' | number;

/** Where a file's parts are. A storage type that is a number is text of so many bytes. */
export interface Layout {
  release: number;
  isLittleEndian: boolean;
  decode: Decode;
  rows: number;
  variables: { name: string; storage: Storage; format: string; labels: string }[];
  data: number;
  strls?: number;
  /** In the older formats they follow the data. */
  valueLabels?: number;
}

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

export type Decode = (field: Buffer) => string;

export function textAt(file: Buffer, at: number, size: number, decode: Decode): string {
  const field = file.subarray(at, at + size);
  const end = field.indexOf(0);
  return decode(field.subarray(0, end < 0 ? size : end));
}

/** Of up to 8 bytes, of which no real file needs more than 6. */
export function wholeAt(file: Buffer, at: number, size: number, isLittleEndian: boolean): number {
  const used = Math.min(size, 6);
  return isLittleEndian ? file.readUIntLE(at, used) : file.readUIntBE(at + size - used, used);
}

function oldLayout(file: Buffer, decode: Decode): Layout {
  const [release, isLittleEndian] = [file[0], file[1] === 2];
  const whole = (at: number, size: number): number => wholeAt(file, at, size, isLittleEndian);
  const [columns, types, formatSize] = [whole(4, 2), 109, release === 113 ? 12 : 49];
  const names = types + columns;
  const formats = names + 33 * columns + 2 * (columns + 1);
  let data = formats + (formatSize + 33 + 81) * columns;
  while (file[data] !== 0) data += 5 + whole(data + 1, 4);
  const variables = Array.from({ length: columns }, (_, k) => ({
    name: textAt(file, names + 33 * k, 33, decode),
    storage: OLD_TYPES[file[types + k]] ?? file[types + k],
    format: textAt(file, formats + formatSize * k, formatSize, decode),
    labels: textAt(file, formats + formatSize * columns + 33 * k, 33, decode),
  }));
  return { release, isLittleEndian, decode, rows: whole(6, 4), variables, data: data + 5 };
}

function newLayout(file: Buffer, decode: Decode): Layout {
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
  const labels = after('value_label_names', formats);
  const [nameSize, formatSize] = release === 117 ? [33, 49] : [129, 57];
  const columns = Math.min(whole(after('K'), release === 119 ? 4 : 2), LIMITS.columns + 1);
  const variables = Array.from({ length: columns }, (_, k) => ({
    name: textAt(file, names + nameSize * k, nameSize, decode),
    storage: NEW_TYPES[whole(types + 2 * k, 2)] ?? whole(types + 2 * k, 2),
    format: textAt(file, formats + formatSize * k, formatSize, decode),
    labels: textAt(file, labels + nameSize * k, nameSize, decode),
  }));
  const rows = whole(after('N'), release === 117 ? 4 : 8);
  return {
    release,
    isLittleEndian,
    decode,
    rows,
    variables,
    data: section('data', 9),
    strls: section('strls', 10),
    valueLabels: section('value_labels', 11),
  };
}

export const layoutOf = (file: Buffer, decode: Decode): Layout =>
  file[0] === '<'.charCodeAt(0) ? newLayout(file, decode) : oldLayout(file, decode);
