import { chunksOf, GatewayServiceDefinition, State, type Input, type Run, type Study } from '@modeshare/contracts';
import { InputError } from '@modeshare/diagnostics';
import { createChannel, createClient, type Channel, type Client } from 'nice-grpc';
import type { LocalFile } from './input-files.js';

/** The gateway's rpcs, in whole files and whole runs. */
export class GatewayClient {
  private readonly channel: Channel;
  private readonly rpc: Client<GatewayServiceDefinition>;

  constructor(address: string, signal: AbortSignal) {
    this.channel = createChannel(address);
    this.rpc = createClient(GatewayServiceDefinition, this.channel, { '*': { signal } });
  }

  async putDataset(name: string, localFiles: LocalFile[]): Promise<Input> {
    const files = await Promise.all(
      localFiles.map(async (file) => ({ name: file.name, ...(await this.rpc.putArtifact(chunksOf(file.bytes))) })),
    );
    const { input } = await this.rpc.putDataset({ name, files });
    if (!input) throw new Error('The gateway did not say which version it stored.');
    return input;
  }

  /** The finished run. Throws if it failed. */
  async run(study: Study, onChange: (run: Run) => void): Promise<Run> {
    for await (const { run } of this.rpc.runStudy({ study })) {
      if (!run) continue;
      onChange(run);
      if (run.failure) throw new (run.failure.badInput ? InputError : Error)(run.failure.message);
      if (run.state === State.DONE) return run;
    }
    throw new Error('The run ended without a result.');
  }

  async download({ files }: Run): Promise<Map<string, Buffer>> {
    const contents = files.map(async ({ name, artifact }): Promise<[string, Buffer]> => {
      const chunks: Uint8Array[] = [];
      for await (const { chunk } of this.rpc.getArtifact({ artifact })) chunks.push(chunk);
      return [name, Buffer.concat(chunks)];
    });
    return new Map(await Promise.all(contents));
  }

  close(): void {
    this.channel.close();
  }
}
