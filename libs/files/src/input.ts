import type { Notice } from '@modeshare/diagnostics';

export interface InputFile {
  name: string;
  bytes: Uint8Array;
  /** It starts a further part of the input, whose rows follow those before. Any other file is the last one's companion. */
  appended?: boolean;
}

/**
 * What the user says to settle what a file leaves open. An empty string means not given. One set serves all the files
 * of a command, so what a file makes plain about itself comes first.
 */
export interface ReadOptions {
  /** A header for each role. A reader ignores roles that are not its own. */
  columns?: Record<string, string>;
  /** By header, the value that a row must have to be read. A table that lacks the column is read whole. */
  where?: Record<string, string>;
  encoding?: string;
  /** `.` or `,`. */
  decimal?: string;
  /** `dmy` or `mdy`. */
  dateOrder?: string;
  timeZone?: string;
  /** A sheet of a workbook, or a file in a zip archive. */
  sheet?: string;
  /** An EPSG code, a PROJ string or WKT. */
  crs?: string;
  /** Gathers the options that came to bear on a file, as `crs` or `column.origin`. */
  used?: Set<string>;
}

export interface Reading<T> {
  value: T;
  notices: Notice[];
}
