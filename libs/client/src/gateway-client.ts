import { setTimeout as sleep } from 'node:timers/promises';
import { Refusal } from '@modeshare/bus';
import { GatewayServiceDefinition, Input, Run, State, type File, type Study } from '@modeshare/contracts';
import { assertInput, InputError } from '@modeshare/diagnostics';
import { connect, isOutage, outcomeOfCall, type Peer } from '@modeshare/service';
import { chunksOf, type LocalFile } from './input-files.js';
import { ClientError, type Channel, type Client } from 'nice-grpc';

/** A history may be thousands of files, and each upload holds one open. */
const UPLOADS_AT_ONCE = 8;

type Rpcs = Client<GatewayServiceDefinition>;

/** How long a server that has answered once may be out of reach, as while it restarts. */
const PATIENCE_MS = 120_000;

/** Is shown a run whenever it changes. */
interface Watcher {
  show(run: Run): void;
  clear(): void;
}

/** The gateway's rpcs, in whole files and whole runs. */
export class GatewayClient {
  private readonly channel: Channel;
  private readonly rpcs: Rpcs;
  private heardAt = -Infinity;

  constructor(
    private readonly peer: Peer,
    private readonly watcher?: Watcher,
  ) {
    ({ client: this.rpcs, channel: this.channel } = connect(GatewayServiceDefinition, peer));
  }

  /** Makes a call, and again if the server is away or asks it to slow down. */
  async call<T>(make: (rpcs: Rpcs) => Promise<T>): Promise<T> {
    let failingSince = Infinity;
    for (;;) {
      try {
        const result = await make(this.rpcs);
        this.heardAt = performance.now();
        return result;
      } catch (error) {
        if (this.heardAt > failingSince || failingSince === Infinity) failingSince = performance.now();
        const tooFast = error instanceof ClientError && outcomeOfCall(error) === 'too-fast';
        const away = isOutage(error) && this.heardAt > -Infinity;
        if (!(tooFast || away) || performance.now() - failingSince > PATIENCE_MS) throw error;
        await sleep(500, undefined, { signal: this.peer.signal });
      }
    }
  }

  async upload(files: LocalFile[]): Promise<File[]> {
    const put = async ({ name, path }: LocalFile): Promise<File> => ({
      name,
      ...(await this.call((rpcs) => rpcs.putArtifact(chunksOf(path)))),
    });
    const uploaded: File[] = [];
    for (let k = 0; k < files.length; k += UPLOADS_AT_ONCE)
      uploaded.push(...(await Promise.all(files.slice(k, k + UPLOADS_AT_ONCE).map(put))));
    return uploaded;
  }

  /** Shows the progress of a stream of runs, and gives the last. */
  async follow(stream: (rpcs: Rpcs) => AsyncIterable<{ run?: Run }>): Promise<Run | undefined> {
    let last: Run | undefined;
    try {
      await this.call(async (rpcs) => {
        for await (const { run } of stream(rpcs)) {
          this.heardAt = performance.now();
          last = run ?? last;
          if (run) this.watcher?.show(run);
        }
      });
    } finally {
      this.watcher?.clear();
    }
    return last;
  }

  /** Brings a study up to date, and gives the run that then stands for it. */
  async refresh(name: string, again = false): Promise<Run | undefined> {
    return this.follow((rpcs) => rpcs.refreshStudy({ name, again }));
  }

  /** Throws if a version that was put has been rejected. */
  async checkAccepted(puts: Map<string, { version: number }>): Promise<void> {
    for (const [name, { version }] of puts) {
      const { dataset } = await this.call((rpcs) => rpcs.getDataset({ name }));
      const rejection = dataset?.versions.find((held) => held.version === version)?.rejection;
      if (!rejection) continue;
      throw new InputError(
        `${rejection}\nVersion ${version} of ${name} is rejected. The last good version and its results stay.`,
      );
    }
  }

  /** Runs a study that is not registered, with these files by role, and gives its results. */
  async run(study: Study, files: Map<string, LocalFile[]>): Promise<Map<string, Buffer>> {
    const inputs = { ...study.inputs };
    for (const [role, local] of files) inputs[role] = Input.create({ parts: [{ files: await this.upload(local) }] });
    const { id = '' } = (await this.call((rpcs) => rpcs.startRun({ study: { ...study, inputs } }))).run ?? {};
    try {
      return await this.download(succeeded(await this.follow((rpcs) => rpcs.watchRun({ id }))));
    } finally {
      // A run goes on without its caller, unless it is told not to.
      if (this.peer.signal?.aborted)
        await this.rpcs.cancelRun({ id }, { signal: AbortSignal.timeout(5000) }).catch(() => {});
    }
  }

  /** By its id, or by the name of its study. */
  async runNamed(named: string, which: 'latestRun' | 'latestGoodRun'): Promise<Run> {
    const isId = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/.test(named);
    const id = isId ? named : (await this.call((rpcs) => rpcs.getStudy({ name: named }))).study?.[which];
    assertInput(id, `The study "${named}" has had no ${which === 'latestRun' ? '' : 'good '}run yet.`);
    return (await this.call((rpcs) => rpcs.getRun({ id }))).run ?? Run.create();
  }

  async download({ id, files }: Run): Promise<Map<string, Buffer>> {
    const contents = files.map(
      async ({ name }) => [name, await this.bytes((rpcs) => rpcs.getRunFile({ id, name }))] as const,
    );
    return new Map(await Promise.all(contents));
  }

  bytes(stream: (rpcs: Rpcs) => AsyncIterable<{ chunk: Uint8Array }>): Promise<Buffer> {
    return this.call(async (rpcs) => {
      const chunks: Uint8Array[] = [];
      for await (const { chunk } of stream(rpcs)) chunks.push(chunk);
      return Buffer.concat(chunks);
    });
  }

  close(): void {
    this.channel.close();
  }
}

/** Throws unless the run ended with results. */
export function succeeded(run: Run | undefined): Run {
  if (run?.state === State.DONE) return run;
  if (run?.failure) throw new (run.failure.badInput ? InputError : Error)(run.failure.message);
  throw new Refusal('conflict', run?.state === State.CANCELLED ? 'The run was cancelled.' : 'The run has not ended.');
}
