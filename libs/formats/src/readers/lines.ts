import { plural } from '@modeshare/diagnostics';
import type { LonLat } from '@modeshare/network';
import type { Findings } from '../findings.js';
import { projectLayer } from '../geo/projection.js';
import { linesOf } from '../geo/shape.js';
import type { InputFile, Reading, ReadOptions } from '../input.js';
import { readSource, type Source } from '../source.js';
import { readColumns } from '../table/columns.js';
import type { Roles } from '../table/roles.js';
import { Tally } from '../tally.js';

export interface DrawnLine {
  line: LonLat[];
  /** The street that the feature names, or ''. */
  id: string;
}

export const LINE_ROLES: Roles<'street'> = { street: { type: 'text', aliases: [] } };

export async function drawnLinesOf(source: Source, options: ReadOptions, findings: Findings): Promise<DrawnLine[]> {
  const remedy = 'Draw the lanes as lines, and save them as GeoJSON or a shapefile.';
  if (source.kind !== 'layer') throw findings.refusal(`it is ${source.format}, not a layer of lines.\n${remedy}`);
  if (source.shapes.length === 0) return [];
  const ids = (await readColumns(source.table, LINE_ROLES, options, findings)).text('street');
  await projectLayer(source, options.crs, findings);

  const leftOut = new Tally();
  const drawn = source.shapes.flatMap((shape, row) => {
    const lines = linesOf(shape);
    if (lines.length === 0) leftOut.add(shape.kind === 'none' || shape.kind === 'line' ? 'no length' : shape.kind);
    return lines.map((line) => ({ line, id: ids[row] }));
  });
  findings.throwFaults();
  if (drawn.length === 0) throw findings.refusal(`it has no lines, only: ${leftOut.list()}.\n${remedy}`);
  if (leftOut.total > 0) {
    findings.warn('not-lines', `left out ${plural(leftOut.total, 'feature')} with no line: ${leftOut.list()}.`);
  }
  return drawn;
}

/** Lanes that a user has drawn. There may be none. */
export function readLines(files: InputFile[], options: ReadOptions): Promise<Reading<DrawnLine[]>> {
  return readSource(files, LINE_ROLES, options, drawnLinesOf);
}
