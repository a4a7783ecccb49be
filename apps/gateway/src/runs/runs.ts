import { requestReply, subscribe, publishEvent, Records, Refusal, publish, WorkQueue, type Bus } from '@modeshare/bus';
import { Run, State, StoredRun, type Job } from '@modeshare/contracts';
import { Latest } from '@modeshare/service';
import { CHANGES } from '../data/datasets.js';

/** With no news of a run for this long, look at its record. */
const QUIET_MS = 2000;

/** The runs in the store, whichever gateway is carrying each out. */
export class Runs {
  readonly records: Records<StoredRun>;

  private constructor(
    private readonly bus: Bus,
    /** The ids of the runs that have not ended. */
    readonly queue: WorkQueue,
  ) {
    this.records = new Records(bus, 'runs', StoredRun);
  }

  static async open(bus: Bus): Promise<Runs> {
    return new Runs(bus, await WorkQueue.open(bus, 'gateway'));
  }

  /** A run as it stands. One that no gateway answers for is queued again, or ended if its command is gone. */
  async find(id: string): Promise<Run | undefined> {
    const stored = await this.records.get(id);
    if (stored?.run?.state !== State.RUNNING) return stored?.run;
    const now = await requestReply(this.bus, `modeshare.runs.${id}.now`);
    if (now instanceof Uint8Array) return Run.decode(now);
    if (!stored.attached) await this.queue.add('prompt', { name: id }).catch(() => {});
    if (!stored.attached || now === 'silence') return stored.run;
    const abandoned = { ...stored.run, state: State.CANCELLED, comparison: undefined };
    // A full store can still be read.
    return this.finish(abandoned).catch(() => abandoned);
  }

  async get(id: string): Promise<Run> {
    const run = await this.find(id);
    if (!run) throw new Refusal('not-found', `There is no run "${id.slice(0, 64)}".`);
    return run;
  }

  /** Newest first. */
  async *list(before = ''): AsyncIterable<Run> {
    for (const id of (await this.records.names()).reverse()) {
      const run = before && id >= before ? undefined : await this.find(id);
      if (run) yield run;
    }
  }

  async *watch(id: string, signal: AbortSignal): AsyncIterable<Run> {
    let run = await this.get(id);
    const news = new Latest<Run>();
    const stop = this.follow(id, (changed) => news.set(changed));
    try {
      // Again, since it may have ended before its news was followed.
      if (run.state === State.RUNNING) run = await this.get(id);
      while (!signal.aborted) {
        yield run;
        if (run.state !== State.RUNNING) return;
        run = (await news.next(QUIET_MS, signal)) ?? (await this.get(id));
      }
    } finally {
      stop();
    }
  }

  /** Records how a run ended, unless it has ended already, and says so to everyone. Gives the ending that stands. */
  async finish(ending: Run): Promise<Run> {
    const finished = {
      ...ending,
      jobs: ending.jobs.map(settled),
      waitingFor: '',
      finishedAt: new Date().toISOString(),
    };
    const stored = await this.records.update(ending.id, (record) =>
      record?.run?.state === State.RUNNING ? { ...record, run: finished } : undefined,
    );
    const run = stored?.run ?? finished;
    const event = { service: 'gateway', subject: run.id, key: '', data: Run.toJSON(runSummary(run)) };
    await publishEvent(this.bus, 'run.finished', event);
    this.announce(run);
    if (run.studyName) publish(this.bus, CHANGES);
    return run;
  }

  announce(run: Run): void {
    publish(this.bus, `modeshare.runs.${run.id}.news`, Run.encode(run).finish());
  }

  follow(id: string, onNews: (run: Run) => void): () => void {
    return subscribe(this.bus, `modeshare.runs.${id}.news`, (news) => onNews(Run.decode(news)));
  }

  /** Whether some gateway is carrying a run out. */
  async isAttended(id: string): Promise<boolean> {
    const now = await requestReply(this.bus, `modeshare.runs.${id}.now`);
    return now instanceof Uint8Array && Run.decode(now).state === State.RUNNING;
  }

  /** Has this gateway answer for a run, until the returned function is called. */
  answerFor(id: string, now: () => Run): () => void {
    return subscribe(this.bus, `modeshare.runs.${id}.now`, (_, answer) => answer(Run.encode(now()).finish()));
  }
}

/** A job as its run's end leaves it. */
function settled(job: Job): Job {
  return job.state === State.QUEUED || job.state === State.RUNNING
    ? { ...job, state: State.CANCELLED, progress: '' }
    : job;
}

/** A run without its long lists. */
export function runSummary(run: Run): Run {
  const inputs = Object.entries(run.study?.inputs ?? {}).map(([role, input]) => [
    role,
    input.dataset ? { ...input, parts: [] } : input,
  ]);
  return { ...run, jobs: [], study: run.study && { ...run.study, inputs: Object.fromEntries(inputs), scenarios: [] } };
}
