import { requestReply, Refusal } from '@modeshare/bus';
import { State, type GatewayServiceDefinition, type PutDatasetResponse, type Run } from '@modeshare/contracts';
import { assertInput, someOf } from '@modeshare/diagnostics';
import type { Traced } from '@modeshare/service';
import { chainOf } from '@modeshare/studies';
import type { Arrival } from './data/datasets.js';
import { upload } from './data/upload.js';
import { putDemo } from './demos.js';
import type { Gateway } from './gateway.js';
import { KEEPERS } from './registry/keep-fresh.js';
import { compareRuns } from './runs/comparison.js';
import { runSummary } from './runs/runs.js';
import { tryLanes } from './try-lanes.js';
import { backUp, restore } from './upkeep/backup.js';
import { prune } from './upkeep/prune.js';
import type { ServiceImplementation } from 'nice-grpc';

const RUNS_LISTED = 50;
const MAX_RUNS_LISTED = 500;

export type Rpcs = ServiceImplementation<GatewayServiceDefinition, Traced>;

/** Everything that a caller can ask of the gateway. The HTTP routes come here too. */
export function rpcsOf(gateway: Gateway): Rpcs {
  const { artifacts, datasets, registry, runs, runner } = gateway;
  return {
    putArtifact: async (request) => ({ artifact: await upload(gateway, unwrapped(request)) }),
    getArtifact: ({ artifact }) => wrapped(artifacts.read(artifact)),

    putDataset: (request) => putDataset(gateway, { ...request, via: 'grpc' }),
    getDataset: async ({ name }) => ({ dataset: await datasets.get(name) }),
    listDatasets: async () => ({
      datasets: (await datasets.list()).map((dataset) => ({ ...dataset, versions: chainOf(dataset).slice(-1) })),
    }),
    async rejectVersion({ name, version }) {
      const { versions } = await datasets.get(name);
      assertInput(
        versions.some((held) => held.version === version),
        `Dataset "${name}" has no version ${version}.`,
      );
      await datasets.reject(name, version, 'It was rejected by hand.');
      return {};
    },
    async removeDataset({ name }) {
      const readers = await registry.reading(name);
      if (readers.length > 0)
        throw new Refusal('conflict', `Remove the studies that read it first: ${someOf(readers)}.`);
      await datasets.remove(name);
      return {};
    },

    putStudy: async ({ text }) => ({ study: await registry.put(text) }),
    putDemo: async ({ kind }, caller) => ({ study: await putDemo(gateway, kind, caller) }),
    getStudy: async ({ name }) => ({ study: await registry.get(name) }),
    listStudies: async () => ({ studies: await registry.list() }),
    removeStudy: ({ name }) => registry.remove(name).then(() => ({})),
    async *refreshStudy({ name, again }, { trace, signal }) {
      for await (const run of registry.refresh(name, again, trace, signal)) yield { run };
    },

    async startRun({ study }, { trace }) {
      assertInput(study?.kind, 'The request has no study, or the study no kind.');
      for (const [role, input] of Object.entries(study.inputs)) study.inputs[role] = await datasets.bind(input);
      return { run: await runner.start(study, trace) };
    },
    getRun: async ({ id }) => ({ run: await runs.get(id) }),
    async *watchRun({ id }, { signal }) {
      for await (const run of runs.watch(id, signal)) yield { run };
    },
    async listRuns({ study, limit, before }) {
      const listed: Run[] = [];
      for await (const run of runs.list(before)) {
        if (!study || run.studyName === study) listed.push(runSummary(run));
        if (listed.length === Math.min(limit || RUNS_LISTED, MAX_RUNS_LISTED)) break;
      }
      return { runs: listed };
    },
    async *getRunFile({ id, name }) {
      const { files } = await runs.get(id);
      const file = files.find((one) => one.name === name);
      const held = files.map((one) => one.name).join(', ') || 'none';
      if (!file) throw new Refusal('not-found', `The run has no such file. It has: ${held}.`);
      yield* wrapped(artifacts.read(file.artifact));
    },
    compareRuns: async ({ before, after }) => ({
      comparison: compareRuns(await runs.get(before), await runs.get(after)),
    }),
    async cancelRun({ id }) {
      const run = await runs.get(id);
      if (run.state !== State.RUNNING) return { run };
      return { run: await runs.finish({ ...run, state: State.CANCELLED, comparison: undefined }) };
    },
    tryLanes: (request, caller) => tryLanes(gateway, request, caller),

    prune: (request, { signal }) => prune(gateway, request, signal),
    backup: () => wrapped(backUp(gateway.bus)),
    restore: (request) => restore(gateway.bus, unwrapped(request)),
  };
}

export async function putDataset({ datasets, registry, bus }: Gateway, arrival: Arrival): Promise<PutDatasetResponse> {
  const put = await datasets.put(arrival);
  const [studies, keepers] = await Promise.all([registry.reading(arrival.name), requestReply(bus, KEEPERS)]);
  return { ...put, studies, served: keepers instanceof Uint8Array };
}

export async function* wrapped(pieces: AsyncIterable<Uint8Array>): AsyncIterable<{ chunk: Uint8Array }> {
  for await (const chunk of pieces) yield { chunk };
}

async function* unwrapped(messages: AsyncIterable<{ chunk: Uint8Array }>): AsyncIterable<Uint8Array> {
  for await (const { chunk } of messages) yield chunk;
}
