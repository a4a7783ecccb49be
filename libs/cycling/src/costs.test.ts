import { splitIntoStreets } from '@modeshare/city';
import { expect, test } from 'vitest';
import { cyclingCosts, perceive } from './costs.js';
import { trafficStress } from './stress.js';
import { turnsOf } from './turns.js';

const PARAMETERS = {
  ...{ cyclingSpeedKph: 15, 'discomfort.quietStreet': 0.25, 'discomfort.cycleStreet': 0.1, 'discomfort.most': 1.5 },
  ...{
    'discomfort.paintedLane': 0.4,
    'discomfort.busLane': 0.7,
    'laneWidth.primary': 3.65,
    'laneWidth.residential': 3,
  },
  ...{ bikeLaneWidthM: 1.5, minRoadWidthM: 3 },
};
const WEIGHTS = { 'cycling.discomfort': 0.63, 'cycling.climb': 1, 'cycling.junctions': 1 };

function oneStreet(more, vehicles = 0, speedKph = 50) {
  const way = { id: '', name: '', roadClass: 'primary', driving: 'both', cycling: 'both', cycleway: 'none' };
  const map = splitIntoStreets([
    {
      ...way,
      line: [
        [0, 0],
        [0.01, 0],
      ],
    },
  ]);
  Object.assign(map.streets[0], { lengthM: 1000 }, more);
  const traffic = {
    vehicles: Float64Array.of(vehicles),
    speedKph: Float64Array.of(speedKph),
    isSignalled: new Uint8Array(2),
  };
  const costs = cyclingCosts(map, turnsOf(map), traffic, PARAMETERS);
  return {
    ...costs,
    perceived: perceive(costs, WEIGHTS).ofArc,
    stress: trafficStress(map.streets, traffic, PARAMETERS).along,
  };
}
const PATH = { roadClass: 'path', driving: 'none' };

test("a path, a boulevard, a plain street and a main road compare as Portland's do", () => {
  const plain = oneStreet({}, 1000).perceived[0];
  const others = [oneStreet(PATH), oneStreet({ isCycleStreet: true }), oneStreet({}, 15_000)];
  expect(others.map(({ perceived }) => perceived[0] / plain)).toEqual(
    [0.84, 0.892, 1.37].map((ratio) => expect.closeTo(ratio, 2)),
  );
});

test.each([
  [3, 1.37],
  [5, 2.23],
  [7.5, 4.24],
])("a climb of %f%% seems within 5% of Portland's %f times as long", (gradient, times) => {
  const { perceived, minutes } = oneStreet({ ...PATH, gradients: [gradient] });
  expect(Math.abs(perceived[0] / 4 / times - 1)).toBeLessThan(0.05);
  expect([...minutes]).toEqual(
    [6.01 - 0.4002 * gradient, 6.01 + 0.2379 * gradient].map((speed) => expect.closeTo((4 * 6.01) / speed, 9)),
  );
});

test('a track removes neither a climb nor a rough surface', () => {
  const [bare, tracked] = ['none', 'track'].map((cycleway) =>
    oneStreet({ cycleway, gradients: [5], surface: 'rough' }, 9000),
  );
  expect([tracked.climb, tracked.hindrance, [...tracked.discomfort]]).toEqual([bare.climb, bare.hindrance, [0, 0]]);
  expect(bare.hindrance[0]).toBe(1);
});

test('a ferry takes its wait and its crossing, and a closed direction cannot be ridden', () => {
  expect(oneStreet({ ...PATH, ferry: { crossingMinutes: 7, waitMinutes: 5 } }).perceived[0]).toBe(12);
  const { minutes, stress } = oneStreet({ cycling: 'forward' });
  expect([minutes[1], stress[1]]).toEqual([Infinity, 0]);
});

const MPH = 1.609344;
test.each([
  ['a quiet street', { roadClass: 'residential' }, 700, 25, 1],
  ['a street with no centre line', { roadClass: 'residential' }, 2000, 30, 2],
  ['the same with more traffic', { roadClass: 'residential' }, 3500, 30, 3],
  ['a lane each way', {}, 2000, 20, 2],
  ['the same, faster', {}, 2000, 25, 3],
  ['two lanes each way', { lanes: 4 }, 9000, 30, 4],
  ['paint', { cycleway: 'lane' }, 20_000, 35, 2],
  ['paint beside parked cars', { cycleway: 'lane', parkedSides: 2 }, 20_000, 35, 3],
  ['paint beside three lanes', { cycleway: 'lane', lanes: 6 }, 20_000, 25, 3],
  ['a track', { cycleway: 'track', lanes: 6 }, 50_000, 50, 1],
])("stress is that of Furth's tables: %s", (_, more, vehicles, mph, level) => {
  expect(oneStreet(more, vehicles, mph * MPH).stress[0]).toBe(level);
});
