import { gzipSync } from 'node:zlib';

const PIECE_BYTES = 8 * 2 ** 20;
const LONGEST_ROW = 1000;
const [COMMA, NEWLINE, POINT, COLON, ZERO] = Buffer.from(',\n.:0');

/** Writes tens of millions of rows as gzip, without a string for each. Numbers must not be negative. */
export class CsvWriter {
  private readonly pieces: Uint8Array[] = [];
  private readonly bytes = Buffer.alloc(PIECE_BYTES + LONGEST_ROW);
  private readonly days: string[] = [];
  private at = 0;

  /** Times are minutes since `startMs`. */
  constructor(
    header: string,
    private readonly startMs: number,
  ) {
    this.text(header).endRow();
  }

  /** ASCII that needs no quotes. */
  text(text: string): this {
    for (let i = 0; i < text.length; i++) this.bytes[this.at++] = text.charCodeAt(i);
    this.bytes[this.at++] = COMMA;
    return this;
  }

  whole(value: number): this {
    return this.digits(value, 1, COMMA);
  }

  /** To two places. */
  decimal(value: number): this {
    const hundredths = Math.round(100 * value);
    return this.digits(Math.floor(hundredths / 100), 1, POINT).digits(hundredths % 100, 2, COMMA);
  }

  time(minute: number): this {
    const seconds = Math.floor(60 * minute);
    const day = Math.floor(seconds / 86_400);
    this.text((this.days[day] ??= `${new Date(this.startMs + 86_400_000 * day).toISOString().slice(0, 10)} `)).at--;
    return this.digits(Math.floor(seconds / 3600) % 24, 2, COLON)
      .digits(Math.floor(seconds / 60) % 60, 2, COLON)
      .digits(seconds % 60, 2, COMMA);
  }

  endRow(): void {
    this.bytes[this.at - 1] = NEWLINE;
    if (this.at >= PIECE_BYTES) this.pack();
  }

  finish(): Uint8Array {
    this.pack();
    return Buffer.concat(this.pieces);
  }

  private pack(): void {
    this.pieces.push(gzipSync(this.bytes.subarray(0, this.at), { level: 1 }));
    this.at = 0;
  }

  private digits(value: number, least: number, after: number): this {
    let length = least;
    while (value >= 10 ** length) length++;
    for (let i = length - 1, rest = value; i >= 0; i--, rest = Math.floor(rest / 10))
      this.bytes[this.at + i] = ZERO + (rest % 10);
    this.at += length;
    this.bytes[this.at++] = after;
    return this;
  }
}
