import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { State } from '@modeshare/contracts';
import { seededRandom } from '@modeshare/numerics';
import { KILLS, type Kind, type Victim } from './kills.js';
import { Ledger } from './ledger.js';
import { until } from './patience.js';
import { statusOf } from './process.js';
import type { Rig } from './rig.js';
import type { Workload } from './workloads.js';

const PUT_EVERY_MS = 500;
const MAX_DOWN_MS = 2000;

export interface Trial {
  kind: Kind;
  workload: Workload;
  /** A registered study also gets new data as the kill lands, and must then run again. */
  registered: boolean;
  seed: number;
}

export interface Verdict {
  /** From the kill to the end of the run. Nothing if the run ended first, so that the kill does not count. */
  recoverySeconds?: number;
  ledger: Ledger;
}

/** Kills something in mid-run. Throws if anything is lost, hangs, or differs from what the `calm` rig gives. */
export async function tryKill(rig: Rig, calm: Rig, { kind, workload, registered, seed }: Trial): Promise<Verdict> {
  const random = seededRandom(seed);
  const [share, downMs] = [0.5 * random(), MAX_DOWN_MS * random()];
  const findVictim = await KILLS[kind].aim(rig, workload, random);
  const ledger = await Ledger.open(rig);
  let victim: Victim | undefined;
  let killedAt = Infinity;
  let restarted: Promise<void> | undefined;

  const playing = play(ledger, workload, registered, async (id) => {
    let run = await ledger.watch(id, (now) => workload.isUnderWay(now, share));
    while (run.state === State.RUNNING && !(victim = await findVictim())) run = await ledger.watch(id, () => true);
    if (!victim) return;
    const { server, workers = [], staysDown } = victim;
    const orphans = server?.workers() ?? [];
    const killed = server?.kill();
    for (const pid of workers) if (statusOf(pid)) process.kill(pid, 'SIGKILL');
    killedAt = Date.now();
    await killed;
    await until('the workers to end with their replica', () => !orphans.some(statusOf));
    if (!staysDown) restarted = sleep(downMs).then(() => server?.start());
  });
  const [results, undisturbed] = await Promise.all([
    playing,
    Ledger.open(calm).then((other) => play(other, workload, registered, async () => {})),
    keepPutting(ledger, `${workload.name}.counts`, playing),
  ]).finally(async () => {
    await (restarted ?? victim?.server?.start());
    await rig.natsHealthy();
  });

  assert.deepEqual(results, undisturbed);
  await ledger.audit();
  await rig.queuesEmpty();
  assert.deepEqual(rig.down, [], 'Others ended too.');

  const [struck] = ledger.runs.values();
  const seconds = (Date.parse(struck.finishedAt) - killedAt) / 1000;
  return { recoverySeconds: seconds > 0 ? seconds : undefined, ledger };
}

/** Gives the results of each run. */
async function play(
  ledger: Ledger,
  workload: Workload,
  registered: boolean,
  disturb: (runId: string) => Promise<void>,
): Promise<unknown[]> {
  const { name, update } = workload;
  const id = await (registered ? ledger.register(workload) : ledger.start(workload));
  await disturb(id);
  if (!registered) return [await ledger.results(id)];
  await ledger.put(`${name}.${update.role}`, update.file, update.append);
  return [await ledger.results(id), await ledger.results(await ledger.runAfter(name, id))];
}

/** Replaces a dataset and appends to it, by turns, until `work` has settled. */
async function keepPutting(ledger: Ledger, dataset: string, work: Promise<unknown>): Promise<void> {
  let working = true;
  void Promise.allSettled([work]).then(() => (working = false));
  for (let i = 0; working; i++) {
    await ledger.put(dataset, { name: 'counts.csv', text: `site,count\n${dataset},${i}\n` }, i % 4 > 0);
    await sleep(PUT_EVERY_MS);
  }
}
