// Generates code and bundles everything into dist/. For nx, `generate PROJECT` and `bundle PROJECT` each do one part.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { noticesOf, packagesIn } from './build-notices.js';
import { STEP_SERVICES } from './build-outputs.js';
import { buildPages } from './build-pages.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const buf = (...args) =>
  execFileSync(process.execPath, ['node_modules/@bufbuild/buf/bin/buf', ...args], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
// It loads the TypeScript compiler, which only the client needs.
const types = () => import('./build-types.js');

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

/** Files by name, from entry points by name. */
async function bundle(entryPoints, more = {}) {
  const { outputFiles, metafile } = await build({ ...options, entryPoints, ...more });
  const [stray] = packagesIn([metafile]);
  if (stray) throw new Error(`${stray} would be bundled without its notice. Add it to package.json's dependencies.`);
  return outputFiles.map(({ path, text }) => [basename(path), text]);
}

/** In order: the type of a study is made by running code that imports the contracts. */
const generators = {
  contracts: () => buf('generate'),
  client: async () => (await types()).generateStudyType(),
};

const bundlers = {
  ...Object.fromEntries(STEP_SERVICES.map((name) => [name, () => bundle({ [name]: `apps/${name}/src/index.ts` })])),
  cli: async () => [
    ...(await bundle({ keeper: 'apps/cli/src/local/keeper.ts' })),
    // In parts, so that a command does not load what only a server needs.
    ...(await bundle({ cli: 'apps/cli/src/main.ts' }, { splitting: true, chunkNames: 'cli-[hash]' })),
  ],
  async web() {
    const { pages, metafiles } = await buildPages();
    const notices = `The files in this folder hold code from these packages.\n\n${noticesOf(packagesIn(metafiles))}`;
    return [...pages, ['THIRD-PARTY-NOTICES.txt', notices]];
  },
  client: async () => [
    ...(await bundle({ client: PACKAGE_ENTRY })),
    ['client-package.d.ts', await (await types()).bundleDeclarations(PACKAGE_ENTRY)],
  ],
  contracts: () => [['protos.binpb', buf('build', '--as-file-descriptor-set', '--output', '-')]],
};

const [stage, project] = process.argv.slice(2);
const chosen = (name, parts) => (!stage ? Object.values(parts) : stage === name ? [parts[project]] : []);
for (const generate of chosen('generate', generators)) await generate();
const files = new Map((await Promise.all(chosen('bundle', bundlers).map((make) => make()))).flat());

mkdirSync('dist', { recursive: true });
for (const [name, content] of files) {
  // A command that is running must never load half a file.
  writeFileSync(`dist/${name}.${process.pid}`, content);
  renameSync(`dist/${name}.${process.pid}`, `dist/${name}`);
}
for (const name of stage ? [] : readdirSync('dist'))
  if (/\.[jt]s$/.test(name) && !files.has(name)) rmSync(`dist/${name}`, { force: true });
