import { count, InputError, note, plural, someOf, type Notice } from '@modeshare/diagnostics';
import type { StreetMap } from './street-map.js';

/** The carriageway's width, by the id of a way or of one of its streets. */
export type WidthTable = { id: string[]; widthM: Float64Array };

/** A street takes the width of its own id, else that of its way. */
export function withWidths(map: StreetMap, table: WidthTable | undefined): { map: StreetMap; notices: Notice[] } {
  if (!table) return { map, notices: [] };
  const widthOf = new Map(table.id.map((id, row) => [id, table.widthM[row]]));
  const unused = new Set(table.id);
  let changed = 0;
  const streets = map.streets.map((street) => {
    const ids = [street.id, street.id.replace(/\/\d+$/, '')];
    const widthM = widthOf.get(ids[0]) ?? widthOf.get(ids[1]);
    if (widthM === undefined) return street;
    for (const id of ids) unused.delete(id);
    changed++;
    return { ...street, widthM };
  });
  if (changed === 0) {
    throw new InputError(
      `No id of the widths table is a way of the network. The table has ${someOf(table.id)}; ` +
        `the network has ${someOf(map.streets.map(({ id }) => id))}.`,
    );
  }
  const rest =
    unused.size > 0 ? ` ${count(unused.size)} of its ids are not in the network: ${someOf([...unused])}.` : '';
  return {
    map: { ...map, streets },
    notices: [note('widths', `The widths table sets ${plural(changed, 'street')}.${rest}`)],
  };
}
