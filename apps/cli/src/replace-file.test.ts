import { rename } from 'node:fs/promises';
import { afterAll, expect, test, vi } from 'vitest';
import { replaceFile } from './replace-file.js';

// Test files share their loaded modules, and this one needs its own.
vi.hoisted(() => vi.resetModules());
afterAll(() => vi.resetModules());
vi.mock('node:fs/promises', () => ({ rename: vi.fn() }));
vi.mock('node:timers/promises', () => ({ setTimeout: async () => {} }));

/** What Windows says of a file that is open. */
const OPEN = Object.assign(new Error(), { code: 'EPERM' });

test('a file that is open for a moment is replaced after it', async () => {
  rename.mockReset().mockRejectedValueOnce(OPEN).mockRejectedValueOnce(OPEN);
  await replaceFile('draft', 'od.csv');
  expect(rename).toHaveBeenCalledTimes(3);
});

test('one that stays open is named, with the remedy', async () => {
  rename.mockReset().mockRejectedValue(OPEN);
  await expect(replaceFile('draft', 'od.csv')).rejects.toThrow(/^od.csv .*has it open/);
});
