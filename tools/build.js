// Generates the protos' code and bundles everything into dist/.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { noticesOf, packagesIn } from './build-notices.js';
import { buildPages } from './build-pages.js';
import { bundleDeclarations, generateStudyType } from './build-types.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const buf = (...args) =>
  execFileSync(process.execPath, ['node_modules/@bufbuild/buf/bin/buf', ...args], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
buf('generate');
await generateStudyType();

/** Each has a bundle of its own: its workers run it, and its hash is the code version of its jobs. */
const STEP_SERVICES = ['ingestion', 'demand', 'equilibrium', 'optimiser', 'indexer'];
const PACKAGE_ENTRY = 'libs/client/src/package.ts';
const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

const options = {
  absWorkingDir: process.cwd(),
  outdir: 'dist',
  write: false,
  metafile: true,
  bundle: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  // The libraries are not bundled, but a new version of one can change a result.
  banner: { js: `// Dependencies ${createHash('sha256').update(JSON.stringify(dependencies)).digest('hex')}` },
  plugins: [
    {
      // A bundle then imports only the libraries that it uses, and every command starts sooner.
      name: 'libraries',
      setup(bundler) {
        bundler.onResolve({ filter: new RegExp(`^(${Object.keys(dependencies).join('|')})(/|$)`) }, () => ({
          external: true,
          sideEffects: false,
        }));
      },
    },
    {
      name: 'services',
      setup(bundler) {
        bundler.onResolve({ filter: new RegExp(`^@modeshare/(${STEP_SERVICES.join('|')})$`) }, ({ path }) => ({
          path: `${path.replace('@modeshare', '.')}.js`,
          external: true,
        }));
      },
    },
  ],
};

const bundles = await Promise.all([
  build({
    ...options,
    entryPoints: Object.fromEntries(STEP_SERVICES.map((name) => [name, `apps/${name}/src/index.ts`])),
  }),
  build({ ...options, entryPoints: { keeper: 'apps/cli/src/local/keeper.ts' } }),
  build({ ...options, entryPoints: { client: PACKAGE_ENTRY } }),
  // In parts, so that a command does not load what only a server needs.
  build({ ...options, entryPoints: { cli: 'apps/cli/src/main.ts' }, splitting: true, chunkNames: 'cli-[hash]' }),
]);
const { pages, metafiles } = await buildPages();
const bundled = packagesIn([...metafiles, ...bundles.map(({ metafile }) => metafile)]);
const files = new Map([
  ...bundles.flatMap(({ outputFiles }) => outputFiles.map(({ path, text }) => [basename(path), text])),
  ...pages,
  ['client-package.d.ts', await bundleDeclarations(PACKAGE_ENTRY)],
  ['THIRD-PARTY-NOTICES.txt', `The files in this folder hold code from these packages.\n\n${noticesOf(bundled)}`],
  ['protos.binpb', buf('build', '--as-file-descriptor-set', '--output', '-')],
]);

mkdirSync('dist', { recursive: true });
for (const [name, content] of files) {
  // A command that is running must never load half a file.
  writeFileSync(`dist/${name}.${process.pid}`, content);
  renameSync(`dist/${name}.${process.pid}`, `dist/${name}`);
}
for (const name of readdirSync('dist'))
  if (/\.[jt]s$/.test(name) && !files.has(name)) rmSync(`dist/${name}`, { force: true });
