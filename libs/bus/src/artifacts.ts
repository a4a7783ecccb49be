import { createHash } from 'node:crypto';
import { InputError } from '@modeshare/diagnostics';
import { Objm, setSha256Backend, type ObjectStore } from '@nats-io/obj';
import type { Bus } from './bus.js';
import { ARTIFACT_BUCKET } from './store.js';

export function sha256(content: Uint8Array | string): string {
  return createHash('sha256').update(content).digest('hex');
}

/** Immutable bytes, named by their hash. */
export class Artifacts {
  private constructor(private readonly objects: ObjectStore) {}

  static async open(bus: Bus): Promise<Artifacts> {
    setSha256Backend('native');
    return new Artifacts(await new Objm(bus.jetStream).open(ARTIFACT_BUCKET, false));
  }

  async has(id: string): Promise<boolean> {
    return /^[0-9a-f]{64}$/.test(id) && (await this.objects.info(id)) !== null;
  }

  async require(id: string): Promise<void> {
    if (!(await this.has(id))) throw new InputError(`No artifact "${id.slice(0, 64)}" is stored.`);
  }

  async get(id: string): Promise<Uint8Array> {
    await this.require(id);
    const bytes = await this.objects.getBlob(id);
    if (!bytes) throw new Error(`Artifact ${id} was removed while it was being read.`);
    return bytes;
  }

  async put(bytes: Uint8Array): Promise<string> {
    const id = sha256(bytes);
    if (await this.has(id)) return id;
    try {
      // Only the first of two writers may succeed: replacing an object removes its chunks from under its readers.
      await this.objects.putBlob({ name: id }, bytes, { previousRevision: 0 });
    } catch (error) {
      if (!(await this.has(id))) throw error;
    }
    return id;
  }
}
