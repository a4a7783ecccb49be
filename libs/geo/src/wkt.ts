const WKT = /^(?:SRID=(\d+);\s*)?((?:MULTI)?(?:POINT|LINESTRING|POLYGON))\s*(?:ZM|Z|M)?\s*(EMPTY|\([^]*\))$/i;
const POSITION = /[^\s(),][^(),]*/g;

/** Deeper than any geometry, and shallow enough to parse safely. */
const TOO_DEEP = /(?:[([]\s*){6}/;

export interface WrittenGeometry {
  /** As GeoJSON has it, and not yet checked. */
  geometry: unknown;
  crs?: string;
}

function parsed(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}

/** A cell that holds well-known text, with or without PostGIS's SRID, or a GeoJSON geometry. Else nothing. */
export function geometryFromText(text: string): WrittenGeometry | undefined {
  if (TOO_DEEP.test(text)) return undefined;
  if (text.startsWith('{')) {
    const geometry = parsed(text);
    return geometry === undefined ? undefined : { geometry };
  }
  const [, srid, name, body] = WKT.exec(text) ?? [];
  if (name === undefined) return undefined;
  if (!body.startsWith('(')) return { geometry: null };
  const type = name.toLowerCase();
  const lists = body
    .replace(POSITION, (position) => JSON.stringify(position.trim().split(/\s+/)))
    .replaceAll('(', '[')
    .replaceAll(')', ']');
  const nested = parsed(lists);
  if (!Array.isArray(nested)) return undefined;
  // The points of a MULTIPOINT may each have brackets of their own.
  const coordinates = type === 'point' ? nested.flat() : type === 'multipoint' ? nested.map(flattened) : nested;
  return { geometry: { type, coordinates }, ...(srid !== undefined && srid !== '0' && { crs: `EPSG:${srid}` }) };
}

const flattened = (point: unknown): unknown => (Array.isArray(point) ? point.flat() : point);
