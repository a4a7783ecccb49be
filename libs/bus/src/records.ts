import { JetStreamApiCodes, JetStreamApiError, type StoredMsg } from '@nats-io/jetstream';
import type { Bus } from './bus.js';
import { persist } from './persist.js';
import { keysIn, RECORD_STREAM, removeMessage } from './store.js';

export const RECORD_KINDS = ['jobs', 'runs', 'datasets', 'feeds', 'studies'] as const;
export type RecordKind = (typeof RECORD_KINDS)[number];

/** What ts-proto generates for a message. */
export interface MessageType<T> {
  encode(message: T): { finish(): Uint8Array };
  decode(bytes: Uint8Array): T;
}

/** For records whose type does not matter. */
export const RAW: MessageType<Uint8Array> = { encode: (bytes) => ({ finish: () => bytes }), decode: (bytes) => bytes };

/** A longer subject would break the connection, and no record has so long a name. */
const MAX_NAME_BYTES = 1000;

/** Protobuf messages by name. A name is any text: it reaches a NATS subject only in base64. Reads are never stale. */
export class Records<T> {
  private readonly prefix: string;

  constructor(
    private readonly bus: Bus,
    kind: RecordKind,
    private readonly type: MessageType<T>,
  ) {
    this.prefix = `modeshare.records.${kind}`;
  }

  async get(name: string): Promise<T | undefined> {
    const stored = await this.latest(name);
    return stored ? this.type.decode(stored.data) : undefined;
  }

  async put(name: string, record: T): Promise<void> {
    await persist(this.bus, () => this.bus.jetStream.publish(this.subject(name), this.type.encode(record).finish()));
  }

  /**
   * Applies `change` to the latest record, again if another process writes in between, and gives the record as it then
   * stands. A change that gives nothing writes nothing. After a lost answer, a change meets its own result.
   */
  async update(name: string, change: (record: T | undefined) => T | undefined): Promise<T | undefined> {
    for (;;) {
      const stored = await this.latest(name);
      const record = change(stored ? this.type.decode(stored.data) : undefined);
      if (record === undefined) return stored ? this.type.decode(stored.data) : undefined;
      const expect = { lastSubjectSequence: stored?.seq ?? 0 };
      const bytes = this.type.encode(record).finish();
      try {
        await persist(this.bus, () => this.bus.jetStream.publish(this.subject(name), bytes, { expect }));
        return record;
      } catch (error) {
        const overtaken =
          error instanceof JetStreamApiError && error.code === JetStreamApiCodes.StreamWrongLastSequence;
        if (!overtaken) throw error;
      }
    }
  }

  async remove(name: string): Promise<void> {
    const stored = await this.latest(name);
    if (stored && !(await removeMessage(this.bus, RECORD_STREAM, stored.seq))) await this.remove(name);
  }

  /** In order. */
  async names(): Promise<string[]> {
    const keys = await keysIn(this.bus, RECORD_STREAM, this.prefix);
    return keys.map((key) => Buffer.from(key, 'base64url').toString()).sort();
  }

  async *entries(): AsyncIterable<[name: string, record: T]> {
    for (const name of await this.names()) {
      const record = await this.get(name);
      if (record) yield [name, record];
    }
  }

  private async latest(name: string): Promise<StoredMsg | null> {
    if (name === '' || Buffer.byteLength(name) > MAX_NAME_BYTES) return null;
    const query = { last_by_subj: this.subject(name) };
    return persist(this.bus, () => this.bus.manager.streams.getMessage(RECORD_STREAM, query));
  }

  private subject(name: string): string {
    return `${this.prefix}.${Buffer.from(name).toString('base64url')}`;
  }
}
