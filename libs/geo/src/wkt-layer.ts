import { quote, type Findings, type Place } from '@modeshare/files';
import { cellText, isMissing, type Table } from '@modeshare/tables';
import { sharedCrs } from './projection.js';
import { shapesOf, type Layer } from './shape.js';
import { geometriesFromText } from './wkt.js';

const ROWS_TRIED = 5;

/** The first column whose first rows hold geometry, or −1. */
async function geometryColumn({ headers, sample }: Table): Promise<number> {
  for (const column of headers.keys()) {
    const texts = sample.slice(0, ROWS_TRIED).map((cells) => cellText(cells[column]));
    const written = await geometriesFromText(texts.filter((text) => !/^\{(?!.*"coordinates")/s.test(text)));
    if (written.some(Boolean)) return column;
  }
  return -1;
}

/** The layer of a table that has a column of geometry. */
export async function layerInTable(table: Table, findings: Findings): Promise<Layer | undefined> {
  const column = table.parts ? -1 : await geometryColumn(table);
  if (column < 0) return undefined;
  const texts: string[] = [];
  const places: Place[] = [];
  await table.scan(
    [column],
    (cells, position) => {
      texts.push(cellText(cells[column]));
      places.push({ unit: table.unit, position });
    },
    findings.unheeded(),
  );
  const written = await geometriesFromText(texts);
  texts.forEach((text, row) => {
    if (written[row] || isMissing(text)) return;
    const problem = `${quote(text)} is not a geometry`;
    const remedy = 'Write it as WKT, such as LINESTRING (-2.6 51.4, -2.5 51.4).';
    findings.fault({ kind: 'geometry', ...places[row], column: table.headers[column], problem, remedy });
  });
  const shapes = shapesOf(
    written.map((one) => one?.geometry),
    findings,
    (row) => places[row],
  );
  return {
    table,
    shapes,
    crs: sharedCrs(
      written.map((one) => one?.crs),
      findings,
    ),
  };
}
