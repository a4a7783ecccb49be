import { quote, type Findings, type Place } from '../findings.js';
import type { Source } from '../source.js';
import { isMissing } from '../table/numbers.js';
import { cellText, type Table } from '../table/table.js';
import { shapesOf } from './shape.js';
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

/** A table with a column of WKT or GeoJSON, as a layer. Any other source is given as it is. */
export async function asLayer(source: Source, findings: Findings): Promise<Source> {
  const column = source.kind === 'table' && !source.table.parts ? geometryColumn(source.table) : -1;
  if (source.kind !== 'table' || column < 0) return source;
  const { table, format } = source;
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
  return { kind: 'layer', format, table, shapes, crs: written.find((one) => one?.crs)?.crs };
}
