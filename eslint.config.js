import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { builtinModules } from 'node:module';
import js from '@eslint/js';
import nx from '@nx/eslint-plugin';
import ts from 'typescript-eslint';
import { STEP_SERVICES } from './tools/build-outputs.js';

/** Which tags each tag may import. A project's tag is in its project.json. */
const MAY_IMPORT = {
  maths: ['maths'],
  figures: [],
  model: ['maths', 'figures', 'model'],
  edge: ['maths', 'figures', 'model', 'edge'],
  contracts: ['figures'],
  studies: ['maths', 'figures', 'contracts'],
  platform: ['maths', 'contracts', 'studies', 'platform'],
  service: ['maths', 'model', 'contracts', 'studies', 'platform'],
  ingestion: ['maths', 'model', 'edge', 'contracts', 'studies', 'platform'],
  web: ['figures', 'contracts', 'studies'],
  client: ['maths', 'edge', 'contracts', 'studies', 'platform'],
  cli: ['maths', 'edge', 'contracts', 'studies', 'platform', 'client'],
  tools: ['maths', 'model', 'edge', 'contracts', 'studies', 'platform'],
};
const PURE = ['maths', 'model'];
const TESTS = ['**/*.test.ts', '**/test/**'];

const pureLibs = readdirSync(new URL('libs', import.meta.url)).filter((name) => {
  const project = new URL(`libs/${name}/project.json`, import.meta.url);
  return existsSync(project) && JSON.parse(readFileSync(project, 'utf8')).tags.some((tag) => PURE.includes(tag));
});

/** A pattern for the imports of some apps. */
const apps = (names) => `^@modeshare.(${names.join('|')})$`;

/** No project may import an app, or reach into another by a path, but for what is `allowed`. */
const boundaries = (...allowed) => [
  'error',
  {
    allow: ['#testing', '#fuzz', '#map', '#nats', '#inputs/*', '../../../tools/test/inputs/*', ...allowed],
    depConstraints: Object.entries(MAY_IMPORT).map(([sourceTag, onlyDependOnLibsWithTags]) => ({
      sourceTag,
      onlyDependOnLibsWithTags,
      ...(PURE.includes(sourceTag) && {
        bannedExternalImports: ['@nats-io/*', '@grpc/*', 'nice-grpc*', '@bufbuild/*'],
      }),
    })),
  },
];

export default ts.config(
  { ignores: ['build', 'dist', '.nx', '**/generated', 'tools/releases/[0-9]*'] },
  js.configs.recommended,
  ts.configs.strict,
  {
    plugins: { '@nx': nx },
    rules: {
      '@nx/enforce-module-boundaries': boundaries(),
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
    },
  },
  {
    // The command starts the services.
    files: ['apps/cli/**'],
    rules: { '@nx/enforce-module-boundaries': boundaries(apps([...STEP_SERVICES, 'gateway'])) },
  },
  {
    // The gateway takes the types of the services' steps, and none of their code.
    files: ['apps/gateway/src/services.ts'],
    rules: {
      '@nx/enforce-module-boundaries': boundaries(apps(STEP_SERVICES)),
      'no-restricted-syntax': [
        'error',
        {
          selector: `[source.value=/${apps(STEP_SERVICES)}/]:not([importKind='type'], TSImportType)`,
          message: 'The gateway may import a service only with `import type`.',
        },
      ],
    },
  },
  {
    files: ['deploy/test/**'],
    rules: { '@nx/enforce-module-boundaries': boundaries('../../apps/cli/test/run.js') },
  },
  {
    files: pureLibs.map((name) => `libs/${name}/**`),
    ignores: TESTS,
    rules: {
      'no-restricted-imports': [
        'error',
        {
          paths: builtinModules,
          patterns: [{ group: ['node:*'], message: 'Maths and models do no input or output.' }],
        },
      ],
      'no-restricted-globals': ['error', 'Date', 'performance', 'process', 'fetch'],
      'no-restricted-properties': ['error', { object: 'Math', property: 'random', message: 'Take a seed.' }],
    },
  },
  {
    files: [...TESTS, '**/*.js'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': 'off',
      '@typescript-eslint/no-non-null-assertion': 'off',
    },
  },
  {
    files: ['**/*.js'],
    languageOptions: { globals: { process: 'readonly', URL: 'readonly', console: 'readonly' } },
  },
);
