import { hasBrowser } from '#testing';
import { describe, expect, it } from 'vitest';
import { NO_WEBGL, reportOpener, textOf } from './browser.js';
import { reportOf } from './reports.js';
import { calibration, filtersOnly, planWithTraffic, validation } from './traffic-reports.js';

const NONSENSE = /NaN|Infinity|∞|undefined|null|false/;
const PHONE = { viewport: { width: 360, height: 740 } };

describe.skipIf(!hasBrowser)('a report of traffic', () => {
  const open = reportOpener(NO_WEBGL);

  it('leads with the pass rates, and keeps fitted sites apart from those that test the fit', async () => {
    const page = await open(reportOf(calibration()));
    expect(await textOf(page, '.figures')).toMatch(/^Check sites that pass 50% of 6 sites; short of .* 63% .* 96% /);
    expect(await textOf(page, '#validation')).toMatch(
      /Calibration.*Before fitting.* 35% ✗.*Fitted.* 96% ✓ Meets 86% 91% 3.2 0.98 54 Validation.*Cross.* 63% ✗.*Check.* 50% ✗/,
    );
    expect(await textOf(page, '#journey-times')).toMatch(/85.3% ✓ Meets 8.0% 19.0% 15 Held out.* 85.0% ✗/);
    expect(await textOf(page, '#matrix')).toMatch(/20,000 22,000 \+10.0%.*5.00 4.80 −4.0%.*5 km or more 30.0% 25.0%/);
    expect(await textOf(page, '#unmatched')).toContain('Far Road');
    expect(await textOf(page, '#times')).toContain('This model');
    expect(await page.locator('#counts, #times .plot').count()).toBe(0);
    expect(await textOf(page, 'body')).not.toMatch(NONSENSE);
  });

  it('says when matrix estimation changes the mean trip by over 5%', async () => {
    const body = calibration();
    expect(await textOf(await open(reportOf(body)), '#matrix')).not.toContain('guidance');
    body.validation.figures.matrix.meanTripKm.estimated = 4.7;
    expect(await textOf(await open(reportOf(body)), '#matrix')).toContain('more than the 5% that the guidance allows');
  });

  it('lists the worst sites first, with their names as text', async () => {
    const page = await open(reportOf(calibration()));
    expect(await page.locator('#errors tbody tr').count()).toBe(20);
    expect(await textOf(page, '#errors tbody tr')).toMatch(/^<b>Mill Lane<\/b> S0, junction 900 1,600 \+700 19.8 ✗/);
    expect(await textOf(page, '#errors')).toMatch(/20 of the 60 sites.*validation.csv/);
  });

  it('maps thousands of errors, with a switch that leaves the plan’s map alone, and prints both maps', async () => {
    const page = await open(reportOf({ ...planWithTraffic(), validation: validation(3000) }));
    const worst = page.locator('#errors .map .sites > :last-child');
    expect(await worst.textContent()).toBe('<b>Mill Lane</b>: counted 900, modelled 1,600, GEH 19.8');
    expect(await page.locator('#errors .map .sites > *').count()).toBe(3000);
    await page.getByRole('radio', { name: 'Cross-validated' }).check();
    expect(await worst.textContent()).not.toContain('Mill Lane');
    expect(await textOf(page, '#errors figcaption')).toMatch(/never saw them.*© The mappers/);
    expect(await page.getByRole('radio', { name: 'Lanes' }).isChecked()).toBe(true);
    await page.evaluate(() => dispatchEvent(new Event('beforeprint')));
    await page.emulateMedia({ media: 'print' });
    expect(await page.locator('#errors .map-picture:visible').count()).toBe(2);
  });

  it('does not let a listed multiplier pass for one that was used', async () => {
    const body = calibration();
    expect(await textOf(await open(reportOf(body)), '#congestion')).not.toContain('vague');
    body.congestion!.figures.coefficients = { minorScale: { estimate: 3, stdError: 9 } };
    expect(await textOf(await open(reportOf(body)), '#congestion')).toMatch(/minorScale.*too vague to be used/);
  });

  it('still shows one that was stored with no validation', async () => {
    const page = await open(reportOf({ ...calibration(), validation: undefined }));
    expect(await textOf(page, '.figures')).toContain('Flow error 4.0%');
    expect(await page.locator('#counts .plot, #times .plot, #unmatched').count()).toBe(3);
  });

  it('says on the first screen what the delays rest on', async () => {
    const page = await open(reportOf(planWithTraffic()));
    expect(await textOf(page, '.trust .traffic')).toMatch(/^Traffic is fitted to counts: 50% of 6 check sites pass/);
    const { y, height } = (await page.locator('.answer').boundingBox())!;
    expect(y + height).toBeLessThanOrEqual(720);
    expect(await textOf(await open(reportOf(filtersOnly())), '.trust .traffic')).toContain('assumed, not counted');
  });

  it('shows diverted traffic, and the buses that are most delayed or have too little room', async () => {
    const page = await open(reportOf(planWithTraffic()));
    expect(await textOf(page, '#diversion')).toMatch(
      /Column 4 80 200 \+120 \+150% .*Unnamed street Secondary 0 90 \+90 Vehicle.*All roads 10,000 9,500 −500 −5.0%/,
    );
    const rows = await page.locator('#buses tbody tr').allInnerTexts();
    expect(rows).toHaveLength(16);
    expect(rows[0]).toMatch(/^1 to Docks[^]*20.0\smin\s+\+90\ss\s+\+7.5%/);
    expect(rows[15]).toMatch(/^X1[^]*0.4\skm too narrow/);
  });

  it('speaks of modal filters, alone or with lanes', async () => {
    const page = await open(reportOf(filtersOnly()));
    expect(await textOf(page, 'h1')).toMatch(/^Closing 2 streets to motor traffic would get about 250 more people/);
    expect(await textOf(page, '.legend')).toMatch(/Change in vehicles.*Up by 100 to 250 Down by 250 or more/);
    expect(await page.locator('#gain, #drivers, #diversion, #buses, #who').count()).toBe(5);
    expect(await textOf(page, 'body')).not.toMatch(/the lanes|With lanes|With a new lane|New lanes/);
    expect(await textOf(page, 'body')).not.toMatch(NONSENSE);

    const both = planWithTraffic();
    both.figures.filters = 1;
    expect(await textOf(await open(reportOf(both)), 'h1')).toMatch(
      /^Building 4.0 km of bike lanes and closing 1 street to/,
    );
  });

  it.each([planWithTraffic(), filtersOnly(), calibration()])('fits a phone’s width ($kind)', async (body) => {
    const page = await open(reportOf(body), PHONE);
    await page.waitForSelector('.map-picture');
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });
});
