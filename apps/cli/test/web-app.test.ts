import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { pathToFileURL } from 'node:url';
import { paintedIn } from '#map';
import { chromiumPath, findClients, hasBrowser } from '#testing';
import { COUNTER_SIZES, counterFiles, counterHistory } from '@modeshare/synthetic';
import axe from 'axe-core';
import { chromium } from 'playwright-core';
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { parse } from 'yaml';
import { workplace } from './run.js';
import { serving } from './serving.js';

const place = workplace();
const { path, write } = place;
const serve = serving(place);
const { python } = findClients();

const MARKUP = '<img src=x onerror=alert(1)>';
const READ_TOKEN = 'a token that may only look, of some length'.replaceAll(/\W/g, '-');
const BLACK_PNG = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGNgAAAAAgABSK+kcQAAAABJRU5ErkJggg==',
  'base64',
);
const at = (x, y) => [4 + x / 70, 51 + y / 111];
const layer = (features) =>
  JSON.stringify({
    type: 'FeatureCollection',
    features: features.map(([properties, type, coordinates]) => ({
      type: 'Feature',
      properties,
      geometry: { type, coordinates },
    })),
  });

/** A grid of main roads, with a zone at each corner. Nobody could guess what its table calls the cyclists. */
function writeTown() {
  const side = [0, 1, 2];
  const road = (name, place) => [{ name, highway: 'secondary', lanes: '4' }, 'LineString', side.map(place)];
  const roads = side.flatMap((k) => [
    road(`Street ${k} ${MARKUP}`, (x) => at(x, k)),
    road(`Avenue ${k} ${MARKUP}`, (y) => at(k, y)),
  ]);
  const zones = [at(0, 0), at(2, 0), at(0, 2), at(2, 2)].map((point, k) => [{ id: `Z${k}` }, 'Point', point]);
  const pairs = zones.flatMap((_, o) =>
    zones.flatMap((__, d) => (o === d ? [] : `Z${o},Z${d},${400 + 50 * o},${20 + d},200`)),
  );
  write('streets.geojson', layer(roads));
  write('zones.geojson', layer(zones));
  write('trips.csv', `origin,destination,all,q7,car_driver\n${pairs.join('\n')}\n`);
}

describe.skipIf(!hasBrowser)('the web app', () => {
  let server, browser, page, planUrl;
  const tilesAsked = [];
  const tiles = createServer(({ url }, response) => {
    tilesAsked.push(url);
    response.writeHead(200, { 'content-type': 'image/png', 'access-control-allow-origin': '*' }).end(BLACK_PNG);
  });
  const faults = [];

  const launch = (flags) =>
    chromium.launch({ executablePath: chromiumPath, args: ['--disable-background-networking', ...flags] });
  async function newPage(within = browser) {
    const made = await within.newPage({ viewport: { width: 1280, height: 800 }, reducedMotion: 'reduce' });
    made.setDefaultTimeout(60_000);
    made.on('pageerror', ({ message }) => faults.push(message));
    made.on('console', (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()));
    made.on(
      'request',
      (request) => /^(blob:|data:|file:|http:\/\/127\.0\.0\.1:)/.test(request.url()) || faults.push(request.url()),
    );
    return made;
  }
  async function expectAccessible(on = page) {
    await on.evaluate(axe.source);
    const { violations } = await on.evaluate('axe.run()');
    expect(violations.map(({ id, nodes }) => [id, nodes[0].html])).toEqual([]);
  }
  const press = (name, on = page) => on.getByRole('button', { name, exact: true }).click();
  const resultShown = (on = page) => on.waitForSelector('.map[aria-busy=false]');
  async function download(name) {
    const [file] = await Promise.all([page.waitForEvent('download'), press(name)]);
    await file.saveAs(path(file.suggestedFilename()));
    return path(file.suggestedFilename());
  }
  const summaryOfShown = () =>
    server.api('GET', `/v1/runs/${new URL(page.url()).searchParams.get('run')}/files/summary.json`);

  beforeAll(async () => {
    writeTown();
    await once(tiles.listen(0, '127.0.0.1'), 'listening');
    [server, browser] = await Promise.all([
      serve(
        ['--tiles', `http://127.0.0.1:${tiles.address().port}/{z}/{x}/{y}.png`, '--tiles-credit', `Tiles ${MARKUP}`],
        { MODESHARE_READ_TOKEN: READ_TOKEN },
      ),
      launch(['--disable-3d-apis']),
    ]);
    page = await newPage();
  });
  afterEach(() => expect(faults.splice(0)).toEqual([]));
  afterAll(() => Promise.all([browser.close(), server.stop(), tiles.close().closeAllConnections()]));

  test('the link that is printed signs in, once', async () => {
    const [, link] = /^Open (\S+)/m.exec(server.output.stdout);
    await page.goto(link);
    await page.getByText('There are no studies yet.').waitFor();
    await expectAccessible();
    const second = await newPage();
    await second.goto(link);
    await second.getByText('This link has been used').waitFor();
    await expectAccessible(second);
    expect(server.output.stdout + server.output.stderr).not.toContain(server.token);
  });

  test('files go to their places, a column is named, and a reload loses nothing', async () => {
    await page.getByRole('link', { name: 'Use my files: Bike lanes' }).click();
    await page
      .getByLabel('Choose files', { exact: true })
      .setInputFiles(['streets.geojson', 'zones.geojson'].map(path));
    await page.getByLabel('Choose a file: Trips between zones').setInputFiles(path('trips.csv'));
    await page.getByText('No column is read as cyclists').waitFor();
    await page.getByText('read as streets').waitFor();
    await page.getByText('read as zones').waitFor();
    await expectAccessible();
    await page.getByLabel('Read “q7” as').selectOption('cyclists');
    await page.getByText('cyclists: 258').waitFor();
    await page.getByLabel(/^Budget/).fill('4.1');
    await press('Run');
    await page.locator('.problem', { hasText: 'with its unit' }).waitFor();
    await page.getByLabel(/^Budget/).fill('4.1km,2.1km');
    await page.getByLabel(/^Max delay/).fill('50%');
    await page.reload();
    expect(parse(readFileSync(await download('Download as YAML'), 'utf8'))).toMatchObject({
      study: 'plan',
      inputs: { network: { file: 'streets.geojson' }, zones: { file: 'zones.geojson' }, od: { file: 'trips.csv' } },
      column: { cyclists: 'q7' },
      budget: '4.1km,2.1km',
    });
  });

  test("it runs, and streets' names stay text", async () => {
    await page.getByLabel(/^Budget/).press('Enter');
    await resultShown();
    planUrl = page.url();
    const { before, routes } = await summaryOfShown();
    expect(before.cyclists).toBeCloseTo(3 * (20 + 21 + 22 + 23), 6);
    expect(await page.innerText('h1')).toMatch(new RegExp(`^${routes.length} routes? would get`));
    expect(await page.locator('#routes .name').allInnerTexts()).toEqual(routes.map(({ name }) => name));
    await page.click('#route-1 summary');
    await page.waitForSelector('#route-1 .map-picture');
    expect(await page.innerText('main')).toContain(MARKUP);
    expect(await page.locator('img').count()).toBe(0);
    await expectAccessible();
    await page.getByRole('slider', { name: 'Budget' }).press('ArrowLeft');
    await page.getByText('2.0 km of lanes').waitFor();
  });

  test('the report opens from disk, and SQLite reads the GeoPackage', async ({ skip }) => {
    await page.getByText('Download', { exact: true }).click();
    const offline = await newPage();
    await offline.goto(pathToFileURL(await download('report.html')).href);
    expect(await offline.innerText('h1')).toBe(await page.innerText('h1'));
    skip(!python);
    const script = `import sqlite3, sys
db = sqlite3.connect(sys.argv[1])
[(name,)] = db.execute('select table_name from gpkg_contents')
print(*db.execute('pragma application_id').fetchone(), *db.execute(f'select sum(length_m) from "{name}"').fetchone())`;
    const [id, lengthM] = String(spawnSync(python, ['-c', script, await download('plan.gpkg')]).stdout)
      .split(' ')
      .map(Number);
    expect(id).toBe(Buffer.from('GPKG').readUInt32BE());
    expect(lengthM / 1000).toBeCloseTo((await summaryOfShown()).lengthKm, 9);
  });

  test("a corridor removed by hand gives the figures that its saved scenario has, beside the optimiser's", async () => {
    const planned = await summaryOfShown();
    await press('Remove');
    await page.getByText('cyclists against the plan').waitFor();
    await page.reload();
    const [, gain] = /\+(\d+)/.exec(await page.locator('tr', { hasText: 'Yours' }).innerText());
    await press('Save and compare');
    await page.waitForURL((url) => !url.search.includes('changed'));
    await resultShown();
    const { before, after, comparison } = await summaryOfShown();
    expect(after.cyclists).toBeLessThan(planned.after.cyclists);
    expect(Number(gain)).toBe(Math.round(after.cyclists - before.cyclists));
    expect(comparison.other.cyclists).toBeCloseTo(planned.after.cyclists, 4);
  });

  test('on the map that pans, the base map is drawn, a street tells of its traffic, and its corridor can be removed', async () => {
    const withWebGl = await launch(['--use-angle=swiftshader', '--enable-unsafe-swiftshader']);
    onTestFinished(() => withWebGl.close());
    const own = await newPage(withWebGl);
    await own.goto(planUrl);
    await own.getByLabel('Token').fill(server.token);
    await press('Sign in', own);
    // Black tiles at 60%, over the ground's colour.
    expect((await paintedIn(own, '#636261')).pixels).toBeGreaterThan(100_000);
    expect(tilesAsked[0]).toMatch(/^\/\d+\/\d+\/\d+\.png$/);
    expect(await own.innerText('.credit')).toContain(`Tiles ${MARKUP}`);

    // A corridor's marker is on it, so the corridor leaves it in one of the grid's four directions.
    for (const [dx, dy] of [
      [0, 40],
      [40, 0],
      [-40, 0],
      [0, -40],
    ]) {
      await own.locator('.map canvas').press('Escape');
      // The map may have moved, to show the last card.
      await resultShown(own);
      const { x, y, width, height } = await own.locator('.map .badge').first().boundingBox();
      await own.mouse.click(x + width / 2 + dx, y + height / 2 + dy);
      if (await own.getByRole('button', { name: 'Remove this corridor' }).count()) break;
    }
    expect(await own.innerText('.maplibregl-popup')).toMatch(/Vehicles an hour today\s+[1-9].*Remove this corridor/s);
    await press('Remove this corridor', own);
    await own.getByText(/^−\d+ cyclists against the plan/).waitFor();
  });

  test('the history says what changed, and fits a phone', async () => {
    await page.setViewportSize({ width: 390, height: 844 });
    await page.getByRole('link', { name: 'History' }).click();
    await press('Compare');
    await page.locator('tr', { hasText: 'After, cyclists' }).waitFor();
    await expectAccessible();
    await page.goto(`${server.url}/?dataset=Bike lanes 1.od`);
    await page.getByText('Runs that read it').waitFor();
    expect(await page.locator('tr', { hasText: 'trips.csv' }).getByRole('link').count()).toBe(2);
    await page.goto(planUrl);
    await resultShown();
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(390);
  });

  test('a new file and a new setting together give the result of both', async () => {
    write('more.csv', place.read('trips.csv').replaceAll(/,2\d,200/g, ',30,200'));
    await page.getByRole('link', { name: 'Change', exact: true }).click();
    await page.getByLabel('Choose a file: Trips between zones').setInputFiles(path('more.csv'));
    await page.getByText('cyclists: 360').waitFor();
    await page.getByLabel(/^Budget/).fill('2.1km');
    await press('Run');
    await resultShown();
    const { before, budgetKm } = await summaryOfShown();
    expect([Math.round(before.cyclists), budgetKm]).toEqual([12 * 30, 2.1]);
  });

  test('a read-only token can look, but not change', async () => {
    const reader = await newPage();
    await reader.goto(planUrl);
    await reader.getByLabel('Token').fill(READ_TOKEN);
    await press('Sign in', reader);
    await resultShown(reader);
    expect(await reader.innerText('body')).not.toContain('Change it by hand');
    for (const route of ['/v1/demos/plan', '/v1/trials', '/v1/datasets'])
      expect((await server.http('POST', route, '{}', READ_TOKEN)).status).toBe(403);
  });

  test("another site's page cannot drive the server, even in a browser that is signed in", async () => {
    const site = createServer((_, response) => response.end('Another site')).listen(0, '127.0.0.1');
    onTestFinished(() => site.close().closeAllConnections());
    await once(site, 'listening');
    await page.goto(`http://127.0.0.1:${site.address().port}`);
    const outcomes = await page.evaluate(
      (url) =>
        Promise.allSettled([
          fetch(`${url}/v1/demos/index`, { method: 'POST', mode: 'no-cors', credentials: 'include' }),
          fetch(`${url}/v1/studies`),
        ]),
      server.url,
    );
    expect(outcomes[1].status).toBe('rejected');
    expect((await server.api('GET', '/v1/studies')).studies).toHaveLength(2);
  });

  test('a change by hand names each limit that it breaks', async () => {
    const yaml = `name: strict
study: plan
inputs: { network: Bike lanes 1.network, zones: Bike lanes 1.zones, od: Bike lanes 1.od }
column: { cyclists: q7 }
budget: £2.1m
cost: { all: 1m }
maxDelay: 50%
mustStreet: ['Street 0 ${MARKUP}']
phases: 1
settle: 0s`;
    await server.api('POST', '/v1/studies', yaml);
    await page.goto(`${server.url}/?run=${(await server.finished('strict', {})).id}`);
    await page.getByRole('combobox', { name: 'Corridor' }).selectOption({ index: 1 });
    await press('Add');
    await page.getByText(/It is £\S+ over the budget/).waitFor();
    await page.getByRole('combobox', { name: 'Corridor' }).selectOption({ index: 0 });
    await press('Remove');
    await page.getByText('It leaves out a street that must have a lane.').waitFor();
  });

  test('every row at fault is ringed where it lies', async () => {
    const rows = [10, 'many', 30, 'some', 50].map((count, k) => `${at(k, k % 2).join(',')},${count}`);
    write('counts.csv', `longitude,latitude,aadt\n${rows.join('\n')}\n`);
    await page.goto(server.url);
    await page.getByRole('link', { name: 'Use my files: Bike lanes' }).click();
    await page.getByLabel('Choose files', { exact: true }).setInputFiles(path('counts.csv'));
    await page.getByRole('img', { name: 'Those at fault are ringed' }).waitFor();
    const across = (look) =>
      page.locator(`circle.${look}`).evaluateAll((all) => all.map((dot) => dot.getAttribute('cx')));
    const dots = await across('place');
    expect(await across('faulty')).toEqual([dots[1], dots[3]]);
  });

  test('an impact is measured from its form', async () => {
    write('counts.csv', counterFiles(counterHistory(COUNTER_SIZES.small, 1))[0].text);
    await page.goto(server.url);
    await page.getByRole('link', { name: 'Use my files: Impact' }).click();
    await page.getByLabel('Choose a file: Counts').setInputFiles(path('counts.csv'));
    await page.getByText('No faults.').waitFor();
    await page.getByLabel(/^Scale/).selectOption('count');
    await press('Run');
    await page.waitForSelector('#events .plot');
    expect(await page.innerText('h1')).toMatch(/cyclists changed by \+[\d.]+% against the rest\.$/);
    await expectAccessible();
  });

  test('a demo starts with one click, and can be cancelled', async () => {
    await page.goto(server.url);
    await press('Try the demo: Bike lanes');
    await press('Cancel');
    await page.getByText('This run was cancelled').waitFor();
    await expectAccessible();
  });
});
