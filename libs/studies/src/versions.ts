import type { Dataset, DatasetVersion, File, Input } from '@modeshare/contracts';
import { InputError } from '@modeshare/diagnostics';

/**
 * The versions that make up a dataset as it stood at `upTo`: the last that replaced it, then those appended since.
 * Rejected versions are passed over, so a bad part never spoils the good ones after it. So is a part that a later one
 * of its name has replaced.
 */
export function chainOf({ versions }: Dataset, upTo = Infinity): DatasetVersion[] {
  const usable = versions.filter(({ version, rejection }) => version <= upTo && !rejection);
  const chain = usable.slice(
    Math.max(
      usable.findLastIndex(({ appended }) => !appended),
      0,
    ),
  );
  const latest = new Map(chain.map(({ partName, version }) => [partName, version]));
  return chain.filter(({ partName, version }) => !partName || latest.get(partName) === version);
}

/** What follows the extension in a name such as `city.gpkg:roads`. */
const layerOf = (name: string): string | undefined => /\.[a-z][a-z0-9]*:(.+)$/is.exec(name)?.[1];

/** Whether files have the same bytes and pick the same layers of them, under whatever names. */
export function sameContent(some: File[], others: File[]): boolean {
  return (
    some.length === others.length &&
    some.every(({ artifact, name }, k) => artifact === others[k].artifact && layerOf(name) === layerOf(others[k].name))
  );
}

/** The version that already brings this content to the dataset. */
export function versionHolding(dataset: Dataset, files: File[], append: boolean): DatasetVersion | undefined {
  const chain = chainOf(dataset);
  return append || chain.length === 1 ? chain.find((held) => sameContent(held.files, files)) : undefined;
}

/** A dataset at one version, or at its current one for 0. A rejected version may still be asked for by its number. */
export function inputOf(dataset: Dataset, version: number): Input {
  const versions = dataset.versions.map((held) => (held.version === version ? { ...held, rejection: '' } : held));
  const parts = chainOf({ ...dataset, versions }, version || Infinity);
  const last = parts.at(-1)?.version;
  if (!last || (version && last !== version)) {
    throw new InputError(`Dataset "${dataset.name}" has no version ${version || 'that was not rejected'}.`);
  }
  return {
    dataset: dataset.name,
    version: last,
    parts: parts.map((part) => ({ version: part.version, files: part.files })),
  };
}
