/** The largest file that the gateway takes. */
export const MAX_FILE_BYTES = 2 ** 30;

/** Well under gRPC's 4 MB a message. */
const CHUNK_BYTES = 2 ** 20;

/** The messages that carry an artifact to or from the gateway. */
export async function* chunksOf(bytes: Uint8Array): AsyncIterable<{ chunk: Uint8Array }> {
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
    yield { chunk: bytes.subarray(start, start + CHUNK_BYTES) };
  }
}
