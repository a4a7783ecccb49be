import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { rideMarketFiles } from '@modeshare/synthetic';
import { chromiumPath, hasBrowser, hasRealData, hasReference, realData, reference } from '#testing';
import { chromium } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { freshSteps, workplace } from './run.js';

const { summary, write, path } = workplace();
const MARKUP = '<img src=x>';

test('trip files that overlap, or that others hold whole, count each trip once', async () => {
  const days = Array.from(
    { length: 14 },
    (_, k) => `2024-01-${String(k + 1).padStart(2, '0')} 09:00:00,1,2,${10 + k},taxi`,
  );
  const parts = { 'a.csv': days.slice(0, 10), 'b.csv': days.slice(5), 'c.csv': days.slice(2, 4) };
  for (const [name, rows] of Object.entries(parts))
    write(name, ['pickup_datetime,origin,destination,fare,service', ...rows].join('\n'));
  const { indexes, data } = await summary('index --trips b.csv c.csv a.csv --method unit-value');
  // The two weeks' fares run from 10 to 16, and from 17 to 23.
  expect(indexes['unit-value'][1]).toBeCloseTo(20 / 13, 9);
  expect(data.leftOut['a copy in another file']).toBe(7);
});

test.skipIf(!hasBrowser)(
  'the report of a generated market keeps names as text, shows each block, and fits a phone',
  async () => {
    write('fares.csv', rideMarketFiles({ blocks: 2, weeks: 40 }, 1)[0].text.replaceAll('Swift', MARKUP));
    const { indexes, blocks } = await summary('index fares.csv --out out');
    expect(Object.keys(indexes)).toEqual(['unit-value', 'hedonic', 'fe-price', 'fe-quality', 'learning']);

    const browser = await chromium.launch({ executablePath: chromiumPath, args: ['--disable-background-networking'] });
    onTestFinished(() => browser.close());
    const page = await browser.newPage({ viewport: { width: 375, height: 700 } });
    await page.goto(pathToFileURL(path('out/report.html')).href);
    await page.selectOption('.answer select', { label: blocks[1].name });
    expect(await page.getAttribute('.answer svg', 'aria-label')).toContain(
      `Unit value ${blocks[1].indexes['unit-value'][39].toFixed(3)}`,
    );
    const text = await page.textContent('main');
    expect(text).toContain(MARKUP);
    expect(text).not.toMatch(/NaN|undefined|null|false/);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBeLessThanOrEqual(375);
  },
);

test("a registered study's published values stay until it asks for a revision", async () => {
  const rows = [
    'period,product,price,quantity',
    '1,a,1,10',
    '1,b,1,10',
    '2,a,0.5,100',
    '2,b,1,10',
    '3,a,1,1',
    '3,b,1.1,10',
  ];
  const run = async (count, extra = '') => {
    write('prices.csv', rows.slice(0, count).join('\n'));
    write('study.yaml', `study: index\nname: shop\ninputs: {file: {file: prices.csv}}\nmethod: [geks]\n${extra}`);
    return summary('run study.yaml --out shop');
  };
  const [first, extended, revised] = [await run(5), await run(7), await run(7, 'revise: true')];
  expect(extended.indexes.geks.slice(0, 2)).toEqual(first.indexes.geks);
  expect(extended.published).toMatchObject({ periods: 2, run: first.run.id });
  expect(revised.indexes.geks[1]).not.toBeCloseTo(first.indexes.geks[1], 2);
  expect(freshSteps(revised)).toEqual(['indexer.PublishIndexes', 'ingestion.WriteCsv']);
});

test("the learning model's flags get a warning where no index uses them", async () => {
  write('idle.csv', 'period,product,price,quantity\n1,a,1,10\n2,a,2,10');
  const { warnings } = await summary(
    'index idle.csv --method fisher --reference zz --market-size 5 --revise --out idle',
  );
  expect(warnings.filter((one) => one.includes('had no effect'))).toEqual([
    '--revise had no effect, since nothing has been published.',
    '--reference had no effect, since it needs the learning index.',
    '--market-size had no effect, since it needs the learning index.',
  ]);
});

test.skipIf(!hasRealData || !hasReference)("a raw scanner file gives IndexNumR's indexes", async () => {
  const { chained, multilateral } = JSON.parse(readFileSync(reference('index-milk/expected.json'), 'utf8'));
  const { periods, indexes } = await summary([
    'index',
    realData('prices/scanner_milk.csv'),
    '--method',
    'fisher,geks',
    '--chain',
    '--out',
    'milk',
  ]);
  const close = (values) => values.map((value) => expect.closeTo(value, 9));
  expect([periods[0], indexes]).toEqual([
    '2018-12',
    { fisher: close(chained.fisher), geks: close(multilateral.geksFisher) },
  ]);
});
