import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { isLoopback } from '@modeshare/bus';
import { GatewayServiceDefinition, State, type File, type Run } from '@modeshare/contracts';
import { InputError } from '@modeshare/diagnostics';
import { connect, isOutage, locate, NO_MONITOR, type Peer } from '@modeshare/service';
import { ClientError, Status, type Channel, type Client } from 'nice-grpc';
import { secret, trustedCertificates } from './environment.js';
import { chunksOf, type LocalFile } from './input-files.js';
import { interruption } from './interruption.js';
import { checkStoreIsHere } from './local/home.js';
import { startEverything, type Capacity } from './local/services.js';
import { Progress } from './terminal.js';

/** A history may be thousands of files, and each upload holds one open. */
const UPLOADS_AT_ONCE = 8;

type Rpcs = Client<GatewayServiceDefinition>;

/** How long a server that has answered once may be out of reach, as while it restarts. */
const PATIENCE_MS = 120_000;

/** Uses the gateway at `server`, or else one that is started here and stopped afterwards. */
export async function withGateway<T>(
  { server, capacity }: { server?: string; capacity?: Capacity },
  use: (gateway: GatewayClient) => Promise<T>,
): Promise<T> {
  if (!server) checkStoreIsHere();
  const token = server ? secret('token', isLoopback(locate(server).host)) : randomBytes(24).toString('hex');
  const services = server
    ? { address: server, stop: async () => {} }
    : await startEverything({ keys: { write: token }, monitorFor: () => NO_MONITOR, capacity });
  const gateway = new GatewayClient({ address: services.address, token, ca: server && trustedCertificates() });
  try {
    return await use(gateway);
  } finally {
    gateway.close();
    await services.stop();
  }
}

/** The gateway's rpcs, in whole files and whole runs. */
export class GatewayClient {
  private readonly channel: Channel;
  private readonly rpcs: Rpcs;
  private heardAt = -Infinity;

  constructor(peer: Peer) {
    ({ client: this.rpcs, channel: this.channel } = connect(GatewayServiceDefinition, {
      ...peer,
      signal: interruption.signal,
    }));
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
        const tooFast =
          error instanceof ClientError &&
          error.code === Status.RESOURCE_EXHAUSTED &&
          error.details.startsWith('Too many');
        const away = isOutage(error) && this.heardAt > -Infinity;
        if (!(tooFast || away) || performance.now() - failingSince > PATIENCE_MS) throw error;
        await sleep(500, undefined, { signal: interruption.signal });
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
    const progress = new Progress();
    let last: Run | undefined;
    try {
      await this.call(async (rpcs) => {
        for await (const { run } of stream(rpcs)) {
          this.heardAt = performance.now();
          if (run) progress.show((last = run));
        }
      });
    } finally {
      progress.clear();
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

  /** A run goes on without its command, so Ctrl-C must say that it should not. */
  async cancel(id: string): Promise<void> {
    await this.rpcs.cancelRun({ id }, { signal: AbortSignal.timeout(5000) }).catch(() => {});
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
  throw new Error(run?.state === State.CANCELLED ? 'The run was cancelled.' : 'The run has not ended.');
}
