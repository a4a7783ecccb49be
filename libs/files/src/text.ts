import { isUtf8 } from 'node:buffer';
import { InputError } from '@modeshare/diagnostics';
import { quote, type Findings } from './findings.js';
import { LIMITS, MB, megabytes } from './limits.js';

/** Bytes whose encoding has been settled. */
export interface Text {
  bytes: Uint8Array;
  encoding: string;
}

const NEWLINE = 0x0a;
const SURVEYED_RUNS = 10_000;
const UNUSED_IN_1252 = [0x81, 0x8d, 0x8f, 0x90, 0x9d];

/** The standard name of an encoding, also from a Windows code page number, if it can be decoded here. */
export function encodingNamed(label: string): string | undefined {
  const name = label
    .trim()
    .replace(/^(?:ansi|cp)?[ -]?(125\d|874)$/i, 'windows-$1')
    .replace(/^8859[-_]?(\d+)$/, 'iso-8859-$1')
    .replace(/^latin-/i, 'latin')
    .replace(/^(cp)?932$/i, 'shift_jis')
    .replace(/^(cp)?936$/i, 'gbk')
    .replace(/^65001$/, 'utf-8');
  try {
    return new TextDecoder(name).encoding;
  } catch {
    return undefined;
  }
}

/** UTF-16 shows by its byte-order mark, or else by the zero half of each Latin letter. */
function wideEncoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const head = bytes.subarray(0, 400);
  const zeros = [0, 0];
  head.forEach((byte, i) => (zeros[i % 2] += byte === 0 ? 1 : 0));
  if (Math.max(...zeros) < head.length / 4 || Math.min(...zeros) > head.length / 20) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

/** The start of a file as text, good enough to tell its format before its encoding is settled. */
export function glimpse(bytes: Uint8Array): string {
  return new TextDecoder(wideEncoding(bytes) ?? 'utf-8').decode(bytes.subarray(0, 8192));
}

/** How the bytes beyond ASCII are arranged, which tells broken UTF-8, Western text and other scripts apart. */
function surveyHighBytes(bytes: Uint8Array): { utf8Runs: number; westernRuns: number; otherRuns: number } {
  const survey = { utf8Runs: 0, westernRuns: 0, otherRuns: 0 };
  for (let start = 0, runs = 0; start < bytes.length && runs < SURVEYED_RUNS; start++) {
    if (bytes[start] < 0x80) continue;
    let end = start;
    while (bytes[end] >= 0x80) end++;
    const run = bytes.subarray(start, end);
    if (isUtf8(run)) survey.utf8Runs++;
    // Western words seldom have three accented letters in a row.
    else if (run.length > 2 || run.some((byte) => UNUSED_IN_1252.includes(byte))) survey.otherRuns++;
    else survey.westernRuns++;
    runs++;
    start = end;
  }
  return survey;
}

/** The encoding of 8-bit text. Text that is valid UTF-8 is next to never anything else. */
export function narrowEncoding(bytes: Uint8Array, given: string | undefined, findings: Findings): string {
  const named = given ? encodingNamed(given) : undefined;
  if (given && !named) {
    throw new InputError(`The encoding ${quote(given)} is not known. Give one such as --encoding windows-1250.`);
  }
  if (isUtf8(bytes)) return 'utf-8';
  if (named && named !== 'utf-8') return named;
  const { utf8Runs, westernRuns, otherRuns } = surveyHighBytes(bytes);
  if (named || utf8Runs > westernRuns + otherRuns) {
    findings.warn('encoding', 'some bytes are not valid UTF-8, and are shown as "\uFFFD".');
    return 'utf-8';
  }
  if (otherRuns * 3 > westernRuns) {
    throw findings.refusal(
      'its text is neither UTF-8 nor Western.\nName its encoding, such as --encoding windows-1251, gbk or shift_jis.',
    );
  }
  findings.note('encoding', 'it is not UTF-8, and was read as Windows-1252. If names look wrong, give --encoding.');
  return 'windows-1252';
}

export function asText(bytes: Uint8Array, given: string | undefined, findings: Findings): Text {
  const encoding = wideEncoding(bytes) ?? narrowEncoding(bytes, given, findings);
  findings.facts.set('encoding', encoding);
  return { bytes, encoding };
}

/** The text a piece at a time, without byte-order, end-of-file or NUL marks, and with `\n` for every line end. */
export function* chunksOf({ bytes, encoding }: Text, size = MB): Generator<string> {
  const decoder = new TextDecoder(encoding);
  let held = '';
  for (let start = 0; start < bytes.length; start += size) {
    let chunk = held + decoder.decode(bytes.subarray(start, start + size), { stream: true });
    const last = start + size >= bytes.length;
    if (last) chunk += decoder.decode();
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
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let start = 0, line = 1; buffer.length - start > most; line++) {
    const end = buffer.indexOf(NEWLINE, start);
    if (end < 0 || end - start > most) return line;
    start = end + 1;
  }
  return undefined;
}
