import { livedWorld, USUAL_WORLD } from '@modeshare/synthetic';
import { expect, test } from 'vitest';
import { capacityNotices, docksOf, roomOf } from '../src/history/docks.js';
import { DEFAULTS, estimate, MANY } from '../src/index.js';
import { historyOf } from './systems.js';

const withCapacity = (history, docks) => ({ ...history, stations: history.stations.map((one) => ({ ...one, docks })) });

test('a station whose bikes were never counted is not full, whatever its capacity', () => {
  const history = withCapacity(historyOf([[MANY], [MANY]]), 20);
  expect(docksOf(history, 0)).toBeUndefined();
  expect([...roomOf(history, 0)]).not.toContain(0);
});

test('a capacity of 99999 is not known, and leaves room', () => {
  const history = withCapacity(historyOf([[3], [4]]), 99_999);
  expect(docksOf(history, 0)).toBeUndefined();
  expect(Math.min(...roomOf(history, 0))).toBeGreaterThan(0);
});

const SMALL = { ...USUAL_WORLD, stations: 12, days: 7, snapshotMinutes: 5 };

test.each([15, 26])('a capacity of %d where 24 docks work gives way to the counts, with a warning', (capacity) => {
  const { history, truth } = livedWorld(SMALL, 1);
  const { notices, operations } = estimate({ history: withCapacity(history, capacity) }, { ...DEFAULTS, gridM: 100 });
  expect(Math.abs(operations().fullDocks.returnsADay / truth.returnsTurnedAway - 1)).toBeLessThan(0.3);
  expect(notices.map(({ kind }) => kind)).toContain('capacity-belied');
});

test.each([24, 60])('a true capacity of %d stands, though some stations never fill', (docks) => {
  for (const seed of [1, 2, 3]) expect(capacityNotices(livedWorld({ ...SMALL, docks }, seed).history)).toEqual([]);
});
