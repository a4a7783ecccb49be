import { Refusal, type Artifacts } from '@modeshare/bus';
import { count } from '@modeshare/diagnostics';

/** Stores a stream as an artifact, and stops reading it once it passes the limit. */
export function upload(
  { artifacts, maxUploadBytes }: { artifacts: Artifacts; maxUploadBytes: number },
  pieces: Iterable<Uint8Array> | AsyncIterable<Uint8Array>,
): Promise<string> {
  return artifacts.write(limited(pieces, maxUploadBytes));
}

export async function* limited(
  pieces: Iterable<Uint8Array> | AsyncIterable<Uint8Array>,
  limit: number,
): AsyncIterable<Uint8Array> {
  let bytes = 0;
  for await (const piece of pieces) {
    checkSize((bytes += piece.length), limit);
    yield piece;
  }
}

export function checkSize(bytes: number, limit: number): void {
  if (bytes > limit) throw new Refusal('too-large', `A file may have at most ${count(limit / 2 ** 20)} MB here.`);
}
