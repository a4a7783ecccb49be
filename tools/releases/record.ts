// Records what a release promises, from a built checkout of it: npm run record-release -- CHECKOUT
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { copyDeclarations, exportLines } from './client.js';
import { commandLines } from './commands.js';
import { environmentLines } from './environment.js';
import { EXAMPLES } from './examples.js';
import { withInstallation } from './installation.js';
import { publicImage } from './protos.js';
import { folderOf, writeSurface } from './releases.js';
import { resultLines } from './results.js';
import { rolesInSource, rolesAmong } from './roles.js';
import { helmLines } from './schemas.js';
import { servingLines } from './serving.js';
import { recordStore } from './store.js';

if (process.argv.length !== 3) throw new Error('Give the folder of a built checkout of the release.');
const checkout = resolve(process.argv[2]);
const git = (...args: string[]): string => execFileSync('git', args, { cwd: checkout, encoding: 'utf8' });
const { version } = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'));
if (git('status', '--porcelain')) throw new Error(`${checkout} has changes that are not committed.`);
if (existsSync(folderOf(version))) throw new Error(`Release ${version} is recorded already.`);

// The tests see a release only once all of it is there.
const draft = `${folderOf(version)}.partial`;
rmSync(draft, { recursive: true, force: true });
mkdirSync(join(draft, 'results'), { recursive: true });

writeFileSync(join(draft, 'commit.txt'), git('rev-parse', 'HEAD'));
writeFileSync(join(draft, 'protos.binpb'), publicImage(checkout));
copyDeclarations(checkout, join(draft, 'client'));
writeSurface(draft, 'exports', await exportLines(checkout));
writeSurface(draft, 'helm', helmLines(checkout));
await withInstallation(checkout, (at) => recordStore(at, draft));
writeSurface(draft, 'serving', await withInstallation(checkout, servingLines));
writeSurface(draft, 'environment', await withInstallation(checkout, environmentLines));
writeSurface(draft, 'commands', await withInstallation(checkout, commandLines));
writeSurface(draft, 'roles', await withInstallation(checkout, (at) => rolesAmong(at, rolesInSource(checkout))));
await withInstallation(checkout, async (at) => {
  for (const example of EXAMPLES) writeSurface(draft, `results/${example.name}`, await resultLines(at, example));
});
renameSync(draft, folderOf(version));
