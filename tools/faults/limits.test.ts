import { State } from '@modeshare/contracts';
import { Status } from 'nice-grpc';
import { afterEach, expect, test } from 'vitest';
import { Ledger } from './ledger.js';
import { until } from './patience.js';
import { REGRESSION_ONLY, Rig } from './rig.js';
import { bootstrap } from './workloads.js';

const FULL = /^The store is full .*"modeshare runs prune"/;
let rig, ledger;

async function startRig(options) {
  rig = await Rig.start({ ...options, replicas: REGRESSION_ONLY });
  ledger = await Ledger.open(rig);
}
afterEach(() => rig?.stop());

test('a run whose job always runs out of memory fails with that reason, and takes no service down', async () => {
  await startRig({ flags: { ingestion: ['--job-memory', '128MB'] } });
  // Its numbers alone take 144 MB.
  const file = { name: 'rides.csv', text: `rides,fare,rain,route\n${'1,2,3,a\n'.repeat(6e6)}` };
  const { state, failure } = await ledger.watch(await ledger.start({ ...bootstrap(1, { rows: 0 }), inputs: { file } }));
  expect(state).toBe(State.FAILED);
  expect(failure.message).toMatch(/^ingestion.ReadColumns was tried 3 times.* ran out of memory: .*--job-memory/);
  expect(rig.down).toEqual([]);
  await rig.queuesEmpty();
});

/** Uploads ever smaller files until not even a few bytes fit, and gives the last refusal. */
async function fillStore() {
  let refusal;
  for (let bytes = 200_000, file = 0; bytes >= 10; file++) {
    const chunk = Buffer.from(String(file).padEnd(bytes));
    async function* upload() {
      yield { chunk };
    }
    await rig
      .call((gateway) => gateway.putArtifact(upload()))
      .catch((error) => {
        refusal = error;
        bytes = Math.floor(bytes / 4);
      });
  }
  return refusal;
}

test('a full store refuses data and fails a run in clear words, loses nothing, and works again once pruned', async () => {
  await startRig({ storeBytes: 4 * 2 ** 20 });
  await ledger.put('counts', { name: 'counts.csv', text: 'site,count\na,1\n' });
  // Without its service the run cannot end before the store is full.
  const [demand] = rig.services.demand;
  await demand.kill('SIGTERM');
  const workload = bootstrap(1, { rows: 500 });
  const id = await ledger.start(workload);
  await ledger.watch(id, ({ waitingFor }) => waitingFor.includes('demand'));

  expect(await fillStore()).toMatchObject({ code: Status.RESOURCE_EXHAUSTED, details: expect.stringMatching(FULL) });
  await demand.start();
  const failed = { state: State.FAILED, failure: { message: expect.stringMatching(FULL), transient: true } };
  expect(await ledger.watch(id)).toMatchObject(failed);

  await rig.call((gateway) => gateway.prune({ olderThanSeconds: 3600, graceSeconds: 0 }));
  expect(
    await until('the failure to be stored', () => ledger.watch(id).then((run) => run.finishedAt && run)),
  ).toMatchObject(failed);
  await ledger.results(await ledger.start(workload));
  await ledger.audit();
  expect(rig.down).toEqual([]);
});
