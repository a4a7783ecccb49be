import { setTimeout as sleep } from 'node:timers/promises';
import { Blocks, blocksListedIn, isRefusal, RAW, RECORD_KINDS, Records, type Bus } from '@modeshare/bus';
import { State, type PruneRequest, type PruneResponse, type Run } from '@modeshare/contracts';
import { assertInput } from '@modeshare/diagnostics';
import { chainOf } from '@modeshare/studies';
import type { Gateway } from '../gateway.js';

const GRACE_SECONDS = 3600;
const AT_ONCE = 32;

/** Removes old runs, then the jobs and versions that no other run needs, then the bytes that nothing names. */
export async function prune(gateway: Gateway, request: PruneRequest, signal: AbortSignal): Promise<PruneResponse> {
  const { olderThanSeconds = 0, keep = 0, graceSeconds = GRACE_SECONDS } = request;
  assertInput(
    (request.olderThanSeconds ?? request.keep) !== undefined,
    'Give an age, a number of runs to keep, or both.',
  );
  assertInput(olderThanSeconds >= 0 && graceSeconds >= 0, 'An age cannot be negative.');
  const start = Date.now();
  const isOld = (time: string): boolean => Date.parse(time) <= start - 1000 * olderThanSeconds;

  const { kept, removed } = await pruneRuns(gateway, keep, isOld);
  const jobs = await pruneJobs(gateway, kept);
  const writtenBefore = new Date(start - 1000 * graceSeconds);
  let bytes = 0;
  const versions = await pruneVersions(gateway, kept, isOld).catch(async (error) => {
    if (!isRefusal(error, 'store-full')) throw error;
    // Forgetting a version writes a record, so a full store must first be rid of what is unnamed already.
    await outwaitRuns(gateway, signal);
    bytes = await sweep(gateway.bus, writtenBefore);
    return pruneVersions(gateway, kept, isOld);
  });
  // A run under way may have found a job done just before its record went. Once it has ended, it names what it needs.
  await outwaitRuns(gateway, signal);
  return { runs: removed, versions, jobs, bytes: bytes + (await sweep(gateway.bus, writtenBefore)) };
}

async function pruneRuns(
  { runs, registry }: Gateway,
  keep: number,
  isOld: (time: string) => boolean,
): Promise<{ kept: Run[]; removed: number }> {
  const all: Run[] = [];
  for await (const run of runs.list()) all.push(run);
  const needed = new Set((await registry.list()).flatMap(({ latestRun, latestGoodRun }) => [latestRun, latestGoodRun]));
  const newer = new Map<string, number>();
  const kept = all.filter(({ id, studyName, state, startedAt }) => {
    const place = newer.get(studyName) ?? 0;
    newer.set(studyName, place + 1);
    return place < keep || needed.has(id) || state === State.RUNNING || !isOld(startedAt);
  });
  const keptIds = new Set(kept.map(({ id }) => id));
  await eachOf(
    all.filter(({ id }) => !keptIds.has(id)),
    ({ id }) => runs.records.remove(id),
  );
  return { kept, removed: all.length - kept.length };
}

async function pruneVersions(
  { datasets, registry }: Gateway,
  kept: Run[],
  isOld: (time: string) => boolean,
): Promise<number> {
  const inputs = [...kept, ...(await registry.list())].flatMap(({ study }) => Object.values(study?.inputs ?? {}));
  let removed = 0;
  for (const dataset of await datasets.list()) {
    const named = new Set(inputs.filter((input) => input.dataset === dataset.name).map(({ version }) => version));
    const wanted = dataset.versions.filter(({ version, createdAt }) => named.has(version) || !isOld(createdAt));
    // A version that stays keeps those that it was appended to.
    const needed = new Set(wanted.flatMap((held) => [held, ...(held.appended ? chainOf(dataset, held.version) : [])]));
    const unwanted = new Set(dataset.versions.filter((held) => !needed.has(held)).map(({ version }) => version));
    removed += await datasets.forget(dataset.name, ({ version }) => unwanted.has(version));
  }
  return removed;
}

async function pruneJobs({ bus, artifacts }: Gateway, kept: Run[]): Promise<number> {
  const records = new Records(bus, 'jobs', RAW);
  const unwanted = new Set(await records.names());
  for (const { jobs, batches } of kept) {
    for (const { id } of jobs) unwanted.delete(id);
    for (const { jobIds } of batches.filter((batch) => batch.jobIds)) {
      for (const id of hashesIn(await artifacts.get(jobIds))) unwanted.delete(id);
    }
  }
  await eachOf([...unwanted], (id) => records.remove(id));
  return unwanted.size;
}

async function outwaitRuns({ runs }: Gateway, signal: AbortSignal): Promise<void> {
  for await (const { id, state } of runs.list()) {
    while (state === State.RUNNING && (await runs.isAttended(id))) {
      await sleep(200, undefined, { signal });
    }
  }
}

/** Any hash that stands in any record counts as a name of an artifact, so no kind of record can be overlooked. */
async function sweep(bus: Bus, writtenBefore: Date): Promise<number> {
  const blocks = new Blocks(bus);
  const unnamed = new Set(await blocks.ids());
  const named: string[] = [];
  for (const kind of RECORD_KINDS) {
    for await (const [, record] of new Records(bus, kind, RAW).entries()) {
      for (const id of hashesIn(record)) if (unnamed.delete(id)) named.push(id);
    }
  }
  await eachOf(named, async (id) => {
    const block = await blocks.get(id);
    for (const listed of block ? blocksListedIn(block) : []) unnamed.delete(listed);
  });
  let bytes = 0;
  await eachOf([...unnamed], (id) => blocks.removeIfOlder(id, writtenBefore).then((freed) => (bytes += freed)));
  return bytes;
}

/** With overlaps: in a record, the bytes beside a hash may look like digits of it. */
function hashesIn(bytes: Uint8Array): string[] {
  return [
    ...Buffer.from(bytes)
      .toString('latin1')
      .matchAll(/(?=([0-9a-f]{64}))/g),
  ].map(([, hash]) => hash);
}

async function eachOf<T>(items: T[], work: (item: T) => Promise<unknown>): Promise<void> {
  for (let start = 0; start < items.length; start += AT_ONCE)
    await Promise.all(items.slice(start, start + AT_ONCE).map(work));
}
