import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { defaultExclude, defineConfig } from 'vitest/config';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const { paths } = JSON.parse(readFileSync(here('tsconfig.base.json'), 'utf8')).compilerOptions;

/** These take minutes each. They run with MODESHARE_SLOW=1, as in CI. */
const SLOW = [
  'apps/cli/test/real-cities.test.ts',
  'tools/releases/{interfaces,results}.test.ts',
  'tools/validation/{station-choice,fuel-market,recovery}.test.ts',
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
    exclude: [...defaultExclude, ...(process.env.MODESHARE_SLOW ? [] : SLOW)],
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
