import { InputError, MAX_NESTING } from '@modeshare/diagnostics';

export const MB = 2 ** 20;

/** Each lies well above real files, and is stated in docs/inputs.md. */
export const LIMITS = {
  /** Of a file, before and after unpacking. */
  bytes: 2000 * MB,
  /** JSON and TNTP are parsed as one string, and V8's longest is 512 MB. */
  documentBytes: 500 * MB,
  workbookBytes: 500 * MB,
  /** Up to this size, a file may unpack by any ratio. */
  freelyUnpackedBytes: 64 * MB,
  compressionRatio: 200,
  archiveDepth: 3,
  archiveEntries: 10_000,
  /** Of JSON and XML. */
  nesting: MAX_NESTING,
  /** JSON may have this many lists and objects, or one for every so many characters. */
  freeJsonValues: 1_000_000,
  jsonValueCharacters: 6,
  rows: 50_000_000,
  columns: 20_000,
  rowCharacters: 16 * MB,
  /** Of a bike-share history, whose files are read one at a time. */
  historyBytes: 100_000 * MB,
  stations: 20_000,
  snapshots: 1_000_000,
  /** Stations times snapshots. */
  statusCells: 250_000_000,
  /** Of ride-hail. */
  rideZones: 2000,
  services: 40,
  /** From one stop to the next, in a day of a GTFS feed. */
  transitHops: 10_000_000,
};

/** The refusal of a file that is past a limit, and so is never passed over as a damaged one may be. */
export class OverLimit extends InputError {
  static override [Symbol.hasInstance](value: unknown): boolean {
    return Object.prototype.isPrototypeOf.call(OverLimit.prototype, Object(value));
  }
}

export function megabytes(bytes: number): string {
  return `${Math.round(bytes / MB)} MB`;
}

/** The most that so many compressed bytes may unpack to. */
export function unpackedLimit(packedBytes: number): number {
  return Math.min(LIMITS.bytes, Math.max(LIMITS.freelyUnpackedBytes, packedBytes * LIMITS.compressionRatio));
}
