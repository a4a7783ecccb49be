import { hasBrowser } from '#testing';
import { describe, expect, it } from 'vitest';
import { NO_WEBGL, reportOpener, textOf } from './browser.js';
import { cycleCalibration, mixedScheme, schemeOf } from './cycling-reports.js';
import { plan, reportOf } from './reports.js';

const NONSENSE = /NaN|Infinity|∞|undefined|null|false/;

describe.skipIf(!hasBrowser)('a report of cycling', () => {
  const open = reportOpener(NO_WEBGL);

  it.each([
    ['Adding 1 protected crossing would get', [{ treatment: 'crossing', places: 1 }]],
    ['Changing the speed limit on 3.3 km of street would get', [{ treatment: 'speed-limit', lengthKm: 3.3 }]],
    ['Building 80 m of traffic-free path or bridge would get', [{ treatment: 'path', lengthKm: 0.08 }]],
    [
      'Closing 2 streets to motor traffic and making 1.0 km of street one-way',
      [
        { treatment: 'one-way', lengthKm: 1 },
        { treatment: 'filter', places: 2 },
      ],
    ],
    ['The given scheme changes nothing', []],
  ])('leads with "%s"', async (words, treatments) => {
    const page = await open(reportOf(schemeOf(...treatments)));
    expect(await textOf(page, 'h1')).toContain(words);
    expect(await textOf(page, 'body')).not.toMatch(/by the lanes|With lanes|With a new lane|given bike lanes/);
    expect(await textOf(page, 'body')).not.toMatch(NONSENSE);
  });

  it('lists many treatments, and names every place that it borrows from', async () => {
    const page = await open(reportOf(mixedScheme()));
    expect(await textOf(page, '.answer')).toMatch(
      /^This scheme would get.*Borrowed from Chicago, Toronto and Portland\./,
    );
    expect(await textOf(page, '#treatments')).toMatch(
      /Protected bike lanes 4.0 km Modal filters 1 Protected crossings 1/,
    );
  });

  it('never calls a committed base today', async () => {
    const page = await open(reportOf({ ...mixedScheme(), hasCommittedBase: true }));
    expect(await textOf(page, '.answer')).toMatch(/Judged against a committed base.*on 1,000 in the base/);
    expect((await textOf(page, 'body')).match(/today/gi)).toHaveLength(1);
  });

  it('adds up the changes of mode, beside the published factors', async () => {
    const page = await open(reportOf(mixedScheme()));
    expect(await page.locator('#mode-shift td').allInnerTexts()).toEqual([
      '+100',
      '−100',
      '+150',
      '–',
      '–',
      '−30',
      '+250',
      '−130',
    ]);
    expect(await textOf(page, '#mode-shift')).toMatch(/40% of the new.*24%.*6% from taxis.*is −0.51.*−0.059.*Toronto/);
    expect(await textOf(page, '#stress')).toMatch(/30.0% of trips.*8.0% today.*60.0 63.4 \+3.4.*3.4 0.0 −3.4/);
  });

  it('turns the changes of mode round when cycling falls', async () => {
    const body = mixedScheme();
    Object.assign(body.figures.after, { cyclists: 980, drivers: 9050 });
    Object.assign(body.figures.modeShift!, {
      cyclistsFromDriving: -15,
      cyclistsFromOtherModes: -5,
      driversToOtherModes: -35,
    });
    const text = await textOf(await open(reportOf(body)), '#mode-shift');
    expect(text).toMatch(
      /cycling to driving −15 \+15 From cycling to other modes −5 – From other modes to driving – \+35/,
    );
    expect(text).not.toContain('would have driven');
  });

  it('says that cyclists keep one route only where they do', async () => {
    expect(await textOf(await open(reportOf(plan())), '#trips')).toContain('one cycling route');
    expect(await textOf(await open(reportOf(mixedScheme())), '#trips')).toContain('several routes');
  });

  it('makes a page of cycle counts alone, on log scales that have room for a count of 0', async () => {
    const page = await open(reportOf(cycleCalibration()));
    expect(await textOf(page, '.answer')).toMatch(
      /how cyclists choose their routes.*on 1 check site.*Motor traffic is assumed/,
    );
    expect(await textOf(page, '#cycle-counts')).toMatch(
      /0.72 1.80 75% 4 Cross.* 0.64 .*paper.* 0.49 .*Check.* – 3.00 100% 1 .*factor is 0.35/,
    );
    const across = await page
      .locator('#cycle-counts .plot circle')
      .evaluateAll((dots) => dots.map((dot) => Number(dot.getAttribute('cx'))));
    expect(across).toHaveLength(4);
    for (const k of [2, 3]) expect(across[k] - across[k - 1]).toBeCloseTo(across[1] - across[0], 3);
    expect(await page.locator('#cycle-counts .plot title', { hasText: 'observed 0,' }).count()).toBe(1);
    expect(await page.locator('#validation, #errors').count()).toBe(0);
    expect(await page.innerHTML('main')).not.toMatch(/NaN|undefined/);
  });

  it('fits a phone’s width, with every control of the map', async () => {
    const body = mixedScheme();
    body.zones[0].name = 'A zone with a very long name indeed, as some have';
    const page = await open(reportOf(body), { viewport: { width: 360, height: 740 } });
    await page.getByRole('radio', { name: 'Desire lines' }).check();
    const { x, width } = (await page.getByRole('combobox', { name: 'Desire line' }).boundingBox())!;
    expect(x + width).toBeLessThan(360);
    expect((await page.locator('.map').boundingBox())!.height).toBeGreaterThan(300);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });
});
