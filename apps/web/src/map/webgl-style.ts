// A layer, in MapLibre's terms. Each feature carries its own look, so one source serves whatever is shown.
import type { ExpressionSpecification, GeoJSONSourceSpecification, LayerSpecification } from 'maplibre-gl';
import { polygonsOf, pointsOf } from './places.js';
import { dotSize, type Layer, type Stroke } from './scene.js';

type Feature = Extract<GeoJSONSourceSpecification['data'], { type: 'Feature' }>;

const THIN_PX = 1;

/** Round ends and corners take more triangles, and do not show on the thin lines that most streets are. */
const kindOf = ({ dashed, width }: Stroke): string => (dashed ? 'dashed' : width > THIN_PX ? 'thick' : 'thin');

export function sourceOf({ strokes, shades = [], dots = [] }: Omit<Layer, 'legend'>): GeoJSONSourceSpecification {
  const feature = (geometry: Feature['geometry'], properties: object): Feature => ({
    type: 'Feature',
    geometry,
    properties,
  });
  const features = [
    ...shades.flatMap(({ colour, zones }) =>
      zones.map((rings) =>
        feature({ type: 'MultiPolygon', coordinates: polygonsOf(rings) }, { kind: 'shade', colour }),
      ),
    ),
    ...strokes.map((stroke, order) => {
      const { lines, colour, width, isBand = false } = stroke;
      const look = { kind: kindOf(stroke), colour, width, isBand, order };
      return feature({ type: 'MultiLineString', coordinates: lines.map(pointsOf) }, look);
    }),
    ...dots.map((some) => {
      const { places, colour, outline } = some;
      const { radius, outline: width } = dotSize(some);
      // MapLibre's outline lies outside the radius, and SVG's across it.
      const look = { kind: 'dot', colour, outline, radius: radius - width / 2, width };
      return feature({ type: 'MultiPoint', coordinates: places }, look);
    }),
  ];
  // At the usual tolerance, short streets vanish from a view of the whole city and leave holes in the lanes.
  return { type: 'geojson', tolerance: 0.1, data: { type: 'FeatureCollection', features } };
}

function partOf(source: string, kind: string): { id: string; source: string; filter: ExpressionSpecification } {
  return { id: `${source}-${kind}`, source, filter: ['==', ['get', 'kind'], kind] };
}

export function shadeStyle(source: string): LayerSpecification {
  return {
    ...partOf(source, 'shade'),
    type: 'fill',
    paint: { 'fill-color': ['get', 'colour'], 'fill-outline-color': '#ffffff' },
  };
}

export function strokeStyles(source: string): LayerSpecification[] {
  const width: ExpressionSpecification = ['get', 'width'];
  const widened = (times: number, more: number): ExpressionSpecification => [
    'case',
    ['get', 'isBand'],
    width,
    ['+', ['*', times, width], more],
  ];
  return ['dashed', 'thin', 'thick'].map((kind) => ({
    ...partOf(source, kind),
    type: 'line',
    layout: {
      'line-sort-key': ['get', 'order'],
      ...(kind === 'thick' && { 'line-cap': 'round', 'line-join': 'round' }),
    },
    paint: {
      'line-color': ['get', 'colour'],
      'line-width': [
        'interpolate',
        ['linear'],
        ['zoom'],
        9,
        widened(0.6, 0),
        12,
        width,
        15,
        widened(1.3, 1),
        18,
        widened(2, 5),
      ],
      ...(kind === 'dashed' && { 'line-dasharray': [4, 3] }),
    },
  }));
}

export function dotStyle(source: string): LayerSpecification {
  return {
    ...partOf(source, 'dot'),
    type: 'circle',
    paint: {
      'circle-radius': ['get', 'radius'],
      'circle-color': ['get', 'colour'],
      'circle-stroke-width': ['get', 'width'],
      'circle-stroke-color': ['get', 'outline'],
    },
  };
}
