import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { findInput } from './input-files.js';

it('refuses a GeoPackage while its write-ahead log holds anything', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'modeshare-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const path = join(folder, 'city.gpkg');
  writeFileSync(path, 'layers');
  writeFileSync(`${path}-wal`, '');
  expect(await findInput(`${path}:roads`)).toEqual([{ path, name: 'city.gpkg:roads' }]);
  writeFileSync(`${path}-wal`, 'edits');
  await expect(findInput(`${path}:roads`)).rejects.toThrow('Close the file in the GIS program');
});
