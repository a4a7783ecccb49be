import assert from 'node:assert/strict';
import { sha256 } from '@modeshare/bus';
import { Input, State, stateWord, type Dataset, type File, type Run } from '@modeshare/contracts';
import type { TextFile } from '@modeshare/synthetic';
import { PATIENCE_MS, until } from './patience.js';
import type { Rig } from './rig.js';
import type { Workload } from './workloads.js';

const EVENTS = 'modeshare-events';

/** A user of a rig, who notes all that it acknowledges, and can hold it to that. */
export class Ledger {
  readonly versions: { dataset: string; version: number; file: File }[] = [];
  readonly studies = new Map<string, string>();
  /** Each as it was last seen. */
  readonly runs = new Map<string, Run>();

  private constructor(
    readonly rig: Rig,
    private readonly firstEvent: number,
  ) {}

  static async open(rig: Rig): Promise<Ledger> {
    const { state } = await until('the events', () => rig.bus.manager.streams.info(EVENTS));
    return new Ledger(rig, state.last_seq + 1);
  }

  async put(dataset: string, text: TextFile, append = false): Promise<void> {
    const file = await this.upload(text);
    const { version } = await this.rig.call((gateway) => gateway.putDataset({ name: dataset, files: [file], append }));
    this.versions.push({ dataset, version, file });
  }

  /** Starts a run that belongs to no study, and gives its id. */
  async start(workload: Workload): Promise<string> {
    const { study } = (await import('@modeshare/study-files')).readStudyFile(studyFileOf(workload), workload.name);
    for (const [role, text] of Object.entries(workload.inputs)) {
      study.inputs[role] = Input.create({ parts: [{ files: [await this.upload(text)] }] });
    }
    const { run } = await this.rig.call((gateway) => gateway.startRun({ study }));
    assert(run);
    this.runs.set(run.id, run);
    return run.id;
  }

  /** Registers a study, and gives the id of its first run. */
  async register(workload: Workload): Promise<string> {
    const [{ name, inputs }, text] = [workload, studyFileOf(workload)];
    for (const [role, file] of Object.entries(inputs)) await this.put(`${name}.${role}`, file);
    await this.rig.call((gateway) => gateway.putStudy({ text }));
    this.studies.set(name, text);
    return this.runAfter(name, '');
  }

  /** Waits for the run that a study starts of its own accord after another. */
  runAfter(study: string, earlier: string): Promise<string> {
    return until(`a run of ${study}`, async () => {
      const { latestRun: id = '' } = (await this.rig.call((gateway) => gateway.getStudy({ name: study }))).study ?? {};
      return id === earlier ? undefined : (await this.rig.call((gateway) => gateway.getRun({ id }))).run?.id;
    });
  }

  /** Gives a run once it has ended, or is as wanted. */
  async watch(id: string, wanted: (run: Run) => boolean = () => false): Promise<Run> {
    const signal = AbortSignal.timeout(PATIENCE_MS);
    const watching = this.rig.call(async (gateway) => {
      for await (const { run } of gateway.watchRun({ id }, { signal })) {
        assert(run);
        this.runs.set(id, run);
        if (run.state !== State.RUNNING || wanted(run)) return run;
      }
      throw new Error(`The news of run ${id} ended before the run did.`);
    });
    return watching.catch((cause) => {
      throw signal.aborted ? new Error(`Run ${id} hangs.`, { cause }) : cause;
    });
  }

  /** Waits for a run's files, and gives their hashes; but of the summary, all except the run's id, times and `reused`. */
  async results(id: string): Promise<Record<string, unknown>> {
    const { state, failure, files } = await this.watch(id);
    assert(state === State.DONE, `Run ${id} ended as ${stateWord(state)}. ${failure?.message ?? ''}`);
    const results: Record<string, unknown> = {};
    for (const { name, artifact } of files) {
      const bytes = await this.download(artifact);
      results[name] = name === 'summary.json' ? JSON.parse(String(bytes), withoutCircumstances(id)) : sha256(bytes);
    }
    return results;
  }

  /** Throws unless the store holds all that was acknowledged, with its bytes and its events. */
  async audit(): Promise<void> {
    const { rig } = this;
    const datasets = new Map<string, Dataset | undefined>();
    for (const { dataset: name, version, file } of this.versions) {
      const dataset = datasets.get(name) ?? (await rig.call((gateway) => gateway.getDataset({ name }))).dataset;
      datasets.set(name, dataset);
      const holding = dataset?.versions.filter(({ files }) => files[0].artifact === file.artifact);
      assert.deepEqual(
        holding?.map((held) => held.version),
        [version],
        `Version ${version} of ${name} is lost or doubled.`,
      );
      assert.equal(sha256(await this.download(file.artifact)), file.artifact);
    }
    for (const [name, text] of this.studies) {
      assert.equal((await rig.call((gateway) => gateway.getStudy({ name }))).study?.text, text);
    }
    for (const [id, seen] of this.runs) {
      assert.deepEqual((await rig.call((gateway) => gateway.getRun({ id }))).run, seen);
    }

    const owed = new Set([
      ...this.versions.map(({ dataset, version }) => `dataset.updated ${dataset} ${version}`),
      ...[...this.runs.values()].map(({ id, state }) => `run.finished ${id} ${state}`),
    ]);
    // A run's end can be seen a moment before its event is published.
    let seq = this.firstEvent;
    while (owed.size > 0) {
      const what = `the event "${[...owed][0]}"`;
      const message = await until(what, () => rig.bus.manager.streams.getMessage(EVENTS, { seq }));
      const { type, subject, data } = message.json<{ type: string; subject: string; data: Record<string, string> }>();
      owed.delete(`${type.replace('modeshare.', '')} ${subject} ${data['state'] ?? data['version']}`);
      seq++;
    }
  }

  private async upload({ name, text }: TextFile): Promise<File> {
    async function* chunks(): AsyncIterable<{ chunk: Uint8Array }> {
      const bytes = Buffer.from(text);
      for (let at = 0; at < bytes.length; at += 2 ** 20) yield { chunk: bytes.subarray(at, at + 2 ** 20) };
    }
    return { name, ...(await this.rig.call((gateway) => gateway.putArtifact(chunks()))) };
  }

  private download(artifact: string): Promise<Buffer> {
    return this.rig.call(async (gateway) => {
      const chunks: Uint8Array[] = [];
      for await (const { chunk } of gateway.getArtifact({ artifact })) chunks.push(chunk);
      return Buffer.concat(chunks);
    });
  }
}

function studyFileOf({ name, settings, inputs }: Workload): string {
  const datasets = Object.keys(inputs).map((role) => [role, `${name}.${role}`]);
  return JSON.stringify({ name, settle: '0s', inputs: Object.fromEntries(datasets), ...settings });
}

function withoutCircumstances(runId: string): (key: string, value: unknown) => unknown {
  return (key, value) => (value === runId || ['solveSeconds', 'seconds', 'reused'].includes(key) ? undefined : value);
}
