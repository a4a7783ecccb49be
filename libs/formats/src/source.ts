import { count } from '@modeshare/diagnostics';
import {
  asText,
  Findings,
  glimpse,
  isRecord,
  LIMITS,
  megabytes,
  parseJson,
  unpack,
  wholeText,
  type InputFile,
  type Reading,
  type ReadOptions,
  type Text,
  type Unpacked,
} from '@modeshare/files';
import {
  geoJsonLayer,
  geoPackageRows,
  geoParquetLayer,
  gpxLayer,
  layerInTable,
  type Rows,
  shapefileRows,
  esriJsonLayer,
  flatGeobufRows,
  geodatabaseRows,
  kmlLayer,
  rasterTable,
  readRaster,
  type Raster,
  type Layer,
  type Shape,
} from '@modeshare/geo';
import {
  delimitedTable,
  parquetTable,
  recordTable,
  rolesPresent,
  workbookTable,
  type HeaderScore,
  type Roles,
  type Table,
} from '@modeshare/tables';
import { splitName, whyNotAlone } from './companions.js';
import { namesGmnsEnds, tableName, unzipGmns, type Gmns } from './gmns/files.js';
import { refuseIncomplete } from './incomplete.js';
import { omxTable } from './omx.js';
import type { OsmExtract, PlaceFilter } from './osm/extract.js';
import { readOsmPbf } from './osm/pbf.js';
import { readOsmXml } from './osm/xml.js';
import { appendable, inputName, joinParts, splitIntoParts, type OpenPart } from './parts.js';
import { parseTntp, type Tntp } from './tntp.js';

/** A file with its packing, encoding and format taken care of, but not yet its meaning. */
export type Source = { format: string } & (
  | { kind: 'table'; table: Table; gmns?: Gmns; raster?: Raster }
  | ({ kind: 'layer' } & Layer)
  | ({ kind: 'tntp' } & Tntp)
  | { kind: 'osm'; load(isPlace?: PlaceFilter): Promise<OsmExtract> }
);

export function rowsOf(source: Source, what: string, findings: Findings): Rows {
  if (source.kind === 'table' || source.kind === 'layer') return source;
  throw findings.refusal(`it is ${source.format}, which has no ${what}.\nGive a table, GeoJSON or a shapefile.`);
}

/** A table with a column of geometry, as a layer. Any other source is given as it is. */
export async function asLayer(source: Source, findings: Findings): Promise<Source> {
  const layer = source.kind === 'table' && (await layerInTable(source.table, findings));
  return layer ? { kind: 'layer', format: source.format, ...layer } : source;
}

export function jsonSource(document: unknown, findings: Findings): Source {
  refuseIncomplete(document, findings);
  const esri = esriJsonLayer(document, findings);
  if (esri) return { kind: 'layer', format: 'Esri JSON', ...esri };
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

/** A table of links with its nodes beside it is a GMNS network. */
function gmnsOf(links: Table, companions: InputFile[], options: ReadOptions, findings: Findings): Gmns | undefined {
  const files = new Map(companions.map((file) => [tableName(file.name), file]));
  if (!files.get('node')?.bytes.length || !namesGmnsEnds(links)) return undefined;
  return {
    async open(name, roles) {
      const file = files.get(name);
      if (!file || file.bytes.length === 0) return undefined;
      const found = findings.about(file.name);
      const score: HeaderScore = (headers) => rolesPresent(headers, roles, {}).length;
      return {
        table: await delimitedTable(asText(file.bytes, options.encoding, found), score, found),
        findings: found,
      };
    },
  };
}

/** `name` is the file's as it was given, which may end in that of a layer, matrix or sheet. */
export type Given = Unpacked & { name: string };

export async function parseSource(
  unpacked: Given,
  roles: Roles,
  shared: ReadOptions,
  findings: Findings,
  kinds?: Shape['kind'][],
): Promise<Source> {
  const { format, companions } = unpacked;
  const { bytes } = unpacked.file;
  const { file, within } = splitName(unpacked.name);
  const options = { ...shared, sheet: within ?? shared.sheet };
  // --sheet may be meant for another input, and the name after an archive's for a file in it.
  const isOwnName = within !== undefined && !/\.zip$/i.test(file);
  const score: HeaderScore = (headers) => rolesPresent(headers, roles, options).length;
  const wish = { name: options.sheet, isOwnName, kinds, score };
  switch (format) {
    case 'OSM PBF':
      return { kind: 'osm', format, load: (isPlace) => readOsmPbf(bytes, findings, isPlace) };
    case 'OSM XML': {
      const text = xmlText(bytes, options, findings);
      return { kind: 'osm', format, load: (isPlace) => readOsmXml(text, findings, isPlace) };
    }
    case 'GPX':
      return { kind: 'layer', format, ...(await gpxLayer(xmlText(bytes, options, findings), findings)) };
    case 'KML': {
      const others = new Map(companions.map((other) => [other.name, () => xmlText(other.bytes, options, findings)]));
      return { kind: 'layer', format, ...(await kmlLayer(xmlText(bytes, options, findings), others, wish, findings)) };
    }
    case 'shapefile':
      return shapefileRows(unpacked, options.encoding, findings);
    case 'workbook':
      return { kind: 'table', format, table: await workbookTable(bytes, options.sheet, score, findings) };
    case 'GeoPackage':
      return geoPackageRows(unpacked, wish, findings);
    case 'file geodatabase':
      return geodatabaseRows(unpacked, wish, findings);
    case 'FlatGeobuf':
      return flatGeobufRows(bytes, findings);
    case 'GeoTIFF':
    case 'Esri ASCII grid': {
      const raster = await readRaster(format, bytes, companions, findings);
      return { kind: 'table', format, table: rasterTable(raster), raster };
    }
    case 'OMX':
      return { kind: 'table', format, table: await omxTable(bytes, options, findings, isOwnName) };
    case 'Parquet': {
      const table = await parquetTable(bytes, findings);
      const layer = await geoParquetLayer(bytes, table, findings);
      return layer ? { kind: 'layer', format: 'GeoParquet', ...layer } : { kind: 'table', format, table };
    }
  }
  const text = asText(bytes, options.encoding, findings);
  switch (format) {
    case 'JSON':
      return jsonSource(parseJson(wholeText(text, findings), findings), findings);
    case 'TNTP':
      return { kind: 'tntp', format, ...parseTntp(wholeText(text, findings), findings) };
    case 'delimited text': {
      const table = await delimitedTable(text, score, findings);
      const gmns = gmnsOf(table, companions, options, findings);
      return gmns ? { kind: 'table', format: 'GMNS', table, gmns } : { kind: 'table', format: 'CSV', table };
    }
  }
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
  let bytes = 0;
  for (const { name, files: own } of parts) {
    const found = findings.about(name);
    const reason = whyNotAlone(own[0].name);
    if (reason) throw found.refusal(reason);
    const sheet = splitName(own[0].name).within ?? options.sheet;
    const unpacked = await unpack(await unzipGmns(own, sheet, found), sheet, found);
    bytes += unpacked.file.bytes.length;
    if (bytes > LIMITS.bytes) {
      throw findings.refusal(`it unpacks to over ${megabytes(LIMITS.bytes)} in all.\nSplit it into smaller inputs.`);
    }
    const source = await parseSource({ ...unpacked, name: own[0].name }, roles, options, found, kinds);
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
  kinds?: Shape['kind'][],
): Promise<Reading<T>> {
  const findings = findingsFor(files);
  const value = await interpret(await openSource(files, roles, options, findings, kinds), options, findings);
  findings.throwFaults();
  return { value, notices: findings.notices };
}
