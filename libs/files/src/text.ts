import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { InputError } from '@modeshare/diagnostics';
import { quote, type Findings } from './findings.js';
import type { ReadOptions } from './input.js';
import { LIMITS, MB, megabytes } from './limits.js';

/** Bytes whose encoding has been settled. */
export interface Text {
  bytes: Uint8Array;
  encoding: iconv.Encoding;
}

const NEWLINE = 0x0a;

export const bufferOf = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

/** UTF-16 starts with its byte-order mark, or with a Latin letter, half of which is zero. */
const isUtf16 = (bytes: Uint8Array): boolean => /^(fffe|feff|00|..00)/.test(bufferOf(bytes).toString('hex', 0, 2));

/** The start of a file as text, good enough to tell its format before its encoding is settled. */
export function glimpse(bytes: Uint8Array): string {
  return iconv.decode(bytes.subarray(0, 8192), isUtf16(bytes) ? 'utf-16' : 'utf-8');
}

/**
 * Text that is not Unicode is in the encoding that was given, or else in Windows-1252. Nothing is guessed, because
 * detectors take a table's few accents for other alphabets: a £ becomes a Ł.
 */
export function asText(bytes: Uint8Array, { encoding: given, used }: ReadOptions, findings: Findings): Text {
  const named = given || 'windows-1252';
  if (!iconv.encodingExists(named)) {
    throw new InputError(`The encoding ${quote(given)} is not known. Give one such as --encoding windows-1250.`);
  }
  const encoding = isUtf16(bytes) ? 'utf-16' : isUtf8(bytes) ? 'utf-8' : named;
  findings.facts.set('encoding', encoding);
  if (encoding === named && given) used?.add('encoding');
  else if (encoding === named) {
    const at = bytes.findIndex((byte) => byte > 0x7f);
    const word = /\p{L}*\P{ASCII}+\p{L}*/u.exec(iconv.decode(bytes.subarray(Math.max(0, at - 20), at + 20), named));
    findings.assume(
      'encoding',
      `it is not UTF-8, and was read as Windows-1252, which gives ${quote(word)}. ` +
        'If that is wrong, name its encoding, such as --encoding windows-1250, windows-1251, gbk or shift_jis.',
    );
  }
  return { bytes, encoding };
}

/** For the many short texts of a binary format. */
export function fieldDecoder(options: ReadOptions, findings: Findings): (field: Buffer) => string {
  let other: Text['encoding'] | undefined;
  return (field) =>
    isUtf8(field) ? field.toString() : iconv.decode(field, (other ??= asText(field, options, findings).encoding));
}

/** The text a piece at a time, without byte-order, end-of-file or NUL marks, and with `\n` for every line end. */
export function* chunksOf({ bytes, encoding }: Text, size = MB): Generator<string> {
  const decoder = iconv.getDecoder(encoding);
  let held = '';
  for (let start = 0, end: number; start < bytes.length; start = end) {
    // Pieces end with a line where they can, so that readers seldom have to join them.
    end = start + (bytes.subarray(start, start + size).lastIndexOf(NEWLINE) + 1 || size);
    if (start + size >= bytes.length) end = bytes.length;
    let chunk = held + decoder.write(bufferOf(bytes.subarray(start, end)));
    const last = end === bytes.length;
    if (last) chunk += decoder.end() ?? '';
    if (last && chunk.endsWith('\x1a')) chunk = chunk.slice(0, -1);
    if (chunk.includes('\0')) chunk = chunk.replaceAll('\0', '');
    // A final carriage return may be the first half of a line end.
    held = !last && chunk.endsWith('\r') ? '\r' : '';
    if (held) chunk = chunk.slice(0, -1);
    yield chunk.includes('\r') ? chunk.replace(/\r\r\n|\r\n?/g, '\n') : chunk;
  }
}

export function wholeText(text: Text, findings: Findings): string {
  if (text.bytes.length > LIMITS.documentBytes) {
    throw findings.overLimit(
      `it is over the limit of ${megabytes(LIMITS.documentBytes)} for this format.\nCut it down to the study area.`,
    );
  }
  return [...chunksOf(text)].join('');
}

/** Whether there are more line feeds than this. They are counted only where the text's start makes that likely. */
export function hasMoreLines({ bytes }: Text, most: number): boolean {
  const feedsIn = (part: Uint8Array): number => {
    let feeds = 0;
    for (let at = 0; at < part.length; at++) if (part[at] === NEWLINE) feeds++;
    return feeds;
  };
  const likely = (feedsIn(bytes.subarray(0, MB)) * bytes.length) / MB;
  return bytes.length > most && likely > most / 2 && feedsIn(bytes) > most;
}

/** The number of the first line that has more bytes than this, if any has. */
export function overlongLine({ bytes }: Text, most: number): number | undefined {
  const buffer = bufferOf(bytes);
  for (let start = 0, line = 1; buffer.length - start > most; line++) {
    const end = buffer.indexOf(NEWLINE, start);
    if (end < 0 || end - start > most) return line;
    start = end + 1;
  }
  return undefined;
}
