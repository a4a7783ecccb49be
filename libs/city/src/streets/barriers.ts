import { note, plural, type Notice } from '@modeshare/diagnostics';
import { streetOf, type LonLat } from '@modeshare/network';
import type { Street, StreetMap } from './street-map.js';
import { wayOf } from './turn-restrictions.js';
import { ROAD_CLASSES } from './way.js';

/** A bollard, a gate or the like, at a node of a way. */
export interface Barrier {
  id: string;
  place: LonLat;
  stopsCars: boolean;
  slowsCyclists: boolean;
  /** How many ways lead from it in the file, those of no use included. A way that runs through it counts twice. */
  arms: number;
}

/** For each barrier, the street of each of its arms. */
function streetsAt({ junctions, streets }: StreetMap, barriers: Barrier[]): Map<Barrier, number[]> {
  const found = new Map(barriers.map((barrier): [Barrier, number[]] => [barrier, []]));
  const byId = new Map(barriers.map((barrier) => [barrier.id, found.get(barrier)]));
  const byPlace = new Map(barriers.map((barrier) => [String(barrier.place), found.get(barrier)]));
  const longitudes = new Set(barriers.map(({ place }) => place[0]));
  streets.forEach(({ from, to, line }, s) => {
    for (const node of [from, to]) byId.get(junctions[node].id)?.push(s);
    for (let i = 1; i < line.length - 1; i++) if (longitudes.has(line[i][0])) byPlace.get(String(line[i]))?.push(s, s);
  });
  return found;
}

/** Of the streets that meet at a barrier, the one that it stands on, or else the reason why there is none. */
function streetBarred(streets: Street[], met: number[], { arms }: Barrier): number | string {
  if (met.length === 0 || met.length < arms) return 'on a way that is left out';
  const rank = (s: number): number => ROAD_CLASSES.indexOf(streets[s].roadClass);
  const isClosed = (s: number): number => Number(streets[s].driving === 'none');
  const [least] = met.toSorted(
    (a, b) => isClosed(b) - isClosed(a) || rank(b) - rank(a) || streets[a].lengthM - streets[b].lengthM,
  );
  if (met.length <= 2) return least;
  const isOneRoad = (a: Street, b: Street): boolean => wayOf(a) === wayOf(b) || (a.name !== '' && a.name === b.name);
  const sideRoads = met.filter(
    (s, k) => rank(s) === rank(least) && !met.some((other, j) => j !== k && isOneRoad(streets[s], streets[other])),
  );
  return sideRoads.length === 1 ? sideRoads[0] : 'at a junction with no one side road';
}

/** Gives streets their `hasBollard` and `cycleBarriers`, and says why some barriers did not count. */
export function withBarriers(map: StreetMap, barriers: Barrier[]): { map: StreetMap; leftOut: string[] } {
  if (barriers.length === 0) return { map, leftOut: [] };
  const streets = [...map.streets];
  const leftOut: string[] = [];
  for (const [barrier, met] of streetsAt(map, barriers)) {
    const s = streetBarred(streets, met, barrier);
    if (typeof s === 'string') leftOut.push(s);
    else if (met.length === 1) leftOut.push('at a dead end');
    else {
      const { driving, cycling, cycleBarriers = 0 } = streets[s];
      streets[s] = {
        ...streets[s],
        ...(barrier.stopsCars && driving !== 'none' && { hasBollard: true }),
        ...(barrier.slowsCyclists && cycling !== 'none' && { cycleBarriers: cycleBarriers + 1 }),
      };
    }
  }
  return { map: { ...map, streets }, leftOut };
}

/** Closes to cars each street that has a bollard. It keeps its class, and a turn into it or out of it needs no ban. */
export function withBollardsClosed(map: StreetMap): { map: StreetMap; notices: Notice[] } {
  const closed = map.streets.filter(({ hasBollard }) => hasBollard).length;
  if (closed === 0) return { map, notices: [] };
  const streets = map.streets.map((street): Street => (street.hasBollard ? { ...street, driving: 'none' } : street));
  const bannedTurns = map.bannedTurns?.filter((turn) => !turn.some((arc) => streets[streetOf(arc)].hasBollard));
  return {
    map: { ...map, streets, ...(bannedTurns && { bannedTurns }) },
    notices: [note('bollards', `Bollards, shut gates and the like close ${plural(closed, 'street')} to cars.`)],
  };
}
