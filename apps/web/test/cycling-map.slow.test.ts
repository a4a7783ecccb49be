import { mapDrawn, paintedIn } from '#map';
import { hasBrowser } from '#testing';
import type { Page } from 'playwright-core';
import { describe, expect, it } from 'vitest';
import { legendColour, NO_WEBGL, reportOpener, SOFTWARE_WEBGL, textOf } from './browser.js';
import { mixedScheme } from './cycling-reports.js';
import { plan, reportOf } from './reports.js';

const painted = async (page: Page, label: string) => paintedIn(page, await legendColour(page, label));
const show = (page: Page, name: string) => page.getByRole('radio', { name, exact: true }).check();

describe.skipIf(!hasBrowser).each([
  { kind: 'WebGL', flags: SOFTWARE_WEBGL },
  { kind: 'plain', flags: NO_WEBGL },
])('cycling on the $kind map', ({ flags }) => {
  const open = reportOpener(flags);

  it('draws each of the works in its place', async () => {
    const page = await open(reportOf(mixedScheme()));
    expect(await textOf(page, '.legend')).toMatch(/Crossing Modal filter One-way.*Contraflow.*limit: 30 km\/h/);
    const [contraflow, limit] = [await painted(page, 'Contraflow'), await painted(page, 'speed limit')];
    expect(Math.min(contraflow.pixels, limit.pixels)).toBeGreaterThan(300);
    expect(limit.y).toBeLessThan(contraflow.y);
  });

  it('tells paint and bus lanes from tracks, and hides no track beneath its contraflow', async () => {
    const body = mixedScheme();
    const row = (name: string) => [...body.streets.name.keys()].filter((s) => body.streets.name[s] === name);
    const tracks = await painted(await open(reportOf(body)), 'New lane');
    body.works = row('Row 5').map((s) => ({ treatment: 'contraflow', name: '', line: body.streets.line[s] }));
    const [paint, bus] = row('Row 7');
    const page = await open(reportOf({ ...body, paintedLanes: [paint], busLanes: [bus] }));
    // Row 5 has ten of the twelve new streets.
    expect((await painted(page, 'New track')).pixels).toBeGreaterThan(0.6 * tracks.pixels);
    expect((await painted(page, 'Contraflow')).pixels).toBeGreaterThan(100);
    expect((await painted(page, 'New painted lane')).x).toBeLessThan((await painted(page, 'New bus lane')).x);
  });

  it('draws a scheme of one point, and goes to it', async () => {
    const body = mixedScheme();
    body.streets.lane.fill('none');
    const page = await open(reportOf({ ...body, corridors: [], works: body.works!.slice(-1) }));
    const ink = (await page.getAttribute('.legend circle', 'stroke'))!;
    const ring = await paintedIn(page, ink);
    // The scale bar has the same ink.
    await show(page, 'Driving time');
    const without = await paintedIn(page, ink);
    expect(ring.pixels).toBeGreaterThan(without.pixels + 20);
    expect(await page.textContent('.map')).toMatch(/\b(50|100)\sm/);
  });

  it('shows the stress that the scheme removes', async () => {
    const page = await open(reportOf(mixedScheme()));
    await show(page, 'Stress');
    await show(page, 'Before');
    const worst = await legendColour(page, '4: ');
    expect((await paintedIn(page, worst)).pixels).toBeGreaterThan(300);
    await show(page, 'After');
    expect((await paintedIn(page, worst)).pixels).toBe(0);
    expect(await textOf(page, '.legend')).toMatch(/^Level of traffic stress, with the scheme 1: children/);
  });

  it('gives flows one scale before and after, on which four times the cyclists are four times as wide', async () => {
    const body = mixedScheme();
    const onRow = (cyclists: number) => body.streets.name.map((name) => (name === 'Row 5' ? cyclists : 0));
    Object.assign(body.streets, { cyclistsBefore: onRow(125), cyclistsAfter: onRow(500) });
    const page = await open(reportOf(body));
    await show(page, 'Cyclists');
    const areaIn = async (view: string) => {
      await show(page, view);
      return (await painted(page, '500')).pixels;
    };
    const [before, after] = [await areaIn('Before'), await areaIn('After')];
    expect(await page.getAttribute('.legend li path', 'stroke-width')).toBe('12');
    // 3 and 12 pixels, less one at most for the blurred edges; and the round ends add a little.
    expect(after / before).toBeGreaterThan(11 / 3);
    expect(after / before).toBeLessThan(12.5 / 2);
  });

  it('moves a desire line’s cyclists north, with their figures', async () => {
    const page = await open(reportOf(mixedScheme()));
    await show(page, 'Desire lines');
    const after = await painted(page, '100%');
    await show(page, 'Before');
    expect(after.y).toBeLessThan((await painted(page, '100%')).y - 30);
    expect(await textOf(page, '.legend')).toMatch(
      /West to East, today.*80 cyclists.*3.30 km in 13.0 min.*95.*3.45 km in 13.8 min/,
    );
  });

  it('shades zones by their trips at low stress, and then the destinations of one', async () => {
    const page = await open(reportOf(mixedScheme()));
    await show(page, 'Low-stress reach');
    const [west, east] = [await painted(page, '50% or more'), await painted(page, '25 to 50%')];
    expect(west.x).toBeLessThan(east.x);
    // 15 × 15 − 9 × 9 + 15 × 10, against 15 × 30.
    expect(west.pixels / east.pixels).toBeCloseTo(294 / 450, 1);
    await page.getByRole('combobox', { name: 'Trips from' }).selectOption('West');
    expect((await painted(page, '50% or more')).x).toBeGreaterThan(west.x + 100);
    expect(await textOf(page, '.legend')).toContain('7.0% today and 60% with the scheme');
    await show(page, 'Before');
    expect((await painted(page, '50% or more')).pixels).toBe(0);
  });

  it('offers no layer that a stored report lacks', async () => {
    const page = await open(reportOf(plan()));
    expect(await page.locator('.switch label').allInnerTexts()).toEqual(['Lanes', 'Cyclists', 'Driving time']);
  });
});

describe.skipIf(!hasBrowser)('cycling on the interactive map', () => {
  const open = reportOpener(SOFTWARE_WEBGL);

  it('gives a street’s stress, chooses a zone by a click, and prints what it shows', async () => {
    const page = await open(reportOf(mixedScheme()));
    await mapDrawn(page);
    const marker = (await page.locator('.map .badge').first().boundingBox())!;
    await page.mouse.click(marker.x + 45, marker.y + marker.height / 2);
    expect(await textOf(page, '.maplibregl-popup')).toContain('Traffic stress today 4 of 4 With the plan 1 of 4');

    await show(page, 'Low-stress reach');
    const { x, y } = await painted(page, '25 to 50%');
    await page.locator('.map').click({ position: { x, y } });
    expect(await textOf(page, '.legend')).toContain('from East to each zone');
    await page.pdf();
    expect(await page.locator('.printed-map .zone').count()).toBe(1);
  });
});
