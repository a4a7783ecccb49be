import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { deflateRawSync } from 'node:zlib';
import { chromiumPath } from '#testing';
import { packReport, type EmbeddedReport, type Report } from '@modeshare/contracts';
import { chromium, type Browser, type BrowserContextOptions, type Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';

export const SOFTWARE_WEBGL = ['--use-angle=swiftshader', '--enable-unsafe-swiftshader'];
export const NO_WEBGL = ['--disable-3d-apis'];
export const PLACEHOLDER = '<script id="report" type="application/json">null</script>';

/** `npm test` builds it first. */
export const template = () => readFileSync(new URL('../../../dist/report.html', import.meta.url), 'utf8');

/** As the gateway embeds it. A report that is opened without this is as the first release stored it. */
export const packed = (report: Report) => packReport(report, (json) => deflateRawSync(json).toString('base64'));

/** Opens reports from disk. Any test fails whose page logs an error or asks for something beyond its own file. */
export function reportOpener(flags: string[]) {
  let browser: Browser;
  let folder: string;
  const faults: string[] = [];

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'modeshare-report-'));
    browser = await chromium.launch({
      executablePath: chromiumPath,
      args: ['--disable-background-networking', ...flags],
    });
  });
  afterEach(async () => {
    for (const context of browser.contexts()) await context.close();
    expect(faults.splice(0)).toEqual([]);
  });
  afterAll(async () => {
    await browser.close();
    rmSync(folder, { recursive: true });
  });

  return async (report: EmbeddedReport | null, options: BrowserContextOptions = {}, refuseWorkers = false) => {
    const path = join(folder, 'report.html');
    const json = JSON.stringify(report).replaceAll('<', '\\u003c');
    writeFileSync(
      path,
      template().replace(PLACEHOLDER, () => PLACEHOLDER.replace('null', () => json)),
    );
    const url = pathToFileURL(path).href;

    const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, reducedMotion: 'reduce', ...options });
    page.setDefaultTimeout(120_000);
    page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
    page.on('pageerror', (error) => error.message === 'No workers.' || faults.push(error.message));
    page.on(
      'request',
      (request) => request.url() === url || /^(blob|data):/.test(request.url()) || faults.push(request.url()),
    );
    if (refuseWorkers) await page.addInitScript("window.Worker = function () { throw new Error('No workers.'); };");
    await page.goto(url);
    return page;
  };
}

export const textOf = async (page: Page, selector: string) => (await page.innerText(selector)).replace(/\s+/g, ' ');

/** The colour that the legend gives to one of its entries. */
export async function legendColour(page: Page, label: string) {
  return (await page.locator('.legend li', { hasText: label }).first().locator('path').getAttribute('stroke'))!;
}
