import { count } from '@modeshare/diagnostics';
import { asText, glimpse, wholeText, type Text } from './bytes/text.js';
import { unpack, type Unpacked } from './bytes/unpack.js';
import { Findings } from './findings.js';
import { geoJsonLayer } from './geo/geojson.js';
import { gpxLayer } from './geo/gpx.js';
import type { Layer } from './geo/shape.js';
import { shapefileLayer } from './geo/shapefile.js';
import type { InputFile, Reading, ReadOptions } from './input.js';
import { isRecord, parseJson } from './json.js';
import { LIMITS, megabytes } from './limits.js';
import type { OsmExtract, PlaceFilter } from './osm/extract.js';
import { readOsmPbf } from './osm/pbf.js';
import { readOsmXml } from './osm/xml.js';
import { appendable, inputName, joinParts, splitIntoParts, type OpenPart } from './parts.js';
import { delimitedTable } from './table/delimited.js';
import type { HeaderScore } from './table/grid.js';
import { parquetTable } from './table/parquet.js';
import { rolesPresent, type Roles } from './table/roles.js';
import { recordTable, type Table } from './table/table.js';
import { workbookTable } from './table/workbook.js';
import { parseTntp, type Tntp } from './tntp.js';

/** A file with its packing, encoding and format taken care of, but not yet its meaning. */
export type Source = { format: string } & (
  | { kind: 'table'; table: Table }
  | ({ kind: 'layer' } & Layer)
  | ({ kind: 'tntp' } & Tntp)
  | { kind: 'osm'; load(isPlace?: PlaceFilter): Promise<OsmExtract> }
);

/** A source with a row for each observation. */
export type Rows = Extract<Source, { kind: 'table' | 'layer' }>;

export function jsonSource(document: unknown, findings: Findings): Source {
  const layer = geoJsonLayer(document, findings);
  if (layer) return { kind: 'layer', format: 'GeoJSON', ...layer };
  if (Array.isArray(document) && document.every(isRecord)) {
    return { kind: 'table', format: 'JSON', table: recordTable(document, 'record') };
  }
  throw findings.refusal('it is JSON, but neither GeoJSON nor a list of records.\nExport it as GeoJSON or CSV.');
}

function xmlText(bytes: Uint8Array, options: ReadOptions, findings: Findings): Text {
  const declared = /^\s*<\?xml[^>]*encoding=["']([\w-]+)/.exec(glimpse(bytes))?.[1];
  return asText(bytes, options.encoding || declared, findings);
}

export async function parseSource(
  { format, file, companions }: Unpacked,
  roles: Roles,
  options: ReadOptions,
  findings: Findings,
): Promise<Source> {
  const { bytes } = file;
  const score: HeaderScore = (headers) => rolesPresent(headers, roles, options).length;
  switch (format) {
    case 'OSM PBF':
      return { kind: 'osm', format, load: (isPlace) => readOsmPbf(bytes, findings, isPlace) };
    case 'OSM XML': {
      const text = xmlText(bytes, options, findings);
      return { kind: 'osm', format, load: (isPlace) => readOsmXml(text, findings, isPlace) };
    }
    case 'GPX':
      return { kind: 'layer', format, ...(await gpxLayer(xmlText(bytes, options, findings), findings)) };
    case 'shapefile':
      return { kind: 'layer', format, ...(await shapefileLayer(bytes, companions, options.encoding, findings)) };
    case 'workbook':
      return { kind: 'table', format, table: await workbookTable(bytes, options.sheet, score, findings) };
    case 'Parquet':
      return { kind: 'table', format, table: await parquetTable(bytes, findings) };
  }
  const text = asText(bytes, options.encoding, findings);
  switch (format) {
    case 'JSON':
      return jsonSource(parseJson(wholeText(text, findings), findings), findings);
    case 'TNTP':
      return { kind: 'tntp', format, ...parseTntp(wholeText(text, findings), findings) };
    case 'delimited text':
      return { kind: 'table', format: 'CSV', table: await delimitedTable(text, score, findings) };
  }
}

/** Opens an input's parts as one source. `roles` help to find the header of a table, and the sheet of a workbook. */
export async function openSource(
  files: InputFile[],
  roles: Roles,
  options: ReadOptions,
  findings: Findings,
): Promise<Source> {
  const parts = splitIntoParts(files);
  const opened: OpenPart[] = [];
  let bytes = 0;
  for (const { name, files: own } of parts) {
    const found = findings.about(name);
    const unpacked = await unpack(own, options.sheet, found);
    bytes += unpacked.file.bytes.length;
    if (bytes > LIMITS.bytes) {
      throw findings.refusal(`it unpacks to over ${megabytes(LIMITS.bytes)} in all.\nSplit it into smaller inputs.`);
    }
    const source = await parseSource(unpacked, roles, options, found);
    if (source.kind !== 'osm' && source.table.headers.length > LIMITS.columns) {
      throw found.refusal(`it has over ${count(LIMITS.columns)} columns.\nKeep only those that are needed.`);
    }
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
): Promise<Reading<T>> {
  const findings = findingsFor(files);
  const value = await interpret(await openSource(files, roles, options, findings), options, findings);
  findings.throwFaults();
  return { value, notices: findings.notices };
}
