import { mapDrawn, paintedIn } from '#map';
import { hasBrowser } from '#testing';
import type { Page } from 'playwright-core';
import { describe, expect, it } from 'vitest';
import { legendColour, NO_WEBGL, packed, reportOpener, SOFTWARE_WEBGL, textOf } from './browser.js';
import { reportOf } from './reports.js';
import { routesPlan } from './route-reports.js';

const GLOW = '#ffe14d';
const painted = async (page: Page, label: string) => paintedIn(page, await legendColour(page, label));

describe.skipIf(!hasBrowser).each([
  { kind: 'WebGL', flags: SOFTWARE_WEBGL },
  { kind: 'plain', flags: NO_WEBGL },
])('routes on the $kind map', ({ flags }) => {
  const open = reportOpener(flags);

  it('draws each kind of section in its place, with a pin for each route', async () => {
    const page = await open(packed(reportOf(routesPlan())));
    expect(await textOf(page, '.legend')).toMatch(
      /^The routes Crossing Modal filter New track Calming.*Existing.*Quiet/,
    );
    const track = await painted(page, 'New track');
    const [calmed, existing] = [await painted(page, 'Calming'), await painted(page, 'Existing track')];
    expect(Math.min(track.pixels, calmed.pixels, existing.pixels)).toBeGreaterThan(150);
    expect(calmed.y).toBeLessThan(track.y);
    expect(track.y).toBeLessThan(existing.y);
    expect(await page.locator('.map .badge:visible, .map .pin').allTextContents()).toEqual(['1', '2']);
  });

  it('marks the whole of a chosen route, and not only its new lanes', async () => {
    const page = await open(packed(reportOf(routesPlan())));
    await page.locator('#routes').getByRole('button', { name: 'Hilltop' }).press('Enter');
    expect(await textOf(page, 'tr[aria-current]')).toContain('Hilltop');
    // It runs as far south of the middle row as north, and its new lanes are all to the north.
    const { height } = (await page.locator('.map').boundingBox())!;
    expect(Math.abs((await paintedIn(page, GLOW)).y - height / 2)).toBeLessThan(height / 10);
  });
});

describe.skipIf(!hasBrowser)('routes on the interactive map', () => {
  const open = reportOpener(SOFTWARE_WEBGL);

  it('names the route that a street is on', async () => {
    const page = await open(packed(reportOf(routesPlan())));
    await mapDrawn(page);
    const pin = (await page.getByRole('button', { name: 'Route 1: West – East' }).boundingBox())!;
    await page.mouse.click(pin.x + 45, pin.y + pin.height / 2);
    expect(await textOf(page, '.maplibregl-popup')).toContain('Row 5 Primary road, route 1 Bike lane New');
  });
});
