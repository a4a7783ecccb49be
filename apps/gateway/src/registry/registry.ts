import { setTimeout as sleep } from 'node:timers/promises';
import { Records, Refusal, publish, type Bus } from '@modeshare/bus';
import { RegisteredStudy, State, Study, type Dataset, type Run } from '@modeshare/contracts';
import { assertInput, didYouMean } from '@modeshare/diagnostics';
import type { TraceContext } from '@modeshare/service';
import { CHANGES, type Datasets } from '../data/datasets.js';
import { newRunId, timeOfRunId } from '../runs/run-ids.js';
import type { Runner } from '../runs/runner.js';
import type { Runs } from '../runs/runs.js';
import { nextMove, type Urgency } from './next-move.js';

/** A gateway that has claimed a study's next run and not started it within this has died. */
const CLAIM_MS = 10_000;
const MAX_STUDY_BYTES = 300_000;

/** Where a study stands: in a run, due another look after so long, or at rest with this run on its data. */
type StudyState = { running?: string; lookAgainMs?: number; resting?: Run };

/** The registered studies. Any gateway may advance any of them at any time: only one can claim a study's next run. */
export class Registry {
  private readonly records: Records<RegisteredStudy>;

  constructor(
    private readonly bus: Bus,
    private readonly datasets: Datasets,
    private readonly runs: Runs,
    private readonly runner: Runner,
  ) {
    this.records = new Records(bus, 'studies', RegisteredStudy);
  }

  async put(text: string): Promise<RegisteredStudy> {
    const { name, study, settleSeconds } = (await import('@modeshare/study-files')).readStudyFile(
      text,
      'The study file',
    );
    assertInput(Study.encode(study).finish().length <= MAX_STUDY_BYTES, 'The study has too many scenarios.');
    await this.records.update(name, (before) =>
      RegisteredStudy.create({ ...before, name, text, study, settleSeconds }),
    );
    publish(this.bus, CHANGES);
    return this.get(name);
  }

  async get(name: string): Promise<RegisteredStudy> {
    const record = await this.records.get(name);
    if (record) return this.withGoodRun(record);
    const shown = name.slice(0, 200);
    throw new Refusal('not-found', `There is no study "${shown}".${didYouMean(shown, await this.names())}`);
  }

  names(): Promise<string[]> {
    return this.records.names();
  }

  async list(): Promise<RegisteredStudy[]> {
    const all: RegisteredStudy[] = [];
    for await (const [, record] of this.records.entries()) all.push(await this.withGoodRun(record));
    return all;
  }

  async remove(name: string): Promise<void> {
    await this.get(name);
    await this.records.remove(name);
  }

  /** The names of the studies that read a dataset. */
  async reading(dataset: string): Promise<string[]> {
    const reads = ({ study }: RegisteredStudy): boolean =>
      Object.values(study?.inputs ?? {}).some((one) => one.dataset === dataset);
    return (await this.list()).filter(reads).map(({ name }) => name);
  }

  /** Streams the runs that it takes to bring a study up to date. */
  async *refresh(name: string, again: boolean, trace: TraceContext, signal: AbortSignal): AsyncIterable<Run> {
    for (let urgency: Urgency = again ? 'again' : 'now'; !signal.aborted; urgency = 'now') {
      const { running, lookAgainMs, resting } = await this.advance(name, urgency, trace);
      if (resting) return yield resting;
      if (running) {
        await this.runner.adopt(running);
        yield* this.runs.watch(running, signal);
      } else await sleep(lookAgainMs, undefined, { signal });
    }
  }

  /** Rejects what a failed run shows to be bad, and starts a run if one is called for. */
  async advance(name: string, urgency: Urgency, trace: TraceContext = {}): Promise<StudyState> {
    const { study = Study.create(), settleSeconds, latestRun, latestGoodRun } = await this.get(name);
    const [latest, good] = await Promise.all([this.runs.find(latestRun), this.runs.find(latestGoodRun)]);
    if (latest?.state === State.RUNNING) return { running: latest.id };
    const claimed = !latest && Date.now() - timeOfRunId(latestRun) < CLAIM_MS;
    const justEnded = latest?.state === State.DONE && latest.id !== latestGoodRun;
    if (claimed || justEnded) return { lookAgainMs: 50 };

    const datasets = new Map<string, Dataset>();
    for (const { dataset } of Object.values(study.inputs)) datasets.set(dataset, await this.datasets.get(dataset));
    const move = nextMove({ study, settleMs: 1000 * settleSeconds, datasets, latest, good, now: Date.now() }, urgency);
    switch (move.do) {
      case 'nothing':
        return { resting: move.run };
      case 'wait':
        return { lookAgainMs: move.ms };
      case 'reject':
        await this.datasets.reject(move.suspect.dataset, move.suspect.version, move.reason);
        return this.advance(name, urgency, trace);
      case 'run': {
        const id = newRunId();
        const claim = await this.records.update(name, (record) =>
          record?.latestRun === latestRun ? { ...record, latestRun: id } : undefined,
        );
        if (claim?.latestRun !== id) return { lookAgainMs: 50 };
        await this.runner.start(move.study, trace, { id, studyName: name, previous: latestGoodRun });
        return { running: id };
      }
    }
  }

  /** A run does not write to its study, so whoever next reads the study notes that the run ended well. */
  private async withGoodRun(record: RegisteredStudy): Promise<RegisteredStudy> {
    const { name, latestRun, latestGoodRun } = record;
    if (latestRun === latestGoodRun || (await this.runs.records.get(latestRun))?.run?.state !== State.DONE)
      return record;
    const note = (now: RegisteredStudy | undefined): RegisteredStudy | undefined =>
      now?.latestRun === latestRun ? { ...now, latestGoodRun: latestRun } : undefined;
    return (await this.records.update(name, note).catch(() => note(record))) ?? record;
  }
}
