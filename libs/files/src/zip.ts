import { crc32 } from 'node:zlib';
import { count } from '@modeshare/diagnostics';
import type { Findings } from './findings.js';
import { LIMITS } from './limits.js';
import { bufferOf } from './text.js';

export interface ZipEntry {
  name: string;
  /** Unpacked. An entry that has another size than it states is refused, so limits can be checked on this. */
  size: number;
  content(): Promise<Uint8Array>;
}

/** From the archive's directory, with nothing unpacked. */
export async function zipEntries(bytes: Uint8Array, findings: Findings): Promise<ZipEntry[]> {
  const { fromBufferPromise, getFileNameLowLevel } = await import('yauzl');
  // Names are decoded apart, since the library would refuse those that are unsafe as paths, and none is used as one.
  const zip = await fromBufferPromise(bufferOf(bytes), {
    decodeStrings: false,
  });
  if (zip.entryCount > LIMITS.archiveEntries) {
    throw findings.overLimit(`the archive holds over ${count(LIMITS.archiveEntries)} files.\nUnpack those needed.`);
  }
  const entries: ZipEntry[] = [];
  for await (const entry of zip.eachEntry()) {
    const name = getFileNameLowLevel(entry.generalPurposeBitFlag, entry.fileNameRaw, entry.extraFields, false);
    const content = async (): Promise<Uint8Array> => {
      const whole = Buffer.alloc(entry.uncompressedSize);
      const chunks: AsyncIterable<Buffer> = await zip.openReadStreamPromise(entry);
      let filled = 0;
      for await (const chunk of chunks) filled += chunk.copy(whole, filled);
      if (crc32(whole) !== entry.crc32) throw new Error(`wrong checksum for ${name}`);
      return whole;
    };
    entries.push({ name, size: entry.uncompressedSize, content });
  }
  return entries;
}
