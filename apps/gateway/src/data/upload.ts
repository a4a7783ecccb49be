import { Refusal, type Artifacts } from '@modeshare/bus';
import { count } from '@modeshare/diagnostics';

/** Stores a stream as an artifact, and stops reading it once it passes the limit. */
export function upload(
  { artifacts, maxUploadBytes }: { artifacts: Artifacts; maxUploadBytes: number },
  pieces: Iterable<Uint8Array> | AsyncIterable<Uint8Array>,
): Promise<string> {
  async function* limited(): AsyncIterable<Uint8Array> {
    let bytes = 0;
    for await (const piece of pieces) {
      checkSize((bytes += piece.length), maxUploadBytes);
      yield piece;
    }
  }
  return artifacts.write(limited());
}

export function checkSize(bytes: number, limit: number): void {
  if (bytes > limit) throw new Refusal('too-large', `A file may have at most ${count(limit / 2 ** 20)} MB here.`);
}
