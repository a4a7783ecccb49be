import { blockOfEachHour } from '@modeshare/calendar';

const OTHER_HOURS = 'Other hours';

/** Lam and Liu's (2017), §4.1. Its "7 a.m. - 9 a.m." takes in the hour that starts at 9. */
const USUAL = {
  'Weekday late night': 'Mon-Fri 0-7',
  'Morning rush': 'Mon-Fri 7-10',
  'Weekday day': 'Mon-Fri 10-16',
  'Evening rush': 'Mon-Fri 16-20',
  'Weekday night': 'Mon-Thu 20-24',
  'Weekend night': 'Fri 20-24, Sat-Sun 18-24',
  'Weekend late night': 'Sat-Sun 0-5',
  'Weekend day': 'Sat-Sun 5-18',
};

export interface Blocks {
  /** In the order of their first hours. */
  names: string[];
  /** For each hour of the week, from Monday's first. */
  ofHour: number[];
  isRush: boolean[];
}

/** From each block's name to its hours, such as "Fri 20-24, Sat-Sun 18-24". With none, they are the paper's. */
export function blocksOf(given: Record<string, string>): Blocks {
  const named = blockOfEachHour(Object.keys(given).length > 0 ? given : USUAL).map((name) => name ?? OTHER_HOURS);
  const names = [...new Set(named)];
  const isRush = names.map((name) => /rush|peak/i.test(name) && !/\b(off|non|inter)[- ]?(rush|peak)/i.test(name));
  return { names, ofHour: named.map((name) => names.indexOf(name)), isRush };
}
