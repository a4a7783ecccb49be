import { expect, it } from 'vitest';
import { shareOutCyclists } from './share-out-cyclists.js';

it.each([
  ['as the rides are', [50, 50, 50], [3, 1, 0], [9, 3, 0], 0],
  ['past a full pair', [2, 50, 50], [6, 3, 1], [2, 7.5, 2.5], 0],
  ['beyond the rides, where those pairs are full', [4, 30, 10], [1, 0, 0], [4, 6, 2], 8],
  ['as before, with no rides', [50, 50, 50], [0, 0, 0], [1, 4, 7], 0],
])("shares out an origin's cyclists %s", (_, room, rides, expected, overflow) => {
  const result = shareOutCyclists({
    origin: Int32Array.of(2, 2, 2, 0),
    cyclists: Float64Array.of(1, 4, 7, 5),
    room: Float64Array.of(...room, 9),
    rides: Float64Array.of(...rides, 1),
  });
  expect([[...result.cyclists], result.overflow]).toEqual([[...expected, 5], overflow]);
});
