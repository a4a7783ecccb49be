import { splitIntoStreets } from '@modeshare/city';
import { headOf, tailOf } from '@modeshare/network';
import { seededRandom } from '@modeshare/numerics';
import { expect, test } from 'vitest';
import { RouteFinder } from './route-finder.js';
import { costAlong } from './route-set.js';
import { FAR_SIDE, NEAR_SIDE, STRAIGHT, turnMetres, turnsOf } from './turns.js';

const way = (points, more = {}) => ({
  ...{ id: String(points), name: '', roadClass: 'residential', driving: 'both', cycling: 'both', cycleway: 'none' },
  line: points.map(([x, y]) => [x / 1000, y / 1000]),
  ...more,
});

/** Bellman and Ford's method, over arcs. */
function cheapest({ streets }, { ofArc, junctions: { turns, minutes } }, origin, destination) {
  const cost = ofArc.map((own, arc) => (tailOf(streets, arc) === origin ? own : Infinity));
  for (let round = 0; round < ofArc.length; round++) {
    cost.forEach((reached, arc) => {
      for (let turn = turns.first[arc]; turn < turns.first[arc + 1]; turn++) {
        const next = turns.onto[turn];
        if (next !== (arc ^ 1)) cost[next] = Math.min(cost[next], reached + minutes[turn] + ofArc[next]);
      }
    });
  }
  return Math.min(...cost.filter((_, arc) => headOf(streets, arc) === destination));
}

test.each([1, 2, 3, 4, 5])('routes are the cheapest there are, with turns and one-way streets: seed %i', (seed) => {
  const random = seededRandom(seed);
  const steps = [0, 1, 2, 3, 4];
  const ways = steps.flatMap((x) =>
    steps.flatMap((y) =>
      [
        [1, 0],
        [0, 1],
      ]
        .filter(() => random() < 0.85)
        .map(([dx, dy]) =>
          way([
            [x, y],
            [x + dx, y + dy],
          ]),
        ),
    ),
  );
  const map = splitIntoStreets(ways);
  const turns = turnsOf(map);
  const costs = {
    ofArc: new Float64Array(2 * map.streets.length).map(() => (random() < 0.1 ? Infinity : 1 + random())),
    junctions: { turns, minutes: Float64Array.from(turns.side, (side) => (side === STRAIGHT ? 0 : random())) },
  };
  const node = () => Math.floor(random() * map.junctions.length);
  const all = Array.from({ length: 12 }, () => [node(), node()]);
  const pairs = all.filter(
    ([from, to]) =>
      from !== to && Number.isFinite(cheapest(map, costs, all[0][0], from) + cheapest(map, costs, from, to)),
  );
  expect(pairs.length).toBeGreaterThan(3);
  const [origin, destination] = [0, 1].map((end) => Int32Array.from(pairs, (pair) => pair[end]));

  const found = [];
  new RouteFinder(map, { origin, destination }).find(costs, (j, arcs) => {
    const nodes = [origin[j], ...Array.from(arcs, (arc) => headOf(map.streets, arc))];
    expect([...Array.from(arcs, (arc) => tailOf(map.streets, arc)), destination[j]]).toEqual(nodes);
    found[j] = costAlong(costs, arcs);
  });
  expect(found).toEqual(pairs.map(([from, to]) => expect.closeTo(cheapest(map, costs, from, to), 9)));
});

// A quiet street runs north across a road of 25,000 vehicles a day. Arc 0 comes from the south, and arc 4 from the west.
const crossroads = splitIntoStreets([
  way([
    [0, -1],
    [0, 0],
    [0, 1],
  ]),
  way([
    [-1, 0],
    [0, 0],
    [1, 0],
  ]),
]);
const [NORTH, WEST, EAST, SOUTH] = [2, 5, 6, 1];

function metresOf(drivingSide, signals = 0) {
  const turns = turnsOf({ ...crossroads, drivingSide });
  const traffic = { vehicles: Float64Array.of(0, 0, 25_000, 25_000), isSignalled: new Uint8Array(5).fill(signals) };
  const metres = turnMetres(crossroads, turns, traffic);
  return (arc, onto) => [turns.side, metres].map((values) => values[turns.first[arc] + turns.slot[onto]]);
}

test("junctions cost Portland's metres, on either side of the road", () => {
  const [right, left] = [metresOf('right'), metresOf('left')];
  expect([right(0, NORTH), right(0, EAST), right(0, WEST)]).toEqual([
    [STRAIGHT, 424],
    [NEAR_SIDE, 54 + 50],
    [FAR_SIDE, 54 + 424],
  ]);
  expect([right(4, EAST), right(4, SOUTH), right(4, NORTH)]).toEqual([
    [STRAIGHT, 0],
    [NEAR_SIDE, 54],
    [FAR_SIDE, 54 + 297],
  ]);
  expect([left(0, WEST), left(4, SOUTH)]).toEqual([right(0, EAST), right(4, NORTH)]);
  expect(metresOf('right', 1)(0, NORTH)).toEqual([STRAIGHT, 27]);
});
