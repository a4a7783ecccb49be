// Makes a checkout ready to run, using nothing but Node: installs what is missing or outdated, and builds.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const read = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : {});
const { dependencies, devDependencies } = read('package.json');
const installed = Object.entries({ ...dependencies, ...devDependencies }).every(
  ([name, version]) => read(`node_modules/${name}/package.json`).version === version,
);

if (!installed) {
  console.error('Installing dependencies, this once…');
  execSync('npm ci --include=dev --ignore-scripts --loglevel error', { stdio: ['ignore', 2, 2] });
}
await import('./build.js');
