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
 * Whether each list of modes admits cars, or nothing where that cannot be told. AequilibraE and Emme write a letter for
 * each mode, as in "cbw". The car is c, or a for auto where more links have that.
 */
export function allowsCars(lists: string[]): (boolean | undefined)[] {
  const distinct = [...new Set(lists)];
  const words = distinct.filter((text) => text.length > 1 && isKnownUse(text.toLowerCase()));
  const having = (letter: string): number => lists.filter((text) => text.includes(letter)).length;
  const car = having('a') > having('c') ? 'a' : 'c';
  const areLetters =
    distinct.every((text) => /^[a-z]*$/i.test(text)) && words.every(({ length }) => length < 3) && having(car) > 0;
  const allowed = new Map(
    distinct.map((text) => {
      if (areLetters) return [text, text === '' ? undefined : text.includes(car)];
      const uses = usesIn(text).flatMap((use) => (isKnownUse(use) ? use : use.split(/[\s/+]+/)));
      return [
        text,
        uses.some((use) => CAR.test(use)) || (uses.length > 0 && uses.every(isKnownUse) ? false : undefined),
      ];
    }),
  );
  return lists.map((text) => allowed.get(text));
}
