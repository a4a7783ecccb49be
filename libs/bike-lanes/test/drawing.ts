import { matchLayer } from '../src/index.js';
import { at } from './towns.js';

/** Kilometres east and north, from text such as "0 0, 1 0". */
export const km = (text) => text.split(',').map((pair) => pair.trim().split(' ').map(Number));
const places = (text) => km(text).map(([x, y]) => at(x, y));

export const line = (treatment, text, more = {}) => ({ treatment, line: places(text), ...more });
export const point = (treatment, text) => ({ treatment, place: places(text)[0] });
export const area = (speedKph, ...rings) => ({ speedKph, rings: rings.map(places) });

/** What a layer of these features means. */
export function drawn(model, ...features) {
  const all = features.map((feature, k) => ({ id: '', row: `feature ${k + 1}`, ...feature }));
  return matchLayer(model, {
    plainLines: all.filter(({ line, treatment }) => line && !treatment),
    lines: all.filter(({ line, treatment }) => line && treatment),
    points: all.filter(({ place }) => place),
    areas: all.filter(({ rings }) => rings),
    corrections: [],
  });
}
