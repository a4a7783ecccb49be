import { setTimeout as sleep } from 'node:timers/promises';
import type { Artifacts } from '@modeshare/bus';
import { State, withCompanions, type Batch, type Job, type Source, type Study } from '@modeshare/contracts';
import { assertInput } from '@modeshare/diagnostics';
import { BULK, isOutage, labelsOf, Values, type Monitor, type Trail } from '@modeshare/service';
import type { Services } from '../services.js';
import type { StepRpc, StudyContext } from '../studies/study.js';
import { JobFailed, serviceOf } from './failure.js';
import { Notices } from './notices.js';
import type { Tally } from './tally.js';
import { ClientError, Metadata } from 'nice-grpc';

/** A fan-out of more items than this is a batch: its jobs give way to all others, and are counted, not listed. */
const SMALL_FAN_OUT = 8;
/** The items of a fan-out that are under way at once. It bounds memory, and how long one batch holds up another. */
const WINDOW = 256;
/** How long a service may be out of reach before the run fails. */
const PATIENCE_MS = 10 * 60_000;
/** Longer than any attempt to connect takes to fail. */
const REACHED_MS = 3 * 60_000;

/** Where in a run some steps are called. */
export interface Scope {
  services: Services;
  artifacts: Artifacts;
  monitor: Monitor;
  /** With its inputs bound. */
  study: Study;
  tally: Tally;
  notices: Notices;
  trail: Trail;
  signal: AbortSignal;
  batch?: Batch;
  lastGoodRun: StudyContext['lastGoodRun'];
}

/** So that a job which could not read a source can be traced to the input that it came from. */
const roles = new WeakMap<object, string>();

export function contextFor(scope: Scope): StudyContext {
  const { study, services, artifacts, lastGoodRun } = scope;
  return {
    ...services,
    study,
    lastGoodRun,
    forStudy: (other) => contextFor({ ...scope, study: other, notices: new Notices() }),
    source: (role) => sourceOf(study, role),
    sources: (role) => sourcesOf(study, role),
    step: (rpc, request) => callStep(scope, rpc, request),
    fanOut: (items, work) => fanOut(scope, items, (item, branch) => work(item, contextFor(branch))),
    read: (artifact) => new Values(artifacts).read(artifact),
    write: (value) => new Values(artifacts).write(value),
    writeTable: (table) => new Values(artifacts).writeTable(table),
    notify: (notices) => scope.notices.gather({ step: 'study', id: '', notices }),
  };
}

export async function fanOut<Item, Result>(
  scope: Scope,
  items: readonly Item[],
  work: (item: Item, branch: Scope) => Promise<Result>,
): Promise<Result[]> {
  const own = !scope.batch && items.length > SMALL_FAN_OUT ? scope.tally.newBatch(items.length) : undefined;
  const branch = { ...scope, batch: scope.batch ?? own };
  const results = new Array<Result>(items.length);
  let next = 0;
  const takeItems = async (): Promise<void> => {
    for (let i = next++; i < items.length; i = next++) {
      results[i] = await work(items[i], branch);
      if (own) own.done++;
    }
  };
  // The branches of a batch share its window with the fan-outs inside them.
  const width = scope.batch ? Math.ceil(WINDOW / scope.batch.size) : WINDOW;
  await Promise.all(Array.from({ length: Math.min(width, items.length) }, takeItems));
  return results;
}

function sourceOf({ inputs, readOptions }: Study, role: string): Source {
  assertInput(inputs[role], `This study needs an input "${role}".`);
  // Without their versions' numbers, the same bytes make the same job.
  const [{ files }, ...appended] = inputs[role].parts.map((part) => ({ files: part.files, version: 0 }));
  const source = { files, appended, options: readOptions };
  roles.set(source, role);
  return source;
}

function sourcesOf({ inputs, readOptions }: Study, role: string): Source[] {
  const files = inputs[role]?.parts.flatMap((part) => part.files) ?? [];
  const sources = withCompanions(files).map((files) => ({ files, appended: [], options: readOptions }));
  for (const source of sources) roles.set(source, role);
  return sources;
}

/** Calls a step's rpc until its job ends, through whichever replicas come and go. */
async function callStep<Request, Response extends { job?: Job }>(
  { monitor, tally, notices, batch, signal, ...scope }: Scope,
  rpc: StepRpc<Request, Response>,
  request: Request,
): Promise<Response> {
  const { trail, end } = monitor.begin('call', 'step', scope.trail);
  const metadata = Metadata({ ...labelsOf(trail), ...(batch && BULK) });
  let job: Job | undefined;
  let failingSince = Infinity;
  try {
    for (let pauseMs = 50; ; pauseMs = Math.min(2 * pauseMs, 2000)) {
      const calledAt = performance.now();
      try {
        let last: Response | undefined;
        for await (last of rpc(request, { signal, metadata })) {
          if ((job = last.job)) tally.note(job, batch);
        }
        if (job?.failure) throw new JobFailed({ ...job.failure, input: roleReadBy(request) });
        if (last && job?.state === State.DONE) {
          notices.gather(job);
          return last;
        }
      } catch (error) {
        const now = performance.now();
        // A call that stayed open for long had reached its service, even if its job had no news.
        failingSince = now - calledAt > REACHED_MS ? now : Math.min(failingSince, now);
        if (!(error instanceof ClientError && isOutage(error)) || now - failingSince > PATIENCE_MS) throw error;
        tally.waitFor(`${serviceOf(error)} (${error.details})`);
      }
      await sleep(pauseMs * (0.5 + Math.random()), undefined, { signal });
    }
  } finally {
    end(signal.aborted ? 'cancelled' : job?.state === State.DONE ? 'done' : 'failed', { step: job?.step });
  }
}

function roleReadBy(request: unknown): string {
  const read = Object.values(Object(request)).flatMap((value) => roles.get(Object(value)) ?? []);
  return read.length === 1 ? read[0] : '';
}
