import { createRequire } from 'node:module';
import type { GdalModule } from 'gdal3.js/build/package/gdal3WebAssembly.js';

/** All others are removed, since some, such as VRT, let a file name further files. The last three only write. */
const DRIVERS = [
  'ESRI Shapefile',
  'OpenFileGDB',
  'FlatGeobuf',
  'CSV',
  'GTiff',
  'AAIGrid',
  'GPKG',
  'GeoJSON',
  'ENVI',
] as const;
export type Driver = (typeof DRIVERS)[number];

const ENVIRONMENT = {
  PROJ_DATA: '/usr/share/proj',
  GDAL_DATA: '/usr/share/gdal',
  GDAL_CACHEMAX: '64',
  AAIGRID_DATATYPE: 'Float32',
  SHAPE_RESTORE_SHX: 'YES',
  // By default GDAL falls silent after 1,000 errors.
  CPL_MAX_ERROR_REPORTS: '-1',
};

/** In GDAL's own file system, which is in memory and has none of the host's files. A geodatabase's name must end so. */
const FOLDER = '/input.gdb';
const VERBOSE_ERROR = 0x40;

/** GDAL only warns of an encoding that it does not know, and then garbles the text. */
const ERROR_LINE = /(?<=^ERROR \d+: ).*|Cannot recode.*/;

/** An error that GDAL reported in good order, unlike a crash. */
class GdalError extends Error {}

/** Each is a utility of GDAL's as a C function, with functions of the same stem to make and free its options. */
type Utility = 'GDALInfo' | 'GDALTranslate' | 'GDALVectorTranslate';

/** One piece of work with GDAL. All that it allocates, opens or writes is released when it ends. */
export class Gdal {
  private readonly releases: (() => void)[] = [];

  constructor(
    private readonly module: GdalModule,
    private readonly errors: string[],
  ) {}

  /** Text is copied to the heap, since a long one would overflow the stack. */
  call(name: string, ...values: (number | string)[]): number {
    const numbers = values.map((value) => (typeof value === 'string' ? this.copy(Buffer.from(`${value}\0`)) : value));
    return this.module.ccall(name, 'number', [], numbers);
  }

  /** Gives the pointer back, and passes it to the function `release` when the work ends. */
  own(pointer: number, release: string): number {
    if (pointer) this.releases.push(() => this.call(release, pointer));
    return pointer;
  }

  copy({ buffer, byteOffset, byteLength }: ArrayBufferView): number {
    const pointer = this.own(this.call('malloc', byteLength + 1), 'free');
    if (!pointer) throw new Error('it needs more memory than GDAL has');
    this.module.HEAPU8.set(new Uint8Array(buffer, byteOffset, byteLength), pointer);
    return pointer;
  }

  bytesAt(pointer: number, length: number): ArrayBuffer {
    return this.module.HEAPU8.slice(pointer, pointer + length).buffer;
  }

  textAt(pointer: number): string {
    return this.module.UTF8ToString(pointer);
  }

  write(name: string, bytes: Uint8Array): void {
    this.module.FS.writeFile(`${FOLDER}/${name}`, bytes, { canOwn: true });
  }

  /** An empty name opens the folder. */
  open(name: string, driver: Driver, options: string[] = []): number {
    const path = `${FOLDER}/${name}`;
    this.errors.length = 0;
    const dataset = this.call('GDALOpenEx', path, VERBOSE_ERROR, this.list([driver]), this.list(options), 0);
    return this.checked(this.own(dataset, 'GDALClose'));
  }

  /** What `gdalinfo -json` prints. */
  gdalinfo(dataset: number): string {
    const json = this.call('GDALInfo', dataset, this.options('GDALInfo', ['-json']));
    return this.textAt(this.own(json, 'free'));
  }

  /** The file that `gdal_translate` writes. */
  translate(dataset: number, words: string[]): Uint8Array<ArrayBuffer> {
    // It registers VRT for its own use. Registering the drivers again removes that.
    this.releases.unshift(() => this.call('GDALAllRegister'));
    const options = this.options('GDALTranslate', words);
    return this.output((path) => this.call('GDALTranslate', path, dataset, options, 0));
  }

  /** The file that `ogr2ogr` writes. */
  ogr2ogr(dataset: number, words: string[]): Uint8Array<ArrayBuffer> {
    const [datasets, options] = [this.copy(Uint32Array.of(dataset)), this.options('GDALVectorTranslate', words)];
    const write = (path: string): number => this.call('GDALVectorTranslate', path, 0, 1, datasets, options, 0);
    return this.output(write, words.includes('-skipfailures'));
  }

  release(): void {
    for (const release of this.releases.reverse()) release();
    const { FS } = this.module;
    for (const name of FS.readdir(FOLDER)) if (!name.startsWith('.')) FS.unlink(`${FOLDER}/${name}`);
  }

  private list(words: string[]): number {
    return this.copy(Uint32Array.from([...words.map((word) => this.copy(Buffer.from(`${word}\0`))), 0]));
  }

  private options(utility: Utility, words: string[]): number {
    return this.own(this.call(`${utility}OptionsNew`, this.list(words), 0), `${utility}OptionsFree`);
  }

  private output(write: (path: string) => number, skipsFailures = false): Uint8Array<ArrayBuffer> {
    const path = `${FOLDER}/output`;
    this.errors.length = 0;
    const dataset = write(path);
    if (dataset) this.call('GDALClose', dataset);
    if (!dataset || !skipsFailures) this.checked(dataset);
    return this.module.FS.readFile(path);
  }

  /** GDAL carries on past many errors, and leaves out what it could not read. */
  private checked(dataset: number): number {
    if (dataset && this.errors.length === 0) return dataset;
    throw new GdalError(this.errors[0]?.replaceAll(`${FOLDER}/`, '') ?? 'GDAL does not recognise it');
  }
}

async function load(): Promise<{ module: GdalModule; errors: string[] }> {
  const { default: instantiate } = await import('gdal3.js/build/package/gdal3WebAssembly.js');
  const errors: string[] = [];
  const module = await instantiate({
    locateFile: (name) => createRequire(import.meta.url).resolve(`gdal3.js/dist/package/${name}`),
    preRun: [({ ENV }) => Object.assign(ENV, ENVIRONMENT)],
    stdin: () => null,
    print: () => {},
    printErr: (line) => void (errors.length === 0 && errors.push(...(ERROR_LINE.exec(line) ?? []))),
  });
  // A coordinate system may name a file, and this one would read the process's own input.
  module.FS.unlink('/dev/tty');
  module.FS.mkdir(FOLDER);

  const gdal = new Gdal(module, errors);
  gdal.call('GDALAllRegister');
  const others = Array.from({ length: gdal.call('GDALGetDriverCount') }, (_, k) =>
    gdal.textAt(gdal.call('GDALGetDriverShortName', gdal.call('GDALGetDriver', k))),
  ).filter((name) => !DRIVERS.some((driver) => driver === name));
  gdal.call('CPLSetConfigOption', 'GDAL_SKIP', others.join());
  gdal.call('GDALAllRegister');
  gdal.release();
  return { module, errors };
}

let loaded: ReturnType<typeof load> | undefined;

/** Loads GDAL at its first use, which takes about a second. `work` is synchronous, so it has GDAL to itself. */
export async function withGdal<T>(work: (gdal: Gdal) => T): Promise<T> {
  const { module, errors } = await (loaded ??= load());
  const gdal = new Gdal(module, errors);
  try {
    const result = work(gdal);
    gdal.release();
    return result;
  } catch (error) {
    if (error instanceof GdalError) gdal.release();
    // A damaged file can stop GDAL half way through a call, and then its memory cannot be trusted.
    else loaded = undefined;
    throw error;
  }
}
