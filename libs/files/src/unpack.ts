import { isCompanion } from '@modeshare/figures';
import { someOf, type InputError } from '@modeshare/diagnostics';
import { quote, type Findings } from './findings.js';
import { formatOf, type Format } from './format.js';
import { gunzip } from './gzip.js';
import type { InputFile } from './input.js';
import { LIMITS, megabytes, unpackedLimit } from './limits.js';
import { expandedBytes } from './repeated-cells.js';
import { zipEntries, type ZipEntry } from './zip.js';

export interface Unpacked {
  format: Exclude<Format, 'gzip' | 'zip'>;
  file: InputFile;
  companions: InputFile[];
}

const CLUTTER = /(^|\/)(__MACOSX\/|\.[^/.]|(readme|licen[cs]e|copyright|metadata)[^/]*$)|\/$/i;
const NOT_DATA = /\.(pdf|html?|md|docx?)$/i;
/** A file that is read before any others, such as a KMZ's icons. A file geodatabase's first table lists the rest. */
const MAIN = /\.(shp|kml)$|(^|\/)a00000001\.gdbtable$/i;
const GEODATABASE_TABLE = /a[\da-f]{8}\.gdbtabl[ex]$/i;
const WORKBOOK_PART = /^(xl\/workbook\.(xml|bin)|content\.xml)$/;

function tooLarge(limit: number, findings: Findings): InputError {
  return findings.overLimit(
    `it unpacks to over ${megabytes(limit)}, the limit for this file.\nIf it is real data, unpack it or save it as CSV.`,
  );
}

async function ungzip({ name, bytes }: InputFile, limit: number, findings: Findings): Promise<InputFile> {
  const content = await gunzip(bytes, limit);
  if (!content) throw tooLarge(limit, findings);
  return { name: name.replace(/\.gz$/i, ''), bytes: content };
}

const stemOf = (name: string): string => name.replace(/\.[^./]*$/, '').toLowerCase();

/** The files of one input share this: their stem, a file geodatabase's folder, or for the KML in a KMZ their extension. */
const inputOf = (name: string): string =>
  /\.kml$/i.test(name) ? '.kml' : stemOf(name.replace(GEODATABASE_TABLE, '.gdb').replace(/\.aux\.xml$/i, ''));

const isData = (name: string): boolean => !CLUTTER.test(name) && !NOT_DATA.test(name) && !isCompanion(name);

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
  const mains = data.filter((name) => MAIN.test(name));
  if (mains.length === 1) return mains[0];
  if (mains.includes('doc.kml')) return 'doc.kml';
  throw findings.refusal(
    `the archive holds several files: ${someOf(data.map(quote), 12)}.\nChoose one with --sheet NAME, or unpack it.`,
  );
}

/** An archive's entries by name, once their stated sizes are known to be within the limits. */
async function listEntries(bytes: Uint8Array, limit: number, findings: Findings): Promise<Map<string, ZipEntry>> {
  const entries = await zipEntries(bytes, findings);
  const allowed = entries.some(({ name }) => WORKBOOK_PART.test(name)) ? Math.min(limit, LIMITS.workbookBytes) : limit;
  if (entries.reduce((sum, { size }) => sum + size, 0) > allowed) throw tooLarge(allowed, findings);
  return new Map(entries.map((entry) => [entry.name, entry]));
}

/** Each data file of a zip. Any other file is given as it is, as is a zip of a shapefile or of the file that `sheet` names. */
export async function* filesWithin(
  file: InputFile,
  sheet: string | undefined,
  findings: Findings,
): AsyncGenerator<InputFile, undefined> {
  const { bytes } = file;
  if (formatOf(bytes) !== 'zip') return yield file;
  const limit = Math.max(LIMITS.freelyUnpackedBytes, bytes.length * LIMITS.compressionRatio);
  const entries = await findings.parsing('zip', () => listEntries(bytes, limit, findings));
  const names = [...entries.keys()];
  const data = [...entries.values()].filter(({ name }) => isData(name));
  if (
    data.length === 0 ||
    entriesCalled(sheet, names).length > 0 ||
    names.some((name) => WORKBOOK_PART.test(name) || MAIN.test(name))
  )
    return yield file;
  for (const entry of data) {
    if (entry.size > LIMITS.bytes) throw tooLarge(LIMITS.bytes, findings);
    yield { name: entry.name, bytes: await findings.parsing('zip', entry.content) };
  }
}

/** The data file of an archive and then its companions. A workbook stays one archive, but no longer compressed. */
async function unzip(
  bytes: Uint8Array,
  limit: number,
  sheet: string | undefined,
  findings: Findings,
): Promise<InputFile[] | Uint8Array> {
  const entries = await listEntries(bytes, limit, findings);
  const names = [...entries.keys()];
  const isWorkbook = names.some((name) => WORKBOOK_PART.test(name));
  const chosen = isWorkbook ? '' : chooseEntry(names, sheet, findings);
  const files: InputFile[] = [];
  for (const [name, entry] of entries) {
    if (isWorkbook || inputOf(name) === inputOf(chosen)) files.push({ name, bytes: await entry.content() });
  }
  if (isWorkbook) {
    if (files.some((part) => part.name === 'content.xml' && expandedBytes(part.bytes) > limit))
      throw tooLarge(limit, findings);
    // The spreadsheet library would inflate past the sizes that the archive states, and so past the limit.
    const { zipSync } = await import('fflate');
    return zipSync(Object.fromEntries(files.map((part) => [part.name, part.bytes])), { level: 0 });
  }
  findings.facts.set('file in the archive', chosen);
  return [...files.filter(({ name }) => name === chosen), ...files.filter(({ name }) => name !== chosen)];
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
    const inner = await findings.parsing(format, async () =>
      format === 'zip'
        ? unzip(packed.bytes, limit, sheet, findings)
        : [await ungzip(packed, limit, findings), ...companions],
    );
    if (!Array.isArray(inner)) return { format: 'workbook', file: { ...file, bytes: inner }, companions };
    findings.facts.set('compression', format);
    [file, ...companions] = inner;
  }
}
