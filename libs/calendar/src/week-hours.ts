import { assertInput, InputError } from '@modeshare/diagnostics';

const DAYS = ['monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday', 'sunday'];

/**
 * The name of the block that each hour of the week is in, from Monday's first. Each is given with its hours, such as
 * "Fri 20-24, Sat-Sun 18-24".
 */
export function blockOfEachHour(blocks: Record<string, string>): (string | undefined)[] {
  const named = new Array<string | undefined>(168).fill(undefined);
  for (const [name, spans] of Object.entries(blocks)) {
    for (const hour of spans.split(',').flatMap((span) => hoursOf(name, span.trim()))) {
      if ((named[hour] ?? name) !== name)
        throw new InputError(`The blocks "${named[hour]}" and "${name}" overlap. Give each hour to one.`);
      named[hour] = name;
    }
  }
  return named;
}

/** A span such as 22-2 runs into the next day. */
function hoursOf(name: string, span: string): number[] {
  const [, firstDay, lastDay = firstDay, start, end] =
    /^(?:([a-z]{3,})(?: *[-–] *([a-z]{3,}))? +)?(\d\d?) *[-–] *(\d\d?)$/i.exec(span) ?? [];
  const dayOf = (word: string | undefined, otherwise: number): number =>
    word === undefined ? otherwise : DAYS.findIndex((day) => day.startsWith(word.toLowerCase()));
  const [first, last, from, to] = [dayOf(firstDay, 0), dayOf(lastDay, 6), Number(start), Number(end)];
  assertInput(
    first >= 0 && last >= 0 && from < 24 && to <= 24 && from !== to,
    `The block "${name}" cannot be "${span}". Give days and hours, such as "Mon-Fri 7-10" or "Fri 20-24, Sat-Sun 18-24".`,
  );
  const [days, hours] = [((last - first + 7) % 7) + 1, to > from ? to - from : to + 24 - from];
  return Array.from(
    { length: days * hours },
    (_, k) => (24 * (first + Math.floor(k / hours)) + from + (k % hours)) % 168,
  );
}
