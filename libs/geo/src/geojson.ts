import { warning } from '@modeshare/diagnostics';
import { isRecord, type Findings } from '@modeshare/files';
import { recordTable } from '@modeshare/tables';
import { crsOf, type Crs } from './crs.js';
import { shapesOf, type Layer } from './shape.js';

const isFeature = (value: unknown): boolean => isRecord(value) && 'geometry' in value;

function featuresOf(document: unknown): unknown[] | undefined {
  if (Array.isArray(document)) return document.some(isFeature) ? document : undefined;
  if (!isRecord(document)) return undefined;
  if (Array.isArray(document.features)) return document.features;
  if (isFeature(document)) return [document];
  return 'coordinates' in document || 'geometries' in document ? [{ geometry: document }] : undefined;
}

/** The `crs` member of the 2008 specification, which GIS programs still write. */
function declaredCrs(crs: unknown): Crs | undefined {
  if (crs && typeof crs === 'string') return crsOf(crs);
  if (!isRecord(crs) || !isRecord(crs.properties)) return undefined;
  const name = crs.properties.name ?? crs.properties.code;
  return name && (typeof name === 'string' || typeof name === 'number') ? crsOf(String(name)) : undefined;
}

/** Converters from OpenStreetMap often put the tags in an object of their own. */
function propertiesOf({ id, properties }: Record<string, unknown>): Record<string, unknown> {
  const own = isRecord(properties) ? properties : {};
  if (id === undefined && !isRecord(own.tags)) return own;
  const { tags, ...others } = own;
  return { ...(id !== undefined && { id }), ...(isRecord(tags) ? { ...others, ...tags } : own) };
}

/** The features of a JSON document, or nothing where it is not GeoJSON. */
export function geoJsonLayer(document: unknown, findings: Findings): Layer | undefined {
  const features = featuresOf(document)?.map((feature) => (isRecord(feature) ? feature : { geometry: feature }));
  if (!features) return undefined;
  const { crs, generated, copyright, attribution } = isRecord(document) ? document : {};
  if (typeof generated === 'string' && generated !== '') findings.passOn(warning('generated', generated));
  const geometries = features.map(({ geometry }) => geometry);
  return {
    shapes: shapesOf(geometries, findings),
    table: recordTable(features.map(propertiesOf), 'feature'),
    crs: declaredCrs(crs),
    creditsOsm: [copyright, attribution].some((text) => typeof text === 'string' && /openstreetmap/i.test(text)),
  };
}

/** GeoJSON, with a line of text for each feature. */
export function featureCollection(features: { properties: object; geometry: object }[]): Uint8Array {
  const lines = features.map((feature) => JSON.stringify({ type: 'Feature', ...feature }));
  return Buffer.from(`{"type":"FeatureCollection","features":[\n${lines.join(',\n')}\n]}\n`);
}
