import { availableParallelism, cpus } from 'node:os';
import { resolve } from 'node:path';
import { Argument, program } from 'commander';
import { appraisal } from './appraisal.js';
import { assignment } from './assignment.js';
import { generatedBacktests, toronto } from './backtest.js';
import { bikeShare, stationChoice } from './bike-share.js';
import { calibration, recovery } from './congestion.js';
import { faults } from './faults.js';
import { fuel, fuelChoice, fuelLogit, fuelWorlds } from './fuel.js';
import { impact } from './impact.js';
import type { Options, Row } from './measure.js';
import { modeChoice } from './mode-choice.js';
import { enumeration, frontier, planning, program as milp } from './planning.js';
import { indexWorlds, priceIndex } from './price-index.js';
import { reading } from './reading.js';
import { regression } from './regression.js';
import { rideChoice, rideHail } from './ride-hail.js';
import { growth, routes } from './routes.js';
import { scaleOut } from './scale-out.js';
import { streetsAlone } from './streets-alone.js';
import { diversion, traffic } from './traffic.js';
import { webApp } from './web-app.js';
import { wildBootstrapSize } from './wild-bootstrap.js';

const GROUPS: Record<string, (options: Options) => Iterable<Row> | AsyncIterable<Row>> = {
  reading,
  assignment,
  planning,
  routes,
  'streets-alone': streetsAlone,
  growth,
  appraisal,
  enumeration,
  frontier,
  program: milp,
  'web-app': webApp,
  regression,
  'wild-bootstrap': wildBootstrapSize,
  recovery,
  calibration,
  traffic,
  diversion,
  'mode-choice': modeChoice,
  backtest: toronto,
  'backtest-generated': generatedBacktests,
  impact,
  'bike-share': bikeShare,
  'station-choice': stationChoice,
  'ride-hail': rideHail,
  'ride-choice': rideChoice,
  fuel,
  'fuel-choice': fuelChoice,
  'fuel-logit': fuelLogit,
  'fuel-worlds': fuelWorlds,
  index: priceIndex,
  'index-worlds': indexWorlds,
  faults,
  'scale-out': scaleOut,
};

program
  .name('npm run bench --')
  .addArgument(new Argument('[groups...]', 'the default is all').choices(Object.keys(GROUPS)))
  .option('--data <folder>', 'the real data', process.env['MODESHARE_DATA'] ?? '../shared/data')
  .option('--tap-b <program>', "tap-b's built program, to compare assignment with", (path) => resolve(path))
  .option('--fixest <folder>', 'an R library that holds fixest, to compare regression with', (path) => resolve(path))
  .option('--indexnumr <folder>', 'an R library that holds IndexNumR, to compare GEKS with', (path) => resolve(path))
  .option('--duckdb <folder>', 'where @duckdb/node-api is installed, to compare reading with', (path) => resolve(path))
  .option(
    '--cities <folders>',
    'for growth: folders with streets.geojson, zones.geojson and od.csv, the smallest first, with commas between',
    (list) => list.split(',').map((path) => resolve(path)),
  )
  .option('--repeats <n>', 'runs of each short benchmark, of which the median counts', Number, 7)
  .option(
    '--data-sets <n>',
    'how many to simulate, for program, diversion, ride-choice, fuel-choice and index-worlds',
    Number,
    30,
  )
  .option('--kills <n>', 'how many processes to kill, for faults', Number, 100)
  .option('--seed <n>', 'of the kills and their data, and of the sites and routes that traffic leaves out', Number, 1)
  .option('--jobs <n>', 'how many tiny jobs, for scale-out', Number, 10_000)
  .option('--tenfold', 'also ten times as many rows, tiny jobs, ride-hail trips, routes or prices')
  .parse();

const options = program.opts<Options>();
console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}\n`);
console.log('| Work | Measured | Target |\n| --- | --- | --- |');
for (const group of program.args.length > 0 ? program.args : Object.keys(GROUPS)) {
  for await (const { work, measured, target, met } of GROUPS[group]({ ...options, data: resolve(options.data) })) {
    console.log(`| ${work} | ${measured} | ${target ? `${target}: ${met ? 'met' : 'MISSED'}` : ''} |`);
  }
}
