import { hasKnownHighway, useOf } from '../osm/tags.js';

/** Facility types that OpenStreetMap has another word for. */
const HIGHWAY_OF: [RegExp, string][] = [
  [/^((on|off).?)?ramp$/, 'motorway_link'],
  [/^((bike|bicycle|cycle).?(way|path|track|trail)|(shared|multi).?use.?(path|trail)|trail|greenway)$/, 'cycleway'],
  [/^(side.?walk|cross.?walk|(walk|foot|pedestrian).?(way|path)|stairs)$/, 'footway'],
];

/** The specification's `bike_facility`. A shared lane or a shoulder is no provision. */
const CYCLEWAY_OF: [RegExp, string][] = [
  [/^(separated|protected).*(counter|contra).?flow|(counter|contra).?flow.*track/, 'opposite_track'],
  [/(counter|contra).?flow/, 'opposite_lane'],
  [/^(separated|protected)|cycle.?track|shared.use.path/, 'track'],
  [/(bike|cycle).?lane/, 'lane'],
];

const translated = (words: [RegExp, string][], text: string): string | undefined =>
  words.find(([pattern]) => pattern.test(text.toLowerCase()))?.[1];

export const highwayOf = (facilityType: string): string => translated(HIGHWAY_OF, facilityType) ?? facilityType;
export const cyclewayOf = (bikeFacility: string): string => translated(CYCLEWAY_OF, bikeFacility) ?? 'no';

/** Whether a link of this type is closed to cars unless its allowed uses say otherwise. */
export function barsCars(facilityType: string): boolean {
  const tags = new Map([['highway', highwayOf(facilityType)]]);
  const use = useOf(tags);
  return hasKnownHighway(tags) && (typeof use === 'string' || use.driving === 'none');
}
