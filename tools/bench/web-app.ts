import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Summary } from '@modeshare/contracts';
import { count } from '@modeshare/diagnostics';
import { median } from '@modeshare/numerics';
import { modeshare, type Options, type Row } from './measure.js';
import { planBristol } from './planning.js';
import { partsOfPage, whileServing } from './serving.js';
import { chromium, type Page } from 'playwright-core';

/** A planner reads the page, and then the figures, before the next change. */
const PAUSE_MS = 6000;
const [EDITS, MOVES] = [10, 40];

/** Bristol's plan, in Chromium. WebGL is drawn by the processor. */
export function webApp({ data }: Options): AsyncIterable<Row> {
  return whileServing(async function* (folder, link) {
    link.searchParams.set('run', modeshare<Summary>(folder, planBristol(data)).summary.run.id);
    const browser = await chromium.launch({
      executablePath: process.env['MODESHARE_CHROMIUM'] ?? '/usr/bin/chromium',
      args: ['--disable-background-networking', '--use-angle=swiftshader', '--enable-unsafe-swiftshader'],
    });
    try {
      const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
      page.setDefaultTimeout(120_000);
      await page.goto(link.href);
      await page.waitForSelector('.map[aria-busy=false]');
      yield await edits(page);
      for (const copies of [0, 1, 2]) yield await panning(page, join(folder, 'out/report.html'), copies);
    } finally {
      await browser.close();
    }
  });
}

async function edits(page: Page): Promise<Row> {
  const seconds: number[] = [];
  const listed = await page.locator('.picker option').count();
  for (let k = 0; k < EDITS; k++) {
    // The plan's own corridors come first in the list, so it removes and adds by turns.
    await page.getByRole('combobox', { name: 'Corridor' }).selectOption({ index: k % 2 === 0 ? k : listed - k });
    await page.waitForTimeout(PAUSE_MS);
    const start = performance.now();
    await page.locator('.picker button').click();
    await page.getByText('cyclists against the plan').waitFor();
    seconds.push((performance.now() - start) / 1000);
  }
  const worst = Math.max(...seconds);
  const measured = `median ${median(seconds).toFixed(1)} s, worst ${worst.toFixed(1)} s`;
  return {
    work: `${EDITS} corridors added or removed, from click to figures`,
    measured,
    target: '2 s',
    met: worst <= 2,
  };
}

/** The report, with its streets this many times over, each copy a little to the east. With none, only the new lanes are left. */
function withCopies(path: string, copies: number): { url: string; streets: number } {
  const [head, report, tail] = partsOfPage(path);
  const { pairs, stress, ...columns } = report.body.streets;
  const all = [...columns.line.keys()];
  const rows =
    copies > 0 ? Array.from({ length: copies }, () => all).flat() : all.filter((s) => columns.lane[s] === 'new');
  const copied = Object.entries(columns).map(([name, column]) => [name, rows.map((s) => column[s])]);
  const line = rows.map((s, row) =>
    columns.line[s].map((degrees, k) => degrees + (k % 2 ? 0 : 0.001 * Math.floor(row / all.length))),
  );
  report.body.streets = { ...Object.fromEntries(copied), line, pairs };
  const copy = `${path}.${copies}.html`;
  writeFileSync(copy, head + JSON.stringify(report).replaceAll('<', '\\u003c') + tail);
  return { url: pathToFileURL(copy).href, streets: rows.length };
}

async function panning(page: Page, report: string, copies: number): Promise<Row> {
  const { url, streets } = withCopies(report, copies);
  await page.goto(url);
  await page.waitForSelector('.map[aria-busy=false]');
  const tools = await page.context().newCDPSession(page);
  await tools.send('Performance.enable', { timeDomain: 'threadTicks' });
  const scriptSeconds = async (): Promise<number> =>
    (await tools.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'ScriptDuration')?.value ?? NaN;
  await page.locator('.map').hover();
  await page.mouse.down();
  const [start, before] = [performance.now(), await scriptSeconds()];
  await page.mouse.move(700, 300, { steps: MOVES });
  const [all, script] = [performance.now() - start, 1000 * ((await scriptSeconds()) - before)];
  await page.mouse.up();
  return {
    work: `Each step of a drag across ${count(streets)} streets`,
    measured: `${(all / MOVES).toFixed(0)} ms, of which ${(script / MOVES).toFixed(1)} ms are script`,
  };
}
