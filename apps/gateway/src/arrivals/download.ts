import { Refusal } from '@modeshare/bus';
import { VERSION } from '@modeshare/contracts';
import type { Feed } from '@modeshare/study-files';

const MAX_REDIRECTS = 5;

interface Validators {
  etag: string;
  lastModified: string;
}

/** Its message never holds the URL. */
export class HttpFailure extends Error {
  constructor(
    message: string,
    readonly retryAfterMs = 0,
  ) {
    super(message);
  }
}

/** Fetches a feed and has `store` keep its body. Gives nothing if the server says that it has not changed. */
export async function download(
  feed: Feed,
  { etag, lastModified }: Validators,
  stopping: AbortSignal,
  store: (body: AsyncIterable<Uint8Array>) => Promise<string>,
): Promise<(Validators & { artifact: string }) | undefined> {
  const headers = new Headers({ 'user-agent': `Modeshare/${VERSION}` });
  for (const [name, value] of Object.entries(feed.headers)) headers.set(name, value);
  if (etag) headers.set('if-none-match', etag);
  if (lastModified) headers.set('if-modified-since', lastModified);
  const request = new AbortController();
  const abort = (): void => request.abort();
  const timer = setTimeout(abort, 1000 * feed.timeout);
  stopping.addEventListener('abort', abort);
  try {
    const { status, body, headers: answer } = await fetchWithin(new URL(feed.url), headers, request.signal);
    if (status === 304) return undefined;
    if (status !== 200 || !body) throw new HttpFailure(`The server answered ${status}.`, retryAfterMs(answer));
    return {
      artifact: await store(body),
      etag: answer.get('etag') ?? '',
      lastModified: answer.get('last-modified') ?? '',
    };
  } catch (error) {
    if (error instanceof HttpFailure || error instanceof Refusal) throw error;
    if (request.signal.aborted) throw new HttpFailure(`There was no full answer within ${feed.timeout} s.`);
    throw new HttpFailure(`The request failed (${Object(Object(error).cause).code ?? 'no reason given'}).`);
  } finally {
    abort();
    clearTimeout(timer);
    stopping.removeEventListener('abort', abort);
  }
}

/** The last piece of the path, if it looks like a file's name and not like a key. */
export function fileNameOf({ url, dataset }: Feed): string {
  return /\/([\w.-]{1,100}\.[a-z]\w{1,7})$/i.exec(new URL(url).pathname)?.[1] ?? dataset.replace(/[/\\]/g, '_');
}

/** Follows redirects only on the origin that the operator named: the feed's server may not send us anywhere else. */
async function fetchWithin(start: URL, headers: Headers, signal: AbortSignal): Promise<Response> {
  let url = start;
  for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
    const response = await fetch(url, { headers, signal, redirect: 'manual' });
    const location = [301, 302, 303, 307, 308].includes(response.status) && response.headers.get('location');
    if (!location) return response;
    await response.body?.cancel();
    url = new URL(location, url);
    if (url.origin !== start.origin)
      throw new HttpFailure(`It redirects to ${url.origin}. If you trust that, poll it instead.`);
  }
  throw new HttpFailure(`It redirects more than ${MAX_REDIRECTS} times.`);
}

function retryAfterMs(headers: Headers): number {
  const asked = headers.get('retry-after') ?? '';
  return (/^\d+$/.test(asked) ? 1000 * Number(asked) : Date.parse(asked) - Date.now()) || 0;
}
