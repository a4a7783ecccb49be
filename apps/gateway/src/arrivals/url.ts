import { setTimeout as sleep } from 'node:timers/promises';
import { publishEvent, Records, sha256 } from '@modeshare/bus';
import { StoredFeed } from '@modeshare/contracts';
import { messageOf } from '@modeshare/service';
import type { Feed } from '@modeshare/study-files';
import { limited, upload } from '../data/upload.js';
import type { Gateway } from '../gateway.js';
import { download, fileNameOf, HttpFailure } from './download.js';
import { Gathering, gzipped } from './gathering.js';

const FIRST_RETRY_MS = 60_000;
const MAX_BACK_OFF_MS = 3_600_000;
const LOOK_EVERY_MS = 5000;

/** Polls a URL until the gateway stops. Its turn is kept in the store, so replicas and restarts do not poll it more often. */
export async function pollFeed(gateway: Gateway, feed: Feed): Promise<void> {
  const { monitor, stopping } = gateway;
  const records = new Records(gateway.bus, 'feeds', StoredFeed);
  const name = `url ${sha256(JSON.stringify([feed.dataset, feed.url, feed.every])).slice(0, 32)}`;
  while (!stopping.aborted) {
    let pauseMs = LOOK_EVERY_MS;
    try {
      // The claim lapses by itself if this replica dies. Its fraction tells it from another replica's.
      const claim = Date.now() + 1000 * feed.timeout + LOOK_EVERY_MS + Math.random();
      const state = await records.update(name, (before = StoredFeed.create()) =>
        before.nextPollAt <= Date.now() ? { ...before, nextPollAt: claim } : undefined,
      );
      const next = state?.nextPollAt === claim ? await poll(gateway, feed, state) : undefined;
      if (next) await records.put(name, next);
      // Also without `gather`, for polls that were left waiting when it was taken out of the file.
      if (next && feed.append)
        await new Gathering(gateway, feed.dataset).appendDue(1000 * (feed.gather ?? 1), Date.now());
      pauseMs = Math.min(pauseMs, ((next ?? state)?.nextPollAt ?? 0) - Date.now());
    } catch (error) {
      if (!stopping.aborted)
        monitor.log('warn', 'A feed cannot be polled', { dataset: feed.dataset, error: messageOf(error) });
    }
    await sleep(Math.max(pauseMs, 10), undefined, { signal: stopping }).catch(() => {});
  }
}

async function poll(gateway: Gateway, feed: Feed, state: StoredFeed): Promise<StoredFeed> {
  const { dataset, append } = feed;
  // The rest of the URL may hold a secret.
  const { host } = new URL(feed.url);
  const { end } = gateway.monitor.begin('arrival', 'url', {}, { dataset, host });
  const succeeded = { failures: 0, nextPollAt: Date.now() + 1000 * feed.every };
  try {
    const fetched = await download(feed, state, gateway.stopping, (body) =>
      feed.gather ? gateway.artifacts.write(gzipped(limited(body, gateway.maxUploadBytes))) : upload(gateway, body),
    );
    if (!fetched) {
      end('unchanged');
      return { ...state, ...succeeded };
    }
    const { artifact, etag, lastModified } = fetched;
    const content = sha256(artifact);
    // Bytes that were rejected, or replaced by hand, are not put again for as long as the URL gives them.
    const files = [{ name: feed.filename ?? fileNameOf(feed), artifact }];
    if (feed.gather && content !== state.content) {
      await new Gathering(gateway, dataset).hold(files[0], Date.now());
      end('gathered');
      return { content, etag, lastModified, ...succeeded };
    }
    const put =
      content === state.content ? undefined : await gateway.datasets.put({ name: dataset, files, append, via: 'url' });
    end(put?.added ? 'added' : 'unchanged', { version: put?.version });
    return { content, etag, lastModified, ...succeeded };
  } catch (error) {
    if (gateway.stopping.aborted) return { ...state, nextPollAt: 0 };
    const failures = state.failures + 1;
    const firstMs = Math.min(1000 * feed.every, FIRST_RETRY_MS);
    const asked = error instanceof HttpFailure ? error.retryAfterMs : 0;
    const pauseMs = Math.min(Math.max(firstMs * 2 ** (failures - 1), asked), MAX_BACK_OFF_MS);
    const nextPollAt = Date.now() + pauseMs;
    end('failed', { error: messageOf(error), failures });
    const data = {
      dataset,
      via: 'url',
      host,
      error: messageOf(error),
      failures,
      nextPollAt: new Date(nextPollAt).toISOString(),
    };
    await publishEvent(gateway.bus, 'feed.failed', {
      service: 'gateway',
      subject: dataset,
      key: String(nextPollAt),
      data,
    });
    return { ...state, failures, nextPollAt };
  }
}
