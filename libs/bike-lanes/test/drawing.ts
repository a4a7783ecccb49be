import { feature, geoJson } from '#inputs/files';
import { readScheme } from '@modeshare/city-inputs';
import { matchLayer } from '../src/index.js';
import { at } from './towns.js';

/** Kilometres east and north, from text such as "0 0, 1 0". */
export const km = (text) => text.split(',').map((pair) => pair.trim().split(' ').map(Number));
const places = (text) => km(text).map(([x, y]) => at(x, y));

export const line = (treatment, text, more = {}) => feature('LineString', places(text), { treatment, ...more });
export const point = (treatment, text) => feature('Point', places(text)[0], { treatment });
export const area = (speedKph, ...polygons) =>
  feature(
    'MultiPolygon',
    polygons.map((rings) => rings.map(places)),
    { treatment: 'speed-limit', speedKph },
  );

export const drawn = async (model, ...features) => matchLayer(model, (await readScheme(geoJson(features), {})).value);
