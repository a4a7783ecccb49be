import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { distanceM, isInside, largestStrongComponent, membersOf, simplify, streetOf } from '@modeshare/network';
import { arcsFor, splitIntoStreets } from './street-map.js';
import { strokes } from './strokes.js';

const way = (id, line, more = {}) => ({
  id,
  name: '',
  roadClass: 'primary',
  line: line.map(([x, y]) => [x / 1000, y / 1000]),
  driving: 'both',
  cycling: 'both',
  cycleway: 'none',
  roundabout: false,
  slipRoad: false,
  ...more,
});

/** Floyd and Warshall's algorithm, on [from, to, cost] rows. */
function allDistances(nodeCount, links) {
  const distance = Array.from({ length: nodeCount }, (_, a) =>
    Array.from({ length: nodeCount }, (_, b) => (a === b ? 0 : Infinity)),
  );
  for (const [a, b, cost] of links) distance[a][b] = Math.min(distance[a][b], cost);
  for (const via of distance.keys()) {
    for (const row of distance) row.forEach((old, b) => (row[b] = Math.min(old, row[via] + distance[via][b])));
  }
  return distance;
}

const point = fc.tuple(fc.nat(3), fc.nat(3));
const maps = fc
  .array(fc.tuple(point, point, fc.constantFrom('both', 'both', 'forward', 'backward')), {
    minLength: 4,
    maxLength: 26,
    size: 'max',
  })
  .map((rows) => splitIntoStreets(rows.map(([a, b, driving], i) => way(String(i), [a, b], { driving }))))
  .filter(({ streets }) => streets.length > 0);
const forAnyMap = (check) => fc.assert(fc.property(maps, check), { seed: 1, numRuns: 300 });

function drivingDistances(map) {
  const arcs = arcsFor(map, 'driving');
  const lengths = Float64Array.from(arcs.arc, (arc) => map.streets[streetOf(arc)].lengthM);
  const links = [...lengths].map((length, i) => [arcs.tail[i], arcs.head[i], length]);
  return { arcs, lengths, distance: allDistances(arcs.nodeCount, links) };
}

describe('geometry', () => {
  test('a degree of latitude is 111.2 km, and of longitude half that at 60°', () => {
    expect(distanceM([0, 0], [0, 1])).toBeCloseTo(111_195, 0);
    expect(distanceM([0, 60], [0.01, 60])).toBeCloseTo(555.98, 1);
  });

  test('a hole is outside', () => {
    const square = (low, high) => [
      [low, low],
      [high, low],
      [high, high],
      [low, high],
    ];
    const rings = [square(0, 9), square(3, 6)];
    expect(
      [
        [1, 1],
        [4, 4],
        [10, 4],
      ].map((place) => isInside(place, rings)),
    ).toEqual([true, false, false]);
  });
});

describe('splitIntoStreets', () => {
  const across = [
    [0, 1],
    [1, 1],
    [2, 1],
    [3, 1],
  ];
  const down = [
    [2, 0],
    [2, 1],
    [2, 2],
  ];

  test('cuts ways where they share a point, and nowhere else', () => {
    const { streets, junctions } = splitIntoStreets([way('a', across), way('b', down)]);
    expect(streets.map(({ id, line }) => `${id}:${line.length}`)).toEqual(['a/1:3', 'a/2:2', 'b/1:2', 'b/2:2']);
    expect(junctions).toHaveLength(5);
  });

  test('a bridge does not meet the road under it', () => {
    const ways = [way('a', across, { nodeIds: ['1', '2', '3', '4'] }), way('b', down, { nodeIds: ['5', '6', '7'] })];
    expect(splitIntoStreets(ways).streets.map(({ id }) => id)).toEqual(['a', 'b']);
  });

  test('a repeated point makes no street', () => {
    const { streets } = splitIntoStreets([
      way('a', [
        [0, 0],
        [0, 0],
        [1, 0],
        [1, 0],
        [2, 0],
        [2, 0],
      ]),
    ]);
    expect(streets).toHaveLength(1);
    expect(streets[0].lengthM).toBeCloseTo(222.39, 1);
  });
});

describe('against Floyd and Warshall', () => {
  test('the largest strong part', () =>
    forAnyMap((map) => {
      const { arcs, distance } = drivingDistances(map);
      const partOf = (a) => distance.map((_, b) => Number(distance[a][b] + distance[b][a] < Infinity));
      const size = (part) => part.filter(Boolean).length;
      const found = [...largestStrongComponent(arcs)];
      expect(found).toEqual(partOf(found.indexOf(1)));
      expect(size(found)).toBe(Math.max(...distance.map((_, a) => size(partOf(a)))));
    }));

  test('simplifying keeps the distances between terminals', () =>
    forAnyMap((map) => {
      const { arcs, distance } = drivingDistances(map);
      const connected = largestStrongComponent(arcs);
      const terminals = [...connected.keys()].filter((node) => connected[node]).filter((_, i) => i % 3 === 0);
      const { nodeCount, from, to, arcsOfLink, nodeNumber } = simplify(map.streets, arcs, new Set(terminals));
      const lengthOf = (link) =>
        [...membersOf(arcsOfLink, link)].reduce((total, arc) => total + map.streets[streetOf(arc)].lengthM, 0);
      const simple = allDistances(
        nodeCount,
        [...from].map((tail, link) => [tail, to[link], lengthOf(link)]),
      );
      for (const a of terminals) {
        for (const b of terminals) expect(simple[nodeNumber[a]][nodeNumber[b]]).toBeCloseTo(distance[a][b], 6);
      }
    }));
});

test('simplifying drops an estate with one way in, and keeps a detour', () => {
  const map = splitIntoStreets([
    way('main', [
      [0, 0],
      [1, 0],
      [2, 0],
      [3, 0],
      [4, 0],
    ]),
    way('detour', [
      [2, 0],
      [2, -1],
      [3, 0],
    ]),
    way('way in', [
      [1, 0],
      [1, 1],
    ]),
    way('estate', [
      [1, 1],
      [0, 2],
      [2, 2],
      [1, 1],
    ]),
    way('close', [
      [0, 2],
      [0, 3],
    ]),
  ]);
  const ends = [0, 0.004].map((lon) => map.junctions.findIndex(({ place: [x, y] }) => x === lon && y === 0));
  const { arcsOfLink, from } = simplify(map.streets, arcsFor(map, 'driving'), new Set(ends));
  const kept = new Set([...arcsOfLink.members].map((arc) => map.streets[streetOf(arc)].id.replace(/\/.*/, '')));
  expect([...kept].sort()).toEqual(['detour', 'main']);
  expect(from).toHaveLength(8);
});

describe('strokes', () => {
  const roadsOf = (ways) => {
    const { streets } = splitIntoStreets(ways);
    const ids = (stroke) =>
      stroke
        .map((arc) => streets[streetOf(arc)].id)
        .sort()
        .join(' ');
    return strokes(streets, [...streets.keys()])
      .map(ids)
      .sort();
  };

  test('go straight over a crossroads', () => {
    const arms = { n: [0, 1], s: [0, -1], e: [1, 0], w: [-1, 0] };
    expect(roadsOf(Object.entries(arms).map(([id, end]) => way(id, [[0, 0], end])))).toEqual(['e w', 'n s']);
  });

  test('follow a name round a bend', () => {
    const named = { name: 'High Street' };
    const ways = [
      way(
        'a',
        [
          [-2, 0],
          [0, 0],
        ],
        named,
      ),
      way(
        'b',
        [
          [0, 0],
          [2, 2],
        ],
        named,
      ),
      way('c', [
        [0, 0],
        [2, 0],
      ]),
    ];
    expect(roadsOf(ways)).toEqual(['a b', 'c']);
  });

  test('hold every street once', () =>
    forAnyMap(({ streets }) => {
      const all = [...streets.keys()];
      expect(
        strokes(streets, all)
          .flat()
          .map(streetOf)
          .sort((a, b) => a - b),
      ).toEqual(all);
    }));
});
