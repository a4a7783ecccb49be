import type { Artifacts } from '@modeshare/bus';
import { decode, encode, ExtensionCodec } from '@msgpack/msgpack';
import { fromParquet, toParquet, type Table } from './parquet.js';

const typedArrays = new ExtensionCodec();
[Float64Array, Int32Array, Int16Array, Float32Array].forEach((TypedArray, type) => {
  typedArrays.register({
    type,
    encode: (array) =>
      array instanceof TypedArray ? new Uint8Array(array.buffer, array.byteOffset, array.byteLength) : null,
    // Copied, because the bytes need not be aligned.
    decode: (bytes) => new TypedArray(new Uint8Array(bytes).buffer),
  });
});

declare const holds: unique symbol;

/** The id of an artifact, with the type of what it names. Only the store makes one. */
export type Artifact<T> = string & { readonly [holds]: T };
export type TableArtifact<T extends Table = Table> = Artifact<{ parquet: T }>;
export type FileArtifact = Artifact<{ file: Uint8Array }>;

let kept: { id: string; make: unknown; made: unknown } | undefined;

/** Artifacts as the values that they hold: tables in Parquet, and anything else in MessagePack. */
export class Values {
  /** The time spent here, which is not the step's own. */
  seconds = 0;

  constructor(private readonly artifacts: Pick<Artifacts, 'get' | 'put'>) {}

  readBytes(id: string): Promise<Uint8Array> {
    return this.timed(() => this.artifacts.get(id));
  }

  writeBytes(bytes: Uint8Array): Promise<FileArtifact> {
    return this.put(async () => bytes);
  }

  read<T>(id: Artifact<T>): Promise<T>;
  read<T>(id: Artifact<T> | undefined): Promise<T | undefined>;
  async read(id?: string): Promise<unknown> {
    return id && this.timed(async () => decode(await this.artifacts.get(id), { extensionCodec: typedArrays }));
  }

  /** One after another, so that only one is held as bytes at a time. */
  async readAll<T>(ids: readonly Artifact<T>[]): Promise<T[]> {
    const values: T[] = [];
    for (const id of ids) values.push(await this.read(id));
    return values;
  }

  /**
   * What `make` builds from an artifact. The last is kept for the process's next job, since jobs on one large input often follow each
   * other. It must give the same answers however it was used before.
   */
  async readAndKeep<T, Made>(id: Artifact<T>, make: (value: T) => Made): Promise<Made> {
    if (kept?.id !== id || kept.make !== make) {
      // The old one is let go before the new one is read.
      kept = undefined;
      kept = { id, make, made: make(await this.read(id)) };
    }
    return kept.made as Made;
  }

  /** Takes plain objects and arrays, Float64Array, Float32Array, Int32Array, Int16Array and Uint8Array. */
  write<T extends object>(value: T): Promise<Artifact<T>> {
    return this.put(async () => encode(value, { extensionCodec: typedArrays, ignoreUndefined: true }));
  }

  /** Keeps the value as `readAndKeep` would, for a next job that would otherwise read it straight back. */
  async writeAndKeep<T extends object>(value: T, make: (value: T) => unknown): Promise<Artifact<T>> {
    const id = await this.write(value);
    kept = { id, make, made: make(value) };
    return id;
  }

  readTable<T extends Table>(id: TableArtifact<T>): Promise<T> {
    return this.timed(async () => (await fromParquet(await this.artifacts.get(id))) as T);
  }

  writeTable<T extends Table>(table: T): Promise<TableArtifact<T>> {
    return this.put(() => toParquet(table));
  }

  private put<T>(encoded: () => Promise<Uint8Array>): Promise<Artifact<T>> {
    return this.timed(async () => (await this.artifacts.put(await encoded())) as Artifact<T>);
  }

  private async timed<T>(work: () => Promise<T>): Promise<T> {
    const start = performance.now();
    try {
      return await work();
    } finally {
      this.seconds += (performance.now() - start) / 1000;
    }
  }
}
