import zlib from 'node:zlib';
import { count, someOf, type InputError } from '@modeshare/diagnostics';
import type { UnzipFileInfo } from 'fflate';
import { quote, type Findings } from '../findings.js';
import type { InputFile } from '../input.js';
import { LIMITS, MB, megabytes, unpackedLimit } from '../limits.js';
import { formatOf, type Format } from './format.js';
import { expandedBytes } from './repeated-cells.js';

export interface Unpacked {
  format: Exclude<Format, 'gzip' | 'zip'>;
  file: InputFile;
  companions: InputFile[];
}

const CLUTTER = /(^|\/)(__MACOSX\/|\.[^/.]|(readme|licen[cs]e|copyright|metadata)[^/]*$)|\/$/i;
const NOT_DATA = /\.(dbf|shx|prj|cpg|sbn|sbx|qix|qpj|qmd|shp\.xml|pdf|html?|md|docx?)$/i;
const WORKBOOK_PART = /^(xl\/workbook\.(xml|bin)|content\.xml)$/;

function tooLarge(limit: number, findings: Findings): InputError {
  return findings.overLimit(
    `it unpacks to over ${megabytes(limit)}, the limit for this file.\nIf it is real data, unpack it or save it as CSV.`,
  );
}

function gunzip({ name, bytes }: InputFile, limit: number, findings: Findings): InputFile {
  try {
    return { name: name.replace(/\.gz$/i, ''), bytes: zlib.gunzipSync(bytes, { maxOutputLength: limit }) };
  } catch (error) {
    throw error instanceof RangeError ? tooLarge(limit, findings) : error;
  }
}

const stemOf = (name: string): string => name.replace(/\.[^./]*$/, '').toLowerCase();

const isData = (name: string): boolean => !CLUTTER.test(name) && !NOT_DATA.test(name);

function entriesCalled(sheet: string | undefined, names: string[]): string[] {
  if (!sheet) return [];
  const wanted = `/${sheet.toLowerCase()}`;
  return names.filter((name) => [name.toLowerCase(), stemOf(name)].some((form) => `/${form}`.endsWith(wanted)));
}

function chooseEntry(names: string[], sheet: string | undefined, findings: Findings): string {
  const data = names.filter(isData);
  if (data.length === 0) throw findings.refusal('the archive holds no data file.\nCheck that it is the right one.');
  if (data.length === 1) return data[0];
  const named = entriesCalled(sheet, data);
  if (named.length === 1) return named[0];
  const shapefiles = data.filter((name) => /\.shp$/i.test(name));
  if (shapefiles.length === 1) return shapefiles[0];
  throw findings.refusal(
    `the archive holds several files: ${someOf(data.map(quote), 12)}.\nChoose one with --sheet NAME, or unpack it.`,
  );
}

/** fflate neither checks an entry's CRC nor tells it, but the right one is among the archive's bytes. */
function checkSums(archive: Uint8Array, entries: Record<string, Uint8Array>): void {
  // Node has had this function since 20.15.
  if (!zlib.crc32) return;
  const bytes = Buffer.from(archive.buffer, archive.byteOffset, archive.length);
  const sum = Buffer.alloc(4);
  for (const [name, entry] of Object.entries(entries)) {
    sum.writeUInt32LE(zlib.crc32(entry));
    if (bytes.lastIndexOf(sum) < 0) throw new Error(`wrong checksum for ${name}`);
  }
}

/** The names in an archive, once its stated sizes are known to be within the limits. */
async function listEntries(bytes: Uint8Array, limit: number, findings: Findings): Promise<string[]> {
  const { unzipSync } = await import('fflate');
  const names: string[] = [];
  let size = 0;
  unzipSync(bytes, {
    filter: ({ name, originalSize }) => {
      size += originalSize;
      if (names.push(name) <= LIMITS.archiveEntries) return false;
      throw findings.overLimit(`the archive holds over ${count(LIMITS.archiveEntries)} files.\nUnpack those needed.`);
    },
  });
  const allowed = names.some((name) => WORKBOOK_PART.test(name)) ? Math.min(limit, LIMITS.workbookBytes) : limit;
  if (size > allowed) throw tooLarge(allowed, findings);
  return names;
}

/** Entries are inflated this many bytes at a time, since each pass reads the archive's whole directory. */
const BATCH_BYTES = 32 * MB;

/** Each data file of a zip. Any other file is given as it is, as is a zip of a shapefile or of the file that `sheet` names. */
export async function* filesWithin(
  file: InputFile,
  sheet: string | undefined,
  findings: Findings,
): AsyncGenerator<InputFile, undefined> {
  const { bytes } = file;
  if (formatOf(bytes) !== 'zip') return yield file;
  const limit = Math.max(LIMITS.freelyUnpackedBytes, bytes.length * LIMITS.compressionRatio);
  const names = await findings.parsing('zip', () => listEntries(bytes, limit, findings));
  const left = new Set(names.filter(isData));
  if (
    left.size === 0 ||
    entriesCalled(sheet, names).length > 0 ||
    names.some((name) => WORKBOOK_PART.test(name) || /\.shp$/i.test(name))
  )
    return yield file;
  const { unzipSync } = await import('fflate');
  while (left.size > 0) {
    let size = 0;
    const filter = ({ name, originalSize }: UnzipFileInfo): boolean => {
      if (size > BATCH_BYTES || !left.delete(name)) return false;
      if (originalSize > LIMITS.bytes) throw tooLarge(LIMITS.bytes, findings);
      size += originalSize;
      return true;
    };
    const entries = await findings.parsing('zip', () => {
      const batch = unzipSync(bytes, { filter });
      checkSums(bytes, batch);
      return batch;
    });
    for (const [name, entry] of Object.entries(entries)) yield { name, bytes: entry };
  }
}

/** The data file of an archive and then its companions. A workbook stays one archive, but no longer compressed. */
async function unzip(
  bytes: Uint8Array,
  limit: number,
  sheet: string | undefined,
  findings: Findings,
): Promise<InputFile[] | Uint8Array> {
  const { unzipSync, zipSync } = await import('fflate');
  const names = await listEntries(bytes, limit, findings);
  const isWorkbook = names.some((name) => WORKBOOK_PART.test(name));
  const chosen = isWorkbook ? '' : chooseEntry(names, sheet, findings);
  const entries = unzipSync(bytes, { filter: ({ name }) => isWorkbook || stemOf(name) === stemOf(chosen) });
  checkSums(bytes, entries);
  if (isWorkbook && entries['content.xml'] && expandedBytes(entries['content.xml']) > limit)
    throw tooLarge(limit, findings);
  // The spreadsheet library would inflate past the sizes that the archive states, and so past the limit.
  if (isWorkbook) return zipSync(entries, { level: 0 });
  const { [chosen]: main, ...others } = entries;
  findings.facts.set('file in the archive', chosen);
  return [{ name: chosen, bytes: main }, ...Object.entries(others).map(([name, bytes]) => ({ name, bytes }))];
}

/** Takes off every layer of gzip and zip, and tells what lies beneath. */
export async function unpack(files: InputFile[], sheet: string | undefined, findings: Findings): Promise<Unpacked> {
  let [file, ...companions] = files;
  if (file.bytes.length > LIMITS.bytes) {
    throw findings.overLimit(`it is over the limit of ${megabytes(LIMITS.bytes)}.\nCut it down to the study area.`);
  }
  // From the outermost size, or nested archives would multiply the ratio.
  const limit = unpackedLimit(file.bytes.length);
  for (let depth = 0; ; depth++) {
    const format = formatOf(file.bytes);
    if (typeof format !== 'string') throw findings.refusal(format.reason);
    if (format !== 'gzip' && format !== 'zip') return { format, file, companions };
    if (depth === LIMITS.archiveDepth) {
      throw findings.overLimit(`it is packed over ${LIMITS.archiveDepth} archives deep.\nUnpack it first.`);
    }
    const packed = file;
    const inner = await findings.parsing(format, () =>
      format === 'zip' ? unzip(packed.bytes, limit, sheet, findings) : [gunzip(packed, limit, findings), ...companions],
    );
    if (!Array.isArray(inner)) return { format: 'workbook', file: { ...file, bytes: inner }, companions };
    findings.facts.set('compression', format);
    [file, ...companions] = inner;
  }
}
