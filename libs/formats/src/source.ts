import { count } from '@modeshare/diagnostics';
import { Findings, LIMITS, megabytes, unpack, type InputFile, type Reading, type ReadOptions } from '@modeshare/files';
import { layerInTable, type Rows, type Shape } from '@modeshare/geo';
import type { Roles } from '@modeshare/tables';
import { sheetOf, whyNotAlone } from './companions.js';
import { unzipGmns } from './gmns/files.js';
import { refuseIncomplete } from './incomplete.js';
import { parsePart, type Source } from './parse-source.js';
import { appendable, inputName, joinParts, splitIntoParts, type OpenPart } from './parts.js';

export function rowsOf(source: Source, what: string, findings: Findings): Rows {
  if (source.kind === 'table' || source.kind === 'layer') return source;
  throw findings.refusal(`it is ${source.format}, which has no ${what}.\nGive a table, GeoJSON or a shapefile.`);
}

/** A table with a column of geometry, as a layer. Any other source is given as it is. */
export async function asLayer(source: Source, findings: Findings): Promise<Source> {
  const layer = source.kind === 'table' && (await layerInTable(source.table, findings));
  return layer ? { kind: 'layer', format: source.format, ...layer } : source;
}

/**
 * Opens an input's parts as one source. `roles` help to find the header of a table and the sheet of a workbook, and
 * `kinds` of shape the layer of a GeoPackage or geodatabase.
 */
export async function openSource(
  files: InputFile[],
  roles: Roles,
  options: ReadOptions,
  findings: Findings,
  kinds?: Shape['kind'][],
): Promise<Source> {
  const parts = splitIntoParts(files);
  const opened: OpenPart[] = [];
  const pages: Source['page'][] = [];
  let bytes = 0;
  for (const [part, { name, files: own }] of parts.entries()) {
    const found = findings.about(name);
    const reason = whyNotAlone(own[0].name);
    if (reason) throw found.refusal(reason);
    const sheet = sheetOf(own[0], options);
    const unpacked = await unpack(await unzipGmns(own, sheet, found), sheet, found);
    bytes += unpacked.file.bytes.length;
    if (bytes > LIMITS.bytes) {
      throw findings.refusal(`it unpacks to over ${megabytes(LIMITS.bytes)} in all.\nSplit it into smaller inputs.`);
    }
    const source = await parsePart({ ...unpacked, name: own[0].name }, roles, options, found, kinds);
    if (source.kind !== 'osm' && source.table.headers.length > LIMITS.columns) {
      throw found.refusal(`it has over ${count(LIMITS.columns)} columns.\nKeep only those that are needed.`);
    }
    pages.push(source.page);
    if (part === parts.length - 1) refuseIncomplete(pages, findings);
    if (parts.length === 1) return source;
    opened.push({ name, source: appendable(source, found) });
  }
  return joinParts(opened, findings);
}

export function findingsFor(files: InputFile[]): Findings {
  return new Findings(inputName(files));
}

/** Gives a source its meaning. Faults in rows are left in `findings`. */
export type Interpreter<T> = (source: Source, options: ReadOptions, findings: Findings) => Promise<T>;

/** Opens a file and interprets it, and throws all its faults as one error. */
export async function readSource<T>(
  files: InputFile[],
  roles: Roles,
  options: ReadOptions,
  interpret: Interpreter<T>,
  kinds?: Shape['kind'][],
): Promise<Reading<T>> {
  const findings = findingsFor(files);
  const value = await interpret(await openSource(files, roles, options, findings, kinds), options, findings);
  findings.throwFaults();
  return { value, notices: findings.notices };
}
