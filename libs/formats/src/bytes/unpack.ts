import { gunzipSync } from 'node:zlib';
import { count, someOf, type InputError } from '@modeshare/diagnostics';
import { quote, type Findings } from '../findings.js';
import type { InputFile } from '../input.js';
import { LIMITS, megabytes, unpackedLimit } from '../limits.js';
import { formatOf, type Format } from './format.js';

export interface Unpacked {
  format: Exclude<Format, 'gzip' | 'zip'>;
  file: InputFile;
  companions: InputFile[];
}

const CLUTTER = /(^|\/)(__MACOSX\/|\.[^/.]|(readme|licen[cs]e|copyright|metadata)[^/]*$)|\/$/i;
const NOT_DATA = /\.(dbf|shx|prj|cpg|sbn|sbx|qix|qpj|qmd|shp\.xml|pdf|html?|md|docx?)$/i;
const WORKBOOK_PART = /^(xl\/workbook\.(xml|bin)|content\.xml)$/;

function tooLarge(limit: number, findings: Findings): InputError {
  return findings.refusal(
    `it unpacks to over ${megabytes(limit)}, the limit for this file.\nIf it is real data, unpack it or save it as CSV.`,
  );
}

function gunzip({ name, bytes }: InputFile, limit: number, findings: Findings): InputFile {
  try {
    return { name: name.replace(/\.gz$/i, ''), bytes: gunzipSync(bytes, { maxOutputLength: limit }) };
  } catch (error) {
    throw error instanceof RangeError ? tooLarge(limit, findings) : error;
  }
}

const stemOf = (name: string): string => name.replace(/\.[^./]*$/, '').toLowerCase();

function chooseEntry(names: string[], sheet: string | undefined, findings: Findings): string {
  const data = names.filter((name) => !CLUTTER.test(name) && !NOT_DATA.test(name));
  if (data.length === 0) throw findings.refusal('the archive holds no data file.\nCheck that it is the right one.');
  if (data.length === 1) return data[0];
  const wanted = `/${sheet?.toLowerCase()}`;
  const named = data.filter((name) => [name.toLowerCase(), stemOf(name)].some((form) => `/${form}`.endsWith(wanted)));
  if (sheet && named.length === 1) return named[0];
  throw findings.refusal(
    `the archive holds several files: ${someOf(data.map(quote), 12)}.\nChoose one with --sheet NAME, or unpack it.`,
  );
}

/** The data file of an archive and then its companions, or nothing where the archive is itself a workbook. */
async function unzip(
  bytes: Uint8Array,
  limit: number,
  sheet: string | undefined,
  findings: Findings,
): Promise<InputFile[] | undefined> {
  const { unzipSync } = await import('fflate');
  const names: string[] = [];
  let size = 0;
  unzipSync(bytes, {
    filter: ({ name, originalSize }) => {
      size += originalSize;
      if (names.push(name) <= LIMITS.archiveEntries) return false;
      throw findings.refusal(`the archive holds over ${count(LIMITS.archiveEntries)} files.\nUnpack the one needed.`);
    },
  });
  const isWorkbook = names.some((name) => WORKBOOK_PART.test(name));
  const allowed = isWorkbook ? Math.min(limit, LIMITS.workbookBytes) : limit;
  if (size > allowed) throw tooLarge(allowed, findings);
  if (isWorkbook) return undefined;

  const chosen = chooseEntry(names, sheet, findings);
  const { [chosen]: main, ...others } = unzipSync(bytes, { filter: ({ name }) => stemOf(name) === stemOf(chosen) });
  findings.facts.set('file in the archive', chosen);
  return [{ name: chosen, bytes: main }, ...Object.entries(others).map(([name, bytes]) => ({ name, bytes }))];
}

/** Takes off every layer of gzip and zip, and tells what lies beneath. */
export async function unpack(files: InputFile[], sheet: string | undefined, findings: Findings): Promise<Unpacked> {
  let [file, ...companions] = files;
  if (file.bytes.length > LIMITS.bytes) {
    throw findings.refusal(`it is over the limit of ${megabytes(LIMITS.bytes)}.\nCut it down to the study area.`);
  }
  // From the outermost size, or nested archives would multiply the ratio.
  const limit = unpackedLimit(file.bytes.length);
  for (let depth = 0; ; depth++) {
    const format = formatOf(file.bytes);
    if (typeof format !== 'string') throw findings.refusal(format.reason);
    if (format !== 'gzip' && format !== 'zip') return { format, file, companions };
    if (depth === LIMITS.archiveDepth) {
      throw findings.refusal(`it is packed over ${LIMITS.archiveDepth} archives deep.\nUnpack it first.`);
    }
    const packed = file;
    const inner = await findings.parsing(format, () =>
      format === 'zip' ? unzip(packed.bytes, limit, sheet, findings) : [gunzip(packed, limit, findings), ...companions],
    );
    if (!inner) return { format: 'workbook', file, companions };
    findings.facts.set('compression', format);
    [file, ...companions] = inner;
  }
}
