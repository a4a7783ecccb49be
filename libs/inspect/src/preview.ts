import type { Inspection } from '@modeshare/figures';
import type { Findings } from '@modeshare/files';
import type { Source } from '@modeshare/formats';
import type { LonLat } from '@modeshare/network';
import { cellText, numberReadings, type Table } from '@modeshare/tables';

const [ROWS, COLUMNS, CHARACTERS] = [5, 40, 60];
export const PLACES = 2000;

/** The first rows; and where rows have places, a sample of those and the ones that are at fault. */
export async function previewOf(
  source: Source,
  table: Table,
  findings: Findings,
): Promise<Pick<Inspection, 'preview' | 'places'>> {
  const shown = [...table.headers.keys()].slice(0, COLUMNS);
  const preview = table.sample
    .slice(0, ROWS)
    .map((cells) => shown.map((column) => cellText(cells[column]).slice(0, CHARACTERS)));
  const located = await placesOf(source, table, findings);
  const step = Math.ceil(located.size / PLACES);
  const all = [...located.values()].filter((_, k) => k % step === 0);
  const faulty = [...findings.faultPositions]
    .map((position) => located.get(position))
    .filter((place) => place !== undefined);
  return { preview, ...(all.length > 1 && { places: { all, faulty } }) };
}

/** By the rows' positions. */
async function placesOf(source: Source, table: Table, findings: Findings): Promise<Map<number, LonLat>> {
  const located = new Map<number, LonLat>();
  if (source.kind === 'table' && source.raster) return new Map(source.raster.lattice?.flat().entries());
  if (source.kind === 'layer') {
    source.shapes.forEach(({ parts: [part] }, row) => part && located.set(row + 1, part[part.length >> 1]));
    return located;
  }
  const columns = [/lon$/, /lat$/].map((role) =>
    table.headers.findIndex((header) => role.test(findings.roles.get(header) ?? '')),
  );
  if (columns.includes(-1)) return located;
  await table.scan(
    columns,
    (cells, position) => {
      const [lon, lat] = columns.map((column) => numberReadings(cellText(cells[column])).find(Number.isFinite) ?? 0);
      if (lon && lat && (located.size < 50 * PLACES || findings.faultPositions.has(position)))
        located.set(position, [lon, lat]);
    },
    findings.unheeded(),
  );
  return located;
}
