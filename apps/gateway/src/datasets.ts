import { isDeepStrictEqual } from 'node:util';
import { publishEvent, Records, type Artifacts, type Bus } from '@modeshare/bus';
import { Dataset, type File, type Input } from '@modeshare/contracts';
import { InputError } from '@modeshare/diagnostics';
import { demand } from '@modeshare/service';

const MAX_NAME_LENGTH = 300;

/** An input whose version is settled, with that version's files. */
export interface BoundInput extends Input {
  files: File[];
}

/** Names whose versions point to artifacts. */
export class Datasets {
  private constructor(
    private readonly bus: Bus,
    private readonly artifacts: Artifacts,
    private readonly records: Records<Dataset>,
  ) {}

  static async open(bus: Bus, artifacts: Artifacts): Promise<Datasets> {
    return new Datasets(bus, artifacts, await Records.open(bus, 'datasets', Dataset));
  }

  async put(name: string, files: File[]): Promise<Input> {
    demand(name && name.length <= MAX_NAME_LENGTH, `A dataset needs a name, of at most ${MAX_NAME_LENGTH} characters.`);
    demand(files.length > 0, `Dataset "${name}" needs at least one file.`);
    for (const file of files) await this.artifacts.require(file.artifact);

    let version = 0;
    let added = false;
    await this.records.update(name, (dataset = Dataset.fromPartial({ name })) => {
      version = dataset.versions.findIndex((held) => isDeepStrictEqual(held.files, files)) + 1;
      added = version === 0;
      if (added) version = dataset.versions.push({ files, createdAt: new Date().toISOString() });
      return dataset;
    });
    if (added) {
      const data = { name, version, files };
      await publishEvent(this.bus, 'dataset.updated', { service: 'gateway', subject: name, data });
    }
    return { dataset: name, version };
  }

  async bind(input: Input): Promise<BoundInput> {
    const dataset = await this.records.get(input.dataset);
    if (!dataset) throw new InputError(`There is no dataset "${input.dataset}".`);
    const version = input.version || dataset.current || dataset.versions.length;
    demand(version <= dataset.versions.length, `Dataset "${input.dataset}" has no version ${version}.`);
    return { dataset: input.dataset, version, files: dataset.versions[version - 1].files };
  }

  /** A version becomes current only once a run has read it without fault, so a bad one never displaces a good one. */
  async makeCurrent({ dataset: name, version }: Input): Promise<void> {
    await this.records.update(name, (dataset) => Dataset.fromPartial({ ...dataset, current: version }));
  }
}
