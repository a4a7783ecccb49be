import type { Tags } from '@modeshare/formats';
import { headerKey } from '@modeshare/tables';

/** The kinds of place of Kabra, Belavina and Girotra 2020, as OpenStreetMap tags them. The first that fits holds. */
const TAGGED: [category: string, key: string, values: string][] = [
  ['tram', 'railway', 'tram_stop'],
  ['tram', 'station', 'tram'],
  ['rail', 'railway', 'station halt'],
  ['supermarket', 'shop', 'supermarket'],
  ['mall', 'shop', 'mall department_store'],
  ['food', 'shop', 'bakery butcher cheese confectionery convenience deli greengrocer pastry seafood'],
  ['food', 'amenity', 'fast_food food_court ice_cream marketplace'],
  ['restaurant', 'amenity', 'restaurant'],
  ['bar', 'amenity', 'bar pub biergarten nightclub'],
  ['cafe', 'amenity', 'cafe'],
  ['university', 'amenity', 'university college'],
  ['library', 'amenity', 'library'],
  ['cinema', 'amenity', 'cinema'],
  ['lodging', 'tourism', 'hotel hostel motel guest_house'],
  ['museum', 'tourism', 'museum gallery'],
  ['tourist', 'tourism', 'attraction viewpoint zoo aquarium theme_park'],
  ['park', 'leisure', 'park'],
];
const RULES = TAGGED.map(([category, key, values]) => ({ category, key, values: new Set(values.split(' ')) }));

export const OSM_KEYS = [...new Set(RULES.map(({ key }) => key))];

export function categoryOfTags(tags: Tags): string | undefined {
  if (/^(miniature|funicular|preserved)$/.test(tags.get('station') ?? '')) return undefined;
  const rule = RULES.find(({ key, values }) => values.has(tags.get(key) ?? ''));
  return rule?.category ?? (/^(|no|vacant)$/.test(tags.get('shop') ?? '') ? undefined : 'store');
}

const RAIL = /^(rail(way)?|train|metro|subway|underground|tube|rer|[us]bahn|gare|commuterrail)(station|stop|halt)?s?$/;
const TRAM = /^(tram(way)?|streetcar|lightrail)(station|stop)?s?$/;

/** "rail" or "tram" for the usual words for their stops. */
export function transitCategory(word: string): string | undefined {
  const key = headerKey(word);
  return RAIL.test(key) ? 'rail' : TRAM.test(key) ? 'tram' : undefined;
}
