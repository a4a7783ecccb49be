import { setTimeout as sleep } from 'node:timers/promises';
import { isRefusal, publishEvent, type Delivery } from '@modeshare/bus';
import { Failure, Job, State, StepRequest, type StepResponse } from '@modeshare/contracts';
import { messageOf, traceContextIn, type Monitor } from '../monitoring/monitor.js';
import type { Task } from '../workers/messages.js';
import { Crash, type Pool } from '../workers/pool.js';
import type { JobBoard } from './job-board.js';

const ASK_EVERY_MS = 500;
/**
 * How long a job goes on unwanted. A caller that lost its connection is back within the first. Silence may be a busy
 * caller, or only an onlooker who subscribes to every subject.
 */
const PATIENCE_MS = { nobody: 2000, silence: 20_000 };
const MAX_CRASHES = 3;
/** A job that has been taken this often has probably been taking whole replicas down with it. */
const MAX_DELIVERIES = 8;

export interface Replica {
  board: JobBoard;
  pool: Pool;
  monitor: Monitor;
  /** Aborted when the service shuts down. */
  stopping: AbortSignal;
  /** By `performance.now()`, when those who were calling this replica before it restarted will have called again. */
  callersBackAt: number;
}

type Result = StepResponse & { job: Job };

/** Computes a job from the queue, and stores its result. Only then is the delivery finished. */
export async function workJob(replica: Replica, delivery: Delivery): Promise<'finished' | 'unfinished'> {
  const { board, monitor, stopping } = replica;
  const [step, jobId] = delivery.name.split('.');
  // Whoever queued it had just looked for its result, and in a batch the look costs more than a rare repeat.
  const looks = delivery.count > 1 || delivery.lane === 'prompt';
  const [stored, wanted] = await Promise.all([looks ? board.results.get(jobId) : undefined, board.askIfWanted(jobId)]);
  if (stored?.job) {
    // Whoever stored it may not have lived to say so.
    await report(board, { ...stored, job: stored.job });
    return 'finished';
  }
  if (wanted === 'nobody' && !(delivery.count > 1 && (await isWantedAgain(replica, jobId)))) return 'finished';

  const task = { step, request: StepRequest.decode(delivery.data).arguments ?? {} };
  const job = board.jobFor(step, task.request);
  const trace = traceContextIn((name) => delivery.labels[name]);
  const activity = monitor.begin('job', job.step, trace, { jobId, delivery: delivery.count });
  const interest = watchInterest(replica, jobId);
  if (delivery.lane === 'prompt') board.announce({ job: { ...job, state: State.RUNNING } });
  try {
    const result =
      delivery.count > MAX_DELIVERIES
        ? failed(job, {
            message: `${job.step} was started ${MAX_DELIVERIES} times, and its replica never finished it.`,
          })
        : await computeAndStore(replica, job, task, interest.signal);
    await report(board, result);
    const { failure } = result.job;
    // What is wrong with a file is told in its own values, which are not for a log.
    if (failure?.badInput) activity.end('bad-input');
    else activity.end(failure ? 'failed' : 'done', { error: failure?.message });
    return 'finished';
  } catch (error) {
    const dropped = interest.signal.aborted && !stopping.aborted;
    activity.end(dropped ? 'cancelled' : 'handed-back', interest.signal.aborted ? {} : { error: messageOf(error) });
    return dropped ? 'finished' : 'unfinished';
  } finally {
    interest.stop();
  }
}

/** A job that took its replica down must keep its count of deliveries, which it would lose if dropped and queued anew. */
async function isWantedAgain({ board, stopping, callersBackAt }: Replica, jobId: string): Promise<boolean> {
  while (performance.now() < callersBackAt && !stopping.aborted) {
    await sleep(ASK_EVERY_MS);
    if ((await board.askIfWanted(jobId)) !== 'nobody') return true;
  }
  return false;
}

async function computeAndStore({ board, pool }: Replica, job: Job, task: Task, signal: AbortSignal): Promise<Result> {
  const onProgress = (progress: string): void => board.announce({ job: { ...job, state: State.RUNNING, progress } });
  for (let tries = 1; ; tries++) {
    try {
      const outcome = await pool.run(task, { signal, onProgress });
      if ('error' in outcome) {
        const { error, badInput } = outcome;
        return failed(job, { message: badInput ? error : `${job.step} failed: ${error}`, badInput });
      }
      const { outputs, options, seconds, notices } = outcome;
      const result = { outputs, options, job: { ...job, state: State.DONE, seconds, notices } };
      await board.results.put(job.id, result);
      return result;
    } catch (error) {
      if (isRefusal(error, 'store-full')) return failed(job, { message: error.message, transient: true });
      if (!(error instanceof Crash)) throw error;
      if (tries === MAX_CRASHES) {
        return failed(job, { message: `${job.step} was tried ${tries} times. The last time, it ${error.message}.` });
      }
    }
  }
}

async function report(board: JobBoard, result: Result): Promise<void> {
  const { id, failure, seconds } = result.job;
  const data = Job.toJSON({ ...result.job, notices: [] });
  const event = { service: board.service.name, subject: id, key: String(failure ? Date.now() : seconds), data };
  await publishEvent(board.bus, 'job.finished', event).catch((error) => {
    if (!isRefusal(error, 'store-full')) throw error;
  });
  board.announce(result);
}

/** Its signal is aborted when the service stops, or when nobody has wanted the job for a while. */
function watchInterest({ board, stopping }: Replica, jobId: string): { signal: AbortSignal; stop(): void } {
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  let wantedAt = performance.now();
  const asking = setInterval(async () => {
    const answer = await board.askIfWanted(jobId);
    if (answer instanceof Uint8Array || !board.bus.connected) wantedAt = performance.now();
    else if (performance.now() - wantedAt > PATIENCE_MS[answer]) abort();
  }, ASK_EVERY_MS);
  stopping.addEventListener('abort', abort);
  if (stopping.aborted) abort();
  return {
    signal: controller.signal,
    stop() {
      clearInterval(asking);
      stopping.removeEventListener('abort', abort);
    },
  };
}

function failed(job: Job, failure: Partial<Failure>): Result {
  return { outputs: undefined, options: {}, job: { ...job, state: State.FAILED, failure: Failure.create(failure) } };
}
