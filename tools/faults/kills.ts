import { sum, type Random } from '@modeshare/numerics';
import { statusOf, type Process } from './process.js';
import { WORK, type Rig } from './rig.js';
import type { Workload } from './workloads.js';

/** What is to be killed at one stroke. */
export interface Victim {
  server?: Process;
  workers?: number[];
  /** The others must finish the run without it. Otherwise it is started again after a moment. */
  staysDown?: boolean;
}

/** Is called before a run starts. What it gives is called in mid-run, and finds the victim if there is one just then. */
type Aim = (rig: Rig, workload: Workload, random: Random) => Promise<() => Promise<Victim | undefined>>;

const STREAMS = [WORK, 'modeshare-records', 'modeshare-artifacts', 'modeshare-events'];

export const KINDS = [
  'worker',
  'replica',
  'replica and its worker',
  'gateway',
  'NATS server',
  'meta leader',
  'stream leader',
  'consumer leader',
] as const;
export type Kind = (typeof KINDS)[number];

export const KILLS: Record<Kind, { natsServers: 1 | 3; aim: Aim }> = {
  worker: { natsServers: 1, aim: atBusyReplica((_, workers) => ({ workers })) },
  replica: { natsServers: 1, aim: atBusyReplica((server) => ({ server })) },
  'replica and its worker': { natsServers: 1, aim: atBusyReplica((server, workers) => ({ server, workers })) },
  gateway: { natsServers: 1, aim: atBusyGateway },
  'NATS server': { natsServers: 1, aim: async (rig) => async () => ({ server: rig.nats[0] }) },
  'meta leader': { natsServers: 3, aim: atLeader((rig) => rig.metaLeader()) },
  'stream leader': {
    natsServers: 3,
    aim: atLeader(async ({ bus }, _, share) => (await bus.manager.streams.info(pick(STREAMS, share))).cluster?.leader),
  },
  'consumer leader': {
    natsServers: 3,
    aim: atLeader(async ({ bus }, { service }, share) => {
      // The queues that hold the run, and its jobs.
      const queue = pick(['gateway', service], share);
      const consumers = await bus.manager.consumers.list(WORK).next();
      return consumers.find(({ name, num_ack_pending }) => name.startsWith(queue) && num_ack_pending)?.cluster?.leader;
    }),
  },
};

function atBusyReplica(victim: (replica: Process, workers: number[]) => Victim): Aim {
  return async (rig, { service }, random) => {
    const replicas = random() < 0.5 ? rig.services[service] : rig.services[service].toReversed();
    return async () => {
      const busy = replicas.find((replica) => replica.workers().some((pid) => statusOf(pid)?.computing));
      return busy && victim(busy, busy.workers());
    };
  };
}

/** The gateway that carries the run is the one that calls its steps. */
async function atBusyGateway(rig: Rig, _: Workload, random: Random): ReturnType<Aim> {
  const { gateway: gateways } = rig.services;
  const countCalls = (): Promise<number[]> =>
    Promise.all(
      gateways.map(async ({ address }) => {
        const response = await fetch(`http://${address}/metrics`, {
          headers: { authorization: `Bearer ${rig.token}` },
        });
        const counts = (await response.text()).matchAll(/^modeshare_call_duration_seconds_count.* (\d+)$/gm);
        return sum([...counts].map(([, count]) => Number(count)));
      }),
    );
  const before = await countCalls();
  const staysDown = random() < 0.5 && gateways.length > 1;
  return async () => {
    const server = gateways[(await countCalls()).findIndex((calls, i) => calls > before[i])];
    return server && { server, staysDown };
  };
}

function atLeader(leader: (rig: Rig, workload: Workload, share: number) => Promise<string | undefined>): Aim {
  return async (rig, workload, random) => {
    const share = random();
    return async () => {
      const name = await leader(rig, workload, share);
      const server = rig.nats.find((one) => one.name === name);
      return server && { server, staysDown: true };
    };
  };
}

function pick<T>(items: T[], share: number): T {
  return items[Math.floor(share * items.length)];
}
