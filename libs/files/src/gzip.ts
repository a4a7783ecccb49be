import { constants, createGunzip, gunzipSync } from 'node:zlib';
import { LIMITS, MB } from './limits.js';

/** Tables pack about eightfold, so fewer bytes than this are likely to fit in what may be unpacked freely. */
const SMALL_BYTES = LIMITS.freelyUnpackedBytes / 8;

/** Nothing where the bytes unpack to more than `limit`. A large file is first counted without being kept. */
export async function gunzip(bytes: Uint8Array, limit: number): Promise<Uint8Array | undefined> {
  if (bytes.length < SMALL_BYTES) {
    try {
      return gunzipSync(bytes, { maxOutputLength: Math.min(limit, LIMITS.freelyUnpackedBytes) });
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
    }
  }
  let size = 0;
  const chunks: AsyncIterable<Buffer> = createGunzip({ chunkSize: MB }).end(bytes);
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > limit) return undefined;
  }
  // One chunk with room to spare, so that zlib neither joins chunks nor starts another. That repays the count.
  return gunzipSync(bytes, { chunkSize: size + constants.Z_MIN_CHUNK });
}
