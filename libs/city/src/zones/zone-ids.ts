import { note, plural, type Notice } from '@modeshare/diagnostics';
import { sumPairs, type TripTable } from '../trips/trip-table.js';

/** Shorter ids, such as 12 and 127, begin with one another by chance. */
const SHORTEST_NESTING_ID = 5;

/** An id without what spreadsheets and census services add or drop: zeros at either end, " : name", "1400000US". */
function bareId(id: string): string {
  const code = id.replace(/^(\S+) : .*/, '$1').replace(/^\d{7}US(?=\d)/, '');
  return /^\d+(\.\d+)?$/.test(code) ? code.replace(/^0+(?=\d)|\.0+$|(?<=\.\d*[1-9])0+$/g, '') : code;
}

/**
 * The zone of each id that is a zone's in another spelling. An id is left alone if it could be either of two zones, or
 * if the zone's own spelling is among the ids too: 7 and 007 are then meant to differ.
 */
export function respeltIds(ids: ReadonlySet<string>, zoneIds: string[]): Map<string, string> {
  const zones = new Set(zoneIds);
  const byBareId = new Map<string, string | undefined>();
  for (const zone of zones) byBareId.set(bareId(zone), byBareId.has(bareId(zone)) ? undefined : zone);
  return new Map(
    [...ids].flatMap((id): [string, string][] => {
      const zone = zones.has(id) ? undefined : byBareId.get(bareId(id));
      return zone === undefined || (ids.has(zone) && id !== `${zone}.0`) ? [] : [[id, zone]];
    }),
  );
}

/** The zone of each id that is a smaller area's, as a census block's id begins with its tract's. */
export function nestedIds(ids: ReadonlySet<string>, zoneIds: string[]): Map<string, string> {
  const longest = (all: Iterable<string>): number => [...all].reduce((most, id) => Math.max(most, id.length), 0);
  const [outer, inner] = [longest(zoneIds), longest(ids)];
  // Either side may have lost a leading zero.
  const isCode = (id: string, length: number): boolean =>
    id === '' || (/^\w*\d\w*$/.test(id) && id.length >= length - 1);
  const areCodes = zoneIds.every((zone) => isCode(zone, outer)) && [...ids].every((id) => isCode(id, inner));
  if (!areCodes || outer < SHORTEST_NESTING_ID || inner <= outer) return new Map();
  const ways = [
    (id: string) => id.padStart(inner, '0').slice(0, outer),
    (id: string) => `0${id}`.slice(0, outer),
    (id: string) => id.replace(/^0/, '').slice(0, outer),
  ];
  const padded = new Map(zoneIds.map((zone) => [zone.padStart(outer, '0'), zone]));
  const matches = ways.map((prefixOf) =>
    [...ids].flatMap((id): [string, string][] => {
      const zone = padded.get(prefixOf(id));
      return zone === undefined ? [] : [[id, zone]];
    }),
  );
  return new Map(matches.reduce((best, other) => (other.length > best.length ? other : best)));
}

/** For each zone that has one, its row in a table whose ids may be spelt otherwise. */
export function rowsOfZoneIds(ids: string[], zoneIds: string[]): Map<string, number> {
  const respelt = respeltIds(new Set(ids), zoneIds);
  return new Map(ids.map((id, row) => [respelt.get(id) ?? id, row]));
}

/** The trips under the zones' own ids. */
export function tripsOfZones(table: TripTable, zoneIds: string[]): { trips: TripTable; notices: Notice[] } {
  const ids = new Set([...table.origin, ...table.destination]);
  const respelt = respeltIds(ids, zoneIds);
  const mayNest = respelt.size === 0 && !zoneIds.some((zone) => ids.has(zone));
  const zoneOf = mayNest ? nestedIds(ids, zoneIds) : respelt;
  if (zoneOf.size === 0) return { trips: table, notices: [] };

  const moved = (id: string): string => zoneOf.get(id) ?? id;
  const { pairs } = sumPairs({ ...table, origin: table.origin.map(moved), destination: table.destination.map(moved) });
  const [[id, zone]] = zoneOf;
  const some = `The trips have ${plural(zoneOf.size, 'id')}`;
  const notice = mayNest
    ? note(
        'nested-ids',
        `${some} that begin with a zone's, as ${id} does with ${zone}. Their trips were added up by zone.`,
      )
    : note('respelt-ids', `${some} that a zone has in another spelling, so ${id} was read as ${zone}, and so on.`);
  return { trips: pairs, notices: [notice] };
}
