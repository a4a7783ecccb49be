import { pipeline, Readable } from 'node:stream';
import { createGzip } from 'node:zlib';
import { Records } from '@modeshare/bus';
import { Part, type File } from '@modeshare/contracts';
import type { Gateway } from '../gateway.js';

/** These keep the record of waiting polls under NATS's megabyte a message, and a part small enough to build in memory. */
const MOST_POLLS = 2000;
const MOST_BYTES = 64 * 2 ** 20;
/** A zip has local times, so this gives the same bytes in every zone. */
const NO_TIME = new Date(2000, 0, 1);

type Stores = Pick<Gateway, 'bus' | 'artifacts' | 'datasets'>;

export function gzipped(body: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  // An error reaches whoever reads the result.
  return pipeline(Readable.from(body), createGzip(), () => {});
}

/** `20240131T080500.000Z`, which starts the name of a poll. */
const stampOf = (ms: number): string => new Date(ms).toISOString().replace(/[-:]/g, '');
const timeOf = ({ name }: File): number =>
  Date.parse(name.replace(/^(....)(..)(..T..)(..)(.*?Z).*/s, '$1-$2-$3:$4:$5'));

/** Polls that wait in the store, to be appended to a dataset as one zip for each period. */
export class Gathering {
  private readonly records: Records<Part>;
  /** By dataset, so that no poll is stranded when a feed's URL or pace is changed. */
  private readonly name: string;

  constructor(
    private readonly stores: Stores,
    private readonly dataset: string,
  ) {
    this.records = new Records(stores.bus, 'feeds', Part);
    this.name = `gathered ${dataset}`;
  }

  /** Keeps a gzipped poll, under a name that says when it came. */
  async hold({ name, artifact }: File, now: number): Promise<void> {
    const stamp = stampOf(now);
    await this.records.update(this.name, (waiting = Part.create()) => {
      const together = waiting.files.filter((held) => held.name.startsWith(stamp));
      if (together.some((held) => held.artifact === artifact)) return undefined;
      const poll = { name: `${stamp}${'-'.repeat(together.length + 1)}${name}.gz`, artifact };
      return { ...waiting, files: [...waiting.files, poll] };
    });
  }

  /**
   * Appends the polls of every period that has ended. They are let go only after that.
   * A crash in between makes the same bytes again, which the dataset does not take twice.
   */
  async appendDue(periodMs: number, now: number): Promise<void> {
    const periodOf = (ms: number): number => Math.floor(ms / periodMs);
    for (;;) {
      const { files = [] } = (await this.records.get(this.name)) ?? {};
      if (files.length === 0) return;
      const period = periodOf(timeOf(files[0]));
      if (period >= periodOf(now) && files.length < MOST_POLLS) return;
      const due = files.filter((poll) => periodOf(timeOf(poll)) === period).slice(0, MOST_POLLS);
      const { names, artifact } = await this.zipped(due);
      const part = [{ name: `polls-${stampOf(timeOf(due[0]))}.zip`, artifact }];
      await this.stores.datasets.put({ name: this.dataset, files: part, append: true, via: 'url' });
      await this.records.update(
        this.name,
        (waiting) => waiting && { ...waiting, files: waiting.files.filter(({ name }) => !names.has(name)) },
      );
    }
  }

  /** As many of the polls as fit in a part. */
  private async zipped(polls: File[]): Promise<{ names: Set<string>; artifact: string }> {
    const { artifacts } = this.stores;
    const { zipSync } = await import('fflate');
    const entries: Record<string, Uint8Array> = {};
    let bytes = 0;
    for (const { name, artifact } of polls) {
      entries[name] = await artifacts.get(artifact);
      if ((bytes += entries[name].length) >= MOST_BYTES) break;
    }
    const artifact = await artifacts.put(zipSync(entries, { level: 0, mtime: NO_TIME }));
    return { names: new Set(Object.keys(entries)), artifact };
  }
}
