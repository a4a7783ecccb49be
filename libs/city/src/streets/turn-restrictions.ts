import { headOf, streetOf, tailOf } from '@modeshare/network';
import { armsOf, mayDrive } from './arms.js';
import type { Street, StreetMap } from './street-map.js';

/** A movement that cars may not make, or the only one that they may, by the ids of ways and nodes. */
export interface TurnRestriction {
  isOnly: boolean;
  isUTurn: boolean;
  /** There are several where no way may enter one street, or one street may leave by none. */
  from: string[];
  to: string[];
  /** A node, or ways in any order. */
  via: string | string[];
}

const CLOSED = 'on a way or in a direction that is closed to cars';
const UNCLEAR = 'members that do not make one path';

/** Street 7#2/3 is the third of the second piece of way 7. */
export const wayOf = ({ id }: Street): string => id.replace(/(#\d+)?(\/\d+)?$/, '');

/** Finds the arcs that the members of restrictions stand for. */
class Movements {
  private readonly arms: number[][];
  /** Both arcs of each street of a member way. */
  private readonly arcsOfWay: Map<string, number[]>;

  constructor(
    private readonly map: StreetMap,
    restrictions: TurnRestriction[],
  ) {
    this.arms = armsOf(map);
    const ways = restrictions.flatMap(({ from, via, to }) => [...from, ...(Array.isArray(via) ? via : []), ...to]);
    this.arcsOfWay = new Map(ways.map((way) => [way, []]));
    map.streets.forEach((street, s) => {
      if (street.driving !== 'none') this.arcsOfWay.get(wayOf(street))?.push(2 * s, 2 * s + 1);
    });
  }

  /** The arcs that a car may take after one. */
  exitsAfter(arc: number): number[] {
    return this.arms[headOf(this.map.streets, arc)].filter((exit) => mayDrive(this.map.streets, exit));
  }

  /** The arcs from one way to another through the restriction's `via`, or why there are none. */
  between(from: string, to: string, { via, isUTurn }: TurnRestriction): number[][] | string {
    const { streets, junctions } = this.map;
    const arcsOf = (way: string): number[] => this.arcsOfWay.get(way) ?? [];
    if ([from, to, ...(Array.isArray(via) ? via : [])].some((way) => arcsOf(way).length === 0)) return CLOSED;
    const leadIns = arcsOf(from).flatMap((arc) => {
      if (Array.isArray(via)) return this.through(arc, via, arcsOf(to));
      return junctions[headOf(streets, arc)].id === via ? [[arc]] : [];
    });
    const isReversal = isUTurn && from === to && !Array.isArray(via);
    const paths = leadIns.flatMap((path) => {
      const last = path[path.length - 1];
      const exits = arcsOf(to).filter((exit) => tailOf(streets, exit) === headOf(streets, last));
      // Some mappers give a turn back into the same way another name, such as no_left_turn.
      const meant = exits.filter((exit) => exits.length === 1 || isReversal === (exit === (last ^ 1)));
      return meant.map((exit) => [...path, exit]);
    });
    const open = paths.filter((path) => path.every((arc) => mayDrive(streets, arc)));
    if (open.length === 0) return paths.length > 0 ? CLOSED : UNCLEAR;
    return open.length === 1 || isReversal ? open : UNCLEAR;
  }

  /** The path, if there is one, from an arc along all the `via` ways to where one of `exits` starts. */
  private through(first: number, via: string[], exits: number[]): number[][] {
    const { streets } = this.map;
    const path = [first];
    const [unused, used] = [new Set(via), new Set([streetOf(first)])];
    for (;;) {
      const node = headOf(streets, path[path.length - 1]);
      if (unused.size === 0 && exits.some((exit) => tailOf(streets, exit) === node)) return [path];
      const onward = this.arms[node].filter(
        (arm) => !used.has(streetOf(arm)) && via.includes(wayOf(streets[streetOf(arm)])),
      );
      const next = onward.length > 1 ? onward.filter((arm) => mayDrive(streets, arm)) : onward;
      if (next.length !== 1) return [];
      path.push(next[0]);
      used.add(streetOf(next[0]));
      unused.delete(wayOf(streets[streetOf(next[0])]));
    }
  }
}

/** Every way of leaving the paths that are allowed, at each node along them. */
function departuresFrom(allowed: number[][], movements: Movements): number[][] {
  const starts = new Set(allowed.flatMap((path) => path.map((_, k) => String(path.slice(0, k + 1)))));
  return allowed
    .flatMap((path) =>
      path.slice(0, -1).flatMap((arc, k) => movements.exitsAfter(arc).map((exit) => [...path.slice(0, k + 1), exit])),
    )
    .filter((turn) => !starts.has(String(turn)));
}

/** Gives a map its `bannedTurns`, and a reason for each restriction that is left out. */
export function withTurnRestrictions(
  map: StreetMap,
  restrictions: TurnRestriction[],
): { map: StreetMap; leftOut: string[] } {
  if (restrictions.length === 0) return { map, leftOut: [] };
  const movements = new Movements(map, restrictions);
  const banned = new Map<string, number[]>();
  const leftOut: string[] = [];
  for (const restriction of restrictions) {
    const found = restriction.from.flatMap((from) =>
      restriction.to.map((to) => movements.between(from, to, restriction)),
    );
    const paths = found.flatMap((paths) => (typeof paths === 'string' ? [] : paths));
    if (paths.length === 0) leftOut.push(found.includes(UNCLEAR) ? UNCLEAR : CLOSED);
    for (const turn of restriction.isOnly ? departuresFrom(paths, movements) : paths) banned.set(String(turn), turn);
  }
  return { map: banned.size > 0 ? { ...map, bannedTurns: [...banned.values()] } : map, leftOut };
}
