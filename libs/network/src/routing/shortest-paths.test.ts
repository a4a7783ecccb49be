import fc from 'fast-check';
import { expect, test } from 'vitest';
import { HubLabels } from './hub-labels.js';
import type { DirectedGraph } from './roads.js';
import { ShortestPaths } from './shortest-paths.js';

const NODES = 9;
const node = fc.nat(NODES - 1);
// Tenths round differently in different sums, and with the zeros make many ties.
const cost = fc.constantFrom(0, 0, 0.1, 0.2, 0.3, 0.7, 5);
const links = fc.array(fc.tuple(node, node, cost, cost), { maxLength: 40, size: 'max' });

function floydWarshall(links, costs, centroids) {
  const least = Array.from({ length: NODES }, () => new Array(NODES).fill(Infinity));
  links.forEach(([a, b], link) => (least[a][b] = Math.min(least[a][b], costs[link])));
  for (let by = 0; by < NODES; by++) {
    if (centroids.includes(by)) continue;
    for (const row of least) for (let b = 0; b < NODES; b++) row[b] = Math.min(row[b], row[by] + least[by][b]);
  }
  return least;
}

const SEARCHES = Object.entries({
  sweeps: (roads: DirectedGraph) => new ShortestPaths(roads),
  labels: (roads: DirectedGraph) => new HubLabels(roads, Int32Array.from(new Array(roads.nodeCount).keys())),
});

test.each(SEARCHES)('%s find cheapest routes, free of loops and centroids, as costs change', (_, searchOf) => {
  const property = fc.property(links, fc.array(node, { maxLength: 3 }), (links, centroids) => {
    const from = Int32Array.from(links, (link) => link[0]);
    const to = Int32Array.from(links, (link) => link[1]);
    const centroid = Uint8Array.from({ length: NODES }, (_, n) => Number(centroids.includes(n)));
    const cheapest = searchOf({ nodeCount: NODES, from, to, centroid });
    for (const column of [2, 3]) {
      const costs = Float64Array.from(links, (link) => link[column]);
      cheapest.setCosts(costs);
      floydWarshall(links, costs, centroids).forEach((row, origin) => {
        cheapest.setOrigin(origin);
        row.forEach((least, destination) => {
          if (destination === origin) return;
          expect(cheapest.costTo(destination)).toBeCloseTo(least, 12);
          if (least === Infinity) return;
          const written = new Int32Array(2 + NODES);
          const route = [...written.subarray(2, cheapest.trace(destination, written, 2))];
          const nodes = [origin, ...route.map((link) => to[link])];
          expect([...route.map((link) => from[link]), destination]).toEqual(nodes);
          expect(new Set(nodes).size).toBe(nodes.length);
          expect(nodes.slice(1, -1).some((n) => centroid[n])).toBe(false);
          expect(route.reduce((total, link) => total + costs[link], 0)).toBeCloseTo(least, 12);
        });
      });
    }
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test.each(SEARCHES)('%s find the costs of a grid that is large enough to dissect', (_, searchOf) => {
  const side = 120;
  const ends: [number, number][] = [];
  for (let node = 0; node < side * side; node++) {
    if (node % side > 0) ends.push([node, node - 1], [node - 1, node]);
    if (node >= side) ends.push([node, node - side], [node - side, node]);
  }
  const [from, to] = [0, 1].map((end) => Int32Array.from(ends, (link) => link[end]));
  const cheapest = searchOf({ nodeCount: side * side, from, to });
  // West costs 1, east 2, south 3 and north 5.
  cheapest.setCosts(Float64Array.from(ends, ([a, b]) => (Math.abs(a - b) === 1 ? (a > b ? 1 : 2) : a > b ? 3 : 5)));
  const route = new Int32Array(side * side);
  for (let origin = 0; origin < side * side; origin += 997) {
    cheapest.setOrigin(origin);
    for (let destination = 1; destination < side * side; destination += 211) {
      const east = (destination % side) - (origin % side);
      const north = Math.floor(destination / side) - Math.floor(origin / side);
      expect(cheapest.costTo(destination)).toBe(Math.max(-east, 2 * east) + Math.max(-3 * north, 5 * north));
      expect(cheapest.trace(destination, route, 0)).toBe(Math.abs(east) + Math.abs(north));
    }
  }
});
