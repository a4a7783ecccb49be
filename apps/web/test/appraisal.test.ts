import { hasBrowser } from '#testing';
import axe from 'axe-core';
import { describe, expect, it } from 'vitest';
import { NO_WEBGL, packed, reportOpener, textOf } from './browser.js';
import { reportOf } from './reports.js';
import { routesPlan } from './route-reports.js';

const range = (lower: number, upper: number) => ({ lower, upper });
const totals = {
  ...{
    capitalCost: 5e6,
    presentBenefits: 18e6,
    presentCosts: 8e6,
    netPresentValue: 10e6,
    bcr: 2.25,
    bcrRange: range(0.8, 3.6),
  },
  ...{ benefits: { health: 20e6, collisions: -2e6, busTime: 0 }, costs: { capital: 8e6 } },
};
const response = { name: 'response', value: 1, unit: 'factor', meaning: 'New cyclists', source: 'Assumed' };
const hurt = (slight: number) => ({ collisions: { fatal: 0, serious: 1, slight }, casualties: slight + 2 });

function appraised() {
  const body = routesPlan();
  return Object.assign(body, {
    title: '<b>Routes</b> for 2030',
    assumedTrips: 'Nothing says where people go.',
    nextFile: '--od',
    routes: body.routes!.map((route) => ({ ...route, appraisal: totals, collisions: hurt(3) })),
    collisions: { years: { first: 2019, last: 2023 }, withinM: 20, inFile: hurt(99), along: hurt(7) },
    purposes: {
      school: { trips: 900, cyclistsBefore: 20, cyclistsAfter: 26 },
      other: { factor: 1.5, cyclistsBefore: 1500, cyclistsAfter: 1875 },
    },
    potential: { governmentTarget: 2000, goDutch: 5000, ebike: 6000 },
    appraisal: {
      ...totals,
      ...{ method: 'model', currency: 'GBP', priceYear: 2023, openingYear: 2029, periodYears: 20, level: 0.95 },
      hasPublishedCosts: true,
      benefitRanges: { health: range(7e6, 30e6), collisions: range(-9e6, 1e6), busTime: range(0, 0) },
      meanings: { health: 'Longer lives', collisions: 'Collisions', busTime: 'Buses', capital: 'Building' },
      switchingValues: [{ ...response, low: 0.33, high: 1.67, bcrAtLow: 0.9, bcrAtHigh: 3.5, switchingValue: 0.41 }],
      years: [],
      values: [response],
    },
  });
}

describe.skipIf(!hasBrowser)('the report of a business case', () => {
  const openReport = reportOpener(NO_WEBGL);
  const open = (options = {}) => openReport(packed(reportOf(appraised())), options);

  it('has the ratio, and how far each figure can be trusted, on a laptop’s first screen', async () => {
    const page = await open({ viewport: { width: 1440, height: 800 } });
    expect(await textOf(page, '.answer .figures')).toContain('Benefit-cost ratio 2.3 high value');
    expect(await page.locator('.trust dt').allInnerTexts()).toEqual(
      expect.arrayContaining(['Trips', 'Routes', 'Cyclists', 'Cost', 'Ratio']),
    );
    expect(await textOf(page, '.trust')).toMatch(/Nothing says where people go.*From 0\.8 to 3\.6.*--od/);
    const { y, height } = (await page.locator('.trust').boundingBox())!;
    expect(y + height).toBeLessThanOrEqual(800);
  });

  it('gives each benefit, a switching value, the other trips and the collisions', async () => {
    const page = await open({ bypassCSP: true });
    expect(await textOf(page, '#appraisal')).toContain('Collisions −£2m −£9m to £1m Benefits £18m Building £8m');
    expect(await textOf(page, '#switching tbody')).toContain('0.33 to 1.67 0.9 to 3.5 0.41');
    expect(await textOf(page, '#beyond')).toMatch(/To school .* 20 26 \+6 .*not a forecast.*5,000/);
    expect(await textOf(page, '#collisions')).toContain(
      'Of 100 collisions reported from 2019 to 2023, 8 lie within 20 m',
    );
    await page.evaluate(axe.source);
    expect(await page.evaluate('axe.run().then(({ violations }) => violations.map(({ id }) => id))')).toEqual([]);
  });

  it('prints with its title as text, a date and its sources', async () => {
    const page = await open();
    expect(await page.isVisible('.title-block')).toBe(false);
    await page.emulateMedia({ media: 'print' });
    expect(await textOf(page, '.title-block')).toMatch(
      /^<b>Routes<\/b> for 2030 Printed on \d+ \w+ 20\d\d\..* Data: \S+/,
    );
    expect(await page.isVisible('#values')).toBe(true);
  });
});
