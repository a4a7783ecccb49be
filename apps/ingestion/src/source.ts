import type { TripTable } from '@modeshare/city';
import type { Source } from '@modeshare/contracts';
import { assertInput } from '@modeshare/diagnostics';
import type { InputFile, Reading, ReadOptions } from '@modeshare/files';
import { checkRoles } from '@modeshare/inspect';
import type { StepContext } from '@modeshare/service';

export function checkFiles({ source }: { source?: Source }): void {
  assertInput(source?.files.length, 'There is no file to read.');
}

export function check(request: { source?: Source }): void {
  checkFiles(request);
  checkRoles(request.source?.options ?? {});
}

/** The files of all the source's parts, in order. */
export async function filesOf(source: Source | undefined, { store }: StepContext): Promise<InputFile[]> {
  const listed = (source ? [source, ...source.appended] : []).flatMap(({ files }, part) =>
    files.map((file, i) => ({ ...file, appended: part > 0 && i === 0 })),
  );
  const files: InputFile[] = [];
  for (const { name, artifact, appended } of listed)
    files.push({ name, appended, bytes: await store.readBytes(artifact) });
  return files;
}

export async function read<T>(
  source: Source | undefined,
  context: StepContext,
  reader: (files: InputFile[], options: ReadOptions) => Promise<Reading<T>>,
): Promise<T> {
  const { value, notices } = await reader(await filesOf(source, context), source?.options ?? {});
  context.notify(notices);
  return value;
}

/** Those that a stored table of trips names. */
export async function zoneIds(trips: string, { store }: StepContext): Promise<string[]> {
  const { origin, destination } = await store.readTable<TripTable>(trips);
  return [...new Set([...origin, ...destination])].filter((id) => id !== '');
}
