import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { defaultExclude, defineConfig } from 'vitest/config';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const { paths } = JSON.parse(readFileSync(here('tsconfig.base.json'), 'utf8')).compilerOptions;

/** These run only with MODESHARE_SLOW=1, as in CI. Name a new file `*.slow.test.ts` if it takes over ten seconds. */
const SLOW = [
  '**/*.slow.test.ts',
  // Whatever starts the whole system, but for one run of each study.
  'apps/cli/test/!(every-study|program).test.ts',
  'deploy/**',
  'tools/{faults,validation}/**',
  'tools/releases/{interfaces,results,store}.test.ts',
  // Long simulations, searches for faults, and maps drawn without a graphics card.
  'libs/econometrics/test/{bootstrap,shares}.test.ts',
  'apps/ingestion/test/fuzz.test.ts',
  'apps/web/test/map.test.ts',
  // Every file of real data.
  'libs/inspect/src/inspect.test.ts',
];

export default defineConfig(({ mode }) => ({
  resolve: {
    alias: {
      ...Object.fromEntries(Object.entries(paths).map(([name, [path]]) => [name, here(path)])),
      '#testing': here('tools/test/surroundings.js'),
      '#fuzz': here('tools/test/fuzz.ts'),
      '#map': here('tools/test/map.ts'),
      '#inputs': here('tools/test/inputs'),
      '#nats': here('deploy/test/nats.ts'),
    },
  },
  test: {
    include: ['{apps,deploy,libs,tools}/**/*.test.ts'],
    exclude: [...defaultExclude, ...(process.env.MODESHARE_SLOW || mode === 'containers' ? [] : SLOW)],
    testTimeout: 180_000,
    hookTimeout: 180_000,
    maxWorkers: 2,
    // Loading the libraries anew for each file would take a minute in all.
    isolate: false,
    unstubEnvs: true,
    env:
      mode === 'containers' ? { MODESHARE_NATS_IMAGE: process.env.MODESHARE_NATS_IMAGE ?? 'nats:2.14.0-alpine' } : {},
  },
}));
