import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { unzipSync } from 'fflate';
import { expect, it, onTestFinished } from 'vitest';
import { chunksOf, findInput, findMany } from './input-files.js';

function folderOf(...names: string[]) {
  const folder = mkdtempSync(join(tmpdir(), 'modeshare-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const name of names) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), name);
  }
  return folder;
}

it('finds the sheets and companions of a list of files, and each only once', async () => {
  const folder = folderOf('book.xlsx', 'z.dbf', 'z.shp', 'z.sbn', 'g.asc', 'g.prj');
  const namesOf = async (...names: string[]) =>
    (await findMany(names.map((name) => join(folder, name)))).map(({ name }) => name).join(' ');
  expect(await namesOf('book.xlsx:Rides', 'z.shp', 'g.asc')).toBe('book.xlsx:Rides z.shp z.dbf g.asc g.prj');
  expect(await namesOf('.')).toBe('book.xlsx g.asc g.prj z.shp z.dbf');
});

it("sends a file geodatabase's tables as one zip", async () => {
  const path = join(folderOf('city.gdb/a00000001.gdbtable', 'city.gdb/a00000001.spx'), 'city.gdb');
  expect(await findInput(`${path}:roads`)).toEqual([{ path, name: 'city.gdb:roads' }]);
  expect(await findMany([path])).toEqual([{ path, name: 'city.gdb' }]);
  const chunks: Uint8Array[] = [];
  for await (const { chunk } of chunksOf(path)) chunks.push(chunk);
  expect(Object.keys(unzipSync(Buffer.concat(chunks)))).toEqual(['tables.gdb/a00000001.gdbtable']);
});

it('refuses a GeoPackage while its write-ahead log holds anything', async () => {
  const path = join(folderOf('city.gpkg'), 'city.gpkg');
  writeFileSync(`${path}-wal`, '');
  expect(await findInput(`${path}:roads`)).toEqual([{ path, name: 'city.gpkg:roads' }]);
  writeFileSync(`${path}-wal`, 'edits');
  await expect(findInput(`${path}:roads`)).rejects.toThrow('Close the file in the GIS program');
});
