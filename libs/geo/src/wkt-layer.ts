import { quote, type Findings, type Place } from '@modeshare/files';
import { cellText, isMissing, type Table } from '@modeshare/tables';
import { shapesOf, type Layer } from './shape.js';
import { geometryFromText, type WrittenGeometry } from './wkt.js';

const ROWS_TRIED = 5;

/** The first column whose first rows hold geometry, or −1. */
function geometryColumn({ headers, sample }: Table): number {
  const isGeometry = (text: string): boolean =>
    !/^\{(?!.*"coordinates")/s.test(text) && geometryFromText(text) !== undefined;
  return headers.findIndex((_, column) =>
    sample.slice(0, ROWS_TRIED).some((cells) => isGeometry(cellText(cells[column]))),
  );
}

/** The layer of a table that has a column of geometry. */
export async function layerInTable(table: Table, findings: Findings): Promise<Layer | undefined> {
  const column = table.parts ? -1 : geometryColumn(table);
  if (column < 0) return undefined;
  const written: (WrittenGeometry | undefined)[] = [];
  const places: Place[] = [];
  await table.scan(
    [column],
    (cells, position) => {
      const text = cellText(cells[column]);
      const [one, place] = [geometryFromText(text), { unit: table.unit, position }];
      written.push(one);
      places.push(place);
      if (one || isMissing(text)) return;
      const remedy = 'Write it as WKT, such as LINESTRING (-2.6 51.4, -2.5 51.4).';
      findings.fault({
        kind: 'geometry',
        ...place,
        column: table.headers[column],
        problem: `${quote(text)} is not a geometry`,
        remedy,
      });
    },
    findings.unheeded(),
  );
  const shapes = shapesOf(
    written.map((one) => one?.geometry),
    findings,
    (row) => places[row],
  );
  return { table, shapes, crs: written.find((one) => one?.crs)?.crs };
}
