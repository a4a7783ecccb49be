import { setTimeout as sleep } from 'node:timers/promises';
import type { Artifacts } from '@modeshare/bus';
import { State, type Batch, type Job, type Run, type StepResponse, type Study } from '@modeshare/contracts';
import { BULK, isOutage, labelsOf, type Monitor, type TraceContext } from '@modeshare/service';
import { ClientError, Metadata } from 'nice-grpc';
import type { Services, StepRpc } from '../services.js';
import { JobFailed, serviceOf } from './failure.js';
import type { Notices } from './notices.js';
import type { Tally } from './tally.js';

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
  trace: TraceContext;
  signal: AbortSignal;
  batch?: Batch;
  /** Of a registered study, as it stood when this run began. */
  lastGoodRun(): Promise<Run | undefined>;
}

/** Calls a step's rpc until its job ends, through whichever replicas come and go. */
export async function callStep(
  { monitor, tally, notices, batch, signal, ...scope }: Scope,
  rpc: StepRpc,
  request: object,
): Promise<unknown> {
  const roles = rolesReadBy(request);
  for (const role of roles) notices.options.read.add(role);
  const { trace, end } = monitor.begin('call', 'step', scope.trace);
  const metadata = Metadata({ ...labelsOf(trace), ...(batch && BULK) });
  let job: Job | undefined;
  let failingSince = Infinity;
  try {
    for (let pauseMs = 50; ; pauseMs = Math.min(2 * pauseMs, 2000)) {
      const calledAt = performance.now();
      try {
        let last: StepResponse | undefined;
        for await (last of rpc({ arguments: request }, { signal, metadata })) {
          if ((job = last.job)) tally.note(job, batch);
        }
        if (job?.failure) throw new JobFailed({ ...job.failure, input: roles.length === 1 ? roles[0] : '' });
        if (last && job?.state === State.DONE) {
          notices.gather(job);
          notices.options.gather(job.step, last.options);
          return last.outputs;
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

function rolesReadBy(request: object): string[] {
  return Object.values(request).flatMap((value) => (value?.parts ? value.role : []));
}
