// After the ArcGIS REST API's FeatureSet. GDAL's driver refuses one with no list of fields, or with a code of Esri's own.
import { isRecord, type Findings } from '@modeshare/files';
import { recordTable } from '@modeshare/tables';
import { crsOf, type Crs } from './crs.js';
import { asFeature, shapesOf, type Layer } from './shape.js';

const recordOf = (value: unknown): Record<string, unknown> => (isRecord(value) ? value : {});

function declaredCrs(spatialReference: unknown): Crs | undefined {
  const { latestWkid, wkid, wkt } = recordOf(spatialReference);
  const text = latestWkid ?? wkid ?? wkt;
  return text ? crsOf(String(text)) : undefined;
}

/** By the shoelace formula. */
function isClockwise(ring: unknown): boolean {
  const points: number[][] = Array.isArray(ring) ? ring.filter(Array.isArray) : [];
  return points.slice(1).reduce((sum, [x, y], k) => sum + (x - points[k][0]) * (y + points[k][1]), 0) > 0;
}

function asGeoJson(geometry: unknown): unknown {
  if (!isRecord(geometry)) return geometry;
  const { x, y, points, paths, rings } = geometry;
  if (points) return { type: 'MultiPoint', coordinates: points };
  if (paths) return { type: 'MultiLineString', coordinates: paths };
  if (Array.isArray(rings)) {
    // Holes turn anticlockwise. A shape does not need to know which ring each is in.
    const [first, ...others] = rings.filter(isClockwise);
    const holes = rings.filter((ring) => !isClockwise(ring));
    const polygons = first ? [[first, ...holes], ...others.map((ring) => [ring])] : holes.map((ring) => [ring]);
    return { type: 'MultiPolygon', coordinates: polygons };
  }
  return x === undefined || x === null || x === 'NaN' ? null : { type: 'Point', coordinates: [x, y] };
}

/** The features of a JSON document, or nothing where it is not Esri's. */
export function esriJsonLayer(document: unknown, findings: Findings): Layer | undefined {
  const { features: listed, fields, spatialReference } = recordOf(document);
  const features = Array.isArray(listed) ? listed.map(recordOf) : [];
  if (!features.some((feature) => 'attributes' in feature && !('type' in feature))) return undefined;

  const geometries = features.map(({ geometry }) => recordOf(geometry));
  geometries.forEach(({ curvePaths, curveRings }, index) => {
    const remedy = 'Export it as a file geodatabase or as GeoJSON, or ask the server for returnTrueCurves=false.';
    if (curvePaths || curveRings)
      findings.fault({ kind: 'curve', ...asFeature(index), problem: 'its geometry is curved', remedy });
  });
  const dates = (Array.isArray(fields) ? fields.map(recordOf) : []).filter(({ type }) => type === 'esriFieldTypeDate');
  const records = features.map(({ attributes }) => {
    const record = { ...recordOf(attributes) };
    for (const { name } of dates) {
      const ms = record[String(name)];
      if (typeof ms === 'number') record[String(name)] = new Date(ms);
    }
    return record;
  });
  return {
    shapes: shapesOf(
      features.map(({ geometry }) => asGeoJson(geometry)),
      findings,
    ),
    table: recordTable(records, 'feature'),
    crs: declaredCrs(spatialReference ?? geometries.find((geometry) => geometry.spatialReference)?.spatialReference),
  };
}
