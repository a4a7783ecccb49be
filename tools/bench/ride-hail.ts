import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { IntervalFigures, RideHailSummary } from '@modeshare/contracts';
import { count } from '@modeshare/diagnostics';
import { sum } from '@modeshare/numerics';
import { assumptionsOf } from '@modeshare/ride-hail';
import { MARKET_SIZES, rideHailFiles, type MarketSize, type RideTruth, type RideWorld } from '@modeshare/synthetic';
import { CORDON, recover, THICK, THIN } from '../validation/ride-market.js';
import { inScratchFolder, modeshare, type Measured, type Options, type Row } from './measure.js';
import { Samples } from './samples.js';

const TABLES = ['zones.geojson', 'weather.csv', 'transit.csv', 'taxi-waits.csv', 'market-sizes.csv'];

/** The paper's size, and a tenth of its days. `tenfold` adds ten times its days. */
export function* rideHail({ tenfold }: Options): Iterable<Row> {
  const { days } = MARKET_SIZES.paper;
  for (const some of [Math.round(days / 10), days, ...(tenfold ? [10 * days] : [])])
    yield* inScratchFolder((folder) => study(folder, some));
}

function study(folder: string, days: number): Row[] {
  const inputs = join(folder, 'inputs');
  mkdirSync(inputs);
  for (const file of rideHailFiles({ ...MARKET_SIZES.paper, days }, 1))
    writeFileSync(join(inputs, file.name), 'text' in file ? file.text : file.bytes);
  const truth: RideTruth = JSON.parse(readFileSync(join(inputs, 'truth.json'), 'utf8'));
  const named = (start: string): string[] =>
    readdirSync(inputs).flatMap((name) => (name.startsWith(start) ? [join(inputs, name)] : []));
  const run = (flags: string[]): Measured<RideHailSummary> =>
    modeshare(folder, [
      ...[
        'ridehail',
        '--trips',
        ...named('trips'),
        '--quotes',
        ...named('quotes'),
        '--survey',
        ...named('survey'),
        '--sample-rate',
        'trips*=1',
      ],
      ...TABLES.flatMap((name) => [`--${name.split('.')[0]}`, join(inputs, name)]),
      ...flags,
    ]);

  // With no rows to estimate from, a run ends once it has its panels. The next finds those done.
  const panel = run(['--assume', 'leastTrips=100', '--reference', 'Breeze']);
  const whole = run([]);
  const { files, demand, welfare, run: record } = whole.summary;
  const jobs = [...record.jobs, ...record.batches].filter(({ step, reused }) => !reused && step.startsWith('demand.'));
  const spent = ({ wallSeconds, peakGb }: Measured<object>): string =>
    `${wallSeconds.toFixed(0)} s, ${peakGb.toFixed(1)} GB`;
  const isPaper = days === MARKET_SIZES.paper.days && truth.taxiTrips >= 47.5e6 && (demand?.rows ?? 0) >= 14.5e6;
  const within = (seconds: number, { wallSeconds, peakGb }: Measured<object>): Partial<Row> =>
    isPaper ? { target: `${seconds} s, 8 GB`, met: wallSeconds <= seconds && peakGb <= 8 } : {};
  const written = (one?: IntervalFigures): string => `${one?.estimate.toFixed(3)} (${one?.stdError.toFixed(3)})`;
  return [
    {
      work: `${days} days: ${count(truth.taxiTrips)} taxi trips, of ${count(sum(files.map(({ rows }) => rows)))} records, into panels`,
      measured: spent(panel),
      ...within(600, panel),
    },
    {
      work: `${count(demand?.rows ?? 0)} rows estimated, with checks and welfare`,
      measured: `${spent(whole)}; ${jobs.map(({ step, seconds }) => `${step} ${seconds.toFixed(0)} s`).join(', ')}`,
      ...within(300, whole),
    },
    {
      work: `Price and wait (truth ${truth.tastes.price}; ${truth.tastes.wait} or ${truth.tastes.waitInRush})`,
      measured: Object.entries(demand?.pooled.estimates ?? {})
        .map(([name, fit]) => `${name} ${written(fit['price'])}, ${written(fit['wait'])}`)
        .join('; '),
    },
    {
      work: 'Log-sum a day',
      measured: `${count(welfare?.logSum?.aDay.estimate ?? NaN)}, of ${count(truth.surplus / days)}`,
    },
  ];
}

const WORLDS: Record<string, [MarketSize, RideWorld & { fees?: string }]> = {
  'thick, plain logit': [THICK, {}],
  'thick, λ 0.4, no taxis': [
    { ...THICK, days: 4, firstDay: 3, travellers: 2500, taxiLiking: -Infinity },
    { nesting: 0.4 },
  ],
  'thin, plain logit': [THIN, {}],
  'thin, λ 0.5, a cordon charge': [THIN, { nesting: 0.5, ...CORDON }],
  'thin, λ 0.3, no taxis': [{ ...THIN, taxiLiking: -Infinity }, { nesting: 0.3 }],
  'thin, λ 0.5, demand shocks': [
    { ...THIN, travellers: 1500 },
    { nesting: 0.5, demandShocks: 0.15 },
  ],
  'thin, λ 0.4, taxis outside the nest': [THIN, { nesting: 0.4, areTaxisApart: true }],
};

/** Recovery from simulated riders, whose surge and waits respond to their likings. Every other city has no quotes. */
export async function* rideChoice({ dataSets }: Options): AsyncIterable<Row> {
  for (const [k, [name, [size, world]]] of Object.entries(WORLDS).entries()) {
    const samples = new Samples();
    const fired = { 'no welfare': 0, 'nesting-assumed': 0, 'nesting-above-one': 0, 'taxis-apart': 0 };
    for (let seed = 1; seed <= dataSets; seed++) {
      const { truth, demand, remarks, welfare } = await recover(1000 * k + seed, size, {
        ...world,
        useQuotes: seed % 2 === 1,
      });
      for (const estimator of ['fg2sls', 'counts'] as const)
        samples.add(`${name}: price, ${estimator}`, truth.tastes.price, demand.pooled.estimates[estimator]?.['price']);
      if (!demand.valueOfTime) {
        fired['no welfare']++;
        continue;
      }
      const { nesting, logSum, scenario, notices } = welfare();
      const tripsChange = -truth.tripsGivenUp / (truth.appTrips + truth.taxiTrips);
      if (nesting?.source === 'estimated') samples.add(`${name}: λ, where estimated`, world.nesting ?? 1, nesting);
      samples.add(`${name}: log-sum, over the riders' own`, 1, logSum?.aDay, truth.surplus / truth.days);
      samples.add(`${name}: change in trips, in %`, 100 * tripsChange, scenario?.totalTripsChange, 0.01);
      samples.add(`${name}: fees, over those paid`, 1, scenario?.feesADay, truth.feesPaid / truth.days);
      const known = welfare({ assumptions: assumptionsOf({ nesting: world.nesting ?? 1 }), scenario: undefined });
      samples.add(`${name}: log-sum, given λ`, 1, known.logSum?.aDay, truth.surplus / truth.days);
      for (const kind of ['nesting-assumed', 'nesting-above-one', 'taxis-apart'] as const)
        fired[kind] += Number([...remarks, ...notices].some((notice) => notice.kind === kind));
    }
    yield* samples.rows();
    const counts = Object.entries(fired).map(([kind, times]) => `${kind} in ${times}`);
    yield { work: `${name}: warnings, of ${dataSets}`, measured: counts.join(', ') };
  }
}
