import assert from 'node:assert/strict';
import { isDeepStrictEqual } from 'node:util';
import { State } from '@modeshare/contracts';
import { median, normal, seededRandom } from '@modeshare/numerics';
import { Ledger } from '../faults/ledger.js';
import { REGRESSION_ONLY, Rig, type RigOptions } from '../faults/rig.js';
import { bootstrap, type Workload } from '../faults/workloads.js';
import { type Options, type Row } from './measure.js';
import { pruning, tinyJobs } from './tiny-jobs.js';

const MAX_REPEATS = 3;
const PANEL_ROWS = 50_000;

export async function* scaleOut({ repeats, jobs, tenfold }: Options): AsyncIterable<Row> {
  const turns = Math.min(repeats, MAX_REPEATS);
  yield* withRig(1, {}, async function* (one) {
    yield* withRig(2, {}, (two) => twoAgainstOne(one, two, turns));
    yield* smallBehindLarge(one, turns);
  });
  for (const count of tenfold ? [jobs, 10 * jobs] : [jobs]) {
    yield* withRig(2, {}, async function* (rig) {
      yield* tinyJobs(rig, count);
      yield await pruning(rig, count);
    });
  }
  yield* withRig(2, { natsServers: 3 }, (rig) => tinyJobs(rig, jobs));
}

async function* withRig(
  demand: number,
  options: RigOptions,
  measure: (rig: Rig) => AsyncIterable<Row>,
): AsyncIterable<Row> {
  const rig = await Rig.start({ ...options, replicas: { ...REGRESSION_ONLY, demand } });
  try {
    yield* measure(rig);
  } finally {
    await rig.stop();
  }
}

async function* twoAgainstOne(one: Rig, two: Rig, turns: number): AsyncIterable<Row> {
  const [alone, shared]: number[][] = [[], []];
  let identical = true;
  for (let seed = 1; seed <= turns; seed++) {
    const workload = panelBootstrap(seed);
    const [first, second] = [await timedRun(one, workload), await timedRun(two, workload)];
    alone.push(first.seconds);
    shared.push(second.seconds);
    identical &&= isDeepStrictEqual(first.results, second.results);
  }
  const ratio = median(alone) / median(shared);
  yield {
    work: `100 draws on ${PANEL_ROWS} rows, with one replica and with two`,
    measured: `${median(alone).toFixed(1)} s and ${median(shared).toFixed(1)} s: ${ratio.toFixed(2)}×, with ${identical ? 'identical' : 'DIFFERENT'} results`,
    target: '1.6×, identical',
    met: ratio >= 1.6 && identical,
  };
}

async function* smallBehindLarge(rig: Rig, turns: number): AsyncIterable<Row> {
  const smallRuns = async (firstSeed: number): Promise<string> => {
    const seconds: number[] = [];
    for (let i = 0; i < turns; i++) {
      seconds.push((await timedRun(rig, bootstrap(firstSeed + i, { draws: 0, rows: 200 }))).seconds);
    }
    return median(seconds).toFixed(2);
  };
  // The first runs start the workers.
  await smallRuns(100);
  const alone = await smallRuns(200);

  const ledger = await Ledger.open(rig);
  const id = await ledger.start(panelBootstrap(300, 1000));
  await ledger.watch(id, ({ batches }) => batches[0]?.done > 0);
  const behind = await smallRuns(400);
  const { run } = await rig.call((gateway) => gateway.cancelRun({ id }));
  assert(run);
  const [{ done, jobs, seconds }] = run.batches;
  yield {
    work: `A small regression alone, and behind 1000 draws of ${(seconds / jobs).toFixed(2)} s each on the same replica`,
    measured: `${alone} s and ${behind} s; ${done} of the draws were done after ${turns} such runs`,
    target: 'ends before a tenth of the draws',
    met: run.state === State.CANCELLED && done < 100,
  };
}

/** From the run's start to its end, by its own record: reading and the report are in it, and the upload is not. */
async function timedRun(rig: Rig, workload: Workload): Promise<{ seconds: number; results: unknown }> {
  const ledger = await Ledger.open(rig);
  const id = await ledger.start(workload);
  const { startedAt, finishedAt } = await ledger.watch(id);
  return { seconds: (Date.parse(finishedAt) - Date.parse(startedAt)) / 1000, results: await ledger.results(id) };
}

/** An unbalanced panel with three absorbed effects, which each draw has to iterate over. */
function panelBootstrap(seed: number, draws = 100): Workload {
  const random = seededRandom(seed);
  const lines = Array.from({ length: PANEL_ROWS }, () => {
    const [stop, day, driver] = [5000, 365, 2000].map((levels) => Math.floor(levels * random()));
    const [fare, rain] = [2 + random(), random()];
    const rides = stop / 1000 + day / 100 - 0.4 * fare - rain + normal(random);
    return [...[rides, fare, rain].map((x) => x.toFixed(4)), stop, day, driver].join();
  });
  const workload = bootstrap(seed, { draws, rows: 0 });
  return {
    ...workload,
    settings: { ...workload.settings, formula: 'rides ~ fare + rain | stop + day + driver' },
    inputs: { file: { name: 'rides.csv', text: `rides,fare,rain,stop,day,driver\n${lines.join('\n')}\n` } },
  };
}
