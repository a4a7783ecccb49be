import { constants, type Stats } from 'node:fs';
import { lstat, open, readdir } from 'node:fs/promises';
import { join, parse } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { publishEvent, Records, sha256 } from '@modeshare/bus';
import { isCompanion, StoredFeed, withCompanions } from '@modeshare/contracts';
import { messageOf, outcomeOf } from '@modeshare/service';
import { checkSize, upload } from '../data/upload.js';
import type { Gateway } from '../gateway.js';

/** The folder is looked at, not subscribed to: network drives and Kubernetes' volumes do not tell of changes. */
const LOOK_EVERY_MS = 1000;
/** Looks in which a file must stay as it is, to count as written. */
const STILL_LOOKS = 2;
const LOOKS_BEFORE_RETRY = 30;
/** Hidden files, and those that programs are still writing. */
const UNFINISHED = /^[.~]|~$|\.(tmp|part|partial|filepart|crdownload|swp)$/i;

/** A file that brings a version, with any that belong with it. */
interface Drop {
  dataset: string;
  append: boolean;
  /** From the watched folder. */
  paths: string[];
  /** Changes whenever any of the files does. */
  stamp: string;
  modifiedMs: number;
}

/** Takes in a folder's files: `counts.csv` replaces the dataset "counts", and each file in `counts/` is appended to it. */
export async function readFolder(gateway: Gateway, folder: string): Promise<void> {
  const { monitor, stopping } = gateway;
  let seen = new Map<string, number>();
  let trouble = '';
  while (!stopping.aborted) {
    try {
      const drops = await dropsIn(folder);
      seen = new Map(drops.map(({ stamp }) => [stamp, (seen.get(stamp) ?? -1) + 1]));
      for (const drop of drops.filter(({ stamp }) => seen.get(stamp) === STILL_LOOKS)) {
        if (!(await takeIn(gateway, folder, drop))) seen.set(drop.stamp, STILL_LOOKS - LOOKS_BEFORE_RETRY);
      }
      trouble = '';
    } catch (error) {
      if (trouble !== messageOf(error))
        monitor.log('warn', 'The watched folder cannot be read', { error: messageOf(error) });
      trouble = messageOf(error);
    }
    await sleep(LOOK_EVERY_MS, undefined, { signal: stopping }).catch(() => {});
  }
}

/** In the order that they were written. Links are not followed, so whoever may write here cannot have other files read. */
async function dropsIn(folder: string, dataset = ''): Promise<Drop[]> {
  const entries = new Map<string, Stats>();
  for (const name of (await readdir(join(folder, dataset))).sort()) {
    const stats = UNFINISHED.test(name) ? undefined : await lstat(join(folder, dataset, name)).catch(() => undefined);
    if (stats) entries.set(name, stats);
  }
  const drops: Drop[] = [];
  for (const [name, stats] of entries) {
    if (stats.isDirectory() && !dataset) drops.push(...(await dropsIn(folder, name).catch(() => [])));
  }
  const written = [...entries].flatMap(([name, stats]) => (stats.isFile() && stats.size > 0 ? { name, stats } : []));
  for (const files of withCompanions(written)) {
    const [{ name, stats }] = files;
    if (isCompanion(name)) continue;
    const stem = parse(name.replace(/\.(gz|zip)$/i, '').replace(/\.osm\.pbf$/i, '.pbf')).name;
    drops.push({
      dataset: dataset || stem,
      append: dataset !== '',
      paths: files.map((one) => join(dataset, one.name)),
      stamp: JSON.stringify(
        files.map(({ name, stats: { size, mtimeMs, ino } }) => [dataset, name, size, mtimeMs, ino]),
      ),
      modifiedMs: stats.mtimeMs,
    });
  }
  return drops.sort((a, b) => a.modifiedMs - b.modifiedMs);
}

/** False if it is worth trying again. */
async function takeIn(
  gateway: Gateway,
  folder: string,
  { dataset, append, paths, stamp, modifiedMs }: Drop,
): Promise<boolean> {
  const { end } = gateway.monitor.begin('arrival', 'folder', {}, { dataset, file: paths[0] });
  const feeds = new Records(gateway.bus, 'feeds', StoredFeed);
  const feedName = `folder ${sha256(paths[0]).slice(0, 32)}`;
  try {
    // A file that was taken in before a restart must not undo the versions that came after it.
    const before = await feeds.get(feedName);
    const files =
      before?.etag === stamp ? [] : await Promise.all(paths.map((path) => store(gateway, join(folder, path))));
    const content = sha256(files.map(({ artifact }) => artifact).join());
    const isNew = files.length > 0 && content !== before?.content;
    // Several gateways may watch the folder, and each then delivers every file.
    const how = { delivery: `${paths[0]} ${modifiedMs}`, partName: append ? parse(paths[0]).base : '' };
    const put = isNew ? await gateway.datasets.put({ name: dataset, files, append, via: 'folder', ...how }) : undefined;
    if (files.length > 0) await feeds.put(feedName, StoredFeed.create({ content, etag: stamp }));
    end(put?.added ? 'added' : 'unchanged', { version: put?.version });
    return true;
  } catch (error) {
    end(outcomeOf(error), { error: messageOf(error) });
    const data = { dataset, via: 'folder', file: paths[0], error: messageOf(error) };
    await publishEvent(gateway.bus, 'feed.failed', { service: 'gateway', subject: dataset, key: stamp, data }).catch(
      () => {},
    );
    return ['bad-input', 'too-large'].includes(outcomeOf(error));
  }
}

async function store(gateway: Gateway, path: string): Promise<{ name: string; artifact: string }> {
  const file = await open(path, constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK);
  try {
    checkSize((await file.stat()).size, gateway.maxUploadBytes);
    return { name: parse(path).base, artifact: await upload(gateway, file.createReadStream({ autoClose: false })) };
  } finally {
    await file.close();
  }
}
