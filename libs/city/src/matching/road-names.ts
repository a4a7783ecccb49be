import type { Street } from '../streets/street-map.js';

/** Words that one source spells out, and another shortens or leaves off. */
const GENERIC = new Set(
  (
    'north south east west n s e w the street st saint road rd avenue ave av boulevard blvd drive dr lane ln place pl ' +
    'parkway pkwy highway hwy expressway expy court ct terrace ter square sq'
  ).split(' '),
);

/** What tells roads apart in a name or list of numbers: "W 71st St" and "71st Street" are both `71st`. */
export function roadKeys(text: string): string[] {
  return text.split(/[;/]/).flatMap((name) => {
    const words =
      name
        .normalize('NFKD')
        .replace(/[\p{M}'’]/gu, '')
        .toLowerCase()
        .match(/[\p{L}\p{N}]+/gu) ?? [];
    const telling = words.filter((word) => !GENERIC.has(word));
    // "North Avenue" has no other words.
    const key = (telling.length > 0 ? telling : words.slice(-2, -1)).join('');
    // A lone letter is a class, such as Britain's U for any unclassified road.
    return key.length > 1 ? [key] : [];
  });
}

const keysOf = ({ name, ref = '' }: Street): string[] => roadKeys(`${name};${ref}`);

export function isCalled(street: Street, keys: readonly string[]): boolean {
  return keys.length > 0 && keysOf(street).some((key) => keys.includes(key));
}

/** They share a name or number, or have the same class where one of them has neither. */
export function isSameRoad(one: Street, other: Street): boolean {
  if (one.name === '' || other.name === '') return one.roadClass === other.roadClass;
  return one.name === other.name || isCalled(one, keysOf(other));
}
