// Lints everything. The rule on module boundaries only warns, and passes, until nx has cached its project graph.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
process.env.NX_ISOLATE_PLUGINS = 'false';
const { createProjectGraphAsync } = await import('nx/src/devkit-exports.js');
await createProjectGraphAsync({ exitOnError: true });

try {
  const eslint = ['node_modules/eslint/bin/eslint.js', '--max-warnings', '0'];
  execFileSync(process.execPath, [...eslint, ...(process.argv.length > 2 ? process.argv.slice(2) : ['.'])], {
    stdio: 'inherit',
  });
} catch {
  process.exit(1);
}
