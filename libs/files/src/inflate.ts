import zlib from 'node:zlib';
import { LIMITS, MB } from './limits.js';

const CODECS = {
  gzip: { atOnce: zlib.gunzipSync, stream: zlib.createGunzip },
  deflate: { atOnce: zlib.inflateRawSync, stream: zlib.createInflateRaw },
};

/** Tables pack about eightfold, so fewer bytes than this are likely to fit in what may be unpacked freely. */
const SMALL_BYTES = LIMITS.freelyUnpackedBytes / 8;

/**
 * Nothing where the bytes unpack to more than `limit`. A size that a file states may be false, so a large one is first
 * counted without being kept.
 */
export async function inflate(
  codec: keyof typeof CODECS,
  bytes: Uint8Array,
  limit: number,
): Promise<Uint8Array | undefined> {
  const { atOnce, stream } = CODECS[codec];
  const uncounted = Math.min(limit, LIMITS.freelyUnpackedBytes);
  if (limit === uncounted || bytes.length < SMALL_BYTES) {
    try {
      return atOnce(bytes, { maxOutputLength: uncounted });
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      if (limit === uncounted) return undefined;
    }
  }
  let size = 0;
  const chunks: AsyncIterable<Buffer> = stream({ chunkSize: MB }).end(bytes);
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > limit) return undefined;
  }
  // One chunk with room to spare, so that zlib neither joins chunks nor starts another. That repays the count.
  return atOnce(bytes, { chunkSize: size + zlib.constants.Z_MIN_CHUNK });
}
