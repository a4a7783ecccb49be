import { constants, createReadStream, existsSync, readFileSync, statSync } from 'node:fs';
import { access, readdir, readFile, stat } from 'node:fs/promises';
import { basename, dirname, join, normalize } from 'node:path';
import { MAX_FILE_BYTES, withCompanions } from '@modeshare/contracts';
import { InputError } from '@modeshare/diagnostics';
import { companionNames, mainFileAmong, splitName } from '@modeshare/formats';
import { expanded } from './wildcards.js';

/** Well under gRPC's 4 MB a message. */
const CHUNK_BYTES = 2 ** 20;

export interface LocalFile {
  path: string;
  name: string;
}

const isGeodatabase = (path: string): boolean =>
  /\.gdb[/\\]?$/i.test(path) && statSync(path, { throwIfNoEntry: false })?.isDirectory() === true;

/** A file, then those beside it that belong with it, such as a shapefile's .dbf. Its name keeps the LAYER of FILE:LAYER. */
async function findWithCompanions(given: string): Promise<LocalFile[]> {
  const { file, within } = existsSync(given) ? { file: given, within: undefined } : splitName(given);
  const found = isGeodatabase(file) ? await findGeodatabase(file) : await findFile(file);
  const companions = companionNames(basename(file)).map((name) => join(dirname(file), name));
  return [
    within === undefined ? found : { ...found, name: `${found.name}:${within}` },
    ...(await Promise.all(companions.filter(existsSync).map((one) => findFile(one)))),
  ];
}

/** One input, which may be given as its folder. */
export async function findInput(given: string): Promise<LocalFile[]> {
  const main = mainFileAmong(await readdir(given).catch(() => []));
  return findWithCompanions(main === undefined ? given : join(given, main));
}

/** Files of one kind, with their companions. A folder stands for the files in it. */
export async function findMany(paths: string[]): Promise<LocalFile[]> {
  const listed: string[] = [];
  for (const path of paths.flatMap(expanded)) {
    const entries = isGeodatabase(path)
      ? undefined
      : await readdir(path, { withFileTypes: true }).catch(() => undefined);
    const inside = entries
      ?.filter(
        (entry) => !entry.name.startsWith('.') && (!entry.isDirectory() || isGeodatabase(join(path, entry.name))),
      )
      .map(({ name }) => join(path, name));
    if (inside?.length === 0) throw new InputError(`${path} is a folder with no files in it.`);
    for (const one of inside?.sort() ?? [path]) listed.push(one);
  }
  // A folder or a wildcard lists companions too, which must not come twice.
  const mains = withCompanions(listed.map((path) => ({ name: normalize(path) }))).map(([{ name }]) => name);
  const isMain = new Set(mains);
  const found: LocalFile[] = [];
  for (const main of mains) {
    const [file, ...companions] = await findWithCompanions(main);
    found.push(file, ...companions.filter(({ path }) => !isMain.has(path)));
  }
  return found;
}

/** What a study's `file` names. A folder is one network or feed, or else files of one kind. */
export async function findInputOrFolder(path: string): Promise<LocalFile[]> {
  const names = await readdir(path).catch(() => undefined);
  return (names && !mainFileAmong(names)) || expanded(path)[0] !== path ? findMany([path]) : findInput(path);
}

/** Its tables and their lists of rows, without the indexes and locks. */
async function tablesOf(geodatabase: string): Promise<string[]> {
  return (await readdir(geodatabase)).filter((name) => /\.gdbtabl[ex]$/i.test(name)).sort();
}

async function findGeodatabase(path: string): Promise<LocalFile> {
  const tables = await Promise.all((await tablesOf(path)).map((name) => findFile(join(path, name))));
  if (tables.length === 0) throw new InputError(`${path} has no tables, so it is not a file geodatabase.`);
  if (tables.reduce((bytes, table) => bytes + statSync(table.path).size, 0) > MAX_FILE_BYTES)
    throw tooLarge(path, MAX_FILE_BYTES);
  return { path, name: basename(path) };
}

const tooLarge = (path: string, maxBytes: number): InputError =>
  new InputError(`${path} is larger than the limit of ${maxBytes / 2 ** 30} GiB. Cut it to the study area.`);

export async function findFile(path: string, maxBytes = MAX_FILE_BYTES): Promise<LocalFile> {
  const refuse = ({ code, message }: NodeJS.ErrnoException): never => {
    throw new InputError(code === 'ENOENT' ? `${path}: there is no such file.` : `${path}: cannot be read. ${message}`);
  };
  const found = await stat(path).catch(refuse);
  if (found.isDirectory()) throw new InputError(`${path} is a folder. Name a file in it.`);
  if (found.size > maxBytes) throw tooLarge(path, maxBytes);
  await access(path, constants.R_OK).catch(refuse);
  // SQLite keeps recent edits in this log until the last program closes the file.
  const log = /\.gpkg$/i.test(path) ? await stat(`${path}-wal`).catch(() => undefined) : undefined;
  if (log?.size) {
    throw new InputError(
      `${path}: its latest edits may be only in ${basename(path)}-wal, which is not read. ` +
        'Close the file in the GIS program. If it is closed already, open it there and close it again.',
    );
  }
  return { path, name: basename(path).replaceAll('\\', '_') };
}

/** A file of settings, in UTF-8 or as Notepad's "Unicode". */
export async function readText(path: string): Promise<string> {
  const bytes = await readFile((await findFile(path)).path);
  return new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8').decode(
    bytes.subarray(0, 2 ** 20),
  );
}

/** With no date, so that the same tables make the same bytes. */
async function zipped(geodatabase: string): Promise<Uint8Array> {
  const { zipSync } = await import('fflate');
  const tables = (await tablesOf(geodatabase)).map((name) => [
    `tables.gdb/${name}`,
    readFileSync(join(geodatabase, name)),
  ]);
  return zipSync(Object.fromEntries(tables), { level: 0, mtime: new Date(1980, 0, 2) });
}

/** The messages that carry a file to the gateway. A file geodatabase is a folder, and goes as a zip. */
export async function* chunksOf(path: string): AsyncIterable<{ chunk: Uint8Array }> {
  if (isGeodatabase(path)) {
    const zip = await zipped(path);
    for (let at = 0; at < zip.length; at += CHUNK_BYTES) yield { chunk: zip.subarray(at, at + CHUNK_BYTES) };
  } else for await (const chunk of createReadStream(path, { highWaterMark: CHUNK_BYTES })) yield { chunk };
}
