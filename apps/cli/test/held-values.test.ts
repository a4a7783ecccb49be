// A registered index study as its data are corrected and extended. With one product, each index is a ratio of its prices.
import { pathToFileURL } from 'node:url';
import { chromiumPath, hasBrowser } from '#testing';
import { chromium } from 'playwright-core';
import { describe, expect, onTestFinished, test } from 'vitest';
import { workplace } from './run.js';

const { run, summary, read, write, path } = workplace();
const HEADER = 'period,product,price,quantity';
const table = (prices) =>
  [HEADER, ...Object.entries(prices).map(([month, price]) => `2024-0${month},a,${price},10`)].join('\n');
const near = (...values) => values.map((value) => expect.closeTo(value, 9));

function registered(name, text, method = 'fisher') {
  write(`${name}.csv`, text);
  write(`${name}.yaml`, `study: index\nname: ${name}\ninputs: {file: {file: ${name}.csv}}\nmethod: ${method}`);
  return summary(`run ${name}.yaml --out ${name}`);
}

test.each([
  ['last', { 1: 2, 2: 3, 3: 400 }, { 1: 2, 2: 3, 3: 4 }, [1, 1.5, 2]],
  ['base', { 1: 400, 2: 5, 3: 6 }, { 1: 4, 2: 5, 3: 6 }, [1, 1.25, 1.5]],
  ['stray', { 1: 2, 2: 3, 9: 400 }, { 1: 2, 2: 3 }, [1, 1.5]],
])('a correction to the %s period gives the corrected index', async (name, wrong, right, expected) => {
  await registered(name, table(wrong));
  const { indexes, published, notes } = await registered(name, table(right));
  expect([indexes.fisher, published]).toEqual([near(...expected), undefined]);
  expect(notes.join()).toContain('computed anew');
});

test('earlier months move the base, so the headline covers the whole span', async () => {
  await registered('longer', table({ 3: 114.5, 4: 121 }));
  const { indexes, run: made } = await registered('longer', table({ 1: 100, 2: 110, 3: 114.5, 4: 121 }));
  expect(indexes.fisher).toEqual(near(1, 1.1, 1.145, 1.21));
  expect((await summary(`runs show ${made.id}`)).run.headline['indexes.fisher.last']).toBeCloseTo(1.21, 9);
});

test('values stay when a period is added to rows in another order, and the first warning says if they differ', async () => {
  const rows = ['1,a,1,10', '1,b,1,10', '2,a,0.5,100', '2,b,1,10'];
  await registered('shop', [HEADER, ...rows].join('\n'), 'geks');
  const { indexes, warnings } = await registered(
    'shop',
    [HEADER, '3,a,1,1', '3,b,1.1,10', ...rows.toReversed()].join('\n'),
    'geks',
  );
  // Of two periods, GEKS is Fisher's index: Laspeyres's is 15/20, and Paasche's 60/110.
  const held = Math.sqrt((15 / 20) * (60 / 110));
  expect(indexes.geks[1]).toBeCloseTo(held, 9);
  expect(warnings[0]).toContain(`held at ${held.toPrecision(7)}`);
});

describe('with --published', () => {
  const command = 'index prices.csv --method fisher --published published.csv';

  test('values that agree with the data get no warning', async () => {
    write('published.csv', 'period,fisher\n2024-03,1\n2024-04,1.1\n');
    write('prices.csv', table({ 3: 110, 4: 121 }));
    expect((await summary(`${command} --out agreed`)).warnings).toEqual([]);
  });

  test('a value that differs stays and is said first, and growth is from the first period', async () => {
    write('prices.csv', table({ 1: 100, 3: 110, 4: 400 }));
    const { stdout } = await run(`${command} --out held`);
    const { indexes, warnings } = JSON.parse(read('held/summary.json'));
    expect(indexes.fisher).toEqual(near(100 / 110, 1, 1.1));
    expect(warnings[0]).toContain('fisher index of 2024-04: it is held at 1.1, and would now be 3.636364');
    expect(stdout.split('\n')[0]).toBe(warnings[0]);
    expect(stdout).toMatch(/is 1 in period 2024-03[^]* 21% /);
  });

  test.skipIf(!hasBrowser)('so it is in the report', async () => {
    const browser = await chromium.launch({ executablePath: chromiumPath, args: ['--disable-background-networking'] });
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    await page.goto(pathToFileURL(path('held/report.html')).href);
    expect(await page.textContent('main')).toMatch(/^Published values were kept that differ/);
    expect(await page.textContent('h1')).toMatch(/^From 2024-01 to 2024-04, .* rose by 21%/);
  });
});
