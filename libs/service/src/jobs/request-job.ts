import type { Lane } from '@modeshare/bus';
import { State, StepRequest, type StepResponse } from '@modeshare/contracts';
import { Latest } from '../latest.js';
import { labelsOf } from '../monitoring/monitor.js';
import type { Caller } from '../serving/grpc.js';
import type { JobBoard } from './job-board.js';

/** With no news for this long, look for the result and queue the job again, in case either was missed. */
const QUIET_MS: Record<Lane, number> = { prompt: 2000, bulk: 10_000 };

/** What every step's rpc does: find the job done, or queue it and stream its news until it ends. */
export async function* requestJob(
  board: JobBoard,
  step: string,
  { arguments: request = {} }: StepRequest,
  { lane, trace, signal }: Caller & { lane: Lane },
): AsyncIterable<Partial<StepResponse>> {
  board.service.steps[step].check?.(request);
  const job = board.jobFor(step, request);
  const data = StepRequest.encode({ arguments: request }).finish();
  const news = new Latest<StepResponse>();
  const unfollow = board.follow(job.id, (response) => news.set(response));
  try {
    for (let first = true; !signal.aborted; first = false) {
      const stored = await board.results.get(job.id);
      if (stored?.job) return yield { ...stored, job: { ...stored.job, reused: first } };
      await board.queue.add(lane, { name: `${step}.${job.id}`, data, labels: labelsOf(trace) });
      // A batch's jobs are only counted, once they are done.
      if (first && lane === 'prompt') yield { job };

      let response = await news.next(QUIET_MS[lane], signal);
      while (response?.job?.state === State.RUNNING) {
        yield response;
        response = await news.next(QUIET_MS[lane], signal);
      }
      if (response) return yield response;
    }
  } finally {
    unfollow();
  }
}
