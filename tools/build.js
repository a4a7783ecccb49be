// Generates the protos' code and bundles everything into dist/.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { buildReportTemplate } from './build-report.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
execFileSync(process.execPath, ['node_modules/@bufbuild/buf/bin/buf', 'generate'], { stdio: 'inherit' });

/** Each has a bundle of its own: its worker threads load it, and its hash is the code version of its jobs. */
const STEP_SERVICES = ['ingestion', 'demand', 'equilibrium', 'optimiser'];
const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

const { outputFiles } = await build({
  entryPoints: {
    cli: 'apps/cli/src/main.ts',
    keeper: 'apps/cli/src/local/keeper.ts',
    ...Object.fromEntries(STEP_SERVICES.map((name) => [name, `apps/${name}/src/index.ts`])),
  },
  outdir: 'dist',
  write: false,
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
});

mkdirSync('dist', { recursive: true });
for (const { path, text } of [...outputFiles, { path: 'dist/report.html', text: await buildReportTemplate() }]) {
  // A command that is running must never load half a file.
  writeFileSync(`${path}.${process.pid}`, text);
  renameSync(`${path}.${process.pid}`, path);
}
