import type { Source } from 'shapefile';
import { count } from '@modeshare/diagnostics';
import { asText, glimpse, type Findings, type InputFile } from '@modeshare/files';
import { recordTable } from '@modeshare/tables';
import { shapesOf, type Layer } from './shape.js';

const SHP_HEADER_BYTES = 100;
const DELETED = '*'.charCodeAt(0);

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

async function drain<T>(source: Source<T>): Promise<T[]> {
  const all: T[] = [];
  for (let next = await source.read(); !next.done; next = await source.read()) all.push(next.value);
  return all;
}

/** The parser trusts each record's stated length, and takes a file that is cut short for a whole one. */
function checkRecords(shp: Uint8Array): void {
  const view = viewOf(shp);
  let end = SHP_HEADER_BYTES;
  while (end + 8 <= shp.length) {
    const size = 2 * view.getUint32(end + 4);
    const hasParts = [3, 5].includes(view.getUint32(end + 8, true) % 10);
    const least = hasParts ? 44 + 4 * view.getUint32(end + 44, true) + 16 * view.getUint32(end + 48, true) : 4;
    if (size < least) throw new Error('a shape is longer than its record');
    end += 8 + size;
  }
  if (end > shp.length || shp.length < 2 * view.getUint32(24)) throw new Error('it ends before its last shape');
}

/** Each record's fields, or nothing for one that is marked as deleted. */
async function readDbf(
  dbf: Uint8Array,
  declared: string | undefined,
  findings: Findings,
): Promise<(Record<string, unknown> | undefined)[]> {
  const { openDbf } = await import('shapefile');
  const view = viewOf(dbf);
  const [start, size] = [view.getUint16(8, true), view.getUint16(10, true)];
  const end = start + size * view.getUint32(4, true);
  if (size === 0 || end > dbf.length) throw new Error('its .dbf ends before the last record');
  const encoding = asText(dbf.subarray(start, end), declared, findings).encoding;
  const records = await drain(await openDbf(dbf.subarray(0, end), { encoding }));
  return records.map((record, row) => (dbf[start + row * size] === DELETED ? undefined : (record ?? {})));
}

export async function shapefileLayer(
  shp: Uint8Array,
  companions: InputFile[],
  encoding: string | undefined,
  findings: Findings,
): Promise<Layer> {
  const { openShp } = await import('shapefile');
  const [dbf, prj, cpg] = ['.dbf', '.prj', '.cpg'].map(
    (extension) => companions.find(({ name }) => name.toLowerCase().endsWith(extension))?.bytes,
  );
  const [geometries, records] = await findings.parsing('a shapefile', async () => {
    checkRecords(shp);
    const all = await drain(await openShp(shp));
    const declared = (cpg && glimpse(cpg).trim()) ?? encoding;
    return [
      all,
      dbf ? await readDbf(dbf, declared, findings) : all.map((): Record<string, unknown> | undefined => ({})),
    ] as const;
  });
  if (!dbf) findings.warn('no-attributes', 'there is no .dbf file beside it, so it has shapes and nothing else.');
  if (records.length !== geometries.length) {
    throw findings.refusal(
      `it has ${count(geometries.length)} shapes, but its .dbf has ${count(records.length)} records.\nExport both again.`,
    );
  }
  const kept = geometries.filter((_, row) => records[row]);
  const properties = records.filter((record) => record !== undefined);
  return {
    shapes: shapesOf(kept, findings),
    table: recordTable(properties, 'feature'),
    crs: (prj && glimpse(prj).trim()) || undefined,
  };
}
