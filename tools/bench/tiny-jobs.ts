import assert from 'node:assert/strict';
import { State } from '@modeshare/contracts';
import { sum } from '@modeshare/numerics';
import { Ledger } from '../faults/ledger.js';
import type { Rig } from '../faults/rig.js';
import { bootstrap } from '../faults/workloads.js';
import type { Row } from './measure.js';
import { usageOf } from './usage.js';

const SAMPLES = 20;
/** The most that memory may grow from the second quarter of the jobs to the last, and count as flat. */
const FLAT = 1.1;
const REPLICAS = 100;

/** The gateway calls the `front` replica, so that one answers every call besides taking jobs, as the `back` one does. */
type Part = 'gateway' | 'nats' | 'front' | 'back' | 'workers';

interface Sample {
  usage: Record<Part, ReturnType<typeof usageOf>[]>;
  frontJobs: number;
  backJobs: number;
}

/** Passes a bootstrap of a very small table through a rig with two replicas of demand. */
export async function* tinyJobs(rig: Rig, count: number): AsyncIterable<Row> {
  const ledger = await Ledger.open(rig);
  const id = await ledger.start(bootstrap(1, { draws: count, rows: 200 }));
  const samples: Sample[] = [];
  for (let i = 1; i <= SAMPLES; i++) {
    await ledger.watch(id, ({ batches }) => batches[0]?.done >= (i * count) / SAMPLES);
    samples.push(sampleOf(rig));
  }
  const { state, failure, batches, startedAt, finishedAt } = await ledger.watch(id);
  assert(state === State.DONE && batches[0].jobs === count && batches[0].reused === 0, failure?.message);

  const where = `${count} tiny jobs, ${rig.nats.length} × nats-server ${rig.natsVersion}`;
  const seconds = (Date.parse(finishedAt) - Date.parse(startedAt)) / 1000;
  yield {
    work: `${where}: rate`,
    measured: `${(count / seconds).toFixed(0)} a second (${seconds.toFixed(1)} s)`,
    target: '200 a second',
    met: count / seconds >= 200,
  };
  yield memory(where, samples);
  yield* costs(where, samples[SAMPLES / 4 - 1], samples[SAMPLES - 1]);
}

/** Removes the run that `tinyJobs` left. */
export async function pruning(rig: Rig, count: number): Promise<Row> {
  const start = performance.now();
  const { jobs } = await rig.call((gateway) => gateway.prune({ keep: 0, graceSeconds: 0 }));
  assert(jobs >= count, `Only ${jobs} jobs were pruned.`);
  return { work: `Pruning ${jobs} jobs`, measured: `${((performance.now() - start) / 1000).toFixed(1)} s` };
}

function sampleOf({ nats, services }: Rig): Sample {
  const [front, back] = services.demand;
  const [frontJobs, backJobs] = [front, back].map((replica) => replica.outcomes('demand.DrawBootstrap').length);
  const usage = {
    gateway: [usageOf(services.gateway[0].pid)],
    nats: nats.map(({ pid }) => usageOf(pid)),
    front: [usageOf(front.pid)],
    back: [usageOf(back.pid)],
    workers: [...front.workers(), ...back.workers()].map(usageOf),
  };
  return { usage, frontJobs, backJobs };
}

function memory(where: string, samples: Sample[]): Row {
  const peaks = (...parts: Part[]): number[] => {
    const totals = samples.map(({ usage }) => sum(parts.flatMap((part) => usage[part].map((one) => one.residentMb))));
    return [0, 1, 2, 3].map((i) => Math.round(Math.max(...totals.slice((i * SAMPLES) / 4, ((i + 1) * SAMPLES) / 4))));
  };
  const ours = peaks('gateway', 'front', 'back', 'workers');
  return {
    work: `${where}: peak MB in each quarter`,
    measured: `Modeshare ${ours.join(', ')} (its gateway ${peaks('gateway').join(', ')}); NATS ${peaks('nats').join(', ')}`,
    target: `Modeshare's last at most ${FLAT}× its second`,
    met: ours[3] <= FLAT * ours[1],
  };
}

function* costs(where: string, from: Sample, to: Sample): Iterable<Row> {
  const cpuOf = ({ usage }: Sample, part: Part): number => sum(usage[part].map(({ cpuMs }) => cpuMs));
  const spent = (part: Part): number => cpuOf(to, part) - cpuOf(from, part);
  const [frontJobs, backJobs] = [to.frontJobs - from.frontJobs, to.backJobs - from.backJobs];
  const jobs = frontJobs + backJobs;
  const taking = spent('back') / backJobs;
  const shared = {
    gateway: spent('gateway') / jobs,
    'replica that answers': (spent('front') - taking * frontJobs) / jobs,
    NATS: spent('nats') / jobs,
  };
  const all = { ...shared, 'replica that takes': taking, worker: spent('workers') / jobs };
  yield {
    work: `${where}: CPU for each job`,
    measured: Object.entries(all)
      .map(([part, ms]) => `${part} ${ms.toFixed(2)} ms`)
      .join('; '),
  };
  const [[limit, ms]] = Object.entries(shared).sort(([, a], [, b]) => b - a);
  yield {
    work: `${where}: what limits ${REPLICAS} replicas`,
    measured: `${limit}, at ${(1000 / ms).toFixed(0)} jobs a second on one core; jobs of ${((REPLICAS * ms) / 1000).toFixed(2)} s keep all busy`,
  };
}
