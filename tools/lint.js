// Lints the given paths, or everything.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const args = process.argv.length > 2 ? process.argv.slice(2) : ['.'];

function run(...command) {
  if (spawnSync(process.execPath, command, { stdio: 'inherit' }).status !== 0) process.exit(1);
}

// Only for cycles of imports: ESLint's rule for them passes over imports of types.
if (!args.includes('--stdin')) run('node_modules/oxlint/bin/oxlint', '--config', '.oxlintrc.json', ...args);

// The rule on module boundaries only warns, and passes, until nx has cached its project graph. In a task, it has.
if (!process.env.NX_TASK_TARGET_PROJECT) {
  process.env.NX_ISOLATE_PLUGINS = 'false';
  const { createProjectGraphAsync } = await import('nx/src/devkit-exports.js');
  await createProjectGraphAsync({ exitOnError: true });
}
run('node_modules/eslint/bin/eslint.js', '--max-warnings', '0', ...args);
