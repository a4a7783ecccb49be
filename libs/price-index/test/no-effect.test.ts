import { expect, test } from 'vitest';
import { prepare, settingsOf } from '../src/index.js';
import { salesOf } from './panels.js';

const OF_QUALITY = ['characteristics', 'pricing', 'quotes'];

test.each([
  [12, { methods: ['fisher', 'geks', 'hedonic'], chain: true, window: 5 }, []],
  [12, { methods: ['geks', 'hedonic'], chain: true }, ['chain']],
  [12, { methods: ['fisher', 'hedonic'], window: 5 }, ['window', 'splice']],
  [12, { methods: ['fisher', 'geks', 'hedonic'], window: 12 }, ['window', 'splice']],
  [12, { methods: ['fisher', 'geks', 'hedonic'], window: 2 }, ['splice']],
  [12, { methods: ['fisher', 'geks'] }, OF_QUALITY],
  [2, { methods: ['fisher', 'geks', 'hedonic'], chain: true }, ['chain']],
])('over %i periods, %j leaves %j with no effect', (periods, settings, unused) => {
  const rows = Array.from({ length: 2 * periods }, (_, row) => [row >> 1, row % 2, 2 + Math.sin(row), 5, row % 3]);
  expect(prepare(salesOf(rows), settingsOf(settings)).notices.map(({ option }) => option)).toEqual(unused);
});
