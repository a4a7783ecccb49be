// Commands that between them give every study's results, with the optional keys and files. Later ones read what earlier ones wrote.
import { readdirSync } from 'node:fs';
import type { Installation } from './installation.js';
import { town } from './town.js';

export interface Example {
  /** Also the folder that its results go in. */
  name: string;
  /** Writes any files that it needs. */
  words(at: Installation): string | string[];
}

interface Street {
  properties: { name: string; highway: string };
  geometry: { coordinates: number[][] };
}

const CITY =
  '--network plan/inputs/streets.geojson --zones plan/inputs/zones.geojson --od plan/inputs/od.csv --assume pointsPerZone=1';

/** To change or remove one is to stop holding the code to what a release recorded of it. */
export const EXAMPLES: Example[] = [
  { name: 'plan', words: () => 'demo plan' },
  { name: 'plan-defended', words: defendedPlan },
  { name: 'plan-paper', words: paperPlan },
  { name: 'evaluate', words: () => `evaluate ${CITY} --lanes plan/plan.geojson --draws 2` },
  { name: 'calibrate', words: calibration },
  { name: 'backtest', words: () => 'demo backtest --assume pointsPerZone=1' },
  { name: 'assign', words: () => `assign ${CITY}` },
  { name: 'assign-links', words: assignment },
  {
    name: 'inspect',
    words: (at) => (at.write('dated.csv', 'date,price\n2024-01-01,3\n2024-02-01,4\n'), 'inspect dated.csv'),
  },
  { name: 'regress', words: (at) => regression(at, 'y~w|g|x~z+v --cluster g --weights v --bootstrap 20') },
  { name: 'regress-gmm', words: (at) => regression(at, 'y~w|x~z+v --estimator gmm') },
  { name: 'regress-logit', words: (at) => regression(at, 'chosen~x --estimator logit') },
  { name: 'regress-wild', words: (at) => regression(at, 'y~w|g --cluster g --wild-bootstrap 99 --combination 2*w') },
  { name: 'regress-poisson', words: (at) => regression(at, 'chosen~x|g --estimator poisson') },
  { name: 'impact', words: () => 'demo impact' },
  { name: 'scenarios', words: scenarios },
  { name: 'bikeshare', words: () => 'demo bikeshare --assume gridM=100' },
  { name: 'bikeshare-changes', words: stationChanges },
  { name: 'bikeshare-paper', words: (at) => `${twoDaysOfBikes(at)} --method paper` },
  { name: 'ridehail', words: () => 'demo ridehail --robustness' },
  { name: 'fuel', words: () => 'demo fuel --assume types=3' },
  {
    name: 'fuel-lags',
    words: () => 'fuel --ridership fuel/inputs/ridership.csv --prices fuel/inputs/prices.csv --fuel-change 30%',
  },
  { name: 'index', words: () => 'demo index' },
  { name: 'index-paper', words: () => 'index index/inputs/fares.csv --method paper --assume simulations=10' },
  {
    name: 'index-published',
    words: () => `index index/inputs/fares.csv --method ${STANDARD} --published index/indexes.csv`,
  },
];

const STANDARD =
  'unit-value,laspeyres,paasche,fisher,tornqvist,jevons,geks,geks-tornqvist,time-product-dummy,geary-khamis';

function mainRoads(at: Installation): Street[] {
  const streets: Street[] = JSON.parse(at.read('plan/inputs/streets.geojson')).features;
  return streets.filter(({ properties }) => properties.highway === 'primary');
}

function defendedPlan(at: Installation): string[] {
  const limits =
    '--budget £4m,£6m --cost all=1m --max-delay 25% --max-total-delay 20% --min-group-share 1% --effort 0.05';
  const review =
    '--robustness --draws 2 --attributes plan/inputs/attributes.csv --group income<40000 --compare plan/plan.geojson';
  return [...`plan ${CITY} ${limits} ${review}`.split(' '), '--street', mainRoads(at)[0].properties.name];
}

/** So small that the program is solved whatever the machine's speed. */
function paperPlan(at: Installation): string {
  for (const [name, text] of Object.entries(town())) at.write(`town/${name}`, text);
  return 'plan --network town/streets --zones town/zones --od town/od --budget 2.5km --max-delay 50% --method paper';
}

function calibration(at: Installation): string {
  const lines = mainRoads(at).map(({ geometry }) => geometry.coordinates);
  const counts = lines.slice(0, 12).map(([first], k) => `s${k},${first},${15_000 + 500 * k}`);
  const times = lines
    .slice(0, 40)
    .map((line, k) => `r${k},"LINESTRING (${line.map((point) => point.join(' '))})",${20 + (k % 7)}`);
  at.write('counts.csv', ['site,longitude,latitude,aadt', ...counts].join('\n'));
  at.write('times.csv', ['route,wkt,speed-kph', ...times].join('\n'));
  return `calibrate ${CITY} --counts counts.csv --times times.csv --traits plan/inputs/attributes.csv`;
}

function assignment(at: Installation): string {
  at.write('links.csv', 'from,to,free_flow_time,slope\n1,3,0,10\n1,4,50,1\n3,2,50,1\n3,4,10,1\n4,2,0,10\n');
  at.write('trips.csv', 'origin,destination,trips\n1,2,6\n');
  return 'assign --network links.csv --od trips.csv';
}

function regression(at: Installation, model: string): string {
  const rows = Array.from({ length: 120 }, (_, k) => {
    const [w, z, v, error] = [Math.sin(k), Math.cos(3 * k), 2 + Math.sin(7 * k), Math.sin(k * k)];
    const x = z + v + error;
    return [x + w + error, x, w, z, v, k % 10, Number(x + 3 * w > 2)];
  });
  at.write('sample.csv', ['y,x,w,z,v,g,chosen', ...rows].join('\n'));
  return `regress sample.csv --formula ${model}`;
}

function scenarios(at: Installation): string {
  const study = { name: 'slope', study: 'regress', inputs: { file: { file: 'sample.csv' } }, formula: 'y ~ x' };
  at.write('slope.json', JSON.stringify({ ...study, scenarios: { wider: { formula: 'y ~ x + w' } } }));
  return 'run slope.json';
}

function stationChanges(at: Installation): string {
  at.write('changes.csv', 'action,name,lon,lat\nopen,Harbour,-25.001,0.001\n');
  return `${twoDaysOfBikes(at)} --changes changes.csv --robustness`;
}

function twoDaysOfBikes(at: Installation): string {
  const status = readdirSync(at.path('bikeshare/inputs')).filter((name) => name.startsWith('status'));
  const history = status
    .sort()
    .slice(0, 2)
    .map((name) => `bikeshare/inputs/${name}`);
  return `bikeshare --status ${history.join(' ')} --stations bikeshare/inputs/stations.geojson --sites 0 --assume gridM=100`;
}
