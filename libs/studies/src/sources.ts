import type { File, ReadOptions } from '@modeshare/contracts';

/** An input's files, as a step takes them. */
export interface Source {
  /** The input that it is of, so that a fault in reading it can be traced to its dataset. */
  role: string;
  /** Each is a file with any that belong with it. The rows of later parts follow those of the first. */
  parts: File[][];
  options: Partial<ReadOptions>;
}

/** What was read from a file of ride-hail records. */
export interface Sample<Id> {
  artifact: Id;
  /** The share of all trips that the file holds, if that was declared. */
  rate?: number;
}

export interface WeekOfRecords<Id> {
  /** Since 1970. */
  week: number;
  trips: Sample<Id>[];
  quotes: Sample<Id>[];
}
