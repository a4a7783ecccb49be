import { placeName, TREATMENTS, type SchemeLayer, type Treatment } from '@modeshare/city';
import { count, oneOfThese } from '@modeshare/diagnostics';
import { quote, type Findings, type InputFile, type Reading, type ReadOptions } from '@modeshare/files';
import { readSource, type Source } from '@modeshare/formats';
import { linesOf, projectLayer, type Layer, type Shape } from '@modeshare/geo';
import type { LonLat } from '@modeshare/network';
import { groupByKey } from '@modeshare/numerics';
import {
  cellText,
  headerKey,
  isMissing,
  readColumns,
  rolesPresent,
  type Columns,
  type Roles,
  type Table,
} from '@modeshare/tables';
import { CORRECTION_ROLES } from './correction-values.js';
import { correctionsOf, ownOptions, rowName, speedLimitsOf } from './corrections.js';
import { ROOM_ROLES, roomsOf } from './room.js';
import { drawnLinesOf, layerOfLines, LINE_ROLES } from './lines.js';

/** What a feature's `treatment` can say. */
type Kind = Treatment | 'correction';
const KINDS: readonly Kind[] = [...TREATMENTS, 'correction'];

const GEOMETRIES: Record<Kind, Shape['kind'][]> = {
  track: ['line'],
  lane: ['line'],
  'bus-lane': ['line'],
  path: ['line'],
  'one-way': ['line'],
  contraflow: ['line'],
  'speed-limit': ['line', 'area'],
  filter: ['point'],
  crossing: ['point'],
  correction: ['line', 'point'],
};
const SHAPES = { point: 'a point', line: 'a line', area: 'an area', none: 'empty' };
const SYNONYMS = new Map<string, Kind>([
  ['cycletrack', 'track'],
  ['cyclelane', 'lane'],
  ['cyclepath', 'path'],
  ['greenway', 'path'],
  ['bridge', 'path'],
  ['modalfilter', 'filter'],
]);

const TREATMENT_ROLE = { treatment: { type: 'text', aliases: [] } } satisfies Roles;
const FEATURE_ROLES = { ...TREATMENT_ROLE, street: LINE_ROLES.street, ...ROOM_ROLES };
const NAME_ROLE = { 'street-name': CORRECTION_ROLES['street-name'] };
export const SCHEME_ROLES: Roles = { ...FEATURE_ROLES, ...CORRECTION_ROLES };

function treatmentOf(text: string): Kind | undefined {
  const key = headerKey(text);
  return KINDS.find((kind) => headerKey(kind) === key) ?? SYNONYMS.get(key);
}

/** Whether a layer's first rows have treatments other than tracks. */
export function isScheme({ headers, sample }: Table): boolean {
  const column = headers.findIndex((header) => headerKey(header) === 'treatment');
  return column >= 0 && sample.some((cells) => (treatmentOf(cellText(cells[column])) ?? 'track') !== 'track');
}

/** Each feature's treatment, or nothing where it is at fault. */
function treatmentsOf(
  shapes: Shape[],
  data: Columns<'treatment'>,
  usual: Kind,
  findings: Findings,
): (Kind | undefined)[] {
  return data.text('treatment').map((text, row) => {
    const shape = shapes[row];
    const at = shape.parts.length > 0 ? ` (at ${placeName(shape.parts[0][0])})` : '';
    const treatment = isMissing(text) && !/^none$/i.test(text) ? usual : treatmentOf(text);
    if (!treatment) {
      data.fault('treatment', 'treatment', row, `${quote(text)} is not a treatment${at}`, oneOfThese(text, KINDS));
      return undefined;
    }
    const kind = shape.kind === 'line' && linesOf(shape).length === 0 ? 'none' : shape.kind;
    if (GEOMETRIES[treatment].includes(kind)) return treatment;
    const wanted = GEOMETRIES[treatment].map((one) => SHAPES[one]).join(' or ');
    const problem = `a ${treatment} must be ${wanted}, and its geometry is ${SHAPES[kind]}${at}`;
    const remedy = 'Draw it again, or give it another treatment.';
    findings.fault({ kind: `geometry of a ${treatment}`, ...data.place(row), problem, remedy });
    return undefined;
  });
}

/** It has only rings and points, or columns that only a correction could use. A plan's own lines have a class too, beside their streets' ids. */
function isOfCorrections({ table, shapes }: Layer, options: ReadOptions): boolean {
  const present: string[] = rolesPresent(table.headers, SCHEME_ROLES, options);
  const isClosed = (line: LonLat[]): boolean => String(line[0]) === String(line.at(-1));
  if (shapes.every((shape) => linesOf(shape).every(isClosed))) return true;
  return !present.includes('street') && present.some((role) => role in CORRECTION_ROLES && role !== 'street-name');
}

/** With `mayCorrect`, a feature with no treatment is a correction if the layer seems to be of those. */
export async function schemeOf(
  source: Source,
  given: ReadOptions,
  findings: Findings,
  mayCorrect = false,
): Promise<SchemeLayer> {
  const scheme: SchemeLayer = { plainLines: [], lines: [], points: [], areas: [], corrections: [] };
  if (source.kind === 'table' && !source.table.hasRows()) return scheme;
  const layer = await layerOfLines(source, findings);
  const options = ownOptions(given, layer.table);
  const usual = mayCorrect && isOfCorrections(layer, options) ? 'correction' : 'track';
  if (
    usual === 'track' &&
    rolesPresent(layer.table.headers, { ...TREATMENT_ROLE, ...ROOM_ROLES }, options).length === 0
  ) {
    const plainLines = await drawnLinesOf({ ...layer, kind: 'layer', format: source.format }, given, findings);
    return { ...scheme, plainLines };
  }

  const data = await readColumns(layer.table, FEATURE_ROLES, options, findings);
  if (layer.shapes.length === 0) return scheme;
  await projectLayer(layer, given, findings);
  const treatments = treatmentsOf(layer.shapes, data, usual, findings);
  const rowsOf = (kind: Kind): number[] => [...treatments.keys()].filter((k) => treatments[k] === kind);
  const limits = await speedLimitsOf(layer, rowsOf('speed-limit'), given, findings);
  const [ids, rooms] = [data.text('street'), roomsOf(data)];
  const names = treatments.includes('path')
    ? (await readColumns(layer.table, NAME_ROLE, options, findings)).text('street-name')
    : [];

  treatments.forEach((treatment, k) => {
    if (!treatment || treatment === 'correction') return;
    const [shape, row, id, speedKph] = [layer.shapes[k], rowName(data, k, findings), ids[k], limits.get(k)];
    if (treatment === 'filter' || treatment === 'crossing') {
      for (const [place] of shape.parts) scheme.points.push({ treatment, row, id, place });
      return;
    }
    if (shape.kind === 'area' && speedKph) scheme.areas.push({ row, rings: shape.parts, speedKph });
    const more = {
      ...(speedKph && { speedKph }),
      ...(treatment === 'path' && { name: names[k] }),
      ...((treatment === 'track' || treatment === 'lane') && rooms[k]),
    };
    for (const line of linesOf(shape)) scheme.lines.push({ treatment, row, id, line, ...more });
  });
  return { ...scheme, corrections: await correctionsOf(layer, rowsOf('correction'), given, findings) };
}

export function describeScheme(
  { plainLines, lines, points, areas, corrections }: SchemeLayer,
  facts: Map<string, string>,
): void {
  const kinds: Kind[] = [
    ...plainLines.map((): Kind => 'track'),
    ...[...lines, ...points].map(({ treatment }) => treatment),
    ...areas.map((): Kind => 'speed-limit'),
    ...corrections.map((): Kind => 'correction'),
  ];
  for (const [kind, { length }] of groupByKey(kinds, (kind) => kind)) facts.set(`${kind}s`, count(length));
}

/** What each feature's `treatment` makes of it. There may be no features. */
export function readScheme(
  files: InputFile[],
  options: ReadOptions,
  mayCorrect = false,
): Promise<Reading<SchemeLayer>> {
  return readSource(
    files,
    { ...LINE_ROLES, ...SCHEME_ROLES },
    options,
    (source, _, findings) => schemeOf(source, options, findings, mayCorrect),
    GEOMETRIES[mayCorrect ? 'correction' : 'track'],
  );
}
