import type { NeededColumns } from '@modeshare/econometrics';
import * as inspection from '@modeshare/inspect';
import { readFrame } from './frame.js';
import { readerStep } from './source.js';

export const readColumns = {
  ...readerStep((files, options, wanted: NeededColumns) => readFrame(files, wanted, options)),
  // Its roles are the user's own names.
  check: undefined,
};

/** `kind` is what the file is meant to be, such as "trips"; without it, that is told from the file. */
export const inspect = readerStep((files, options, { kind }: { kind?: string }) =>
  inspection.inspect(files, options, kind),
);
