import { State, type Job } from '@modeshare/contracts';
import type { JobBoard } from './job-board.js';
import { Latest } from './latest.js';
import type { StepResponse } from './step.js';

/** With no news for this long, look for the result and queue the job again, in case either was missed. */
const QUIET_MS = 2000;

/** What every step's rpc does: find the job done, or queue it and stream its news until it ends. */
export async function* requestJob(
  board: JobBoard,
  step: string,
  request: object,
  signal: AbortSignal,
): AsyncIterable<StepResponse> {
  board.service.steps[step].check?.(request);
  const job = board.jobFor(step, request);
  const stored = await board.results[step].get(job.id);
  if (stored?.job) {
    yield { ...stored, job: { ...stored.job, reused: true } };
    return;
  }

  const news = new Latest<Job>();
  const unfollow = board.follow(job.id, (update) => news.set(update));
  try {
    yield { job };
    let update: Job | undefined;
    while (!signal.aborted) {
      if (update?.state === State.RUNNING || update?.state === State.FAILED) {
        yield { job: update };
        if (update.state === State.FAILED) return;
      } else {
        const result = await board.results[step].get(job.id);
        if (result) return yield result;
        await board.queue.add(step, job.id, board.service.rpcs[step].requestType.encode(request).finish());
      }
      update = await news.next(QUIET_MS, signal);
    }
  } finally {
    unfollow();
  }
}
