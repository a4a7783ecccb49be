import { hasBrowser } from '#testing';
import type { Page } from 'playwright-core';
import { describe, expect, it } from 'vitest';
import { mapDrawn, paintedIn } from '#map';
import { legendColour, NO_WEBGL, reportOpener, SOFTWARE_WEBGL, textOf } from './browser.js';
import { plan, reportOf } from './reports.js';

const GLOW = '#ffe14d';
const painted = async (page: Page, label: string) => paintedIn(page, await legendColour(page, label));

describe.skipIf(!hasBrowser).each([
  { kind: 'WebGL', flags: SOFTWARE_WEBGL, surface: 'canvas' },
  { kind: 'plain', flags: NO_WEBGL, surface: 'svg' },
])('the $kind map', ({ flags, surface }) => {
  const open = reportOpener(flags);

  it('draws new lanes north of the existing one, with markers, a scale and the credit', async () => {
    const page = await open(reportOf(plan()));
    const [fresh, existing] = [await painted(page, 'New lane'), await painted(page, 'Existing lane')];
    expect(await page.locator(`.map ${surface}`).count()).toBe(1);
    expect(fresh.pixels).toBeGreaterThan(1000);
    expect(existing.pixels).toBeGreaterThan(300);
    expect(fresh.y).toBeLessThan(existing.y);
    expect(await page.locator('.map .badge, .map .pin').allTextContents()).toEqual(['1', '2']);
    expect(await page.textContent('.map')).toMatch(/\d\sk?m/);
    expect(await textOf(page, '.credit')).toContain('© The mappers');
  });

  it('switches between layers, each in the colours of its legend', async () => {
    const page = await open(reportOf(plan()));
    let previous = await legendColour(page, 'New lane');
    for (const [layer, entry] of [
      ['Cyclists', '200 more'],
      ['Driving time', 'Slower by 25% or more'],
    ]) {
      await page.getByRole('radio', { name: layer }).check();
      expect((await painted(page, entry)).pixels).toBeGreaterThan(1000);
      expect((await paintedIn(page, previous)).pixels).toBeLessThan(20);
      previous = await legendColour(page, entry);
    }
  });

  it('goes to a corridor chosen by keyboard, and back to the whole plan', async () => {
    const page = await open(reportOf(plan()));
    await page.locator('#corridors').getByRole('button', { name: 'Row 7' }).press('Enter');
    const glow = await paintedIn(page, GLOW);
    const { width, height } = (await page.locator('.map').boundingBox())!;
    expect(Math.hypot(glow.x - width / 2, glow.y - height / 2)).toBeLessThan(10);
    expect(await textOf(page, 'tr[aria-current]')).toContain('Row 7');

    await page.getByRole('button', { name: 'Whole plan' }).click();
    expect((await paintedIn(page, GLOW)).pixels).toBe(0);
  });
});

describe.skipIf(!hasBrowser)('the interactive map', () => {
  const open = reportOpener(SOFTWARE_WEBGL);

  it('pans when dragged, and zooms', async () => {
    const page = await open(reportOf(plan()));
    const gap = async () => (await painted(page, 'Existing lane')).y - (await painted(page, 'New lane')).y;
    const [start, startGap] = [await painted(page, 'New lane'), await gap()];

    const { x, y } = (await page.locator('.map').boundingBox())!;
    await page.mouse.move(x + 300, y + 100);
    await page.mouse.down();
    await page.mouse.move(x + 300, y + 40, { steps: 4 });
    await page.mouse.up();
    await page.waitForFunction(() => new Promise((resolve) => requestAnimationFrame(() => resolve(true))));
    expect((await painted(page, 'New lane')).y).toBeLessThan(start.y - 30);

    await page.getByRole('button', { name: 'Zoom out' }).click();
    expect((await gap()) / startGap).toBeCloseTo(0.5, 1);
  });

  it('describes a street that is clicked, or that is at the centre when Enter is pressed', async () => {
    const page = await open(reportOf(plan()));
    await mapDrawn(page);
    const marker = (await page.locator('.map .badge').first().boundingBox())!;
    await page.mouse.click(marker.x + 45, marker.y + marker.height / 2);
    expect(await textOf(page, '.maplibregl-popup')).toContain(
      'Row 5 Primary road, corridor 1 Bike lane New Cyclists today 120 With the plan 480 Vehicles an hour today 900 With the plan 750 Driving time +30%',
    );

    await page.locator('.map canvas').press('Escape');
    expect(await page.locator('.maplibregl-popup').count()).toBe(0);
    await page.locator('.map canvas').press('Enter');
    expect(await textOf(page, '.maplibregl-popup')).toMatch(/^(Row 6|Column 5) Residential street/);
  });

  it('gives way to the plain one when its worker is refused', async () => {
    const page = await open(reportOf(plan()), {}, true);
    await page.waitForSelector('.map svg');
    expect((await painted(page, 'New lane')).pixels).toBeGreaterThan(1000);
  });

  it('keeps hostile text as text, wherever a user’s words appear', async () => {
    const hostile = '</script><img src=x onerror="document.title=1"><!-- $& ';
    const names = [
      'name',
      'origin',
      'destination',
      'reason',
      'unit',
      'meaning',
      'source',
      'attribution',
      'role',
      'warnings',
      'notes',
    ];
    const report = JSON.parse(JSON.stringify(reportOf(plan())), (key, value) => {
      if (!names.includes(key)) return value;
      return Array.isArray(value) ? value.map(() => hostile) : hostile;
    });
    const page = await open(report);
    await mapDrawn(page);
    await page.locator('.map canvas').press('Enter');
    for (const part of [
      '.maplibregl-popup',
      '.credit',
      '#corridors',
      '#drivers',
      '#trips',
      '#warnings',
      '#assumptions',
      '#inputs',
    ]) {
      expect(await page.textContent(part), part).toContain(hostile);
    }
    expect(await page.locator('img').count()).toBe(0);
  });

  it('is printed as a still picture', async () => {
    const page = await open(reportOf(plan()));
    await page.pdf();
    await page.emulateMedia({ media: 'print' });
    expect(await page.isVisible('.printed-map .pin')).toBe(true);
    expect(await page.isVisible('.map')).toBe(false);
  });
});
