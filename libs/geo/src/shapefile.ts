import { count } from '@modeshare/diagnostics';
import { asText, glimpse, type Findings, type Unpacked, type ReadOptions } from '@modeshare/files';
import { crsOf, spatialReference } from './crs.js';
import { asRows } from './geopackage.js';
import { onlyLayer } from './ogr.js';
import type { Rows } from './shape.js';

const SHP_HEADER_BYTES = 100;
const [FIELD_BYTES, NAME_BYTES, END_OF_FIELDS] = [32, 11, 0x0d];

const asNumber = (text: string): unknown => (Number.isNaN(Number(text)) ? null : Number(text));

/** By dBASE's types of field. GDAL is given these as text, since it reads a number's "NA" as 0 and leaves true as "T". */
const VALUE_OF: Partial<Record<string, (text: string) => unknown>> = {
  N: asNumber,
  F: asNumber,
  L: (text) => (/^[ty]$/i.test(text) ? true : /^[fn]$/i.test(text) ? false : null),
};

/** GDAL takes a file that is cut short for a whole one. */
function countShapes(shp: Uint8Array): number {
  const view = new DataView(shp.buffer, shp.byteOffset, shp.length);
  let [end, shapes] = [SHP_HEADER_BYTES, 0];
  for (; end + 8 <= shp.length; shapes++) end += 8 + 2 * view.getUint32(end + 4);
  if (end > shp.length || shp.length < 2 * view.getUint32(24)) throw new Error('it ends before its last shape');
  return shapes;
}

/** What a .cpg names, such as `ANSI 1251` or `88592`. Some hold only a word such as `System`. */
function codePage(cpg: string): string | undefined {
  if (/utf.?8|65001/i.test(cpg)) return 'utf-8';
  // Files that claim Latin-1 use Windows's additions to it.
  if (/(8859\D?|latin\D?)1$/i.test(cpg)) return 'cp1252';
  const [, part, page] = /8859\D?(\d+)$|^(?:ansi|oem|cp|windows)?\W?(\d{3,4})$/i.exec(cpg) ?? [];
  if (part ?? page) return part ? `iso-8859-${part}` : `cp${page}`;
  return /^(gbk|gb\d+|big5|shift_jis|sjis|euc-(jp|kr)|koi8-[ru]|latin\d)$/i.exec(cpg)?.[0];
}

interface Dbf {
  /** A copy for GDAL. */
  bytes: Uint8Array;
  records: number;
  types: string[];
  encoding: string;
}

function prepareDbf(dbf: Uint8Array, options: ReadOptions, findings: Findings): Dbf {
  const bytes = Buffer.from(dbf);
  const [records, start, size] = [bytes.readUInt32LE(4), bytes.readUInt16LE(8), bytes.readUInt16LE(10)];
  if (size === 0 || start + size * records > bytes.length) throw new Error('its .dbf ends before the last record');
  const [types, texts]: [string[], Uint8Array[]] = [[], []];
  for (let at = FIELD_BYTES; at + FIELD_BYTES <= start && bytes[at] !== END_OF_FIELDS; at += FIELD_BYTES) {
    const type = String.fromCharCode(bytes[at + NAME_BYTES]);
    types.push(type);
    texts.push(
      Buffer.from(
        bytes
          .toString('latin1', at, at + NAME_BYTES)
          .split('\0')[0]
          .padEnd(NAME_BYTES),
        'latin1',
      ),
    );
    if (VALUE_OF[type]) bytes.write('C', at + NAME_BYTES);
  }
  const { encoding } = asText(
    Buffer.concat([...texts, bytes.subarray(start, start + size * records)]),
    options,
    findings,
  );
  return { bytes, records, types, encoding };
}

export function shapefileRows({ file, companions }: Unpacked, options: ReadOptions, findings: Findings): Promise<Rows> {
  const [dbf, prj, cpg] = ['.dbf', '.prj', '.cpg'].map(
    (extension) => companions.find(({ name }) => name.toLowerCase().endsWith(extension))?.bytes,
  );
  const wkt = prj && glimpse(prj).trim();
  return findings.parsing('a shapefile', async () => {
    const shapes = countShapes(file.bytes);
    const declared = cpg && codePage(glimpse(cpg).trim());
    const table = dbf && prepareDbf(dbf, declared ? { encoding: declared } : options, findings);
    if (!table) findings.warn('no-attributes', 'there is no .dbf file beside it, so it has shapes and nothing else.');
    else if (table.records !== shapes) {
      throw findings.refusal(
        `it has ${count(shapes)} shapes, but its .dbf has ${count(table.records)} records.\nExport both again.`,
      );
    }
    const features = await onlyLayer((gdal) => {
      gdal.write('layer.shp', file.bytes);
      if (table) gdal.write('layer.dbf', table.bytes);
      // Damaged WKT would fail the whole file, though --crs can stand in for it.
      if (wkt && (!wkt.includes('[') || spatialReference(gdal, wkt))) gdal.write('layer.prj', Buffer.from(wkt));
      return gdal.open('layer.shp', 'ESRI Shapefile', [`ENCODING=${table?.encoding ?? ''}`]);
    }, findings);
    features.headers.forEach((header, k) => {
      const valueOf = VALUE_OF[table?.types[k] ?? ''];
      if (!valueOf) return;
      for (const record of features.records)
        if (record[header] !== null) record[header] = valueOf(String(record[header]));
    });
    return asRows('shapefile', { ...features, crs: features.crs ?? (wkt ? crsOf(wkt) : undefined) });
  });
}
