// Damages sound input at random. MODESHARE_FUZZ_RUNS and MODESHARE_FUZZ_SEED make a longer or another search.
import fc from 'fast-check';
import { InputError } from '@modeshare/diagnostics';

const RUNS = Number(process.env.MODESHARE_FUZZ_RUNS ?? 20);
const SEED = Number(process.env.MODESHARE_FUZZ_SEED ?? 1);
/** Of processor time, which a busy machine does not stretch. Input this small takes milliseconds. */
const HANG_SECONDS = 5;

/** What parsers trip on: marks of syntax, extreme numbers and dates, and names that every object has. */
const WORDS = [
  ...'"\'\\,;:|~^*+-.%$<>/&#()[]{}=! \t\r\n\0',
  ...'0 -1 -0 0.5 1e9 1e15 1e308 -1e308 1e-320 1e999 NaN Infinity 4294967296 99999999999999999999 180 -90'.split(' '),
  ...'0000-00-00 9999-12-31 1000-01-01T00:00 999:59:59 24:00 2024-W54 79999 null true [] {} "" Total'.split(' '),
  ...['', '__proto__', 'constructor', 'toString', '\xff\xff\xff\xff\x0f', '\xff\xff\xff\x7f', '\xef\xbb\xbf'],
];

const place = fc.noBias(fc.nat());
const edit = fc.record({
  kind: fc.constantFrom('byte', 'insert', 'overwrite', 'word', 'word', 'word', 'remove', 'repeat', 'cut'),
  part: place,
  place,
  word: fc.noBias(fc.constantFrom(...WORDS)),
  size: fc.noBias(fc.integer({ min: 1, max: 255 })),
});

/** `text` has a character for each byte. */
function edited(text: string, { kind, place, word, size }): string {
  const at = place % (text.length + 1);
  const put = (piece: string, removed = 0, from = at) => text.slice(0, from) + piece + text.slice(from + removed);
  const length = 1 + (size % 24);
  if (kind === 'byte') return put(String.fromCharCode(size), 1);
  if (kind === 'insert') return put(word);
  if (kind === 'overwrite') return put(word, word.length);
  if (kind === 'remove') return put('', length);
  if (kind === 'repeat') return put(text.slice(at, at + (size % 2 ? 1 : length)).repeat(size % 5 ? size : 20 * size));
  if (kind === 'cut') return text.slice(0, at);
  const words = [...text.matchAll(/\d[\d:T-]{7,}|-?[\w.]+/g)];
  const found = words[place % words.length];
  return found ? put(word, found[0].length, found.index) : text;
}

/** Checks that `read` takes these parts as they are, and that when they are damaged it ends, well or in an InputError. */
export async function fuzz(parts: (string | Uint8Array)[], read: (parts: Buffer[]) => unknown): Promise<void> {
  const sound = parts.map((part) => Buffer.from(part).toString('latin1'));
  const bytesOf = (texts: string[]) => texts.map((text) => Buffer.from(text, 'latin1'));
  await read(bytesOf(sound));
  const damaged = fc.array(edit, { minLength: 1, maxLength: 3 }).map((edits) => {
    const texts = [...sound];
    for (const one of edits) texts[one.part % texts.length] = edited(texts[one.part % texts.length], one);
    return texts;
  });
  const survives = fc.asyncProperty(damaged, async (texts) => {
    const start = process.cpuUsage();
    try {
      await read(bytesOf(texts));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
    const seconds = process.cpuUsage(start).user / 1e6;
    if (seconds > HANG_SECONDS) throw new Error(`It took ${seconds} s.`);
  });
  await fc.assert(survives, { seed: SEED, numRuns: RUNS, endOnFailure: true });
}
