import { createHash } from 'node:crypto';
import { isHash, sha256 } from './hash.js';
import { Refusal } from './refusal.js';

/** Up to `BLOCK_BYTES` of an artifact, under their own hash; or, under the hash of a longer one, its blocks' hashes. */
export interface Block {
  id: string;
  bytes: Uint8Array;
  isIndex: boolean;
}

export interface BlockStore {
  get(id: string): Promise<Block | undefined>;
  put(block: Block): Promise<void>;
}

const BLOCK_BYTES = 256 * 1024;
const IN_FLIGHT = 8;

/** Immutable bytes, named by their hash. Two that begin alike, as all reports do, share their first blocks. */
export class Artifacts {
  constructor(private readonly blocks: BlockStore) {}

  async has(id: string): Promise<boolean> {
    return isHash(id) && (await this.blocks.get(id)) !== undefined;
  }

  async get(id: string): Promise<Uint8Array> {
    const first = await this.block(id);
    if (!first.isIndex) return Buffer.from(first.bytes);
    // Filled in place, since to join the blocks would hold a large file twice.
    const whole = Buffer.alloc(blocksListedIn(first).length * BLOCK_BYTES);
    let size = 0;
    for await (const piece of this.piecesOf(first)) {
      whole.set(piece, size);
      size += piece.length;
    }
    return whole.subarray(0, size);
  }

  async *read(id: string): AsyncIterable<Uint8Array> {
    const first = await this.block(id);
    yield* first.isIndex ? this.piecesOf(first) : [first.bytes];
  }

  put(bytes: Uint8Array): Promise<string> {
    return this.write([bytes]);
  }

  /** Stores a stream in flat memory. The artifact exists only once all of it does. */
  async write(pieces: Iterable<Uint8Array> | AsyncIterable<Uint8Array>): Promise<string> {
    const whole = createHash('sha256');
    const ids: string[] = [];
    const batch: Block[] = [];
    const flush = (): Promise<unknown> => Promise.all(batch.splice(0).map((block) => this.blocks.put(block)));
    for await (const bytes of inBlocks(pieces)) {
      const id = sha256(bytes);
      whole.update(bytes);
      ids.push(id);
      if (batch.push({ id, bytes, isIndex: false }) === IN_FLIGHT) await flush();
    }
    await flush();
    const id = whole.digest('hex');
    if (ids.length > 1) await this.blocks.put({ id, bytes: Buffer.from(ids.join(''), 'hex'), isIndex: true });
    return id;
  }

  private async *piecesOf(index: Block): AsyncIterable<Uint8Array> {
    const ids = blocksListedIn(index);
    for (let start = 0; start < ids.length; start += IN_FLIGHT) {
      const blocks = await Promise.all(ids.slice(start, start + IN_FLIGHT).map((one) => this.block(one)));
      for (const { bytes } of blocks) yield bytes;
    }
  }

  private async block(id: string): Promise<Block> {
    const block = isHash(id) ? await this.blocks.get(id) : undefined;
    if (!block) throw new Refusal('not-found', `No artifact "${id.slice(0, 64)}" is stored.`);
    if (!block.isIndex && sha256(block.bytes) !== id) throw new Error(`The stored block ${id} is damaged.`);
    return block;
  }
}

export function blocksListedIn({ bytes, isIndex }: Block): string[] {
  return isIndex ? (Buffer.from(bytes).toString('hex').match(/.{64}/g) ?? []) : [];
}

/** The same bytes, cut at every `BLOCK_BYTES`. No bytes make one empty block. */
async function* inBlocks(pieces: Iterable<Uint8Array> | AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  const held: Uint8Array[] = [];
  let room = BLOCK_BYTES;
  for await (let piece of pieces) {
    while (piece.length > room) {
      yield Buffer.concat([...held.splice(0), piece.subarray(0, room)]);
      piece = piece.subarray(room);
      room = BLOCK_BYTES;
    }
    held.push(piece);
    room -= piece.length;
  }
  yield Buffer.concat(held);
}
