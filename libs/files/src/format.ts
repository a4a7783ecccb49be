import { glimpse } from './text.js';

export type Format =
  | 'gzip'
  | 'zip'
  | 'workbook'
  | 'Parquet'
  | 'shapefile'
  | 'GeoPackage'
  | 'file geodatabase'
  | 'FlatGeobuf'
  | 'KML'
  | 'GeoTIFF'
  | 'Esri ASCII grid'
  | 'OMX'
  | 'OSM PBF'
  | 'OSM XML'
  | 'GPX'
  | 'JSON'
  | 'TNTP'
  | 'Visum matrix'
  | 'Emme matrix'
  | 'Stata'
  | 'delimited text';

/** What a file is and what to do about it, where it is of no format that is read. */
export interface Unreadable {
  reason: string;
}

const UNPACK_FIRST = { reason: 'it is compressed in a form that is not read.\nUnpack it, or use gzip or zip.' };

const exportFrom = (what: string): Unreadable => ({
  reason: `it is ${what}, which is not read.\nExport it as CSV, Parquet or a Stata .dta file.`,
});

type Signature = [offset: number, magic: string, format: Format | Unreadable];

const SIGNATURES: Signature[] = [
  [0, '\x1f\x8b', 'gzip'],
  [0, 'PK\x03\x04', 'zip'],
  [0, 'PK\x05\x06', 'zip'],
  [0, '\xd0\xcf\x11\xe0', 'workbook'],
  [0, 'PAR1\x15', 'Parquet'],
  [0, '\0\0\x27\x0a', 'shapefile'],
  [4, '\n\tOSMHeader', 'OSM PBF'],
  [0, 'SQLite format 3', 'GeoPackage'],
  [0, '\x03\0\0\0', 'file geodatabase'],
  [0, 'fgb\x03fgb', 'FlatGeobuf'],
  [0, 'II*\0', 'GeoTIFF'],
  [0, 'MM\0*', 'GeoTIFF'],
  [0, 'II+\0', 'GeoTIFF'],
  [0, 'MM\0+', 'GeoTIFF'],
  [0, '\x89HDF', 'OMX'],
  [0, '<stata_dta>', 'Stata'],
  // Before Stata 13: the format, the byte order, and a 1 and a 0.
  ...[...'qrs'].flatMap((format) => [...'\x01\x02'].map((order): Signature => [0, `${format}${order}\x01\0`, 'Stata'])),
  [0, '$FL', exportFrom('an SPSS data set')],
  [12, '\xc2\xea\x81\x60', exportFrom('a SAS data set')],
  [0, 'RDX', exportFrom("a file of R's")],
  [0, 'X\n\0\0\0', exportFrom("a file of R's")],
  [0, '\x03\0$B', { reason: 'it is a binary Visum matrix.\nExport it as OMX, or as text in the format $O or $V.' }],
  [0, '%PDF', { reason: 'it is a PDF document.\nGive the data as CSV, xlsx or GeoJSON.' }],
  [4, '1AY&SY', UNPACK_FIRST],
  [0, '\xfd7zXZ', UNPACK_FIRST],
  [0, '7z\xbc\xaf', UNPACK_FIRST],
  [0, '\x28\xb5\x2f\xfd', UNPACK_FIRST],
  [257, 'ustar', UNPACK_FIRST],
];

/** Text may have a stray control character, where other bytes have many. */
function controlShare(text: string): number {
  return [...text].filter((character) => character < ' ' && !/\s/.test(character)).length / text.length;
}

function textFormat(head: string): Format | Unreadable {
  if (head === '') return { reason: 'it is empty.\nDownload or export it again.' };
  if (controlShare(head) > 0.05) {
    return {
      reason:
        'it is of no known format.\nGive CSV, xlsx, Parquet, GeoJSON, a GeoPackage, a .shp file, KML, a GeoTIFF, OSM, OMX or TNTP.',
    };
  }
  if (head.startsWith('version https://git-lfs')) {
    return { reason: 'it is a Git LFS pointer, not the data.\nFetch the file with "git lfs pull".' };
  }
  if (/^\s*<(NUMBER OF \w+|END OF METADATA|TOTAL OD FLOW|FIRST THRU NODE)>/im.test(head)) return 'TNTP';
  if (/^Origin\s+\d+\s+\d+\s*:/i.test(head)) return 'TNTP';
  if (/^(\*.*[\r\n]+)*\$[OVES][MNRY]*(;D\d+.*)?[ \t]*[\r\n]/i.test(head)) return 'Visum matrix';
  if (/^t matrices/im.test(head)) return 'Emme matrix';
  if (head.startsWith('<') && /<osm[\s>]/.test(head)) return 'OSM XML';
  if (head.startsWith('<') && /<gpx[\s>]/.test(head)) return 'GPX';
  if (head.startsWith('<') && /<(\w+:)?kml[\s>]/.test(head)) return 'KML';
  if (/^(ncols|nrows)\s+\d+\s+(ncols|nrows)\s/i.test(head)) return 'Esri ASCII grid';
  if (/^<(!doctype html|html)/i.test(head)) {
    return { reason: 'it is a web page, not data.\nDownload the file that the page links to.' };
  }
  if (/^<\?xml/i.test(head)) {
    return { reason: "it is XML, but not OpenStreetMap's, GPX or KML.\nExport it as GeoJSON or CSV." };
  }
  return /^(\{|\[\s*[[{\]])/.test(head) ? 'JSON' : 'delimited text';
}

/** Tells a format by content, since names are often wrong or missing. */
export function formatOf(bytes: Uint8Array): Format | Unreadable {
  const start = String.fromCharCode(...bytes.subarray(0, 300));
  const signed = SIGNATURES.find(([offset, magic]) => start.startsWith(magic, offset));
  return signed?.[2] ?? textFormat(glimpse(bytes).trimStart());
}
