import { count, InputError, plural, someOf } from '@modeshare/diagnostics';
import { withCompanions } from '@modeshare/figures';
import { LIMITS, quote, type Findings, type InputFile } from '@modeshare/files';
import type { Rows } from '@modeshare/geo';
import { stackedTable } from '@modeshare/tables';
import type { Source } from './parse-source.js';

/** A file and its companions, under a name that no other part of its input has. */
export interface PartFiles {
  name: string;
  files: InputFile[];
}

export interface OpenPart {
  name: string;
  source: Rows;
}

/** A list of files, as a part for each with its companions. */
export function asParts(files: InputFile[]): InputFile[] {
  return withCompanions(files).flatMap((group) => group.map((file, k) => ({ ...file, appended: k === 0 })));
}

export function splitIntoParts(files: InputFile[]): PartFiles[] {
  const parts: InputFile[][] = [];
  for (const file of files) {
    if (file.appended || parts.length === 0) parts.push([file]);
    else parts[parts.length - 1].push(file);
  }
  if (parts.length === 0) throw new InputError('No file was given.');
  // A daily export often has the same name every day.
  const uses = new Map<string, number>();
  for (const [{ name }] of parts) uses.set(name, (uses.get(name) ?? 0) + 1);
  return parts.map((part, i) => {
    const [{ name }] = part;
    return { name: uses.get(name) === 1 ? name : `${name} (part ${count(i + 1)})`, files: part };
  });
}

/** What messages call an input as a whole. */
export function inputName(files: InputFile[]): string {
  const appended = splitIntoParts(files).length - 1;
  return appended === 0 ? files[0].name : `${files[0].name} with ${plural(appended, 'appended file')}`;
}

export function appendable(source: Source, findings: Findings): Rows {
  if (source.kind === 'layer' || (source.kind === 'table' && !source.raster && !/^(GMNS|OMX)$/.test(source.format)))
    return source;
  throw findings.refusal(
    `it is ${source.format}, which cannot be appended or appended to.\nGive one file that holds the whole of it.`,
  );
}

function natureOf(source: Rows): string {
  if (source.kind === 'table') return 'a table';
  return source.pointTimes ? 'a file of GPS tracks' : 'a layer of features';
}

function withRows(parts: OpenPart[], findings: Findings): OpenPart[] {
  const kept = parts.filter(({ name, source: { table } }) => {
    if (table.hasRows()) return true;
    // The header is shown, since a file of one row and no header looks the same.
    const header = table.headers.length > 0 ? ` under its header (${someOf(table.headers.map(quote), 3)})` : '';
    findings.about(name).note('empty-part', `it has no ${table.unit}s${header}, and adds nothing.`);
    return false;
  });
  return kept.length > 0 ? kept : parts.slice(0, 1);
}

/** One source with the rows of all the parts, in order. */
export function joinParts(all: OpenPart[], findings: Findings): Rows {
  const parts = withRows(all, findings);
  const [first] = parts;
  const odd = parts.find(({ source }) => natureOf(source) !== natureOf(first.source));
  if (odd) {
    const problem = `it is ${natureOf(odd.source)}, but ${first.name} is ${natureOf(first.source)}`;
    throw findings.about(odd.name).refusal(`${problem}.\nSave it in the same form as the file that it is appended to.`);
  }
  const format = [...new Set(parts.map(({ source }) => source.format))].join(', ');
  const table = stackedTable(parts.map(({ name, source }) => ({ file: name, table: source.table })));
  if (table.headers.length > LIMITS.columns) {
    throw findings.refusal(`it has over ${count(LIMITS.columns)} columns in all.\nKeep only those that are needed.`);
  }
  if (first.source.kind === 'table') return { kind: 'table', format, table };

  const layers = parts.flatMap(({ name, source }) => (source.kind === 'layer' ? [{ file: name, layer: source }] : []));
  return {
    kind: 'layer',
    format,
    table,
    parts: layers,
    shapes: layers.flatMap(({ layer }) => layer.shapes),
    creditsOsm: layers.some(({ layer }) => layer.creditsOsm),
    pointTimes: first.source.pointTimes && layers.flatMap(({ layer }) => layer.pointTimes ?? []),
  };
}
