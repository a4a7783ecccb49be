import { hasKnownHighway } from '@modeshare/formats';
import { headerKey } from '@modeshare/tables';

/** Road inventories' classes as OpenStreetMap's. The first that fits decides. S1100 and so on are the US census's. */
const CLASSES: [RegExp, string][] = [
  [/\b(proposed|future|planned|pending)\b/i, 'proposed'],
  [/frontage/i, 'tertiary'],
  [/(interstate|freeway|expressway|motorway).*ramp|^(ramp|s1630)$/i, 'motorway_link'],
  [/interstate|freeway|expressway|motorway|^s1100$/i, 'motorway'],
  [/(minor|secondary).*arterial|arterial.*minor|^s1200$/i, 'secondary'],
  [/arterial/i, 'primary'],
  [/collector|distributor|classified unnumbered/i, 'tertiary'],
  [/\balley\b|laneway|access road|driveway|^s1(640|730|740|780)$/i, 'service'],
  [/local|residential|neighbou?rhood|^s1400$/i, 'residential'],
  [/^(bike.?(path|way|trail)|(multi|shared).?use.*|s1820)$/i, 'cycleway'],
  [/^(walkway|sidewalk|trail|s17[12]0)$/i, 'footway'],
];

/** The Federal Highway Administration's F_SYSTEM, from 1. */
const F_SYSTEM = ['motorway', 'motorway', 'primary', 'secondary', 'tertiary', 'tertiary', 'residential'];

/** A class in OpenStreetMap's words, where it is known. `header` is the column's `headerKey`. */
export function highwayOf(value: string, header: string): string {
  if (hasKnownHighway(new Map([['highway', value]]))) return value;
  if (header === 'fclass' && value.startsWith('track_grade')) return 'track';
  const numbered = header === 'fsystem' ? F_SYSTEM[Number(value) - 1] : undefined;
  const words = value.replace(/\bnon.?\w+/gi, '');
  return numbered ?? CLASSES.find(([pattern]) => pattern.test(words))?.[1] ?? value;
}

const ONE_WAY: Partial<Record<string, string>> = { ft: 'yes', tf: '-1', with: 'yes', against: '-1', oneway: 'yes' };
const TWO_WAY = /^(tw|b|bi|both|twoway|bidirectional|bothdirections)$/;
/** Geofabrik's and HERE's letters, where F is not "false". */
const FROM_AND_TO: Partial<Record<string, string>> = { f: 'yes', t: '-1' };

/** A column of directions as values of the `oneway` tag. */
export function onewayTags(values: string[], isGeofabrik: boolean): string[] {
  const keys = new Map([...new Set(values)].map((value) => [value, headerKey(value)]));
  const letters = isGeofabrik || [...keys.values()].includes('b') ? FROM_AND_TO : { f: 'no', t: 'yes' };
  const tags = new Map<string, string | undefined>(Object.entries({ ...letters, ...ONE_WAY }));
  return values.map((value) => {
    const key = keys.get(value) ?? '';
    return TWO_WAY.test(key) ? 'no' : (tags.get(key) ?? value);
  });
}

/** Whatever its header, a column with FT or TF in it, and only other directions beside them, gives the direction. FT alone may be feet. */
export function holdsDirections(values: string[]): boolean {
  const distinct = [...new Set(values)].map(headerKey);
  const isOneWay = (key: string): boolean => key === 'ft' || key === 'tf';
  return (
    distinct.some(isOneWay) &&
    distinct.some((key) => key !== 'ft' && key !== '') &&
    distinct.every((key) => isOneWay(key) || TWO_WAY.test(key) || /^(nv?|no|)$/.test(key))
  );
}
