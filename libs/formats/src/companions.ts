import { isCompanion } from '@modeshare/figures';
import { formatOf, type InputFile, type ReadOptions } from '@modeshare/files';
import { GMNS_TABLES, tableName } from './gmns/files.js';
import { FEED_TABLES } from './gtfs/tables.js';

/** By a file's extension. */
const SIDECARS = new Map([
  ['shp', ['dbf', 'shx', 'prj', 'cpg']],
  ...['tif', 'tiff', 'asc'].map((raster): [string, string[]] => [raster, ['prj', 'tfw', `${raster}.aux.xml`]]),
]);

/** The names of the files beside this one that are worth reading along with it, where they exist. */
export function companionNames(fileName: string): string[] {
  if (tableName(fileName) === 'link') return GMNS_TABLES.map((name) => fileName.replace(/link(?=\.csv$)/i, name));
  const [, folder] = /^(|.*\/)stop_times\.txt$/s.exec(fileName) ?? [];
  if (folder !== undefined)
    return FEED_TABLES.filter((name) => name !== 'stop_times').map((name) => `${folder}${name}.txt`);
  const [, stem, extension = ''] = /^(.*\.)(\w+)$/s.exec(fileName) ?? [];
  const others = SIDECARS.get(extension.toLowerCase()) ?? [];
  return others.map((other) => stem + (extension === extension.toUpperCase() ? other.toUpperCase() : other));
}

/** The file that stands for a folder of these: a GMNS network's links, a GTFS feed's times, or a lone shapefile. */
export function mainFileAmong(names: string[]): string | undefined {
  const shapefiles = names.filter((name) => /\.shp$/i.test(name));
  const tables = names.find((name) => tableName(name) === 'link' || name === 'stop_times.txt');
  return tables ?? (shapefiles.length === 1 ? shapefiles[0] : undefined);
}

/** Why a file cannot be read alone, where its name shows that. Its content would pass for a table, or for damage. */
export function whyNotAlone(fileName: string): string | undefined {
  const [, stem] = /^(.*)\.(?:dbf|shx|prj|cpg)$/is.exec(fileName) ?? [];
  if (stem !== undefined) return `it is one part of a shapefile.\nGive ${stem}.shp, with this file beside it.`;
  if (isCompanion(fileName)) return 'it only goes with another file of its name.\nGive that, with this file beside it.';
  return /\.md$/i.test(fileName) ? 'it is a Markdown document, not data.\nGive the file that it describes.' : undefined;
}

/** A name such as `city.gpkg:roads` is a file's, and that of a layer, matrix or sheet in it, or a raster's coordinate system. */
export function splitName(name: string): { file: string; within?: string } {
  const [, file = name, within] =
    /^(.*\.(?:gpkg|gdb|km[lz]|omx|h5|xls[xmb]?|ods|zip|gz|tiff?|asc))[/\\]?:([^/\\]+)$/is.exec(name) ?? [];
  return { file, within };
}

/** The sheet, layer or file that is wanted of this one: that after its name, or else that of `--sheet`. */
export function sheetOf({ name, bytes }: InputFile, options: ReadOptions): string | undefined {
  const { within } = splitName(name);
  if (within === undefined && formatOf(bytes) === 'zip') options.used?.add('sheet');
  return within ?? options.sheet;
}
