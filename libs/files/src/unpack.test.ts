import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { afterEach, expect, it } from 'vitest';
import { file, refusal } from '#inputs/files';
import { Findings } from './findings.js';
import { LIMITS } from './limits.js';
import { unpack } from './unpack.js';

const TEXT = Array.from({ length: 1000 }, (_, row) => `${row},a\n`).join('');
const zip = (level: 0 | 6 = 6) => Buffer.from(zipSync({ 'a.csv': Buffer.from(TEXT) }, { level }));
const textOf = async (bytes: Uint8Array) =>
  String(Buffer.from((await unpack(file(bytes), undefined, new Findings('f'))).file.bytes));

const USUAL = { ...LIMITS };
afterEach(() => void Object.assign(LIMITS, USUAL));

it.each([
  ['gzip of two members', Buffer.concat([gzipSync(TEXT.slice(0, 99)), gzipSync(TEXT.slice(99))])],
  ['gzip with bytes after it', Buffer.concat([gzipSync(TEXT), Buffer.alloc(9)])],
  ['zip', zip()],
])('%s that must be counted is read up to the limit, and no further', async (_, bytes) => {
  Object.assign(LIMITS, { freelyUnpackedBytes: 100, bytes: TEXT.length });
  expect(await textOf(bytes)).toBe(TEXT);
  LIMITS.bytes--;
  expect(await refusal(textOf(bytes))).toContain('it unpacks to over');
});

it.each([0, 6] as const)('a zip at level %i is held to its stated size and checksum', async (level) => {
  const stating = (field: number, value: number) => {
    const bytes = zip(level);
    bytes.writeUInt32LE(value, bytes.lastIndexOf('PK\x01\x02') + field);
    return refusal(textOf(bytes));
  };
  expect(await stating(24, TEXT.length - 1)).toMatch(/cannot be read as zip.*(size mismatch|too many bytes)/);
  expect(await stating(16, 0)).toContain('wrong checksum for a.csv');
});

it('reads Zip64', async () => {
  // From Info-ZIP's `zip -fz -X`.
  const bytes = Buffer.from(
    'UEsDBC0AAAAAAAQSmV0j33IA//////////8FABQAYS5jc3YBABAACAAAAAAAAAAIAAAAAAAAAHgseQoxLDIKUEsBAh4DLQAAAAAABBKZXSPf' +
      'cgAIAAAA/////wUADAAAAAAAAQAAAKSBAAAAAGEuY3N2AQAIAAgAAAAAAAAAUEsGBiwAAAAAAAAAHgMtAAAAAAAAAAAAAQAAAAAAAAABAAAA' +
      'AAAAAD8AAAAAAAAAPwAAAAAAAABQSwYHAAAAAH4AAAAAAAAAAQAAAFBLBQYAAAAAAQABAD8AAAD/////AAA=',
    'base64',
  );
  expect(await textOf(bytes)).toBe('x,y\n1,2\n');
});
