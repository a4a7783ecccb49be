import { JetStreamApiCodes, JetStreamApiError } from '@nats-io/jetstream';
import { Kvm, type KV } from '@nats-io/kv';
import { sha256 } from './artifacts.js';
import type { Bus } from './bus.js';
import type { RecordKind } from './store.js';

/** What ts-proto generates for a message. */
export interface MessageType<T> {
  encode(message: T): { finish(): Uint8Array };
  decode(bytes: Uint8Array): T;
}

/** Protobuf messages by name. A name is any text: its hash is the key, so it never reaches a NATS subject. */
export class Records<T> {
  private constructor(
    private readonly bucket: KV,
    private readonly type: MessageType<T>,
  ) {}

  static async open<T>(bus: Bus, kind: RecordKind, type: MessageType<T>): Promise<Records<T>> {
    return new Records(await new Kvm(bus.jetStream).open(`modeshare-${kind}`), type);
  }

  async get(name: string): Promise<T | undefined> {
    const entry = await this.bucket.get(sha256(name));
    return entry ? this.type.decode(entry.value) : undefined;
  }

  async put(name: string, record: T): Promise<void> {
    await this.bucket.put(sha256(name), this.type.encode(record).finish());
  }

  /** Applies `change` to the latest record, again if another process writes in between. */
  async update(name: string, change: (record: T | undefined) => T): Promise<T> {
    const key = sha256(name);
    for (;;) {
      const entry = await this.bucket.get(key);
      const record = change(entry ? this.type.decode(entry.value) : undefined);
      try {
        await this.bucket.put(key, this.type.encode(record).finish(), { previousSeq: entry?.revision ?? 0 });
        return record;
      } catch (error) {
        const overtaken =
          error instanceof JetStreamApiError && error.code === JetStreamApiCodes.StreamWrongLastSequence;
        if (!overtaken) throw error;
      }
    }
  }
}
