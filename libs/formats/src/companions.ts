import { GMNS_TABLES, tableName } from './gmns/files.js';
import { FEED_TABLES } from './gtfs/feed.js';

/** The names of the files beside this one that are worth reading along with it, where they exist. */
export function companionNames(fileName: string): string[] {
  if (tableName(fileName) === 'link') return GMNS_TABLES.map((name) => fileName.replace(/link(?=\.csv$)/i, name));
  const [, folder] = /^(|.*\/)stop_times\.txt$/s.exec(fileName) ?? [];
  if (folder !== undefined)
    return FEED_TABLES.filter((name) => name !== 'stop_times').map((name) => `${folder}${name}.txt`);
  const [, stem, extension] = /^(.*\.)(shp)$/is.exec(fileName) ?? [];
  if (stem === undefined) return [];
  return ['dbf', 'shx', 'prj', 'cpg'].map((other) => stem + (extension === 'SHP' ? other.toUpperCase() : other));
}

/** The file that stands for a folder of these: a GMNS network's links, a GTFS feed's times, or a lone shapefile. */
export function mainFileAmong(names: string[]): string | undefined {
  const mains = names.filter((name) => companionNames(name).length > 0);
  return mains.find((name) => !/\.shp$/i.test(name)) ?? (mains.length === 1 ? mains[0] : undefined);
}

/** Why a file cannot be read alone, where its name shows that. Its content would pass for a table, or for damage. */
export function whyNotAlone(fileName: string): string | undefined {
  const [, stem] = /^(.*)\.(?:dbf|shx|prj|cpg)$/is.exec(fileName) ?? [];
  if (stem !== undefined) return `it is one part of a shapefile.\nGive ${stem}.shp, with this file beside it.`;
  return /\.md$/i.test(fileName) ? 'it is a Markdown document, not data.\nGive the file that it describes.' : undefined;
}

/** A name such as `city.gpkg:roads` is a file's, and that of a layer, matrix or sheet in it. */
export function splitName(name: string): { file: string; within?: string } {
  const [, file = name, within] = /^(.*\.(?:gpkg|omx|h5|xlsx|xls|ods|zip|gz)):([^/\\]+)$/is.exec(name) ?? [];
  return { file, within };
}
