import { expect, test } from 'vitest';
import { docksOf, roomOf } from '../src/history/docks.js';
import { MANY } from '../src/index.js';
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
