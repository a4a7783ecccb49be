import type { Artifacts } from '@modeshare/bus';
import { Batch, State, type Job, type Run } from '@modeshare/contracts';

/** A run's record must stay small. Jobs beyond these are counted, as a large fan-out's are. */
const MAX_LISTED = 500;

/** The jobs of a run, as they come and go. */
export class Tally {
  private readonly listed = new Map<string, Job>();
  private readonly counted = new Map<Batch, Set<string>>();
  private overflow: Batch | undefined;
  private waitingFor = '';

  constructor(private readonly onChange: () => void) {}

  newBatch(size: number): Batch {
    const batch = Batch.create({ size });
    this.counted.set(batch, new Set());
    return batch;
  }

  note(job: Job, batch: Batch | undefined): void {
    const known = this.listed.get(job.id);
    this.waitingFor = '';
    // A job that is asked for again, as each scenario asks for the reading of the files, stays as it first ended.
    if (known?.state === State.DONE) return;
    if (known || (!batch && this.listed.size < MAX_LISTED)) this.listed.set(job.id, job);
    else this.count(job, batch ?? (this.overflow ??= this.newBatch(0)));
    this.onChange();
  }

  waitFor(what: string): void {
    this.waitingFor = what;
    this.onChange();
  }

  now(): Pick<Run, 'jobs' | 'batches' | 'waitingFor'> {
    return { jobs: [...this.listed.values()], batches: [...this.counted.keys()], waitingFor: this.waitingFor };
  }

  /** Stores the ids of each batch's jobs, which pruning must keep. */
  async storeIds(artifacts: Artifacts): Promise<void> {
    for (const [batch, ids] of this.counted)
      batch.jobIds = await artifacts.put(Buffer.from([...ids].sort().join('\n')));
  }

  private count(job: Job, batch: Batch): void {
    const ids = this.counted.get(batch);
    batch.step ||= job.step;
    batch.codeVersion ||= job.codeVersion;
    if (job.state !== State.DONE || ids?.has(job.id)) return;
    batch.jobs = ids?.add(job.id).size ?? 0;
    batch.reused += Number(job.reused);
    batch.seconds += job.seconds;
  }
}
