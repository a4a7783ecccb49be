import { dateReadings } from './dates.js';
import { BATCH_ROWS, Labels, type PlainColumn, type PlainRows } from './plain-rows.js';

const [QUOTE, COMMA, RETURN, NEWLINE, MINUS, POINT, COLON, SPACE, ZERO] = Buffer.from('",\r\n-.: 0');
const [LETTER_A, LETTER_N, LETTER_T] = Buffer.from('ANT');
const POWERS = Array.from({ length: 23 }, (_, digits) => 10 ** digits);
/** For a cell that needs the general reader. */
const NOT_PLAIN = Infinity;

/**
 * Converts the plain rows of UTF-8 text with commas straight from its bytes: those whose wanted cells are numbers such
 * as -12.5, times such as 2020-05-01 17:30:00, simple text, empty or NA. Gives the text of the other rows, with empty
 * lines in place of those taken, so that each keeps its number.
 */
export function takePlainCsv(
  text: Uint8Array,
  width: number,
  wanted: PlainColumn[],
  take: (rows: PlainRows) => void,
): Uint8Array {
  const bytes = Buffer.from(text.buffer, text.byteOffset, text.length);
  const cells = new Cells(bytes, wanted.length);
  const slots = new Int32Array(width).fill(-1);
  wanted.forEach(({ column }, slot) => (slots[column] = slot));
  const values = wanted.map(() => new Float64Array(BATCH_ROWS));
  const readers = wanted.map(({ type }, slot) =>
    type === 'number'
      ? cells.number
      : type === 'time'
        ? cells.time
        : (from: number, to: number) => cells.text(slot, from, to),
  );
  const needed = wanted.findIndex(({ isNeeded }) => isNeeded);
  let rows = 0;
  const flush = (): void => {
    const labels = cells.labels.map(({ texts }) => texts);
    take({ rows, values: values.map((column) => column.subarray(0, rows)), labels, zoned: wanted.map(() => false) });
    rows = 0;
  };

  /** Where the next line starts, or −1 if this one is not plain. */
  const readLine = (at: number): number => {
    for (let column = 0; column < width; column++, at++) {
      const isQuoted = bytes[at] === QUOTE;
      const from = isQuoted ? ++at : at;
      if (isQuoted) while (at < bytes.length && bytes[at] !== QUOTE && bytes[at] !== NEWLINE) at++;
      else
        for (let byte = bytes[at]; byte > COMMA || byte === SPACE || (byte > QUOTE && byte < COMMA);)
          byte = bytes[++at];
      const slot = slots[column];
      if (slot >= 0 && (values[slot][rows] = readers[slot](from, at)) === NOT_PLAIN) return -1;
      if (isQuoted && bytes[at++] !== QUOTE) return -1;
      if (column === width - 1 && bytes[at] === RETURN) at++;
      if (column < width - 1 ? bytes[at] !== COMMA : at < bytes.length && bytes[at] !== NEWLINE) return -1;
    }
    return needed >= 0 && Number.isNaN(values[needed][rows]) ? -1 : at;
  };

  const others: Uint8Array[] = [];
  let [at, othersFrom, taken] = [0, 0, 0];
  while (at < bytes.length) {
    const next = readLine(at);
    if (next >= 0) {
      if (taken++ === 0) others.push(bytes.subarray(othersFrom, at));
      if (++rows === BATCH_ROWS) flush();
      othersFrom = at = next;
      continue;
    }
    if (taken > 0) others.push(Buffer.alloc(taken, NEWLINE));
    taken = 0;
    const end = bytes.indexOf(NEWLINE, at) + 1 || bytes.length;
    let isOpen = false;
    for (; at < end; at++) if (bytes[at] === QUOTE) isOpen = !isOpen;
    // After a quote that spans lines, a line may not be a row.
    if (isOpen) break;
  }
  if (rows > 0) flush();
  return others.length === 0 ? bytes : Buffer.concat([...others, bytes.subarray(othersFrom)]);
}

class Cells {
  readonly labels: Labels[];
  private readonly seen: Map<number, { from: number; to: number; code: number }>[];
  private readonly days = new Map<number, number>();

  constructor(
    private readonly bytes: Buffer,
    columns: number,
  ) {
    this.labels = Array.from({ length: columns }, () => new Labels());
    this.seen = this.labels.map(() => new Map());
  }

  readonly number = (from: number, to: number): number => {
    const { bytes } = this;
    if (this.isMissing(from, to)) return NaN;
    const first = bytes[from] === MINUS ? from + 1 : from;
    let [value, point] = [0, -1];
    for (let at = first; at < to; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) value = value * 10 + digit;
      else if (bytes[at] === POINT && point < 0) point = at;
      else return NOT_PLAIN;
    }
    if (to - first <= Number(point >= 0) || to - first > POWERS.length) return NOT_PLAIN;
    return (first > from ? -value : value) / (point < 0 ? 1 : POWERS[to - point - 1]);
  };

  readonly time = (from: number, to: number): number => {
    const { bytes } = this;
    if (this.isMissing(from, to)) return NaN;
    const isShaped =
      to - from >= 19 &&
      bytes[from + 4] === MINUS &&
      bytes[from + 7] === MINUS &&
      (bytes[from + 10] === SPACE || bytes[from + 10] === LETTER_T) &&
      bytes[from + 13] === COLON &&
      bytes[from + 16] === COLON &&
      (to - from === 19 || bytes[from + 19] === POINT);
    if (!isShaped) return NOT_PLAIN;
    const day = ((this.pair(from) * 100 + this.pair(from + 2)) * 100 + this.pair(from + 5)) * 100 + this.pair(from + 8);
    const [hour, minute, second] = [this.pair(from + 11), this.pair(from + 14), this.pair(from + 17)];
    if (!(day >= 0 && hour < 24 && minute < 60 && second < 60)) return NOT_PLAIN;
    let dayMs = this.days.get(day);
    if (dayMs === undefined)
      this.days.set(day, (dayMs = dateReadings(bytes.toString('latin1', from, from + 10)).readings[0]));
    const fraction = to - from > 19 ? this.number(from + 19, to) : 0;
    return Number.isNaN(dayMs) ? NOT_PLAIN : dayMs + Math.round(1000 * ((hour * 60 + minute) * 60 + second + fraction));
  };

  text(slot: number, from: number, to: number): number {
    const { bytes } = this;
    let hash = 0;
    for (let at = from; at < to; at++) hash = (Math.imul(hash, 257) + bytes[at]) & 0x3fffffff;
    const known = this.seen[slot].get(hash);
    let isSame = known !== undefined && known.to - known.from === to - from;
    for (let i = 0; known && isSame && i < to - from; i++) isSame = bytes[known.from + i] === bytes[from + i];
    if (known && isSame) return known.code;
    const code = this.labels[slot].codeOf(bytes.toString('utf8', from, to));
    this.seen[slot].set(hash, { from, to, code });
    return code;
  }

  private isMissing(from: number, to: number): boolean {
    return from === to || (to - from === 2 && this.bytes[from] === LETTER_N && this.bytes[from + 1] === LETTER_A);
  }

  private pair(at: number): number {
    const [tens, ones] = [this.bytes[at] - ZERO, this.bytes[at + 1] - ZERO];
    return tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9 ? tens * 10 + ones : NaN;
  }
}
