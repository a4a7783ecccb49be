import { builtinModules } from 'node:module';
import js from '@eslint/js';
import nx from '@nx/eslint-plugin';
import ts from 'typescript-eslint';

/** Which tags each tag may import. A project's tag is in its project.json. */
const MAY_IMPORT = {
  maths: ['maths'],
  figures: [],
  model: ['maths', 'figures', 'model'],
  edge: ['maths', 'figures', 'model', 'edge'],
  contracts: ['figures'],
  platform: ['maths', 'contracts', 'platform'],
  service: ['maths', 'model', 'contracts', 'platform'],
  ingestion: ['maths', 'model', 'edge', 'contracts', 'platform'],
  web: ['figures', 'contracts'],
  client: ['maths', 'edge', 'contracts', 'platform'],
  cli: ['maths', 'edge', 'contracts', 'platform', 'client', 'service', 'ingestion'],
  tools: ['maths', 'model', 'edge', 'contracts', 'platform'],
};
const PURE = ['maths', 'model'];
const TESTS = ['**/*.test.ts', '**/test/**'];

const boundaries = (mayImport) => [
  'error',
  {
    allow: ['#testing', '#fuzz', '#map', '#nats', '#inputs/*', '../../../tools/test/inputs/*'],
    depConstraints: Object.entries(mayImport).map(([sourceTag, onlyDependOnLibsWithTags]) => ({
      sourceTag,
      onlyDependOnLibsWithTags,
      ...(PURE.includes(sourceTag) && { bannedExternalImports: ['@nats-io/*', 'nice-grpc*', '@bufbuild/*'] }),
    })),
  },
];

export default ts.config(
  { ignores: ['dist', '.nx', '**/generated', 'tools/releases/[0-9]*'] },
  js.configs.recommended,
  ts.configs.strict,
  {
    plugins: { '@nx': nx },
    rules: {
      '@nx/enforce-module-boundaries': boundaries(MAY_IMPORT),
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
    },
  },
  {
    files: [
      'libs/{diagnostics,numerics,calendar,econometrics,network,city,traffic,congestion,mode-choice,bike-lanes,bike-share,ride-hail,fuel-price,price-index,learning}/**',
    ],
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
