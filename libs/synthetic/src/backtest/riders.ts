// How the generated city's cyclists ride. It shares nothing with the model that is tested on them.
import { groupByKey, sum } from '@modeshare/numerics';
import type { Flow } from '../commuting.js';
import type { District } from '../districts.js';
import { junctionKey, type Street } from '../street-network.js';
import { distanceBetween } from '../terrain.js';

/** A district's trips start and end at this many of its junctions. */
const ENDS = 6;
/** A street with a lane seems this much as long. */
const WITH_LANE = 0.8;

export const lengthOf = ({ line }: Street): number => sum(line.slice(1).map((to, k) => distanceBetween(line[k], to)));

/** By flow: its routes, as the streets ridden, each of which has as many of its cyclists. They are the shortest that there seem to be. */
export function routesOf(streets: Street[], districts: District[], flows: Flow[], laned: Set<Street>): Street[][][] {
  const arms = streets.flatMap((street) => {
    const [from, to] = [street.from, street.to].map(junctionKey);
    const cost = lengthOf(street) * (laned.has(street) ? WITH_LANE : 1);
    return [{ street, cost, from, to }, ...(street.road.oneway ? [] : [{ street, cost, from: to, to: from }])];
  });
  const leaving = groupByKey(arms, ({ from }) => from);
  const ends = districts.map(({ junctions }) =>
    Array.from({ length: ENDS }, (_, k) => junctionKey(junctions[Math.floor((k * junctions.length) / ENDS)])),
  );

  // Bellman, Ford and Moore's method.
  const treeFrom = (origin: string): Map<string, { cost: number; arm?: (typeof arms)[number] }> => {
    const tree: ReturnType<typeof treeFrom> = new Map([[origin, { cost: 0 }]]);
    const queue = new Set([origin]);
    for (const node of queue) {
      queue.delete(node);
      for (const arm of leaving.get(node) ?? []) {
        const cost = (tree.get(node)?.cost ?? 0) + arm.cost;
        if (cost >= (tree.get(arm.to)?.cost ?? Infinity)) continue;
        tree.set(arm.to, { cost, arm });
        queue.add(arm.to);
      }
    }
    return tree;
  };
  const trees = ends.map((own) => own.map(treeFrom));
  return flows.map(({ origin, destination }) =>
    trees[origin].map((tree, k) => {
      const route: Street[] = [];
      const end = ends[destination][(k + origin) % ENDS];
      for (let arm = tree.get(end)?.arm; arm; arm = tree.get(arm.from)?.arm) route.push(arm.street);
      return route;
    }),
  );
}

/** The share of some routes' length that is on these streets. */
export function coverageOf(routes: Street[][], laned: Set<Street>): number {
  const ridden = routes.flat();
  return sum(ridden.filter((street) => laned.has(street)).map(lengthOf)) / sum(ridden.map(lengthOf));
}
