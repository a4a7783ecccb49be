import { plural, someOf } from '@modeshare/diagnostics';
import { quote, type Findings, type InputFile, type ReadOptions } from '@modeshare/files';
import { findingsFor, openSource, rowsOf } from '@modeshare/formats';
import { drawnShapes, GEOMETRY_ROLE, joinedLines } from '@modeshare/geo';
import type { LonLat } from '@modeshare/network';
import { asWhole, chosenHeader, headerKey, readColumns, readMatched, type Roles, type Table } from '@modeshare/tables';
import { ROUTE_ID } from './time-roles.js';

export const ROUTE_ROLES: Roles = { 'route-key': { type: 'text', aliases: [] }, 'route-geometry': GEOMETRY_ROLE };

/** A file of routes, before it is known which column the times refer to. */
export interface RouteLayer {
  /** Empty where a feature is not one unbroken line. */
  lines: LonLat[][];
  columns: { header: string; values: string[] }[];
  findings: Findings;
}

async function textColumns(table: Table, options: ReadOptions, findings: Findings): Promise<RouteLayer['columns']> {
  const matched = new Map(table.headers.map((_, column) => [String(column), column]));
  const roles: Roles = Object.fromEntries([...matched.keys()].map((name) => [name, { type: 'text', aliases: [] }]));
  const data = await readMatched(table, roles, matched, options, findings.unheeded());
  return table.headers.map((header, column) => ({ header, values: data.text(String(column)).map(asWhole) }));
}

export async function openRoutes(files: InputFile[], options: ReadOptions): Promise<RouteLayer> {
  const findings = findingsFor(files);
  const source = rowsOf(await openSource(files, ROUTE_ROLES, options, findings), 'routes', findings);
  const data = await readColumns(source.table, ROUTE_ROLES, options, findings);
  const shapes = await drawnShapes(source, data, 'route-geometry', options, findings);
  findings.throwFaults();
  const lines = shapes.map(joinedLines).map((parts) => (parts.length === 1 ? parts[0] : []));
  if (lines.every((line) => line.length === 0)) {
    throw findings.refusal('it has no lines.\nGive --routes as GeoJSON, a shapefile, or a table with a column of WKT.');
  }
  const columns = await textColumns(source.table, options, findings);
  return {
    lines,
    columns: columns.filter(({ header }) => !data.has('route-geometry') || header !== data.header('route-geometry')),
    findings,
  };
}

/** The column that holds the most of the times' ids. A row number can hold them too, so a likely name comes first. */
function keyColumn(
  routes: RouteLayer,
  ids: Set<string>,
  header: string,
  options: ReadOptions,
): RouteLayer['columns'][0] {
  const chosen = chosenHeader('route-key', options);
  const named = (name: string): RouteLayer['columns'] =>
    routes.columns.filter((column) => headerKey(column.header) === headerKey(name));
  const holding = (columns: RouteLayer['columns']): RouteLayer['columns'] => {
    const held = columns.map(({ values }) => new Set(values.filter((value) => ids.has(value))).size);
    const most = held.reduce((a, b) => Math.max(a, b), 1);
    return columns.filter((_, i) => held[i] === most);
  };
  // A column of few values, such as a number of lanes, holds some ids by chance.
  const keys = routes.columns.filter(({ values }) => new Set(values).size > values.length / 2);
  const likely = keys.filter((column) => ROUTE_ID.test(headerKey(column.header)));
  const tiers = chosen ? [named(chosen)] : [named(header), likely, keys];
  const best = tiers.map(holding).find((columns) => columns.length > 0);
  const remedy = 'Name the columns that they share with --column route=HEADER and --column route-key=HEADER.';
  if (!best) {
    const examples = (chosen ? named(chosen) : likely.concat(keys)).map(
      (one) => `${quote(one.values[0])} in ${quote(one.header)}`,
    );
    const sought = `${someOf([...ids].map(quote), 3)} in ${quote(header)}`;
    throw routes.findings.refusal(
      `it has none of the times' routes, which are ${sought}. It has ${someOf([...new Set(examples)], 3) || 'no ids'}.\n${remedy}`,
    );
  }
  if (new Set(best.map(({ values }) => values.join('\n'))).size > 1) {
    throw routes.findings.refusal(
      `${someOf(best.map((column) => quote(column.header)))} each hold the times' routes.\n${remedy}`,
    );
  }
  return best[0];
}

/** The line of each id, or an empty one. `header` is the times' column that the ids are from. */
export function linesById(routes: RouteLayer, ids: string[], header: string, options: ReadOptions): LonLat[][] {
  const { findings } = routes;
  const sought = new Set(ids.filter(Boolean));
  if (sought.size === 0) return ids.map(() => []);
  const key = keyColumn(routes, sought, header, options);
  const lines = new Map<string, LonLat[]>();
  const [repeated, untimed] = [new Set<string>(), new Array<string>()];
  key.values.forEach((id, row) => {
    if (!sought.has(id)) untimed.push(quote(id));
    else if (!lines.has(id)) lines.set(id, routes.lines[row]);
    else if (lines.get(id)?.join() !== routes.lines[row].join()) repeated.add(id);
  });
  for (const id of repeated) lines.delete(id);
  findings.note(
    'route-key',
    `its ${quote(key.header)} was joined to the times' ${quote(header)}. To change that, give --column route-key=HEADER.`,
  );
  if (repeated.size > 0) {
    const what = plural(repeated.size, 'id');
    findings.warn(
      'repeated-routes',
      `left out ${what} that different lines share: ${someOf([...repeated].map(quote))}.`,
    );
  }
  if (untimed.length > 0) {
    findings.note(
      'routes-without-times',
      `left out ${plural(untimed.length, 'route')} with no row of times: ${someOf(untimed)}.`,
    );
  }
  return ids.map((id) => lines.get(id) ?? []);
}
