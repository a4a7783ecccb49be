import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { isRefusal, type Artifacts } from '@modeshare/bus';
import { Run, State, stateWord, Study, VERSION, type StoredRun } from '@modeshare/contracts';
import { assertInput, checkNesting } from '@modeshare/diagnostics';
import { messageOf, type Monitor, type TraceContext } from '@modeshare/service';
import type { Services } from '../services.js';
import { carryOut } from './carry-out.js';
import { compareRuns } from './comparison.js';
import { failureOf } from './failure.js';
import { Notices } from './notices.js';
import { newRunId } from './run-ids.js';
import type { Runs } from './runs.js';
import { Tally } from './tally.js';

/** A run mostly waits for its jobs, so one gateway can carry many. */
const RUNS_AT_ONCE = 200;
const NEWS_EVERY_MS = 100;
/** In case the news of its cancelling was missed. */
const CHECK_EVERY_MS = 5000;
const FULL_PAUSE_MS = 1000;
/** Leaves room in the run's record for its jobs. */
const MAX_STUDY_BYTES = 600_000;

export interface RunnerParts {
  runs: Runs;
  artifacts: Artifacts;
  services: Services;
  monitor: Monitor;
  /** It is one command's own gateway: it carries out its own runs alone, and they end with it. */
  attached: boolean;
  stopping: AbortSignal;
}

/** Starts runs, and carries them out. */
export class Runner {
  private readonly own = new Set<Promise<unknown>>();

  constructor(private readonly parts: RunnerParts) {}

  /** The study's inputs must be bound. `previous` is the run that it will be compared with. */
  async start(
    study: Study,
    trace: TraceContext,
    { id = newRunId(), studyName = '', previous = '' } = {},
  ): Promise<Run> {
    const { runs, attached } = this.parts;
    checkNesting(study, 'The study');
    assertInput(Study.encode(study).finish().length <= MAX_STUDY_BYTES, 'The study has too many parts or scenarios.');
    const comparison = previous ? { before: previous } : undefined;
    const startedAt = new Date().toISOString();
    const run = Run.create({ id, studyName, study, comparison, state: State.RUNNING, startedAt, version: VERSION });
    const record = { run, attached, traceparent: trace.traceparent ?? '' };
    // An attached run that nobody answers for counts as abandoned, so it is answered for before it can be seen.
    const stopAnswering = runs.answerFor(id, () => run);
    try {
      await runs.records.update(id, (stored) => (stored ? undefined : record));
      if (attached) this.keep(this.work(run, record).catch(() => runs.finish({ ...run, state: State.CANCELLED })));
      else await runs.queue.add('prompt', { name: id });
    } finally {
      stopAnswering();
    }
    return run;
  }

  /** Carries out queued runs until the gateway stops, and hands back those that are then unfinished. */
  serve(): Promise<void> {
    const { runs, monitor, stopping } = this.parts;
    return runs.queue.serve({
      slots: RUNS_AT_ONCE,
      stopping,
      onError: (error) => monitor.log('warn', 'The queue of runs could not be served', { error: messageOf(error) }),
      work: async ({ name }) => {
        const record = await runs.records.get(name);
        // Whoever ended it may not have lived to say so.
        if (record?.run)
          await (record.run.state === State.RUNNING ? this.work(record.run, record) : runs.finish(record.run));
        return 'finished';
      },
    });
  }

  /** A command's own gateway takes no runs from the queue, so it is asked to take one that a server left unfinished. */
  async adopt(id: string): Promise<void> {
    const { runs, attached } = this.parts;
    const record = attached && !(await runs.isAttended(id)) ? await runs.records.get(id) : undefined;
    if (record?.run?.state === State.RUNNING) this.keep(this.work(record.run, record));
  }

  /** Settles when the attached runs have recorded their ends. */
  idle(): Promise<unknown> {
    return Promise.all(this.own);
  }

  private keep(work: Promise<unknown>): void {
    const settled: Promise<unknown> = work.catch(() => {}).then(() => this.own.delete(settled));
    this.own.add(settled);
  }

  /** Throws if the run's end was not recorded. */
  private async work(started: Run, { traceparent }: StoredRun): Promise<void> {
    const { runs, monitor, stopping } = this.parts;
    const { id, studyName, study = Study.create(), comparison } = started;
    const lastGoodRun = async (): Promise<Run | undefined> => comparison && runs.find(comparison.before);
    const { trace, end } = monitor.begin(
      'run',
      study.kind?.$case ?? '',
      { runId: id, traceparent },
      { study: studyName },
    );
    const over = new AbortController();
    setMaxListeners(0, over.signal);
    const abort = (): void => over.abort();
    const { tally, show, release } = this.attend(started, abort);
    try {
      const scope = { ...this.parts, study, tally, notices: new Notices(), trace, signal: over.signal, lastGoodRun };
      const ending = await carryOut(started, scope).catch((error) => {
        if (stopping.aborted || !over.signal.aborted) throw error;
        return { ...started, state: State.CANCELLED };
      });
      abort();
      const { state, failure } = await this.record(ending, show);
      end(
        failure?.badInput ? 'bad-input' : stateWord(state),
        failure && !failure.badInput ? { error: failure.message } : {},
      );
    } catch (error) {
      end('handed-back');
      throw error;
    } finally {
      abort();
      release();
    }
  }

  /** Keeps everyone told of a run, or of an ending to `show`. Calls `abort` when it is cancelled or the gateway stops. */
  private attend(started: Run, abort: () => void): { tally: Tally; show(ending: Run): void; release(): void } {
    const { runs, monitor, stopping } = this.parts;
    let shown: Run | undefined;
    const now = (): Run => shown ?? { ...started, ...tally.now() };
    let changed = false;
    const tally = new Tally(() => (changed = true));
    const heed = (run: Run | undefined): void => void (run?.state === State.RUNNING || abort());
    const stops = [runs.answerFor(started.id, now), runs.follow(started.id, heed)];
    const timers = [
      setInterval(() => {
        if (changed) runs.announce(now());
        changed = false;
      }, NEWS_EVERY_MS),
      setInterval(() => {
        const { waitingFor } = tally.now();
        if (waitingFor) monitor.log('warn', 'A run is held up', { runId: started.id, waitingFor });
        runs.records.get(started.id).then(
          (record) => heed(record?.run),
          () => {},
        );
      }, CHECK_EVERY_MS),
    ];
    stopping.addEventListener('abort', abort);
    if (stopping.aborted) abort();
    return {
      tally,
      show: (ending) => runs.announce((shown = ending)),
      release() {
        stops.forEach((stop) => stop());
        timers.forEach(clearInterval);
        stopping.removeEventListener('abort', abort);
      },
    };
  }

  /** A full store cannot even hold the failure, so that is shown from here until there is room for it. */
  private async record(ending: Run, show: (ending: Run) => void): Promise<Run> {
    const { runs, stopping } = this.parts;
    const previous = ending.state === State.DONE ? await runs.find(ending.comparison?.before ?? '') : undefined;
    let run: Run = { ...ending, comparison: previous && compareRuns(previous, ending) };
    for (;;) {
      try {
        return await runs.finish(run);
      } catch (error) {
        if (!isRefusal(error, 'store-full')) throw error;
        const stored = (await runs.records.get(run.id))?.run;
        const failure = run.failure ?? failureOf(error);
        // It may be only the event that found no room.
        if (stored?.finishedAt) run = stored;
        else run = { ...run, state: State.FAILED, failure, files: [], headline: {}, comparison: undefined };
        show(run);
        await sleep(FULL_PAUSE_MS, undefined, { signal: stopping });
      }
    }
  }
}
