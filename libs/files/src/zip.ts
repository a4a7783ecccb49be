// After PKWARE's APPNOTE. fflate gives neither an entry's packed bytes nor its checksum, and both are needed to check it.
import zlib from 'node:zlib';
import { inflate } from './inflate.js';

export interface ZipEntry {
  name: string;
  /** Unpacked, as the archive states it. */
  size: number;
  method: number;
  checksum: number;
  packed: Uint8Array;
}

const [STORED, DEFLATED] = [0, 8];
const UTF8_FLAG = 0x800;
const ZIP64_FIELD = 1;
const IN_ZIP64_FIELD = 0xffffffff;
const END_BYTES = 22;
const LONGEST_COMMENT = 0xffff;

const read64 = (bytes: Buffer, at: number): number => Number(bytes.readBigUInt64LE(at));
const isMarked = (bytes: Buffer, at: number, mark: string): boolean => bytes.toString('latin1', at, at + 4) === mark;

function directoryOf(zip: Buffer): { start: number; entries: number } {
  const end = zip.lastIndexOf('PK\x05\x06', -END_BYTES);
  if (end < 0 || end < zip.length - END_BYTES - LONGEST_COMMENT) throw new Error('its list of files is missing');
  if (!isMarked(zip, end - 20, 'PK\x06\x07'))
    return { start: zip.readUInt32LE(end + 16), entries: zip.readUInt16LE(end + 10) };
  const end64 = read64(zip, end - 12);
  return { start: read64(zip, end64 + 48), entries: read64(zip, end64 + 32) };
}

/** Those that are too large for 32 bits are in one of the entry's extra fields, in the same order. */
function widened(values: number[], extras: Buffer): number[] {
  if (!values.includes(IN_ZIP64_FIELD)) return values;
  let field = 0;
  while (extras.readUInt16LE(field) !== ZIP64_FIELD) field += 4 + extras.readUInt16LE(field + 2);
  let taken = 0;
  return values.map((value) => (value === IN_ZIP64_FIELD ? read64(extras, field + 4 + 8 * taken++) : value));
}

/** From the archive's directory, with nothing unpacked. */
export function* zipEntries(bytes: Uint8Array): Generator<ZipEntry> {
  const zip = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const { start, entries } = directoryOf(zip);
  for (let entry = 0, at = start; entry < entries; entry++) {
    if (!isMarked(zip, at, 'PK\x01\x02')) throw new Error('its list of files is damaged');
    const nameEnd = at + 46 + zip.readUInt16LE(at + 28);
    const extrasEnd = nameEnd + zip.readUInt16LE(at + 30);
    const [size, packedSize, header] = widened(
      [24, 20, 42].map((field) => zip.readUInt32LE(at + field)),
      zip.subarray(nameEnd, extrasEnd),
    );
    const data = header + 30 + zip.readUInt16LE(header + 26) + zip.readUInt16LE(header + 28);
    yield {
      name: zip.toString(zip.readUInt16LE(at + 8) & UTF8_FLAG ? 'utf8' : 'latin1', at + 46, nameEnd),
      size,
      method: zip.readUInt16LE(at + 10),
      checksum: zip.readUInt32LE(at + 16),
      packed: zip.subarray(data, data + packedSize),
    };
    at = extrasEnd + zip.readUInt16LE(at + 32);
  }
}

/** Always of the entry's stated size, so limits can be checked on that. */
export async function contentOf({ name, size, method, checksum, packed }: ZipEntry): Promise<Uint8Array> {
  if (method !== STORED && method !== DEFLATED) throw new Error(`unknown compression type ${method}`);
  // zlib takes neither empty input nor a limit of 0.
  const content = method === STORED || packed.length === 0 ? packed : await inflate('deflate', packed, size || 1);
  if (!content || content.length !== size) throw new Error(`wrong size for ${name}`);
  // Node has had this function since 20.15.
  if (zlib.crc32 && zlib.crc32(content) !== checksum) throw new Error(`wrong checksum for ${name}`);
  return content;
}
