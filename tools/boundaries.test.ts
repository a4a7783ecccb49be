import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';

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
