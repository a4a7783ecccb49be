// A small store and its backup, as a release writes them, and all that can be read from a store over HTTP.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliCompressSync, brotliDecompressSync, constants } from 'node:zlib';
import { unzipSync, zipSync } from 'fflate';
import { fillStore } from './fill-store.js';
import type { Installation } from './installation.js';
import { Server, type Run } from './server.js';

interface Dataset {
  name: string;
  versions: { files: { artifact: string }[] }[];
}

export interface Contents {
  datasets: Record<string, Dataset>;
  studies: Record<string, object>;
  runs: Record<string, Run>;
  /** The SHA-256 of each dataset's file and each run's result as it is downloaded, by its route. */
  downloads: Record<string, string>;
}

export async function contentsOf(server: Server): Promise<Contents> {
  const get = async <T>(path: string): Promise<T> =>
    JSON.parse(String(await server.bytes('GET', path)), (key, value) =>
      ['setting', 'jobIds'].includes(key) ? undefined : value,
    );
  const contents: Contents = { datasets: {}, studies: {}, runs: {}, downloads: {} };
  const routes: string[] = [];
  for (const { name } of (await get<{ datasets: Dataset[] }>('/v1/datasets')).datasets) {
    const { dataset } = await get<{ dataset: Dataset }>(`/v1/datasets/${name}`);
    contents.datasets[name] = dataset;
    routes.push(...dataset.versions.flatMap(({ files }) => files.map(({ artifact }) => `/v1/artifacts/${artifact}`)));
  }
  for (const { name } of (await get<{ studies: { name: string }[] }>('/v1/studies')).studies)
    contents.studies[name] = (await get<{ study: object }>(`/v1/studies/${name}`)).study;
  for (const { id } of (await get<{ runs: Run[] }>('/v1/runs')).runs) {
    const { run } = await get<{ run: Run }>(`/v1/runs/${id}`);
    contents.runs[id] = run;
    routes.push(...run.files.map(({ name }) => `/v1/runs/${id}/files/${name}`));
  }
  for (const route of routes)
    contents.downloads[route] = createHash('sha256')
      .update(await server.bytes('GET', route))
      .digest('hex');
  return contents;
}

export async function recordStore(at: Installation, folder: string): Promise<void> {
  await fillStore(at);
  const server = await Server.start(at);
  writeFileSync(join(folder, 'contents.json'), `${JSON.stringify(await contentsOf(server), null, 1)}\n`);
  await server.stop();
  await at.run('backup store.backup');
  writeFileSync(join(folder, 'backup.br'), compressed(readFileSync(at.path('store.backup'))));

  // The home's secrets are made anew on first use.
  const files = readdirSync(at.path('home/store'), { recursive: true, encoding: 'utf8' })
    .map((name) => `home/store/${name}`)
    .filter((name) => statSync(at.path(name)).isFile() && !name.endsWith('nats.conf'));
  const zip = zipSync(Object.fromEntries(files.map((name) => [name, readFileSync(at.path(name))])), { level: 0 });
  writeFileSync(join(folder, 'store.zip.br'), compressed(zip));
}

/** Each report repeats 2 MB of code, which only so long a window finds again. */
function compressed(bytes: Uint8Array): Buffer {
  return brotliCompressSync(bytes, { params: { [constants.BROTLI_PARAM_LGWIN]: constants.BROTLI_MAX_WINDOW_BITS } });
}

export function unpackStore(at: Installation, folder: string): void {
  const files = unzipSync(brotliDecompressSync(readFileSync(join(folder, 'store.zip.br'))));
  for (const [name, bytes] of Object.entries(files)) at.write(name, bytes);
}

export async function restoreBackup(at: Installation, folder: string): Promise<void> {
  at.write('store.backup', brotliDecompressSync(readFileSync(join(folder, 'backup.br'))));
  await at.run('restore store.backup');
}
