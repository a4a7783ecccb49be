import { expect, test } from 'vitest';
import { workplace } from './run.js';
import { serving } from './serving.js';

const place = workplace();
const { summary, run, read, write } = place;
const serve = serving(place);

// A grid of streets 0.005° apart. Those along its sides and through its middle are main roads.
const at = (x, y) => [x / 200, 51 + y / 200];
const feature = (type, coordinates, properties) => ({ type: 'Feature', geometry: { type, coordinates }, properties });
const layer = (...features) => JSON.stringify({ type: 'FeatureCollection', features });
const line = (treatment, ...points) =>
  feature(
    'LineString',
    points.map(([x, y]) => at(x, y)),
    { treatment },
  );
const point = (treatment, x, y) => feature('Point', at(x, y), { treatment });
const steps = [0, 1, 2, 3, 4, 5, 6];
const roadAt = (k, points) =>
  feature('LineString', points, { highway: k % 3 ? 'residential' : 'primary', ...(k === 6 && { cycleway: 'lane' }) });
write(
  'streets.geojson',
  layer(
    ...steps.flatMap((k) => [
      roadAt(
        k,
        steps.map((x) => at(x, k)),
      ),
      roadAt(
        k,
        steps.map((y) => at(k, y)),
      ),
    ]),
  ),
);
write(
  'zones.geojson',
  layer(
    ...[
      [0, 0],
      [6, 6],
      [1, 5],
      [5, 1],
    ].map(([x, y], id) => feature('Point', at(x, y), { id: `z${id}` })),
  ),
);
write('od.csv', 'origin,destination,all,bicycle,car_driver\nz0,z1,2000,100,1000\nz2,z3,1500,80,700\n');
const CITY = 'evaluate --network streets.geojson --zones zones.geojson --od od.csv --assume otherJourneys=300';

const committed = [line('track', [0, 3], [6, 3]), line('path', [0.5, 0], [2, 2])];
const proposed = [
  line('track', [6, 3], [6, 6]),
  line('lane', [0, 0], [0, 3]),
  line('bus-lane', [3, 0], [3, 2]),
  line('one-way', [1, 4], [2, 4]),
  line('path', [1.25, 1], [3, 2.5]),
  point('filter', 4.5, 4),
  point('crossing', 3, 4),
  feature('Polygon', [[at(3.5, -1), at(7, -1), at(7, 0.4), at(3.5, 0.4), at(3.5, -1)]], {
    treatment: 'speed-limit',
    speedKph: 30,
  }),
];

test('a layer of many treatments is judged against a committed base, under draws too, and its result reads back', async () => {
  write('base.geojson', layer(...committed));
  write('scheme.geojson', layer(...proposed));
  const base = await summary(`${CITY} --lanes base.geojson --out base`);
  const both = await summary(`${CITY} --lanes scheme.geojson --base base.geojson --draws 2 --out both`);
  expect([base.before.cyclists, both.before.cyclists]).toEqual([
    expect.closeTo(180, 6),
    expect.closeTo(base.after.cyclists, 6),
  ]);
  expect(both.treatments.map(({ treatment }) => treatment).sort()).toEqual(
    [...new Set(proposed.map(({ properties }) => properties.treatment))].sort(),
  );
  expect(both.uncertainty.newCyclists.lower).toBeGreaterThan(0);

  const again = await summary(`${CITY} --lanes both/plan.gpkg --base base.geojson --out again`);
  expect(again.after.cyclists).toBeCloseTo(both.after.cyclists, 1);
  const [header, ...rows] = read('both/streets.csv').trim().split('\n');
  expect(header).toMatch(/stress_before,stress_after,gradient/);
  const { status, stdout } = await run('inspect both/streets.gpkg --json');
  expect([status, JSON.stringify(JSON.parse(stdout))]).toEqual([0, expect.stringContaining(String(rows.length))]);
}, 120_000);

test('a table with no rows is a scheme that changes nothing', async () => {
  write('empty.csv', 'treatment,wkt\n');
  const { before, after } = await summary(`${CITY} --lanes empty.csv --out empty`);
  expect(after).toEqual(before);
}, 60_000);

test('a path that joins nothing and an unknown treatment are refused, with their places', async () => {
  write('loose.geojson', layer(line('path', [0, 0], [0.5, 0.5])));
  write('unknown.geojson', layer(line('tram', [0, 0], [1, 0])));
  const [loose, unknown] = [await run(`${CITY} --lanes loose.geojson`), await run(`${CITY} --lanes unknown.geojson`)];
  expect([loose.status, unknown.status]).toEqual([2, 2]);
  expect(loose.stderr).toContain('loose.geojson, feature 1: the end of the path at 0.00250, 51.00250 joins nothing');
  expect(unknown.stderr).toContain('"tram" is not a treatment (at 0.00000, 51.00000)');
}, 60_000);

test('a file of cyclists alone fits their routes, and leaves the motor traffic assumed', async () => {
  const sites = [
    [0, 1.5, 30],
    [1.5, 0, 25],
    [3, 3.5, 12],
    [2, 1.5, 4],
    [6, 4.5, 40],
  ];
  write(
    'cyclists.csv',
    ['site,lon,lat,cyclists_per_hour', ...sites.map(([x, y, n], k) => [k, ...at(x, y), n].join())].join('\n'),
  );
  const { validation, coefficients } = await summary(
    `${CITY.replace('evaluate', 'calibrate')} --counts cyclists.csv --out fit`,
  );
  expect([validation.traffic, validation.cycling.crossValidated.sites]).toEqual(['assumed', 5]);
  expect(coefficients).toHaveProperty(['cycling.discomfort']);
  expect(read('fit/validation.csv').match(/,cycle,fit,/g)).toHaveLength(5);

  write('counters.csv', `counter,lon,lat,hourly_flow\nA,${at(0, 2.5)},30\nB,${at(4.5, 0)},0`);
  const both = await summary(
    `${CITY.replace('evaluate', 'calibrate')} --counts cyclists.csv --cycle-counts counters.csv --out both`,
  );
  expect([both.validation.traffic, both.validation.cycling.crossValidated.sites]).toEqual(['assumed', 7]);
}, 60_000);

test("a trial of a scheme's own lanes keeps their kinds and its other works", async () => {
  const server = await serve();
  write('tried.geojson', layer(...proposed.filter(({ properties }) => properties.treatment !== 'path')));
  const evaluated = await summary(`${CITY} --lanes tried.geojson --out tried`);
  const [header, ...rows] = read('tried/streets.csv')
    .trim()
    .split(/\r?\n/)
    .map((row) => row.split(','));
  const streetRows = [...rows.keys()].filter((s) => rows[s][header.indexOf('lane')] === 'new');
  const tried = await server.api('POST', '/v1/trials', JSON.stringify({ id: evaluated.run.id, streetRows }));
  expect(tried.cyclists).toBeCloseTo(evaluated.after.cyclists, 1);

  write('with-path.geojson', layer(...proposed));
  const { id } = (await summary(`${CITY} --lanes with-path.geojson --out with-path`)).run;
  const refused = await server.http('POST', '/v1/trials', JSON.stringify({ id, streetRows }));
  expect((await refused.json()).message).toMatch(/adds paths/);
  await server.stop();
});
