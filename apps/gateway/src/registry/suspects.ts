import type { Dataset, Run } from '@modeshare/contracts';

export interface Suspect {
  dataset: string;
  version: number;
}

/**
 * The versions that may have made a run fail on bad input, oldest first: those that it read and the last good run did
 * not. If the failure names the input that was being read, and that has new versions, they alone are suspected.
 */
export function suspectsOf(failed: Run, good: Run, datasets: Map<string, Dataset>): Suspect[] {
  const fresh = Object.entries(failed.study?.inputs ?? {}).flatMap(([role, { dataset, parts }]) => {
    const proven = new Set(good.study?.inputs[role]?.parts.map(({ version }) => version));
    const held = new Map(datasets.get(dataset)?.versions.map((one) => [one.version, one]));
    return parts.flatMap(({ version }) =>
      proven.has(version) ? [] : [{ role, dataset, version, held: held.get(version) }],
    );
  });
  // The failure is accounted for, by this study or another; or what it read is gone.
  if (fresh.some(({ held }) => !held || held.rejection)) return [];
  const named = fresh.filter(({ role }) => role === failed.failure?.input);
  return (named.length > 0 ? named : fresh)
    .filter(
      (one, i, all) =>
        i === all.findIndex(({ dataset, version }) => dataset === one.dataset && version === one.version),
    )
    .sort((a, b) => (a.held?.createdAt ?? '').localeCompare(b.held?.createdAt ?? '') || a.version - b.version)
    .map(({ dataset, version }) => ({ dataset, version }));
}
