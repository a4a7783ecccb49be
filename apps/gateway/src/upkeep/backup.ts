import { createHash } from 'node:crypto';
import {
  Blocks,
  isHash,
  RAW,
  RECORD_KINDS,
  Records,
  Refusal,
  sha256,
  STORE_FORMAT,
  type Bus,
  type RecordKind,
} from '@modeshare/bus';
import type { RestoreResponse } from '@modeshare/contracts';
import { assertInput, InputError } from '@modeshare/diagnostics';
import { decodeMultiStream, encode } from '@msgpack/msgpack';

/** A backup is these, in MessagePack, one after another: the format, the blocks, the records, and the hash of all that. */
type Entry = [kind: 'modeshare-backup' | 'block' | 'index' | RecordKind | 'end', name: string, bytes: Uint8Array];

const NOTHING = new Uint8Array();
const MAX_ENTRY_BYTES = 2 ** 20;
const DAMAGED = 'The backup is damaged, or is no backup of Modeshare. Nothing was restored.';

/** It may be taken while runs go on: records are read before what they name, so nothing that they name is missed. */
export async function* backUp(bus: Bus): AsyncIterable<Uint8Array> {
  const hash = createHash('sha256');
  for await (const entry of entriesOf(bus)) {
    const bytes = encode(entry);
    hash.update(bytes);
    yield bytes;
  }
  yield encode(['end', hash.digest('hex'), NOTHING] satisfies Entry);
}

async function* entriesOf(bus: Bus): AsyncIterable<Entry> {
  yield ['modeshare-backup', String(STORE_FORMAT), NOTHING];
  const blocks = new Blocks(bus);
  // Listed before the records too, so that a prune which overlaps their reading is noticed.
  const earlier = await blocks.ids();
  const records: Entry[] = [];
  for (const kind of RECORD_KINDS.toReversed()) {
    for await (const [name, bytes] of new Records(bus, kind, RAW).entries()) records.push([kind, name, bytes]);
  }
  for (const id of new Set([...earlier, ...(await blocks.ids())])) {
    const block = await blocks.get(id);
    if (!block)
      throw new Refusal('conflict', 'The store was pruned during the backup, which is incomplete. Take it again.');
    yield [block.isIndex ? 'index' : 'block', id, block.bytes];
  }
  yield* records.reverse();
}

/** Writes no record until the whole backup has proved sound. One that was cut off part way can be made again. */
export async function restore(bus: Bus, backup: AsyncIterable<Uint8Array>): Promise<RestoreResponse> {
  const blocks = new Blocks(bus);
  const records: [RecordKind, string, Uint8Array][] = [];
  const indexes: Entry[] = [];
  for await (const [kind, name, bytes] of verified(backup)) {
    const recordKind = RECORD_KINDS.find((one) => one === kind);
    if (recordKind) records.push([recordKind, name, bytes]);
    else if (kind === 'index') indexes.push([kind, name, bytes]);
    else await blocks.put({ id: name, bytes, isIndex: false });
  }

  const namesOf = (kind: RecordKind): Set<string> =>
    new Set(records.flatMap((record) => (record[0] === kind ? [record[1]] : [])));
  for (const kind of ['datasets', 'studies', 'runs'] as const) {
    const store = new Records(bus, kind, RAW);
    const restored = new Map(records.flatMap(([of, name, bytes]) => (of === kind ? [[name, sha256(bytes)]] : [])));
    for await (const [name, bytes] of store.entries()) {
      if (restored.get(name) === sha256(bytes)) continue;
      throw new Refusal(
        'conflict',
        `The store has ${kind} that the backup lacks, such as "${name}". Restore into an empty one.`,
      );
    }
  }
  for (const [, id, bytes] of indexes) await blocks.put({ id, bytes, isIndex: true });
  for (const [kind, name, bytes] of records) await new Records(bus, kind, RAW).put(name, bytes);
  return { datasets: namesOf('datasets').size, studies: namesOf('studies').size, runs: namesOf('runs').size };
}

/** The blocks and records of a backup. Throws, at the latest after the last, if anything is amiss. */
async function* verified(backup: AsyncIterable<Uint8Array>): AsyncIterable<Entry> {
  const hash = createHash('sha256');
  const limits = {
    maxBinLength: MAX_ENTRY_BYTES,
    maxStrLength: 1000,
    maxArrayLength: 3,
    maxMapLength: 0,
    maxExtLength: 0,
  };
  const entries = decodeMultiStream<undefined>(backup, limits)[Symbol.asyncIterator]();
  for (let first = true; ; first = false) {
    const { value: entry, done } = await entries.next().catch((cause) => {
      throw new InputError(DAMAGED, { cause });
    });
    assertInput(!done, 'The backup is cut short. Nothing was restored.');
    assertInput(isEntry(entry) && first === (entry[0] === 'modeshare-backup'), DAMAGED);
    const [kind, name, bytes] = entry;
    if (kind === 'end') return assertInput(name === hash.digest('hex'), DAMAGED);
    hash.update(encode(entry));
    assertInput(kind !== 'block' || sha256(bytes) === name, DAMAGED);
    assertInput(kind !== 'index' || isHash(name), DAMAGED);
    if (!first) yield entry;
    else
      assertInput(
        name === String(STORE_FORMAT),
        `The backup has format ${name}, and this Modeshare reads format ${STORE_FORMAT}.`,
      );
  }
}

function isEntry(value: unknown): value is Entry {
  const kinds: unknown[] = ['modeshare-backup', 'block', 'index', 'end', ...RECORD_KINDS];
  return (
    Array.isArray(value) && kinds.includes(value[0]) && typeof value[1] === 'string' && value[2] instanceof Uint8Array
  );
}
