import type { StoredMsg } from '@nats-io/jetstream';
import { headers } from '@nats-io/transport-node';
import type { Block, BlockStore } from './artifacts.js';
import type { Bus } from './bus.js';
import { persist } from './persist.js';
import { ARTIFACT_STREAM, keysIn, removeMessage } from './store.js';

const PREFIX = 'modeshare.artifacts';
const INDEX_HEADER = 'Modeshare-Index';

/**
 * The blocks of artifacts, a message each. NATS's own object store is not used: here every operation is one request
 * that can be repeated, so a transfer outlives the server that it began on, and two writers cannot disturb each other.
 */
export class Blocks implements BlockStore {
  constructor(private readonly bus: Bus) {}

  async get(id: string): Promise<Block | undefined> {
    const stored = await this.message(id);
    return stored ? { id, bytes: stored.data, isIndex: stored.header.has(INDEX_HEADER) } : undefined;
  }

  /** Written even if it is there, which tells pruning that it is in use. */
  async put({ id, bytes, isIndex }: Block): Promise<void> {
    const header = headers();
    if (isIndex) header.set(INDEX_HEADER, 'true');
    await persist(this.bus, () => this.bus.jetStream.publish(`${PREFIX}.${id}`, bytes, { headers: header }));
  }

  ids(): Promise<string[]> {
    return keysIn(this.bus, ARTIFACT_STREAM, PREFIX);
  }

  /** Removes a block unless it was written since `time`, even while this is deciding. Gives the bytes freed. */
  async removeIfOlder(id: string, time: Date): Promise<number> {
    const stored = await this.message(id);
    if (!stored || stored.time > time) return 0;
    return (await removeMessage(this.bus, ARTIFACT_STREAM, stored.seq)) ? stored.data.length : 0;
  }

  /** Any copy may answer. One that lags may not have the block yet, so only the leader's "no" counts. */
  private async message(id: string): Promise<StoredMsg | null> {
    const { direct, streams } = this.bus.manager;
    const query = { last_by_subj: `${PREFIX}.${id}` };
    const nearest = await direct.getMessage(ARTIFACT_STREAM, query).catch(() => null);
    return nearest ?? persist(this.bus, () => streams.getMessage(ARTIFACT_STREAM, query));
  }
}
