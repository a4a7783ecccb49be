import { hasBrowser } from '#testing';
import axe from 'axe-core';
import { describe, expect, it } from 'vitest';
import { NO_WEBGL, packed, reportOpener, textOf } from './browser.js';
import { plan, reportOf } from './reports.js';
import { routesPlan, withCaps } from './route-reports.js';

const NONSENSE = /NaN|Infinity|∞|undefined|null|false/;

describe.skipIf(!hasBrowser)('the report of a plan of routes', () => {
  const openReport = reportOpener(NO_WEBGL);
  const open = (body = routesPlan(), options = {}) => openReport(packed(reportOf(body)), options);

  it('leads with the routes and their cost, and says which are sure and what to survey', async () => {
    const page = await open();
    expect(await textOf(page, 'h1')).toBe('2 routes would get about 250 more people cycling, a rise of 25%.');
    expect(await textOf(page, '.answer')).toContain('Cost £4.18m as 4.5 km of track; budget 5 km');
    const routes = await textOf(page, '#routes');
    expect(routes).toContain('1 West – East Sure 1 3.3 km £3.65m 480 from 120');
    expect(routes).toContain('2 Old Lane – Hilltop Close call 2 3.3 km £530k');
    expect(routes).toMatch(/Route 1 is sure: it is chosen whatever the parameters\. Route 2 is a close call/);
    expect(routes).toMatch(/2.7 km of the 4.0 km of new lanes rest on assumed widths.*sections\.csv/);
    expect(await textOf(page, '#phases')).toMatch(/Phase 1 Route 1 £3.65m .* Phase 2 Route 2 £4.18m/);
    expect(await page.locator('#corridors').count()).toBe(0);
    expect(await page.textContent('main')).not.toMatch(NONSENSE);
  });

  it('claims no certainty that was not tested, and asks for no survey of measured widths', async () => {
    const body = routesPlan();
    for (const route of body.routes!) Object.assign(route, { isCloseCall: undefined, assumedWidthKm: 0 });
    expect(await textOf(await open(body), '#routes')).not.toMatch(/\bsure|close call|survey/i);
  });

  it('gives each route a sheet, whose map is drawn when it is opened', async () => {
    const page = await open();
    expect(await page.locator('#sheets .map-picture').count()).toBe(0);
    for (const summary of await page.locator('.sheet summary').all()) await summary.press('Enter');
    await page.waitForSelector('#route-2 .map-picture');
    expect(await page.locator('#route-1 .street-name').allTextContents()).toContain('Row 5');
    const first = await textOf(page, '#route-1');
    for (const words of [
      'West – East Phase 1',
      'New lanes 3.3 km and 1 crossing Cost £3.65m Cyclists 480 from 120 today Without it −210',
      'Delay +30% to drive along it Highest stress 1 of 4 suits children Parking lost 41',
      'It joins route 2.',
      'Row 5 Track behind posts or a step 2,002 m 5.5 m, assumed Narrower lanes £1.48m',
      'Column 6 Protected crossing – – – £240k',
      '1,334 m 6.1 m, measured A traffic lane, parking (41 spaces) and kerbs moved by 1.2 m £1.93m',
    ]) {
      expect(first).toContain(words);
    }
    expect(await textOf(page, '#route-2')).toMatch(
      /route 1, and the existing network.*Quiet street.*shared with route 1/,
    );
    expect(await textOf(page, '#sheets')).not.toContain('beside the route');
    await page.evaluate(axe.source);
    expect(await page.evaluate('axe.run().then(({ violations }) => violations.map(({ id }) => id))')).toEqual([]);
  });

  it('prints each sheet with its map on a page of its own, and folds them again', async () => {
    const pagesOf = (pdf: Buffer) => pdf.toString('latin1').match(/\/Type \/Page\b/g)!.length;
    const page = await open();
    const pages = pagesOf(await page.pdf({ format: 'A4' }));
    expect(await page.locator('.sheet .printed-map svg').count()).toBe(2);
    expect(await page.locator('.sheet[open]').count()).toBe(0);
    await page.locator('#route-2').evaluate((sheet) => sheet.remove());
    expect(pagesOf(await page.pdf({ format: 'A4' }))).toBe(pages - 1);
  });

  it('fits a phone’s width with a sheet open, and keeps users’ words as text', async () => {
    const hostile = '</script><img src=x onerror="document.title=1">$&';
    const body = JSON.parse(JSON.stringify(routesPlan()), (key, value) =>
      key === 'name' && typeof value === 'string' ? hostile : value,
    );
    const page = await open(body, { viewport: { width: 360, height: 740 } });
    await page.click('#route-1 summary');
    await page.waitForSelector('#route-1 .map-picture');
    for (const part of ['#routes', '#route-1 h3', '#route-1 table'])
      expect(await textOf(page, part)).toContain(hostile);
    expect(await page.locator('img').count()).toBe(0);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });

  it('sets the plan beside the ways in which cities choose, and makes no gap of a loose bound', async () => {
    const page = await open();
    const text = await textOf(page, '#bound');
    expect(text).toMatch(
      /did not see.*Go Dutch potential 4.0 km \+180 \+9.1% Yes.*triangulation 4.0 km \+90 \+9.1% No/,
    );
    expect(text).toMatch(/about 1,400 cyclists.*ignores the budget/);
    expect(await textOf(page, 'main')).not.toMatch(/main roads|12.0%|Ceiling/);
    const ofPoints = routesPlan();
    for (const zone of ofPoints.zones) zone.rings = [];
    expect(await textOf(await open(ofPoints), '#bound')).not.toContain('did not see');
  });

  it('gives delays in minutes under a cap in minutes', async () => {
    const page = await open(withCaps({ maxDelayMinutes: 2 }, { maxDelayMinutes: 0.5 }));
    expect(await textOf(page, '.answer')).toMatch(/worst-hit 1.2 min longer.*Worst delay \+1.2 min cap 2 min/);
    expect(await textOf(page, '#bound')).toContain('a cap of 2 min on any journey’s delay');
    expect(await textOf(page, '#frontier')).toMatch(/5 km, cap 0.5 min 4.0 km \+250 \+1.2 min/);
    await page.getByRole('slider', { name: 'Cap on delay' }).press('ArrowLeft');
    expect(await textOf(page, '.explorer')).toMatch(/0.5 min .*a worst delay of 1.2 min/);
    expect(await page.innerHTML('main')).not.toMatch(/NaN|Infinity|undefined/);
  });

  it('shows the delay where there is no cap, and speaks of none', async () => {
    const robustness = [{ kind: 'behaviour' as const, name: 'Other tastes', newCyclists: 200, worstDelay: 0.2 }];
    const page = await open({ ...withCaps({}), robustness });
    expect(await textOf(page, '.answer')).toContain('Worst delay +9.1% of a journey by car');
    expect((await textOf(page, 'main')).match(/\w+ caps?\b/g)).toEqual(['No cap']);
    expect(await textOf(page, '#frontier .plot')).not.toContain('£');
  });

  it('tells a budget of money from one in kilometres that has a cost', async () => {
    const body = routesPlan();
    Object.assign(body.limits!, { budgetKm: undefined, spentKm: undefined, budgetMoney: 5e6, currency: '€' });
    expect(await textOf(await open(body), '.answer')).toContain('Cost €4.18m budget €5m');
    const { limits, phases } = routesPlan();
    expect(await textOf(await open({ ...plan(), limits, phases }), 'main')).not.toContain('£');
  });
});
