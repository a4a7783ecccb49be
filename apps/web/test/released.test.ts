// The web app draws a stored run with today's views. These are the data in the reports of release 0.1.0's demos, which are generated.
import { readFileSync } from 'node:fs';
import { brotliDecompressSync } from 'node:zlib';
import { hasBrowser } from '#testing';
import { describe, expect, it } from 'vitest';
import { NO_WEBGL, reportOpener, textOf } from './browser.js';

describe.skipIf(!hasBrowser)('a report that release 0.1.0 stored', () => {
  const open = reportOpener(NO_WEBGL);

  it.each([
    ['bikeshare', 'sites'],
    ['ridehail', 'scenario'],
    ['fuel', 'scenario'],
    ['index', 'growth'],
  ])('of %s is drawn whole', async (study, section) => {
    const stored = brotliDecompressSync(readFileSync(new URL(`0.1.0/${study}.json.br`, import.meta.url)));
    const page = await open(JSON.parse(String(stored)));
    expect(await page.locator(`#${section}`).count()).toBe(1);
    expect(await textOf(page, 'main')).not.toMatch(/\b(NaN|undefined|null)\b/);
  });
});
