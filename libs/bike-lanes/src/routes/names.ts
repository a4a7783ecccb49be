import { lengthOf, type Street } from '@modeshare/city';
import { streetOf, ZoneFinder } from '@modeshare/network';
import type { Model } from '../model/model.js';
import { nodesAlong } from './existing-network.js';

/** A street with less than this share of a way is left out of its name. */
const NAMED_SHARE = 0.1;

/** Its three longest streets, in order along it. */
export function nameByStreets(streets: Street[], way: number[]): string {
  const main = namesByLength(streets, way, NAMED_SHARE).slice(0, 3);
  const names = main.length > 0 ? main : namesByLength(streets, way).slice(0, 3);
  const inOrder = [...new Set(way.map((s) => streets[s].name))].filter((name) => names.includes(name));
  return (
    inOrder.join(' – ') ||
    (streets[way[0]].roadClass === 'path' ? 'Unnamed path' : `Unnamed ${streets[way[0]].roadClass} road`)
  );
}

export function namesByLength(streets: Street[], way: number[], leastShare = 0): string[] {
  const lengths = new Map<string, number>();
  for (const { name, lengthM } of way.map((s) => streets[s])) {
    if (name) lengths.set(name, (lengths.get(name) ?? 0) + lengthM);
  }
  const leastM = leastShare * lengthOf(streets, way);
  return [...lengths]
    .filter(([, lengthM]) => lengthM >= leastM)
    .sort((a, b) => b[1] - a[1])
    .map(([name]) => name);
}

/** By the zones at its ends, where those have names that are not codes; and else by its streets. No two are the same. */
export function nameRoutes(
  { streets, junctions, zones }: Model,
  routes: { arcs: Int32Array; name?: string }[],
): string[] {
  const isPlace = (name: string): boolean => /\p{L}/u.test(name) && !/\d/.test(name);
  const finder = zones.some(({ name }) => isPlace(name)) ? new ZoneFinder(zones) : undefined;
  const names = routes.map(({ arcs, name }) => {
    const way = Array.from(arcs, streetOf);
    const nodes = nodesAlong(streets, arcs);
    const [from, to] = [nodes[0], nodes[arcs.length]].map(
      (node) => zones[finder?.zoneAt(...junctions[node].place) ?? -1]?.name ?? '',
    );
    const [main] = namesByLength(streets, way);
    return (
      name ??
      (from !== to && isPlace(from) && isPlace(to)
        ? `${from} to ${to}${main ? `, by ${main}` : ''}`
        : nameByStreets(streets, way))
    );
  });
  return names.map((name, r) =>
    names.indexOf(name) === names.lastIndexOf(name)
      ? name
      : `${name}, part ${names.slice(0, r + 1).filter((other) => other === name).length}`,
  );
}
