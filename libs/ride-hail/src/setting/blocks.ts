import { InputError } from '@modeshare/diagnostics';

const DAYS = ['monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday', 'sunday'];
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
  const named = new Array<string>(168).fill(OTHER_HOURS);
  for (const [name, spans] of Object.entries(Object.keys(given).length > 0 ? given : USUAL)) {
    for (const hour of spans.split(',').flatMap((span) => hoursOf(name, span.trim()))) {
      if (named[hour] !== OTHER_HOURS && named[hour] !== name)
        throw new InputError(`The blocks "${named[hour]}" and "${name}" overlap. Give each hour to one.`);
      named[hour] = name;
    }
  }
  const names = [...new Set(named)];
  const isRush = names.map((name) => /rush|peak/i.test(name) && !/\b(off|non|inter)[- ]?(rush|peak)/i.test(name));
  return { names, ofHour: named.map((name) => names.indexOf(name)), isRush };
}

/** A span such as 22-2 runs into the next day. */
function hoursOf(name: string, span: string): number[] {
  const [, firstDay, lastDay = firstDay, start, end] =
    /^(?:([a-z]{3,})(?: *[-–] *([a-z]{3,}))? +)?(\d\d?) *[-–] *(\d\d?)$/i.exec(span) ?? [];
  const dayOf = (word: string | undefined, otherwise: number): number =>
    word === undefined ? otherwise : DAYS.findIndex((day) => day.startsWith(word.toLowerCase()));
  const [first, last, from, to] = [dayOf(firstDay, 0), dayOf(lastDay, 6), Number(start), Number(end)];
  if (!(first >= 0 && last >= 0 && from < 24 && to <= 24 && from !== to))
    throw new InputError(
      `The block "${name}" cannot be "${span}". Give days and hours, such as "Mon-Fri 7-10" or "Fri 20-24, Sat-Sun 18-24".`,
    );
  const [days, hours] = [((last - first + 7) % 7) + 1, to > from ? to - from : to + 24 - from];
  return Array.from(
    { length: days * hours },
    (_, k) => (24 * (first + Math.floor(k / hours)) + from + (k % hours)) % 168,
  );
}
