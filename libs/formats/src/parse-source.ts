import {
  asText,
  Findings,
  glimpse,
  isRecord,
  parseJson,
  wholeText,
  type InputFile,
  type ReadOptions,
  type Text,
  type Unpacked,
} from '@modeshare/files';
import {
  esriJsonLayer,
  flatGeobufRows,
  geodatabaseRows,
  geoJsonLayer,
  geoPackageRows,
  geoParquetLayer,
  gpxLayer,
  kmlLayer,
  rasterTable,
  readRaster,
  shapefileRows,
  type Layer,
  type Raster,
  type Shape,
} from '@modeshare/geo';
import {
  delimitedTable,
  parquetTable,
  recordTable,
  rolesPresent,
  rowsWhere,
  stataTable,
  workbookTable,
  type HeaderScore,
  type Roles,
  type Table,
} from '@modeshare/tables';
import { splitName } from './companions.js';
import { namesGmnsEnds, tableName, type Gmns } from './gmns/files.js';
import { pageOf, refuseIncomplete, refuseOverpassError, type Page } from './incomplete.js';
import { omxTable } from './omx.js';
import { OsmExtract, type Selection } from './osm/extract.js';
import { readOsmPbf } from './osm/pbf.js';
import { readOsmXml } from './osm/xml.js';
import { emmeTable, visumTable } from './text-matrices.js';
import { parseTntp, type Tntp } from './tntp.js';

/** A file with its packing, encoding and format taken care of, but not yet its meaning. */
export type Source = { format: string; page?: Page } & (
  | { kind: 'table'; table: Table; gmns?: Gmns; raster?: Raster }
  | ({ kind: 'layer' } & Layer)
  | ({ kind: 'tntp' } & Tntp)
  | { kind: 'osm'; load(selection?: Selection): Promise<OsmExtract> }
);

function jsonPart(document: unknown, findings: Findings): Source {
  if (isRecord(document)) refuseOverpassError(String(document.remark), findings);
  const page = pageOf(document);
  const esri = esriJsonLayer(document, findings);
  if (esri) return { kind: 'layer', format: 'Esri JSON', page, ...esri };
  const layer = geoJsonLayer(document, findings);
  if (layer) return { kind: 'layer', format: 'GeoJSON', page, ...layer };
  if (Array.isArray(document) && document.every(isRecord)) {
    return { kind: 'table', format: 'JSON', table: recordTable(document, 'record') };
  }
  throw findings.refusal('it is JSON, but neither GeoJSON nor a list of records.\nExport it as GeoJSON or CSV.');
}

/** For a document that is no part of a longer download. */
export function jsonSource(document: unknown, findings: Findings): Source {
  const source = jsonPart(document, findings);
  refuseIncomplete([source.page], findings);
  return source;
}

function xmlText(bytes: Uint8Array, options: ReadOptions, findings: Findings): Text {
  const declared = /^\s*<\?xml[^>]*encoding=["']([\w-]+)/.exec(glimpse(bytes))?.[1];
  return asText(bytes, options.encoding ? options : { encoding: declared }, findings);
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
        table: await delimitedTable(asText(file.bytes, options, found), score, found),
        findings: found,
      };
    },
  };
}

/** `name` is the file's as it was given, which may end in that of a layer, matrix or sheet. */
export type Given = Unpacked & { name: string };

const WITH_SHEETS = ['workbook', 'GeoPackage', 'file geodatabase', 'KML', 'OMX'];

async function parseFormat(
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
  if (WITH_SHEETS.includes(format) && !within) options.used?.add('sheet');
  switch (format) {
    case 'OSM PBF':
      return {
        kind: 'osm',
        format,
        load: (selection) => OsmExtract.of(selection, (into) => readOsmPbf(bytes, findings, into)),
      };
    case 'OSM XML': {
      const text = xmlText(bytes, options, findings);
      return {
        kind: 'osm',
        format,
        load: (selection) => OsmExtract.of(selection, (into) => readOsmXml(text, findings, into)),
      };
    }
    case 'GPX':
      return { kind: 'layer', format, ...(await gpxLayer(xmlText(bytes, options, findings), findings)) };
    case 'KML': {
      const others = new Map(companions.map((other) => [other.name, () => xmlText(other.bytes, options, findings)]));
      return { kind: 'layer', format, ...(await kmlLayer(xmlText(bytes, options, findings), others, wish, findings)) };
    }
    case 'shapefile':
      return shapefileRows(unpacked, options, findings);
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
      const raster = await readRaster(format, bytes, companions, isOwnName ? within : undefined, findings);
      return { kind: 'table', format, table: rasterTable(raster), raster };
    }
    case 'Stata':
      return { kind: 'table', format, table: await stataTable(bytes, findings, options) };
    case 'OMX':
      return { kind: 'table', format, table: await omxTable(bytes, options, findings, isOwnName) };
    case 'Parquet': {
      const table = await parquetTable(bytes, findings);
      const layer = await geoParquetLayer(bytes, table, findings);
      return layer ? { kind: 'layer', format: 'GeoParquet', ...layer } : { kind: 'table', format, table };
    }
  }
  const text = asText(bytes, options, findings);
  switch (format) {
    case 'JSON':
      return jsonPart(parseJson(wholeText(text, findings), findings), findings);
    case 'Visum matrix':
      return { kind: 'table', format, table: visumTable(wholeText(text, findings), findings) };
    case 'Emme matrix':
      return { kind: 'table', format, table: emmeTable(wholeText(text, findings), findings) };
    case 'TNTP':
      return { kind: 'tntp', format, ...parseTntp(wholeText(text, findings), findings) };
    case 'delimited text': {
      const table = await delimitedTable(text, score, findings);
      const gmns = gmnsOf(table, companions, options, findings);
      return gmns ? { kind: 'table', format: 'GMNS', table, gmns } : { kind: 'table', format: 'CSV', table };
    }
  }
}

/** A file of any format, with the rows that `--where` keeps. It may be one page of a download. */
export async function parsePart(
  given: Given,
  roles: Roles,
  options: ReadOptions,
  findings: Findings,
  kinds?: Shape['kind'][],
): Promise<Source> {
  const source = await parseFormat(given, roles, options, findings, kinds);
  const selected = await rowsWhere(source.kind === 'osm' ? recordTable([], 'way') : source.table, options, findings);
  if (!selected || source.kind === 'osm') return source;
  const { table, rows } = selected;
  if (source.kind !== 'layer') return { ...source, table };
  const { shapes, pointTimes } = source;
  return {
    ...source,
    table,
    shapes: rows.map((row) => shapes[row]),
    pointTimes: pointTimes && rows.map((row) => pointTimes[row]),
  };
}

/** A file that is not joined to others. */
export async function parseSource(
  given: Given,
  roles: Roles,
  options: ReadOptions,
  findings: Findings,
): Promise<Source> {
  const source = await parsePart(given, roles, options, findings);
  refuseIncomplete([source.page], findings);
  return source;
}
