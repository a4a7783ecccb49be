import { isMissing } from '@modeshare/tables';

export const CAR =
  /^(all|auto(mobile)?s?|((passenger|private|motor).?)?cars?|pc|pkw|sov|da|hov.*|sr\d?[+p]?|shared.?ride.*|carpool|drive(.?alone)?|((passenger|motor).?)?vehicles?|c)$/;
export const BICYCLE = /^(all|bikes?|bicycles?|cycles?|cycling|cyclists?|b)$/;
const OTHER_USES =
  /^(walk(ing)?|foot|ped.*|bus(es)?|trucks?|hgv|freight|transit|pt|rail|train|tram|ferry|taxi|parking|shoulder|none|w|t)$/;

export const usesIn = (text: string): string[] =>
  text
    .toLowerCase()
    .split(/[,;|]/)
    .map((use) => use.trim())
    .filter((use) => !isMissing(use) || use === 'none');

export const isKnownUse = (use: string): boolean => [CAR, BICYCLE, OTHER_USES].some((kind) => kind.test(use));

/**
 * Whether each list of modes admits cars, or nothing where it names no known mode. AequilibraE and Emme write a letter
 * for each mode, as in "cbw", where c is the car.
 */
export function allowsCars(lists: string[]): (boolean | undefined)[] {
  const distinct = [...new Set(lists)];
  const isLetters = (text: string): boolean =>
    /^[a-z]*$/i.test(text) && (text.length < 2 || !isKnownUse(text.toLowerCase()));
  const areLetters = distinct.every(isLetters) && distinct.some((text) => text.includes('c'));
  const allowed = new Map(
    distinct.map((text) => {
      if (areLetters) return [text, text === '' ? undefined : text.includes('c')];
      const uses = usesIn(text).flatMap((use) => (isKnownUse(use) ? use : use.split(/[\s/+]+/)));
      return [text, uses.some(isKnownUse) ? uses.some((use) => CAR.test(use)) : undefined];
    }),
  );
  return lists.map((text) => allowed.get(text));
}
