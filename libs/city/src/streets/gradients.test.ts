import { describe, expect, it } from 'vitest';
import { mean, normal, seededRandom } from '@modeshare/numerics';
import { at, way } from '../test/town.js';
import type { HeightGrid } from './elevations.js';
import { meanGradient, withGradients } from './gradients.js';
import { splitIntoStreets } from './street-map.js';
import type { Way } from './way.js';

/** A square tile of 1 km, whose south-west corner is `westM` east of 0, 0 and 500 m south. */
function tile(cellM: number, heightAt: (x: number, y: number) => number, westM = 0): HeightGrid {
  const cells = 1000 / cellM;
  const axis = { cells, first: 0.5 / cells, step: 1 / cells };
  return {
    metres: Float32Array.from({ length: cells ** 2 }, (_, cell) =>
      heightAt(westM + ((cell % cells) + 0.5) * cellM, 500 - (Math.floor(cell / cells) + 0.5) * cellM),
    ),
    axes: [axis, axis],
    lattice: [500, -500].map((y) => at(`${westM} ${y}, ${westM + 1000} ${y}`)),
  };
}

const graded = (ways: Way[], ...grids: HeightGrid[]) => withGradients(splitIntoStreets(ways), { grids });

/** Each street's, to two decimals. */
const gradients = (ways: Way[], ...grids: HeightGrid[]) =>
  graded(ways, ...grids).map.streets.map((street) => street.gradients?.map((one) => Number(one.toFixed(2)) + 0));

/** A street between each two of these places on the x axis. */
const road = (stops: number[], more: Partial<Way> = {}) =>
  stops.slice(1).map((x, k) => way(`to ${x}`, `${stops[k]} 0, ${x} 0`, more));

it('is uphill along the line, over steps of two cells and at least 20 m', () => {
  const plane = (x: number, y: number) => 0.05 * x + 0.02 * y;
  const ways = [way('east', '0 0, 200 0'), way('south', '500 50, 500 -50'), way('up', '700 0, 760 80')];
  expect(gradients(ways, tile(50, plane))).toEqual([[5, 5], [-2], [4.6]]);
  expect(gradients([ways[1]], tile(5, plane))).toEqual([[-2, -2, -2, -2, -2]]);
});

it('counts both sides of a hill in the mean, which is NaN with no heights', () => {
  const ways = road([105, 905]);
  const [street] = graded(
    ways,
    tile(10, (x) => -0.04 * Math.abs(x - 505)),
  ).map.streets;
  expect([mean(street.gradients), meanGradient(street)]).toEqual([expect.closeTo(0, 3), expect.closeTo(4, 3)]);
  expect(meanGradient(splitIntoStreets(ways).streets[0])).toBeNaN();
});

it('adds up no more noise on a road of short streets than a whole step has', () => {
  const random = seededRandom(1);
  const stops = Array.from({ length: 451 }, (_, k) => 50 + 2 * k);
  const { streets } = graded(
    road(stops),
    tile(5, () => 0.2 * normal(random)),
  ).map;
  // Two heights that each err by 0.2 m differ by 0.2 · 2/√π on average, and a step is 20 m.
  expect(mean(streets.map(meanGradient))).toBeLessThan((100 * 0.2 * 1.13) / 20);
});

it('spreads a wall over a step of the road, or over 10 m where there is no more road', () => {
  const wall = tile(1, (x) => (x < 500 ? 0 : 1));
  expect(gradients(road([400, 499, 501, 600]), wall)[1]).toEqual([5]);
  expect(gradients(road([499, 501]), wall)).toEqual([[10]]);
});

describe('a structure', () => {
  // The banks are at 0 m and 12 m, and 400 m apart.
  const valley = tile(10, (x) => (x < 320 ? 0 : x > 680 ? 12 : -50));
  const banks = [...road([260, 300]), ...road([700, 740])];

  it.each(['bridge', 'tunnel'] as const)('runs straight between the ends of the whole %s', (structure) => {
    const ways = [...road([300, 304, 450], { structure }), ...road([700, 450], { structure }), ...banks];
    expect(gradients(ways, valley)).toEqual([[3], [3], [-3], [0, 0], [0, 0]]);
  });

  it('does not dip to steps that join it half way', () => {
    const ways = [...road([300, 500, 700], { structure: 'bridge' }), ...banks, way('steps', '500 0, 500 40')];
    expect(gradients(ways, valley).slice(0, 2)).toEqual([[3], [3]]);
  });

  it('is level if it ends in the air, as is a ferry', () => {
    const ferry = road([500, 5000], { ferry: { crossingMinutes: 20, waitMinutes: 5 } });
    const ways = [...road([300, 500], { structure: 'bridge' }), ...ferry, banks[0]];
    expect(gradients(ways, valley).slice(0, 2)).toEqual([[0], [0]]);
    expect(graded(ways, valley).notices).toEqual([]);
  });
});

it('runs on from tile to tile, and makes no step of the difference between two surveys', () => {
  const slope = (x: number) => 0.03 * x;
  const across = road([810, 1210]);
  expect(gradients(across, tile(50, slope), tile(20, slope, 1000))[0]).toEqual(Array(10).fill(3));
  const higher = tile(50, (x) => slope(x) + 8, 500);
  expect(new Set(gradients(across, higher, tile(10, slope))[0])).toEqual(new Set([3]));
});

it('counts the streets in gaps and outside, and refuses a grid that misses them all', () => {
  const holed = tile(50, (x) => (Math.abs(x - 500) < 50 ? NaN : 0.01 * x));
  const ways = [...road([0, 1000]), ...road([2000, 5000])];
  expect(gradients(ways, holed)).toEqual([Array(10).fill(1), undefined]);
  expect(graded(ways, holed).notices).toMatchObject([
    { level: 'warning', message: expect.stringMatching(/^3 km of streets \(75%\).* km of streets \(5%\)/) },
  ]);
  expect(() => graded([ways[1]], holed)).toThrow(/no heights for any street.*longitude 0.00 to 0.01.*0.02 to 0.04/);
});
