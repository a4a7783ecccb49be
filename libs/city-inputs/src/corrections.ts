import { isRing, type Correction } from '@modeshare/city';
import type { Findings, ReadOptions } from '@modeshare/files';
import { linesOf, type Layer, type Shape } from '@modeshare/geo';
import {
  chosenHeader,
  headerKey,
  readColumns,
  selectRows,
  type Columns,
  type Roles,
  type Table,
} from '@modeshare/tables';
import { AttributeReader, CORRECTION_ROLES, unitsOf, type Attributes } from './correction-values.js';
import { drivingSideAt } from './driving-side.js';

/** As a fault names it: "scheme.csv, row 3". */
export function rowName(data: Pick<Columns<string>, 'place'>, row: number, findings: Findings): string {
  const { file = findings.file, unit, position } = data.place(row);
  return `${file}, ${unit} ${position}`;
}

/** Why a feature's attributes do not suit its geometry, and the remedy. */
function misfitOf(
  { kind }: Shape,
  { values, missing, control, isRoundabout }: Attributes,
): [string, string] | undefined {
  if (kind === 'line') return control && ['a line cannot have a control', 'Draw a point at the junction.'];
  if (values.forwardLanes !== undefined || values.backwardLanes !== undefined)
    return ['a point has no forward or backward', 'Draw a line along the street, or give lanes for both directions.'];
  if (missing.roadClass || missing.driving)
    return ['a point cannot set highway or oneway', 'Those describe a missing street, which is drawn as a line.'];
  if (control || isRoundabout || Object.keys(values).length > 0) return undefined;
  return ['the correction sets nothing', 'Give it a control, lanes, width, speed, capacity or parking.'];
}

/** The options, with any columns that the user named by their unit. */
function withUnitColumns(options: ReadOptions): ReadOptions {
  const width = chosenHeader('street-width-m', options) ?? chosenHeader('street-width-ft', options);
  const maxspeed = chosenHeader('speed-limit-kph', options) ?? chosenHeader('speed-limit-mph', options);
  return { ...options, columns: { ...options.columns, ...(width && { width }), ...(maxspeed && { maxspeed }) } };
}

/** One set of options serves the network too, so a header that was chosen holds only if the layer has it. */
export function ownOptions(options: ReadOptions, { headers }: Table): ReadOptions {
  const keys = new Set(headers.map(headerKey));
  const columns = Object.entries(options.columns ?? {}).filter(([, header]) => keys.has(headerKey(header)));
  return { ...options, columns: Object.fromEntries(columns) };
}

/** By row: the limit in km/h of some features of a layer in WGS 84, read as a correction's is. One with none is a fault. */
export async function speedLimitsOf(
  layer: Layer,
  rows: number[],
  given: ReadOptions,
  findings: Findings,
): Promise<Map<number, number | undefined>> {
  if (rows.length === 0) return new Map();
  const options = ownOptions(given, layer.table);
  const roles: Roles = { maxspeed: CORRECTION_ROLES.maxspeed, highway: CORRECTION_ROLES.highway };
  const data = selectRows(await readColumns(layer.table, roles, withUnitColumns(options), findings), rows);
  const reader = new AttributeReader(data, await unitsOf(data, layer.shapes[rows[0]].parts[0][0], options, findings));
  const limits = rows.map((_, k) => reader.speedKph(k));
  limits.forEach((limit, k) => {
    if (limit !== undefined || reader.faultyRows.has(k)) return;
    const problem = 'the speed limit has no speed';
    const remedy = 'Give it in a column speedKph or speedMph, or as a maxspeed such as 20 mph.';
    findings.fault({ kind: problem, ...data.place(k), problem, remedy });
  });
  return new Map(rows.map((row, k) => [row, limits[k]]));
}

/** Those of some rows of a layer in WGS 84, each of which is a line or a point. */
export async function correctionsOf(
  layer: Layer,
  rows: number[],
  given: ReadOptions,
  findings: Findings,
): Promise<Correction[]> {
  if (rows.length === 0) return [];
  const options = ownOptions(given, layer.table);
  const data = selectRows(await readColumns(layer.table, CORRECTION_ROLES, withUnitColumns(options), findings), rows);
  const shapes = rows.map((row) => layer.shapes[row]);
  const reader = new AttributeReader(data, await unitsOf(data, shapes[0].parts[0][0], options, findings));

  const corrections: Correction[] = [];
  for (const [k, shape] of shapes.entries()) {
    const attributes = reader.read(k);
    // A value that could not be read would also seem to be absent.
    const misfit = !reader.faultyRows.has(k) && misfitOf(shape, attributes);
    if (misfit) findings.fault({ kind: misfit[0], ...data.place(k), problem: misfit[0], remedy: misfit[1] });
    const { values, missing, isRoundabout, drivingSide } = attributes;
    const control = attributes.control ?? (isRoundabout ? 'roundabout' : undefined);
    const row = rowName(data, k, findings);
    for (const [place] of shape.kind === 'point' ? shape.parts : [])
      corrections.push({ row, place, values, ...(control && { control }) });
    for (const line of linesOf(shape)) {
      const turns = isRoundabout ?? (isRing(line) && missing.driving !== 'both' && missing.roadClass !== 'path');
      const roundabout = turns && (drivingSide ?? (await drivingSideAt(line[0])));
      corrections.push({ row, line, values, missing, ...(roundabout && { roundabout }) });
    }
  }
  return corrections;
}
