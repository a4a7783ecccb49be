import { degreesApart, headOf, streetOf, tailOf } from '@modeshare/network';
import { conjugateGradients } from '@modeshare/numerics';
import type { Terrain } from './elevations.js';
import { lengthOf, type StreetMap } from './street-map.js';
import { bearingFrom } from './strokes.js';

/** The even rise of a street that is part of a bridge or tunnel. */
export interface Span {
  /** NaN if an end of the structure has no height. */
  riseM: number;
  /** Of all the streets of its structure. */
  wholeM: number;
}

/** Two arms that set out further apart than this, in degrees, carry a structure through their node. */
const THROUGH = 120;

/** By street, for those of bridges and tunnels. `leaving` has the arcs that leave each node. */
export function spansOf(map: StreetMap, leaving: number[][], terrain: Terrain): Map<number, Span> {
  const { streets, junctions } = map;
  const isOff = (arc: number): boolean => streets[streetOf(arc)].structure !== undefined;
  const armsAt = (node: number): number[] => leaving[node].filter(isOff);
  const meetsGround = (node: number): boolean => !leaving[node].every(isOff);
  const runsThrough = (node: number): boolean => {
    const bearings = armsAt(node).map((arm) => bearingFrom(streets, arm));
    return bearings.some((one) => bearings.some((other) => degreesApart(one, other) > THROUGH));
  };

  const spans = new Map<number, Span>();
  streets.forEach(({ structure, from }, first) => {
    if (!structure || spans.has(first)) return;
    const reached = new Set([from]);
    for (const node of reached) for (const arm of armsAt(node)) reached.add(headOf(streets, arm));
    const nodes = [...reached];
    // Steps may join a bridge half way over, and a pier or the edge of the map may end one in the air.
    const landings = nodes.filter(meetsGround);
    const deadEnds = nodes.filter((node) => leaving[node].length === 1);
    const choices = [landings.filter((node) => !runsThrough(node)), landings, deadEnds, nodes];
    const ends = choices.find((some) => some.length > 0) ?? nodes;
    const ground = terrain.heightsAt(ends.map((node) => junctions[node].place));
    const own = new Set(nodes.flatMap(armsAt).map(streetOf));
    const heights = straightBetween(map, nodes, armsAt, new Map(ends.map((node, k) => [node, ground[k]])));
    const wholeM = lengthOf(streets, own);
    for (const s of own) spans.set(s, { riseM: heights(streets[s].to) - heights(streets[s].from), wholeM });
  });
  return spans;
}

/**
 * Each node but the ends is at the mean height of its neighbours, weighted by their nearness. Along a chain of streets
 * that is a straight line, and it holds for a structure with branches too.
 */
function straightBetween(
  { streets }: StreetMap,
  nodes: number[],
  armsAt: (node: number) => number[],
  ends: Map<number, number>,
): (node: number) => number {
  if ([...ends.values()].includes(NaN)) return () => NaN;
  const inner = nodes.filter((node) => !ends.has(node));
  const rowOf = new Map(inner.map((node, row) => [node, row]));
  const arms = inner.map(armsAt);
  const weighted = (row: number, valueOf: (arm: number) => number): number =>
    arms[row].reduce((all, arm) => all + valueOf(arm) / Math.max(streets[streetOf(arm)].lengthM, 0.01), 0);
  const among = (values: Float64Array, node: number): number => values[rowOf.get(node) ?? -1] ?? 0;
  const heights = conjugateGradients(
    {
      diagonal: Float64Array.from(inner, (_, row) => weighted(row, () => 1)),
      multiply(values, product) {
        const fall = (arm: number): number => among(values, tailOf(streets, arm)) - among(values, headOf(streets, arm));
        inner.forEach((_, row) => (product[row] = weighted(row, fall)));
      },
    },
    Float64Array.from(inner, (_, row) => weighted(row, (arm) => ends.get(headOf(streets, arm)) ?? 0)),
    { tolerance: 1e-10, maxIterations: 10 * inner.length },
  );
  return (node) => ends.get(node) ?? among(heights, node);
}
