import { quote, type Findings, type ReadOptions } from '@modeshare/files';
import { distanceM, lineLengthM, type LonLat } from '@modeshare/network';
import { isMissing, type Columns, type Role } from '@modeshare/tables';
import { projectLayer, projectRows } from './projection.js';
import { linesOf, shapesOf, type Rows, type Shape } from './shape.js';
import { geometriesFromText } from './wkt.js';

export const GEOMETRY_ROLE: Role = {
  type: 'text',
  inEveryPart: true,
  aliases: 'wkt geometry geom the_geom wkt_geom geometry_wkt wkb_geometry geo_shape shape linestring'.split(' '),
};

/** Parts of a line whose ends are this close are one line. */
const JOIN_M = 30;

/** A shape for each row, in WGS 84, from the layer or else from a column of WKT, whose system may be `declared`. */
export async function drawnShapes<Name extends string>(
  source: Rows,
  data: Columns<Name>,
  role: Name,
  options: ReadOptions,
  findings: Findings,
  declared?: string,
): Promise<Shape[]> {
  if (source.kind === 'layer') {
    await projectLayer(source, options, findings);
    return source.shapes;
  }
  const texts = data.text(role);
  const written = await geometriesFromText(texts);
  texts.forEach((text, row) => {
    if (written[row] || isMissing(text)) return;
    const remedy = `Write it as WKT, such as LINESTRING (-2.6 51.4, -2.5 51.4), or give --column ${role}=HEADER.`;
    data.fault('geometry', role, row, `${quote(text)} is not a geometry`, remedy);
  });
  const shapes = shapesOf(
    written.map((one) => one?.geometry),
    findings,
    data.place,
  );
  await projectRows(
    shapes,
    data,
    options,
    findings,
    written.map((one) => one?.crs ?? declared),
  );
  return shapes;
}

/** For each row, a point in WGS 84 from each pair of columns, or none where one is missing. */
export async function pointsInColumns<Name extends string>(
  data: Columns<Name>,
  pairs: [x: Name, y: Name][],
  options: ReadOptions,
  findings: Findings,
): Promise<LonLat[][]> {
  const columns = pairs.map(([x, y]) => [data.numbers(x), data.numbers(y)]);
  const shapes = Array.from({ length: data.rows }, (_, row): Shape => {
    const points = columns.map(([x, y]): LonLat => [x[row], y[row]]);
    // Exports write 0, 0 for a position that is not known.
    const placed = points.every(([x, y]) => Number.isFinite(x + y) && (x !== 0 || y !== 0));
    return { kind: placed ? 'point' : 'none', parts: placed ? [points] : [], holes: [] };
  });
  await projectRows(shapes, data, options, findings);
  return shapes.map(({ parts }) => parts[0] ?? []);
}

/** A shape's lines with those that meet end to end joined, the longest first. */
export function joinedLines(shape: Shape): LonLat[][] {
  const joined: LonLat[][] = [];
  const gap = (before: LonLat[], after: LonLat[]): number => distanceM(before[before.length - 1], after[0]);
  for (const line of linesOf(shape)) {
    const last = joined.at(-1);
    const reversed = [...line].reverse();
    const orders = last
      ? [line, reversed].flatMap((part) => [
          [last, part],
          [part, last],
        ])
      : [];
    const [closest] = orders.sort((a, b) => gap(a[0], a[1]) - gap(b[0], b[1]));
    if (!closest || gap(closest[0], closest[1]) > JOIN_M) joined.push(line);
    else joined[joined.length - 1] = closest[0].concat(closest[1].slice(gap(closest[0], closest[1]) > 0 ? 0 : 1));
  }
  return joined.sort((a, b) => lineLengthM(b) - lineLengthM(a));
}
