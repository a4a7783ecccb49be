import type { TripTable } from '@modeshare/city';
import { assertInput, hadEffect } from '@modeshare/diagnostics';
import type { InputFile, Reading, ReadOptions } from '@modeshare/files';
import { checkRoles } from '@modeshare/inspect';
import type { Artifact, Step, StepContext, TableArtifact, Values } from '@modeshare/service';
import type { Source } from '@modeshare/studies';

/** The files of all the source's parts, in order. */
export async function filesOf(source: Source | undefined, store: Values): Promise<InputFile[]> {
  const files: InputFile[] = [];
  for (const [part, listed] of (source?.parts ?? []).entries())
    for (const [k, { name, artifact }] of listed.entries())
      files.push({ name, appended: part > 0 && k === 0, bytes: await store.readBytes(artifact) });
  return files;
}

/** Passes on what a reader has to say, and which of its options it used. */
export async function reported<T>(
  options: ReadOptions,
  { notify }: StepContext,
  read: (options: ReadOptions) => Promise<Reading<T>>,
): Promise<T> {
  const used = new Set<string>();
  const { value, notices } = await read({ ...options, used });
  notify([...notices, ...[...used].map(hadEffect)]);
  return value;
}

/** A step on the files of its request's `source`. */
export function fileStep<Request extends object, Outputs>(
  run: (files: InputFile[], options: ReadOptions, request: Request, context: StepContext) => Promise<Reading<Outputs>>,
): Step<Request & { source: Source }, Outputs> {
  return {
    // A slip in a role is no fault of the file's, and must not have a dataset's version rejected.
    check: ({ source }) => checkRoles(source.options),
    async run(request, context) {
      const files = await filesOf(request.source, context.store);
      assertInput(files.length > 0, 'There is no file to read.');
      return reported(request.source.options, context, (options) => run(files, options, request, context));
    },
  };
}

/** A step that stores what a reader gives. */
export function readerStep<T extends object, Request extends object = object>(
  read: (files: InputFile[], options: ReadOptions, request: Request, store: Values) => Promise<Reading<T>>,
): Step<Request & { source: Source }, Artifact<T>> {
  return fileStep(async (files, options, request: Request, { store }) => {
    const { value, notices } = await read(files, options, request, store);
    return { value: await store.write(value), notices };
  });
}

export interface OfTrips {
  /** Their ids tell which of the file's columns identifies a zone. */
  trips: TableArtifact<TripTable>;
}

export async function zoneIds({ trips }: OfTrips, store: Values): Promise<string[]> {
  const { origin, destination } = await store.readTable(trips);
  return [...new Set([...origin, ...destination])].filter((id) => id !== '');
}
