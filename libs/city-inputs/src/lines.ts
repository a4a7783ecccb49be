import type { DrawnLine } from '@modeshare/city';
import { plural } from '@modeshare/diagnostics';
import { Tally, type Findings, type InputFile, type Reading, type ReadOptions } from '@modeshare/files';
import { asLayer, readSource, type Source } from '@modeshare/formats';
import { linesOf, projectLayer, type Layer } from '@modeshare/geo';
import { numberRole, readColumns, textRole, type Roles } from '@modeshare/tables';

const STREET_ROLE: Roles = { street: { type: 'text', aliases: [] } };

/** Those of projects. */
export const LINE_ROLES: Roles = {
  ...STREET_ROLE,
  project: textRole('project_name scheme scheme_name corridor name project_id id'),
  'project-cost': { ...numberRole('cost estimated_cost capital_cost price'), least: 0 },
};

const DRAW_LINES = 'Draw the lanes as lines, and save them as GeoJSON, a GeoPackage or a shapefile.';

export async function layerOfLines(opened: Source, findings: Findings): Promise<Layer> {
  const source = await asLayer(opened, findings);
  if (source.kind === 'layer') return source;
  throw findings.refusal(`it is ${source.format}, not a layer of lines.\n${DRAW_LINES}`);
}

export async function drawnLinesOf(
  given: Source,
  options: ReadOptions,
  findings: Findings,
  areProjects = false,
): Promise<DrawnLine[]> {
  const source = await layerOfLines(given, findings);
  if (source.shapes.length === 0) return [];
  const data = await readColumns(source.table, areProjects ? LINE_ROLES : STREET_ROLE, options, findings);
  const [ids, names, costs] = [data.text('street'), data.text('project'), data.numbers('project-cost')];
  await projectLayer(source, options, findings);

  const leftOut = new Tally();
  const drawn = source.shapes.flatMap((shape, row) => {
    const lines = linesOf(shape);
    if (lines.length === 0) leftOut.add(shape.kind === 'none' || shape.kind === 'line' ? 'no length' : shape.kind);
    return lines.map((line, k): DrawnLine => {
      const cost = k === 0 && costs[row] >= 0 ? costs[row] : undefined;
      return { line, id: ids[row], ...(areProjects && { name: names[row] || `Project ${row + 1}`, cost }) };
    });
  });
  findings.throwFaults();
  if (drawn.length === 0) throw findings.refusal(`it has no lines, only: ${leftOut.list()}.\n${DRAW_LINES}`);
  if (leftOut.total > 0) {
    findings.warn('not-lines', `left out ${plural(leftOut.total, 'feature')} with no line: ${leftOut.list()}.`);
  }
  return drawn;
}

/** Lanes that a user has drawn. There may be none. Projects also have names and costs. */
export function readLines(
  files: InputFile[],
  options: ReadOptions,
  areProjects = false,
): Promise<Reading<DrawnLine[]>> {
  return readSource(
    files,
    LINE_ROLES,
    options,
    (source, _, findings) => drawnLinesOf(source, options, findings, areProjects),
    ['line'],
  );
}
