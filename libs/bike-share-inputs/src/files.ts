import { InputError, plural, someOf } from '@modeshare/diagnostics';
import {
  filesWithin,
  LIMITS,
  megabytes,
  OverLimit,
  unpack,
  type Findings,
  type InputFile,
  type ReadOptions,
} from '@modeshare/files';
import { asParts, sheetOf, splitIntoParts, type Given, type PartFiles } from '@modeshare/formats';

/** What messages call many files together. */
export function nameOfAll(files: InputFile[]): string {
  const [first, ...others] = inOrder(files);
  return others.length === 0 ? first.name : `${first.name} and ${plural(others.length, 'more file')}`;
}

/** By name, so that the order in which they were given changes nothing. */
function inOrder(files: InputFile[]): PartFiles[] {
  const nameOf = (part: PartFiles): string => part.files[0].name;
  return splitIntoParts(asParts(files)).sort((a, b) => Number(nameOf(a) > nameOf(b)) - Number(nameOf(a) < nameOf(b)));
}

/** What could not be read, where a few such must not stop the rest. */
export class Skipped {
  private readonly places: string[] = [];
  private first = '';

  /** `message` names the place, the fault and the remedy. */
  add(place: string, message: string): void {
    this.places.push(place);
    this.first ||= message;
  }

  /** The result of `work`, or nothing where it finds the file at fault. */
  async attempt<T>(place: string, work: () => T | Promise<T>): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof InputError) || error instanceof OverLimit) throw error;
      this.add(place, error.message);
      return undefined;
    }
  }

  get faults(): string[] {
    const [, ...others] = this.places;
    return this.first ? [this.first, ...(others.length > 0 ? [`Nor can these be read: ${someOf(others)}.`] : [])] : [];
  }

  /** For when nothing else was read. */
  throwIfAny(): void {
    if (this.first) throw new InputError(this.faults.join('\n\n'));
  }

  report(kind: string, what: string, findings: Findings): void {
    const { places, first } = this;
    if (places.length === 0) return;
    findings.warn(kind, `skipped ${plural(places.length, what)}: ${someOf(places, 8)}. ${first.split('\n')[0]}`);
  }
}

/** Unpacks the files, and those within archives, one at a time. With `skipped`, a damaged one is only counted. */
export async function eachFile(
  files: InputFile[],
  options: ReadOptions,
  findings: Findings,
  visit: (unpacked: Given, findings: Findings) => Promise<void>,
  skipped?: Skipped,
): Promise<void> {
  let bytes = 0;
  const attempt = <T>(name: string, work: () => Promise<T>): Promise<T | undefined> =>
    skipped ? skipped.attempt(name, work) : work();
  for (const { name, files: own } of inOrder(files)) {
    const [outer, ...companions] = own;
    const sheet = sheetOf(outer, options);
    const within = filesWithin(outer, sheet, findings.about(name));
    for (;;) {
      const file = (await attempt(name, () => within.next()))?.value;
      if (!file) break;
      const found = findings.about(file === outer ? name : `${file.name} in ${name}`);
      const unpacked = await attempt(found.file, () => unpack([file, ...companions], sheet, found));
      if (!unpacked) continue;
      bytes += unpacked.file.bytes.length;
      if (bytes > LIMITS.historyBytes) {
        throw findings.overLimit(`they unpack to over ${megabytes(LIMITS.historyBytes)}.\nGive a shorter period.`);
      }
      // The time may stand in the name of the archive, and not in that of its file.
      const named = [...new Set([outer.name, file.name, unpacked.file.name])].join('/');
      await visit({ ...unpacked, name: outer.name, file: { ...unpacked.file, name: named } }, found);
    }
  }
}
