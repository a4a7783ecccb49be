import { publishEvent, Records, Refusal, sha256, publish, type Artifacts, type Bus } from '@modeshare/bus';
import { Dataset, DatasetVersion, StoredDataset, type File, type Input } from '@modeshare/contracts';
import { assertInput, count, didYouMean } from '@modeshare/diagnostics';
import { chainOf, inputOf, isName, NAME_RULE, versionHolding } from '@modeshare/studies';

/** Told whenever a study may have become out of date. */
export const CHANGES = 'modeshare.changes';

/** Of an input that belongs to no dataset. A run's record lists them, and must fit in one message. */
const MAX_RUN_FILES = 3000;
const MAX_FILES = 16;
const MAX_PARTS = 2000;
const DELIVERIES_KEPT = 1000;
/** Under NATS's megabyte a message. Past it, the oldest versions that are not in use are forgotten. */
const MAX_RECORD_BYTES = 700_000;

export interface Arrival {
  name: string;
  files: File[];
  append: boolean;
  via: 'grpc' | 'http' | 'nats' | 'folder' | 'url' | 'demo';
  /** Names this delivery. A replacement that comes again must not undo the parts that were appended since. */
  delivery?: string;
  partName?: string;
}

/** Names whose versions point to artifacts. */
export class Datasets {
  private readonly records: Records<StoredDataset>;

  constructor(
    private readonly bus: Bus,
    private readonly artifacts: Artifacts,
  ) {
    this.records = new Records(bus, 'datasets', StoredDataset);
  }

  async put({
    name,
    files,
    append,
    via,
    delivery,
    partName = '',
  }: Arrival): Promise<{ version: number; added: boolean }> {
    assertInput(isName(name), `The dataset's name will not do. ${NAME_RULE}`);
    await this.checkFiles(files);
    const createdAt = new Date().toISOString();
    const receipt = delivery && sha256(JSON.stringify([delivery, append, files])).slice(0, 24);
    const stored = await this.records.update(name, (record = StoredDataset.create()) => {
      const dataset = record.dataset ?? Dataset.create({ name });
      if ((receipt && record.deliveries.includes(receipt)) || versionHolding(dataset, files, append)) return undefined;
      const parts = chainOf(dataset).length;
      assertInput(
        !append || parts < MAX_PARTS,
        `"${name}" has ${count(parts)} parts, the limit. Replace them with one file.${via === 'url' ? ' A feed of snapshots needs "gather".' : ''}`,
      );
      const version = (dataset.versions.at(-1)?.version ?? 0) + 1;
      dataset.versions.push({ version, files, appended: append && parts > 0, createdAt, via, rejection: '', partName });
      const deliveries = receipt ? [...record.deliveries, receipt].slice(-DELIVERIES_KEPT) : record.deliveries;
      return {
        ...record,
        deliveries,
        dataset: trimmed(dataset),
        unannouncedUpdates: [...record.unannouncedUpdates, version],
      };
    });
    const dataset = await this.announced(name, stored);
    const added = versionHolding(dataset, files, append)?.createdAt === createdAt;
    return { version: chainOf(dataset).at(-1)?.version ?? 0, added };
  }

  /** From now on, studies pass over this version. */
  async reject(name: string, version: number, reason: string): Promise<void> {
    const stored = await this.records.update(name, (record) => {
      const held = record?.dataset?.versions.find((one) => one.version === version);
      if (!record?.dataset || !held || held.rejection) return undefined;
      held.rejection = reason.slice(0, 2000).toWellFormed();
      const unannouncedRejections = [...record.unannouncedRejections, version];
      return { ...record, dataset: trimmed(record.dataset), unannouncedRejections };
    });
    await this.announced(name, stored);
  }

  async get(name: string): Promise<Dataset> {
    const stored = await this.records.get(name);
    if (stored) return this.read(name, stored);
    const shown = name.slice(0, 200);
    throw new Refusal('not-found', `There is no dataset "${shown}".${didYouMean(shown, await this.records.names())}`);
  }

  async list(): Promise<Dataset[]> {
    const all: Dataset[] = [];
    for await (const [name, stored] of this.records.entries()) all.push(await this.read(name, stored));
    return all;
  }

  async remove(name: string): Promise<void> {
    await this.get(name);
    await this.records.remove(name);
  }

  /** Forgets the versions that `unwanted` picks, except the current ones and the last. Gives how many went. */
  async forget(name: string, unwanted: (version: DatasetVersion) => boolean): Promise<number> {
    let forgotten = 0;
    await this.records.update(name, (record) => {
      if (!record?.dataset) return undefined;
      const gone = new Set(dispensable(record.dataset).filter(unwanted));
      forgotten = gone.size;
      record.dataset.versions = record.dataset.versions.filter((version) => !gone.has(version));
      return forgotten > 0 ? record : undefined;
    });
    return forgotten;
  }

  /** Fills in an input's version and parts. */
  async bind(input: Input): Promise<Input> {
    if (input.dataset) return inputOf(await this.get(input.dataset), input.version);
    assertInput(
      input.parts.length > 0 && input.parts.length <= MAX_PARTS,
      'An input needs a dataset, or else its parts.',
    );
    for (const { files } of input.parts)
      await this.checkFiles(files, Math.max(MAX_FILES, Math.floor(MAX_RUN_FILES / input.parts.length)));
    return input;
  }

  private async checkFiles(files: File[], most = MAX_FILES): Promise<void> {
    assertInput(files.length > 0 && files.length <= most, `Give from 1 to ${most} files. Put more than that in a zip.`);
    for (const { name, artifact } of files) {
      assertInput(/^[^/\\]{1,255}$/.test(name), 'A file needs a name, of at most 255 characters and without folders.');
      assertInput(await this.artifacts.has(artifact), `No artifact "${artifact.slice(0, 64)}" is stored.`);
    }
  }

  /** After a crash, whoever reads a record next publishes the events that it owes. A full store can still be read. */
  private read(name: string, stored: StoredDataset): Promise<Dataset> {
    return this.announced(name, stored).catch(() => Dataset.create(stored.dataset));
  }

  private async announced(name: string, stored = StoredDataset.create()): Promise<Dataset> {
    const { dataset = Dataset.create({ name }), unannouncedUpdates, unannouncedRejections } = stored;
    if (unannouncedUpdates.length + unannouncedRejections.length === 0) return dataset;
    const owed = [
      ['dataset.updated', unannouncedUpdates],
      ['dataset.rejected', unannouncedRejections],
    ] as const;
    for (const [event, numbers] of owed) {
      for (const held of dataset.versions.filter(({ version }) => numbers.includes(version))) {
        const data = { dataset: name, ...Object(DatasetVersion.toJSON(held)) };
        const key = `${held.version} ${held.createdAt}`;
        await publishEvent(this.bus, event, { service: 'gateway', subject: name, key, data });
      }
    }
    await this.records.update(
      name,
      (record) =>
        record && {
          ...record,
          unannouncedUpdates: record.unannouncedUpdates.filter((one) => !unannouncedUpdates.includes(one)),
          unannouncedRejections: record.unannouncedRejections.filter((one) => !unannouncedRejections.includes(one)),
        },
    );
    publish(this.bus, CHANGES);
    return dataset;
  }
}

/** Oldest first. The last version stays, since the next takes its number from it. */
function dispensable(dataset: Dataset): DatasetVersion[] {
  const current = new Set(chainOf(dataset));
  return dataset.versions.slice(0, -1).filter((version) => !current.has(version));
}

function trimmed(dataset: Dataset): Dataset {
  let excess = Dataset.encode(dataset).finish().length - MAX_RECORD_BYTES;
  const gone = new Set<DatasetVersion>();
  for (const version of dispensable(dataset)) {
    // A chain goes whole, or what is left of it would pass for a complete version.
    if (excess <= 0 && (gone.size === 0 || !version.appended)) break;
    gone.add(version);
    excess -= DatasetVersion.encode(version).finish().length;
  }
  assertInput(excess <= 0, `"${dataset.name}" has too many parts. Replace them with one file.`);
  return { ...dataset, versions: dataset.versions.filter((version) => !gone.has(version)) };
}
