import { existsSync, readdirSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { freshSteps, unusedOptions, workplace } from './run.js';

const { run, summary, read, write, path } = workplace();
const CITY = '--network demo/inputs/streets.geojson --zones demo/inputs/zones.geojson --od demo/inputs/od.csv';
const LIMITS = '--budget 8km --max-delay 10% --attributes demo/inputs/attributes.csv';

let demo;
beforeAll(async () => {
  demo = await summary('demo --out demo');
});

describe('the demo', () => {
  test('plans within its limits, and reproduces the totals of its OD file', () => {
    const [header, ...rows] = read('demo/inputs/od.csv')
      .trim()
      .split('\n')
      .map((line) => line.split(','));
    const total = (name) => rows.reduce((all, row) => all + Number(row[header.indexOf(name)]), 0);
    expect(demo.before.trips).toBe(total('all'));
    expect(demo.before.cyclists).toBeCloseTo(total('bicycle'), 6);
    expect(demo.before.drivers).toBeCloseTo(total('car_driver'), 6);
    expect(demo.after.cyclists).toBeGreaterThan(demo.before.cyclists);
    expect(demo.upperBound).toBeGreaterThan(demo.after.cyclists);
    expect(demo.lengthKm).toBeLessThanOrEqual(8);
    expect(demo.worstDelay).toBeLessThanOrEqual(0.1);
    expect(demo.generated).toBe(true);
  });

  test('writes the summary that it prints, the tables and the report', () => {
    expect(JSON.parse(read('demo/summary.json'))).toEqual(demo);
    const files = [
      'appraisal.xlsx',
      'corridors.csv',
      'inputs',
      'od.csv',
      'plan.geojson',
      'plan.gpkg',
      'report.html',
      'routes.geojson',
      'sections.csv',
      'streets.csv',
      'streets.gpkg',
      'summary.json',
      'values.csv',
      'zones.csv',
    ];
    expect(readdirSync(path('demo')).sort()).toEqual(files);
    const lengthM = JSON.parse(read('demo/plan.geojson')).features.reduce(
      (all, { properties }) => all + properties.length_m,
      0,
    );
    expect(lengthM / 1000).toBeCloseTo(demo.lengthKm, 9);
  });

  test('is a few named routes, on which all of its works lie, and which leave no street narrow', () => {
    const [lines, works] = ['routes', 'plan'].map((name) => JSON.parse(read(`demo/${name}.geojson`)).features);
    expect(lines.map(({ geometry, properties }) => [geometry.type, properties.name])).toEqual(
      demo.routes.map(({ name }) => ['LineString', name]),
    );
    expect([demo.routes.length > 2, demo.routes.length < 6, demo.narrowKm]).toEqual([true, true, 0]);
    const costOf = (some) => some.reduce((all, { properties }) => all + properties.cost, 0);
    for (const { name, cost, stress, joins, joinsExisting, chosen } of demo.routes) {
      expect(costOf(works.filter(({ properties }) => properties.route === name))).toBeCloseTo(cost, 2);
      expect([stress <= 2, joins.length > 0 || joinsExisting, chosen >= 0 && chosen <= 1]).toEqual([true, true, true]);
    }
    expect([demo.currency, costOf(works)]).toEqual(['£', expect.closeTo(demo.cost, 2)]);
    for (const { properties } of works.filter((one) => one.properties.treatment === 'track'))
      expect([properties.widthLeftM >= 3, properties.widthSource]).toEqual([
        true,
        expect.stringMatching(/^(measured|assumed)$/),
      ]);
  });

  test('has more cyclists than each of the five other methods that keeps the limits', () => {
    const [{ plan, benchmarks, practices }] = demo.frontier;
    const others = [...benchmarks, ...practices];
    expect(others.map(({ method }) => method)).toEqual(['fixed-time', 'greedy', 'demand', 'potential', 'geometric']);
    for (const other of others)
      expect(other.keepsLimits ? other.cyclists <= plan.cyclists : other.worstDelay > 0.1).toBe(true);
  });
});

test("plan on the demo's files does no work again, and answers in words", async () => {
  const { status, stdout } = await run(`plan ${CITY} ${LIMITS} --out again`);
  expect(status).toBe(0);
  const gain = Math.round(demo.after.cyclists - demo.before.cyclists).toLocaleString('en-GB');
  expect(stdout).toContain(`about ${gain} more people would cycle`);
  expect(stdout).toMatch(/Cycling gains .* from driving.*\n.*% of trips could be cycled at low stress/);
  expect(stdout).toMatch(/again.report\.html/);
  expect(freshSteps(JSON.parse(read('again/summary.json')))).toEqual([]);
  expect(read('again/report.html') === read('demo/report.html')).toBe(true);
});

test('the same table saved another way is read again, and nothing downstream runs', async () => {
  write('saved.csv', `\uFEFF${read('demo/inputs/od.csv').replaceAll(',', ';').replaceAll('\n', '\r\n')}`);
  const saved = await summary(`plan ${CITY} ${LIMITS} --od saved.csv --out saved`);
  expect(freshSteps(saved)).toEqual(['ingestion.ReadTrips']);
});

test("evaluate gives the plan's own figures for the plan's own lanes", async () => {
  const evaluated = await summary(`evaluate ${CITY} --lanes demo/plan.geojson --out evaluated`);
  for (const key of ['before', 'after', 'lengthKm', 'worstDelay', 'corridors'])
    expect(evaluated[key]).toEqual(demo[key]);
  expect(evaluated).not.toHaveProperty('upperBound');
});

test('a budget in pounds needs no costs and no cap, and works stay inside a boundary', async () => {
  const places = JSON.parse(read('demo/inputs/streets.geojson')).features.flatMap(
    ({ geometry }) => geometry.coordinates,
  );
  const [lon, lat] = places.toSorted((a, b) => a[0] - b[0])[places.length >> 1];
  const west = [
    [lon - 1, lat - 1],
    [lon, lat - 1],
    [lon, lat + 1],
    [lon - 1, lat + 1],
    [lon - 1, lat - 1],
  ];
  write(
    'west.geojson',
    JSON.stringify({ type: 'Feature', properties: {}, geometry: { type: 'Polygon', coordinates: [west] } }),
  );
  const plan = await summary(`plan ${CITY} --budget £4m --boundary west.geojson --effort 0.2 --out west`);
  expect([plan.cost > 3e6, plan.cost <= 4e6, plan.maxDelay, plan.worstDelayMinutes > 0]).toEqual([
    true,
    true,
    undefined,
    true,
  ]);
  const eastmost = (folder) =>
    Math.max(
      ...JSON.parse(read(`${folder}/plan.geojson`)).features.flatMap(({ geometry }) =>
        geometry.coordinates.flat().filter((_, k) => k % 2 === 0),
      ),
    );
  expect([eastmost('west') <= lon, eastmost('demo') > lon]).toEqual([true, true]);
});

test('caps in minutes give a frontier', async () => {
  const { frontier } = await summary(
    `plan ${CITY} --budget 4km --max-delay 6s,2min --effort 0.5 --phases 1 --out minutes`,
  );
  const [tight, loose] = frontier.map(({ plan }) => plan);
  expect(frontier.map(({ maxDelayMinutes }) => maxDelayMinutes)).toEqual([0.1, 2]);
  expect([tight.worstDelayMinutes <= 0.1, loose.worstDelayMinutes > 0.1, tight.cyclists < loose.cyclists]).toEqual([
    true,
    true,
    true,
  ]);
  expect(read('minutes/frontier.csv')).toContain('max_delay_minutes');
});

test("the paper's model plans corridors, which evaluate to the same figures", async () => {
  const plan = await summary(`plan ${CITY} --budget 4km --max-delay 10% --model paper --effort 0.2 --out corridors`);
  const evaluated = await summary(`evaluate ${CITY} --lanes corridors/plan.geojson --model paper --out of-corridors`);
  expect([plan.routes, plan.lengthKm > 3, evaluated.after]).toEqual([undefined, true, plan.after]);
});

test('one thread, in a store of its own, gives the same figures', async () => {
  const args = `evaluate ${CITY} --lanes demo/plan.geojson`;
  const shared = await summary(`${args} --out shared`);
  const { stdout } = await run(`${args} --threads 1 --out alone --json`, { MODESHARE_HOME: path('other home') });
  const alone = JSON.parse(stdout);
  expect(freshSteps(alone)).toContain('equilibrium.Evaluate');
  expect([alone.after, alone.worstDelay]).toEqual([shared.after, shared.worstDelay]);
});

test('a frontier in money, with a street that must have a lane, under every check', async () => {
  const [{ name }] = demo.corridors.filter((corridor) => !corridor.name.includes('–')).slice(-1);
  const flags = `plan ${CITY} --assume pointsPerZone=1 --budget £8m,£12m --cost all=1m --max-delay 25%,40% --effort 0.05 --starts 2 --robustness --draws 2`;
  const more = [
    '--must-street',
    name,
    '--street',
    name,
    '--attributes',
    'demo/inputs/attributes.csv',
    '--group',
    'income<40000',
    '--compare',
    'demo/plan.geojson',
  ];
  const plan = await summary([...flags.split(' '), ...more, '--out', 'case']);

  const [own, looser, richer, both] = plan.frontier.map((point) => point.plan.cyclists);
  expect([own, own <= looser && looser <= both, own <= richer && richer <= both]).toEqual([
    plan.after.cyclists,
    true,
    true,
  ]);
  expect(plan.run.jobs.filter(({ step }) => step === 'optimiser.ChooseLanes')).toHaveLength(4 * 2 + 3 + 2);
  expect([plan.currency, plan.cost]).toEqual(['£', plan.frontier[0].plan.cost]);
  const lanes = JSON.parse(read('case/plan.geojson')).features.map(({ properties }) => properties);
  for (const lane of lanes.filter(({ length_m }) => length_m > 0))
    expect(lane.cost).toBeCloseTo(1000 * lane.length_m, 3);
  expect(lanes.some((lane) => lane.name === name)).toBe(true);
  expect(new Set(lanes.map(({ phase }) => phase)).size).toBe(plan.phases.length);
  expect([plan.robustness.length, plan.uncertainty.chosen.length, plan.comparison.other.lengthKm]).toEqual([
    7,
    plan.corridors.length,
    demo.lengthKm,
  ]);
  expect(read('case/street-users.csv')).toContain(`${name},Z`);
});

describe('on one street, with a zone at each end', () => {
  const PLAN =
    'plan --network street.geojson --zones ends.geojson --od ends.csv --budget 2km --max-delay 50% --starts 2';
  let paper;

  beforeAll(async () => {
    const ends = [4, 4.02].map((longitude) => [longitude, 51]);
    const feature = (properties, type, coordinates) => ({
      type: 'Feature',
      properties,
      geometry: { type, coordinates },
    });
    const layer = (features) => JSON.stringify({ type: 'FeatureCollection', features });
    write('street.geojson', layer([feature({ highway: 'secondary', lanes: '4' }, 'LineString', ends)]));
    write('ends.geojson', layer(ends.map((point, k) => feature({ id: `Z${k}` }, 'Point', point))));
    write('ends.csv', 'origin,destination,all,bicycle,car_driver\nZ0,Z1,400,20,200\nZ1,Z0,450,25,200\n');
    paper = await summary(`${PLAN} --method paper --out paper`);
  });

  test('the search has a use for --starts, and none for points in a zone', async () => {
    const searched = await summary(`${PLAN} --assume pointsPerZone=1 --out searched`);
    expect(unusedOptions(searched)).toEqual(['--assume pointsPerZone']);
  });

  test("the paper's method warns that --starts had no effect", () => {
    expect(unusedOptions(paper)).toContain('--starts');
  });

  test("the paper's method does not warn of the one point a zone that it assumes itself", () => {
    expect(paper.assumptions.find(({ name }) => name === 'pointsPerZone').value).toBe(1);
    expect(unusedOptions(paper)).not.toContain('--assume pointsPerZone');
  });
});

test('a changed assumption is used, and listed', async () => {
  const changed = await summary(
    `evaluate ${CITY} --lanes demo/plan.geojson --assume choice.coverage=0 --assume maxWideningM=1 --out changed`,
  );
  expect(unusedOptions(changed)).toEqual(['--assume maxWideningM']);
  expect(changed.gain.drawnByLanes).toBeCloseTo(0, 8);
  expect(changed.assumptions).toContainEqual(
    expect.objectContaining({ name: 'choice.coverage', value: 0, source: 'Set for this run' }),
  );
});

test("assign loads a street map with the peak hour's drivers", async () => {
  const assigned = await summary(`assign ${CITY} --out assigned`);
  const today = await summary(`evaluate ${CITY} --lanes demo/plan.geojson --model paper --out as-in-paper`);
  expect(assigned.trips.assigned).toBeCloseTo(0.4 * today.before.drivers, 6);
  expect(assigned.totalCost / assigned.trips.assigned).toBeCloseTo(today.meanDrive.minutesBefore, 4);
});

test("a street's name stays text in the report and the tables", async () => {
  const streets = JSON.parse(read('demo/inputs/streets.geojson'));
  for (const { properties } of streets.features) properties.name = '=1+1</script>$&\u001b[2J';
  write('named.geojson', JSON.stringify(streets));
  const { stdout } = await run(`evaluate ${CITY} --network named.geojson --lanes demo/plan.geojson --out named`);
  expect(stdout).toContain('=1+1</script>$&');
  expect(stdout).not.toContain('\u001b');
  const [, json] = /<script id="report" type="application\/json">(.*?)<\/script>/s.exec(read('named/report.html'));
  expect(JSON.parse(json).body.corridors[0].name).toContain('=1+1</script>$&');
  expect(read('named/streets.csv')).not.toMatch(/,"?=1\+1/);
});

describe('bad input or usage ends with status 2, a remedy, no stack and no output', () => {
  test.each([
    ['--budget 25', /with its unit/],
    ['--max-delay 10', /such as 10%/],
    ['--max-delay 0,5%', /Give each its % sign/],
    ['--max-delay 10%,2min', /each its unit of time/],
    ['--budget 1mEUR', /published costs are in pounds/],
    ['--boundary demo/inputs/streets.geojson', /it has no polygons/],
    ['--budget £1m --cost all=800kEUR', /in EUR, and the budget in £/],
    ['--od missing.csv', /missing.csv: there is no such file/],
    ['--od demo', /is a folder/],
    ['--od bad.csv', /bad.csv, row 2, column "bicycle"/],
    ['--od strangers.csv', /X1.*the zones are/s],
    ['--assume peakhour=1', /Did you mean "peakHourShare"/],
    ['--budgt 1km', /Did you mean "--budget"/],
    ['--out bad.csv/inside', /is a file/],
    ['--out demo/inputs', /would overwrite the input/],
  ])('%s', async (flags, message) => {
    write('bad.csv', 'origin,destination,all,bicycle,car_driver\n1,2,10,many,3\n');
    write('strangers.csv', 'origin,destination,all,bicycle,car_driver\nX1,X2,10,1,3\n');
    const { status, stdout, stderr } = await run(`plan ${CITY} ${LIMITS} --out refused ${flags}`);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/^\s+at /m);
    expect([status, stdout, existsSync(path('refused'))]).toEqual([2, '', false]);
  });
});

test('inspect says what it understood, and writes nothing', async () => {
  const { stdout } = await run('inspect demo/inputs/od.csv');
  expect(stdout).toMatch(/Kind +trips/);
  expect(stdout).toMatch(/car_driver +number +drivers/);
  expect(existsSync(path('modeshare-out'))).toBe(false);
});

test("a slip in a street's name is reported before the search", async () => {
  const { status, stderr } = await run(`plan ${CITY} --budget 7km --max-delay 9% --street Nowhere --out slip`);
  expect([status, stderr]).toEqual([2, expect.stringContaining('No street is called "Nowhere"')]);
  const { runs } = JSON.parse((await run('runs list --json')).stdout);
  const { run: last } = JSON.parse((await run(`runs show ${runs[0].id} --json`)).stdout);
  expect(last.jobs.map(({ step }) => step)).toContain('equilibrium.CheckStreets');
  expect(last.jobs.map(({ step }) => step)).not.toContain('optimiser.ChooseLanes');
});
