import { isRecord, quote, type Findings, type Place } from '@modeshare/files';
import type { LonLat } from '@modeshare/network';
import type { Table } from '@modeshare/tables';
import type { Crs } from './crs.js';

/** A feature's geometry, in its file's coordinates until `toWgs84` has been at it. */
export interface Shape {
  kind: 'point' | 'line' | 'area' | 'none';
  /** Its lines, its rings, or its points one to a part. */
  parts: LonLat[][];
  /** The parts that are holes. */
  holes: LonLat[][];
}

/** Features from any GIS format: a shape for each row of the table. */
export interface Layer {
  shapes: Shape[];
  table: Table;
  /** The coordinate system that the file declares. */
  crs?: Crs;
  /** Whether the file says that it comes from OpenStreetMap. */
  creditsOsm?: boolean;
  /** For GPS tracks: when each point of each line was passed, in milliseconds since 1970, or NaN. */
  pointTimes?: number[][];
  /** Only where files have been appended. Each has its own coordinate system, and shares its shapes with the whole. */
  parts?: { file: string; layer: Layer }[];
}

/** A row for each observation, with or without a shape. */
export type Rows = { format: string } & ({ kind: 'table'; table: Table } | ({ kind: 'layer' } & Layer));

/** Where a layer's shape is in its file. */
export const asFeature = (index: number): Place => ({ unit: 'feature', position: index + 1 });

class BadGeometry extends Error {}

function listOf(value: unknown): unknown[] {
  if (Array.isArray(value)) return value;
  throw new BadGeometry(`it has ${quote(JSON.stringify(value) ?? 'nothing')} where a list of coordinates belongs`);
}

function pointOf(value: unknown): LonLat {
  const [x, y] = listOf(value).map((part) => (typeof part === 'string' && part.trim() ? Number(part) : part));
  if (typeof x === 'number' && typeof y === 'number' && Number.isFinite(x + y)) return [x, y];
  throw new BadGeometry(`${quote(JSON.stringify(value))} is not a pair of coordinates`);
}

/** Well-known binary has POINT EMPTY as NaNs, which JSON turns into nulls. */
const isEmptyPoint = (value: unknown): boolean => listOf(value).every((part) => part === null || Number.isNaN(part));

function shapeOf(kind: Shape['kind'], parts: LonLat[][], holes: LonLat[][] = []): Shape {
  const drawn = parts.filter((part) => part.length > 0);
  return { kind: drawn.length > 0 ? kind : 'none', parts: drawn, holes };
}

function parseShape(geometry: unknown): Shape {
  if (geometry === null || geometry === undefined) return shapeOf('none', []);
  if (!isRecord(geometry)) throw new BadGeometry(`${quote(JSON.stringify(geometry))} is not a geometry`);
  const type = typeof geometry.type === 'string' ? geometry.type.toLowerCase() : '';
  if (type === 'geometrycollection') {
    const members = listOf(geometry.geometries).map(parseShape);
    const kind = (['area', 'line', 'point'] as const).find((sought) => members.some(({ kind }) => kind === sought));
    const kept = members.filter((member) => member.kind === kind);
    const parts = kept.flatMap((member) => member.parts);
    const holes = kept.flatMap((member) => member.holes);
    return shapeOf(kind ?? 'none', parts, holes);
  }

  const coordinates = listOf(geometry.coordinates);
  const members = type.startsWith('multi') || coordinates.length === 0 ? coordinates : [coordinates];
  const pointsOf = (line: unknown): LonLat[] => listOf(line).map(pointOf);
  const pointAlone = (point: unknown): LonLat[] => (isEmptyPoint(point) ? [] : [pointOf(point)]);
  switch (type.replace('multi', '')) {
    case 'point':
      return shapeOf('point', members.map(pointAlone));
    case 'linestring':
      return shapeOf('line', members.map(pointsOf));
    case 'polygon': {
      const polygons = members.map((rings) => listOf(rings).map(pointsOf));
      const holes = polygons.flatMap((rings) => rings.slice(1));
      return shapeOf('area', polygons.flat(), holes);
    }
    default:
      throw new BadGeometry(`${quote(JSON.stringify(geometry.type))} is not a type of geometry`);
  }
}

/** Checks GeoJSON geometries. One that is at fault is recorded as that, and has no shape. */
export function shapesOf(geometries: unknown[], findings: Findings, locate = asFeature): Shape[] {
  return geometries.map((geometry, index) => {
    try {
      return parseShape(geometry);
    } catch (error) {
      if (!(error instanceof BadGeometry)) throw error;
      const remedy = 'Repair the geometry in a GIS program, or remove the feature.';
      findings.fault({ kind: 'geometry', ...locate(index), problem: error.message, remedy });
      return shapeOf('none', []);
    }
  });
}

/** A shape's lines, without repeated points or any line that is then too short to be one. */
export function linesOf({ kind, parts }: Shape): LonLat[][] {
  if (kind !== 'line') return [];
  return parts
    .map((line) => line.filter(([lon, lat], i) => i === 0 || lon !== line[i - 1][0] || lat !== line[i - 1][1]))
    .filter((line) => line.length > 1);
}
