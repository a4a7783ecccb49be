import { groupBy, headOf, membersOf, streetOf, tailOf } from '@modeshare/network';
import { groupByKey, mean, sum } from '@modeshare/numerics';
import type { Street } from '../streets/street-map.js';

/** Heights where paths meet are settled to this, in metres, or for this many rounds. */
const [SETTLED_M, MOST_ROUNDS] = [1e-4, 10_000];

/** Those of the part of a street between two shares of its length, in steps of about the same length. The climb is kept. */
export function gradientsBetween(gradients: number[], fromShare: number, toShare: number): number[] {
  const [from, to] = [fromShare * gradients.length, toShare * gradients.length];
  const count = Math.max(1, Math.round(to - from));
  const step = (to - from) / count;
  const climbTo = (at: number): number => sum(gradients.map((one, i) => one * Math.min(1, Math.max(0, at - i))));
  return Array.from({ length: count }, (_, k) => (climbTo(from + (k + 1) * step) - climbTo(from + k * step)) / step);
}

/**
 * New paths climb evenly between the streets that they join, as a bridge does. The streets' own gradients give the
 * difference in height. A path stays flat where they do not.
 */
export function withEvenGradients(streets: Street[], paths: Street[]): Street[] {
  if (!streets.some(({ gradients }) => gradients)) return paths;
  const arms = groupByKey(
    paths.flatMap((_, p) => [2 * p, 2 * p + 1]),
    (arc) => tailOf(paths, arc),
  );
  const surveyed = surveyFrom(streets, [...arms.keys()]);
  const heights = new Map<number, number>();
  for (const start of arms.keys()) {
    if (heights.has(start)) continue;
    const linked = new Set([start]);
    // A set's loop also visits what is added to it.
    for (const node of linked) for (const arc of arms.get(node) ?? []) linked.add(headOf(paths, arc));
    const datum = [...linked].map((node) => surveyed.get(node)).find(Boolean);
    const free = [...linked].filter((node) => !datum || surveyed.get(node)?.origin !== datum.origin);
    for (const node of linked) heights.set(node, (free.includes(node) ? datum : surveyed.get(node))?.heightM ?? 0);
    settle(paths, arms, free, heights);
  }
  return paths.map((path) => {
    const riseM = (heights.get(path.to) ?? 0) - (heights.get(path.from) ?? 0);
    return riseM === 0 ? path : { ...path, gradients: [(100 * riseM) / path.lengthM] };
  });
}

/** The heights of junctions over the first of some nodes that streets with gradients link them to. */
function surveyFrom(streets: Street[], nodes: number[]): Map<number, { origin: number; heightM: number }> {
  const arcs = Int32Array.from(streets.flatMap(({ gradients }, s) => (gradients?.length ? [2 * s, 2 * s + 1] : [])));
  const tails = arcs.map((arc) => tailOf(streets, arc));
  const nodeCount = 1 + tails.reduce((most, node) => Math.max(most, node), Math.max(...nodes));
  const leaving = groupBy(tails, nodeCount);
  const surveyed = new Map<number, { origin: number; heightM: number }>();
  const wanted = new Set(nodes.filter((node) => membersOf(leaving, node).length > 0));
  for (const origin of wanted) {
    const heights = new Map([[origin, 0]]);
    for (const [node, heightM] of heights) {
      if (wanted.delete(node)) surveyed.set(node, { origin, heightM });
      if (wanted.size === 0) break;
      for (const k of membersOf(leaving, node)) {
        const { gradients = [], lengthM } = streets[streetOf(arcs[k])];
        const riseM = ((arcs[k] & 1 ? -1 : 1) * mean(gradients) * lengthM) / 100;
        if (!heights.has(headOf(streets, arcs[k]))) heights.set(headOf(streets, arcs[k]), heightM + riseM);
      }
    }
  }
  return surveyed;
}

/** Gives each free node the mean of its neighbours' heights, weighted by nearness, which makes a chain's slope even. */
function settle(paths: Street[], arms: Map<number, number[]>, free: number[], heights: Map<number, number>): void {
  for (let round = 0, movedM = Infinity; movedM > SETTLED_M && round < MOST_ROUNDS; round++) {
    movedM = 0;
    for (const node of free) {
      const own = arms.get(node) ?? [];
      const weights = own.map((arc) => 1 / paths[streetOf(arc)].lengthM);
      const heightM = sum(own.map((arc, k) => weights[k] * (heights.get(headOf(paths, arc)) ?? 0))) / sum(weights);
      movedM = Math.max(movedM, Math.abs(heightM - (heights.get(node) ?? 0)));
      heights.set(node, heightM);
    }
  }
}
