import { MessageChannel } from 'node:worker_threads';
import { publishEvent, type Delivery } from '@modeshare/bus';
import { Job, State } from '@modeshare/contracts';
import type { Piscina } from 'piscina';
import type { JobBoard } from './job-board.js';
import type { StepResponse } from './step.js';
import type { Outcome, Task } from './worker.js';

const HEARTBEAT_MS = 1000;
/** A job that has been taken this often has probably been killing its process. */
const MAX_DELIVERIES = 5;

export interface Workshop {
  board: JobBoard;
  pool: Piscina<Task, Outcome>;
  /** Aborted when the service shuts down. */
  stopping: AbortSignal;
}

/** Computes a job from the queue, stores its result, and only then acknowledges it. */
export async function workJob(workshop: Workshop, { step, jobId, message }: Delivery): Promise<void> {
  const { board, stopping } = workshop;
  if ((await board.results[step].get(jobId)) || !(await board.isWanted(jobId))) return message.ack();

  const request = board.service.rpcs[step].requestType.decode(message.data);
  const unwanted = new AbortController();
  const heartbeat = setInterval(async () => {
    if (!board.bus.nats.isClosed()) message.working();
    if (!(await board.isWanted(jobId))) unwanted.abort();
  }, HEARTBEAT_MS);

  try {
    const job = board.jobFor(step, request);
    const signal = AbortSignal.any([stopping, unwanted.signal]);
    const response =
      message.info.deliveryCount > MAX_DELIVERIES
        ? failed(job, `${job.step} was started ${MAX_DELIVERIES} times and never finished.`, false)
        : await compute(workshop, job, { step, request }, signal);
    if (!response) return stopping.aborted ? message.nak() : message.ack();

    if (response.job.state === State.DONE) await board.results[step].put(jobId, response);
    const data = Job.toJSON(response.job);
    await publishEvent(board.bus, 'job.finished', { service: board.service.name, subject: jobId, data });
    board.announce(response.job);
    message.ack();
  } finally {
    clearInterval(heartbeat);
  }
}

/** Gives nothing if it was aborted. */
async function compute(
  { board, pool }: Workshop,
  job: Job,
  work: Pick<Task, 'step' | 'request'>,
  signal: AbortSignal,
): Promise<Required<StepResponse> | undefined> {
  const { port1: progress, port2: listener } = new MessageChannel();
  const running = (text: string): void => board.announce({ ...job, state: State.RUNNING, progress: text });
  listener.on('message', running);
  running('');
  try {
    const task = { ...work, bus: board.bus.address, progress };
    const outcome = await pool.run(task, { signal, transferList: [progress] });
    if ('badInput' in outcome) return failed(job, outcome.badInput, true);
    return {
      ...outcome.outputs,
      job: { ...job, state: State.DONE, seconds: outcome.seconds, notices: outcome.notices },
    };
  } catch (error) {
    return signal.aborted ? undefined : failed(job, `${job.step} failed: ${String(error)}`, false);
  } finally {
    listener.off('message', running).close();
  }
}

function failed(job: Job, message: string, badInput: boolean): Required<StepResponse> {
  return { job: { ...job, state: State.FAILED, failure: { message, badInput } } };
}
