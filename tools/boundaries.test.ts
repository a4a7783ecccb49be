import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';

/** Lints text as if it were the file at `path`, as `npm run lint` would. */
function lint(path, input) {
  const args = ['tools/lint.js', '--stdin', '--stdin-filename', path];
  const { status, stdout } = spawnSync(process.execPath, args, { input, encoding: 'utf8' });
  return { status, stdout };
}

test('a model may not import the bus, a reader, protobuf or files, nor read the clock', () => {
  const imports = ['@modeshare/bus', '@modeshare/formats', '@nats-io/jetstream', 'node:fs'].map(
    (name) => `import '${name}';\n`,
  );
  const { status, stdout } = lint(
    'libs/bike-lanes/src/index.ts',
    `${imports.join('')}export const now = Date.now();\n`,
  );
  expect(status).toBe(1);
  for (const line of [1, 2, 3])
    expect(stdout).toMatch(new RegExp(`\\s${line}:\\d+ +error .*enforce-module-boundaries`));
  expect(stdout).toMatch(/\s4:\d+ +error .*no-restricted-imports/);
  expect(stdout).toMatch(/\s5:\d+ +error .*no-restricted-globals/);
});

test('a service may import a model, but not another service', () => {
  const { status, stdout } = lint(
    'apps/optimiser/src/index.ts',
    "import '@modeshare/traffic';\nimport '@modeshare/equilibrium';\n",
  );
  expect(status).toBe(1);
  expect(stdout).toMatch(/\s2:\d+ +error .*enforce-module-boundaries/);
  expect(stdout).toContain('1 problem');
});

test('the gateway may import the types of a service in one file, and never its code', () => {
  const input = "import type { demand } from '@modeshare/demand';\nexport type Demand = typeof demand;\n";
  const { stdout } = lint('apps/gateway/src/services.ts', `${input}import '@modeshare/indexer';\n`);
  expect(stdout).toMatch(/\s3:\d+ +error .*import type/);
  expect(stdout).toContain('1 problem');
  expect(lint('apps/gateway/src/rpcs.ts', input).stdout).toContain('Imports of apps are forbidden');
});

test('no file may import one that imports it, even for a type', () => {
  const folder = mkdtempSync(join(tmpdir(), 'modeshare-cycle-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'a.ts'), "import { b } from './b.js';\nexport type A = number;\nexport const a = b;\n");
  writeFileSync(join(folder, 'b.ts'), "import type { A } from './a.js';\nexport const b: A = 1;\n");
  const { status, stdout, stderr } = spawnSync(process.execPath, ['tools/lint.js', folder], { encoding: 'utf8' });
  expect({ status, stdout, stderr }).toEqual({ status: 1, stdout: expect.stringContaining('no-cycle'), stderr: '' });
});
