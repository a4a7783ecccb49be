import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import * as xlsx from '@e965/xlsx';
import { sum } from '@modeshare/numerics';
import { hasLibreOffice, libreOfficePath } from '#testing';
import { beforeAll, describe, expect, test } from 'vitest';
import { unusedOptions, workplace } from './run.js';

const { summary, run, read, write, path } = workplace();

// Two main roads of 3 km cross, and one is named as a formula would be.
const at = (x, y) => [x / 70, 51 + y / 111];
const feature = (type, coordinates, properties) => ({ type: 'Feature', geometry: { type, coordinates }, properties });
const layer = (...features) => JSON.stringify({ type: 'FeatureCollection', features });
const STEPS = [-1.5, -1, -0.5, 0, 0.5, 1, 1.5];
const road = (name, pointAt) => feature('LineString', STEPS.map(pointAt), { highway: 'primary', name, width: 10 });
write(
  'streets.geojson',
  layer(
    road('=1+1', (x) => at(x, 0)),
    road('North Road', (y) => at(0, y)),
  ),
);
const ENDS = { w: at(-1.5, 0), e: at(1.5, 0), s: at(0, -1.5), n: at(0, 1.5) };
write('zones.geojson', layer(...Object.entries(ENDS).map(([id, place]) => feature('Point', place, { id }))));
write('od.csv', 'origin,destination,all,bicycle,car_driver\nw,e,3000,200,1000\ns,n,60,2,30\n');
write('collisions.csv', `lon,lat,severity,casualties\n${at(-1, 0)},Serious,2\n${at(1, 1)},Slight,1\n`);
const CITY = '--network streets.geojson --zones zones.geojson --od od.csv';
const EVALUATE = `evaluate ${CITY} --lanes plan/plan.geojson`;

let plan;
beforeAll(async () => {
  plan = await summary(`plan ${CITY} --budget 7km --collisions collisions.csv --growth 10% --out plan`);
});

test('a plan, its routes and its phases are appraised, and the same scheme has the same appraisal when it is given', async () => {
  const { appraisal, routes, phases, collisions, future, before } = plan;
  expect(sum(Object.values(appraisal.benefits))).toBeCloseTo(appraisal.presentBenefits, 3);
  expect(appraisal.capitalCost).toBeCloseTo(1.22 * plan.cost, 3);
  expect(sum(routes.map((route) => route.appraisal.capitalCost))).toBeCloseTo(appraisal.capitalCost, 3);
  const [busy, quiet] = ['=1+1', 'North Road'].map((name) => routes.find((route) => route.name.includes(name)));
  expect([busy.appraisal.bcr > 1, quiet.appraisal.bcr < 1]).toEqual([true, true]);
  expect([busy.collisions.casualties, quiet.collisions.casualties, collisions.inFile.casualties]).toEqual([2, 0, 3]);
  expect(phases.at(-1).appraisal.bcr).toBe(appraisal.bcr);
  expect([before.trips, Math.round(future.trips)]).toEqual([3060, 3366]);

  const given = await summary(`${EVALUATE} --out given`);
  expect(given.appraisal.bcr).toBeCloseTo(appraisal.bcr, 9);
  const dearer = await summary(
    `${EVALUATE} --cost £${2 * appraisal.capitalCost} --assume cost.lightTrack=1e6 --out dearer`,
  );
  expect([dearer.appraisal.bcr, unusedOptions(dearer)]).toEqual([
    expect.closeTo(appraisal.bcr / 2, 6),
    [expect.stringContaining('cost.lightTrack')],
  ]);
});

test("a plan's own prices go with its layer, and a layer that is only partly priced is warned of", async () => {
  const priced = await summary(`plan ${CITY} --budget £7m --cost all=£1m --out priced`);
  const given = await summary(`evaluate ${CITY} --lanes priced/plan.geojson --out given`);
  expect([given.appraisal.capitalCost, given.appraisal.bcr]).toEqual(
    [priced.cost, priced.appraisal.bcr].map((one) => expect.closeTo(one, 3)),
  );
  write('partly.geojson', read('priced/plan.geojson').replace(/"cost":[\d.]+/, '"cost":null'));
  const partly = await summary(`evaluate ${CITY} --lanes partly.geojson --out given`);
  expect([partly.appraisal.hasPublishedCosts, partly.warnings.join()]).toEqual([
    true,
    expect.stringContaining('no amount for 1 feature'),
  ]);
});

test('a future year with no growth is today, under either choice of route by drivers', async () => {
  const { future, after, worstDelay } = await summary(`${EVALUATE} --dispersion 0.5 --growth 0% --out same`);
  expect([future.cyclistsAfter, future.worstDelay]).toEqual([
    expect.closeTo(after.cyclists, 1),
    expect.closeTo(worstDelay, 3),
  ]);
});

test("in the toolkit, a route's trips are its own", async () => {
  await summary(`plan ${CITY} --budget 7km --appraisal toolkit --out by-route`);
  const rows = xlsx.utils.sheet_to_json(xlsx.read(readFileSync(path('by-route/appraisal.xlsx'))).Sheets.Appraisal, {
    header: 1,
  });
  const quiet = rows[0].findIndex((heading) => heading.includes('North Road'));
  // About two commuters ride it today, each for 440 trips a year, with 1.5 more for other purposes.
  const without = rows.find(([, name]) => name === 'tripsWithout')[quiet];
  expect(Math.abs(without / ((2 * 440 * 2.5) / 253) - 1)).toBeLessThan(0.2);
});

test('a plan for net benefit leaves out the route that is not worth its cost', async () => {
  const { routes, appraisal } = await summary(`plan ${CITY} --budget 7km --objective net-benefit --out net`);
  expect(routes.map(({ name }) => name.includes('North Road'))).not.toContain(true);
  expect(appraisal.netPresentValue).toBeGreaterThan(plan.appraisal.netPresentValue);
});

test('costs in another currency need values in it', async () => {
  const without = await summary(`${EVALUATE} --cost €5m --out euros`);
  expect([without.appraisal, without.warnings.some((text) => text.includes('no benefit-cost ratio'))]).toEqual([
    undefined,
    true,
  ]);
  write('euros.csv', read('euros/values.csv').replaceAll('GBP/', 'EUR/'));
  const { appraisal } = await summary(`${EVALUATE} --cost €5m --values euros.csv --out euros`);
  expect([appraisal.currency, appraisal.capitalCost]).toEqual(['EUR', 5e6]);
  const { status, stderr } = await run(`${EVALUATE} --cost £5m --values euros.csv --out mixed`);
  expect([status, stderr]).toEqual([
    2,
    expect.stringContaining('The costs are in £, and the values for the appraisal in EUR'),
  ]);
});

describe.skipIf(!hasLibreOffice())('appraisal.xlsx, worked out afresh by LibreOffice', () => {
  /** The rows of its first sheet by name, once some values and some of its first column have been typed over. */
  function recomputed(folder, typed) {
    const book = xlsx.read(readFileSync(path(`${folder}/appraisal.xlsx`)));
    for (const [name, from, to] of [
      ['Values', 'A', 'B'],
      ['Appraisal', 'B', 'C'],
    ]) {
      const sheet = book.Sheets[name];
      for (const [address, { v }] of Object.entries(sheet))
        if (address.startsWith(from) && v in typed) sheet[to + address.slice(1)] = { t: 'n', v: typed[v] };
    }
    for (const sheet of Object.values(book.Sheets)) for (const cell of Object.values(sheet)) if (cell.f) delete cell.v;
    write('typed.xlsx', xlsx.write(book, { type: 'buffer' }));
    const profile = `-env:UserInstallation=${pathToFileURL(path('office'))}`;
    execFileSync(libreOfficePath, [
      profile,
      '--headless',
      '--convert-to',
      'xlsx',
      '--outdir',
      path('again'),
      path('typed.xlsx'),
    ]);
    const rows = xlsx.utils.sheet_to_json(xlsx.read(readFileSync(path('again/typed.xlsx'))).Sheets.Appraisal, {
      header: 1,
    });
    return Object.fromEntries(rows.map(([, name, ...cells]) => [name, cells]));
  }

  test("has the summary's figures in every column, and a route's name as text", () => {
    const rows = recomputed('plan', {});
    const all = [plan, ...plan.routes, ...plan.phases.slice(0, -1)].map(({ appraisal }) => appraisal);
    expect(rows.bcr).toEqual(all.map(({ bcr }) => expect.closeTo(bcr, 6)));
    for (const [kind, value] of Object.entries(plan.appraisal.benefits)) expect(rows[kind][0]).toBeCloseTo(value, 2);
    expect(rows.name.join()).toContain('=1+1');
  });

  test('follows a value that is typed over, as a run with that value does', async () => {
    write(
      'longer.csv',
      read('plan/values.csv')
        .replace('periodYears,20', 'periodYears,40')
        .replace('\ndiscountRate,0.035', '\ndiscountRate,0.06'),
    );
    const { appraisal } = await summary(`${EVALUATE} --values longer.csv --out longer`);
    expect(Math.abs(appraisal.bcr - plan.appraisal.bcr)).toBeGreaterThan(0.1);
    expect(recomputed('plan', { periodYears: 40, discountRate: 0.06 }).bcr[0]).toBeCloseTo(appraisal.bcr, 6);
  });

  test("gives the toolkit's worked example when its inputs are typed in", async () => {
    await summary(`${EVALUATE} --appraisal toolkit --out toolkit`);
    const trips = {
      tripsWithout: 200,
      tripsWith: 260,
      tripKm: 5.71,
      ambienceATrip: (60 / 15) * 5.71 * 0.2066 * 0.1628,
    };
    const money = { capitalCost: 389_960, upkeep: 0.004, appraisalYear: 2025, openingYear: 2026, buildYears: 3 };
    expect(Math.abs(recomputed('toolkit', { ...trips, ...money }).bcr[0] / 2.84 - 1)).toBeLessThan(0.02);
  });
});
