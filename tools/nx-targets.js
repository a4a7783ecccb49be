// Gives every project its nx targets, so that a project.json needs only a name and a tag.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { SHIPPED } from './build-outputs.js';

const inRoot = (...globs) => globs.map((glob) => `{workspaceRoot}/${glob}`);

/** Git ignores these, so nx sees a change in them only as the output of a task. */
const GENERATED = {
  contracts: inRoot('proto/**/*', 'buf.yaml', 'buf.gen.yaml'),
  client: ['^source'],
};
/** Their tests run the built command, and read the docs, the protos and the chart. */
const WHOLE_PRODUCT = ['cli', 'tools', 'deploy'];

const SETTINGS = [...inRoot('package.json', 'tsconfig.base.json', 'tsconfig.json'), { runtime: 'node --version' }];
const BUILDER = inRoot('tools/build*.js');
const TEST_VARIABLES = 'SLOW NO_SKIPS DATA REFERENCE FUZZ_RUNS FUZZ_SEED NATS_SERVER NATS_IMAGE CHROMIUM HELM COMPOSE';

/** A cached task, which runs again when any of its inputs changes, or anything that a task before it wrote. */
const task = (command, inputs, { dependsOn = ['generate', '^generate'], outputs = [] } = {}) => ({
  command,
  cache: true,
  dependsOn,
  inputs: [...inputs, ...SETTINGS, { dependentTasksOutputFiles: '**/*', transitive: true }],
  outputs,
});

function targetsOf(root) {
  const name = basename(root);
  const isWhole = WHOLE_PRODUCT.includes(name);
  const testInputs = [
    'default',
    '^source',
    ...inRoot('vitest.config.js', 'tools/test/surroundings.js', ...helpersOf(root)),
    ...(isWhole ? inRoot('*', '.ci/*', 'bin/*', 'docs/**/*', 'proto/**/*') : []),
    ...(name === 'tools' ? inRoot('deploy/**/*', 'apps/*/project.json', 'libs/*/project.json') : []),
    ...TEST_VARIABLES.split(' ').map((variable) => ({ env: `MODESHARE_${variable}` })),
  ];
  const built = isWhole ? { dependsOn: ['cli:build'] } : name === 'web' ? { dependsOn: ['build'] } : {};
  return {
    ...(name in GENERATED && {
      generate: task(`node tools/build.js generate ${name}`, [...GENERATED[name], ...BUILDER], {
        dependsOn: ['^generate'],
        outputs: ['{projectRoot}/src/generated'],
      }),
    }),
    ...(name !== root && { build: buildOf(root, name) }),
    test: task(`vitest run --passWithNoTests ${root}/`, testInputs, built),
    lint: task(`node tools/lint.js ${root}`, [
      'default',
      '^default',
      ...inRoot('eslint.config.js', '.oxlintrc.json', 'tools/lint.js'),
    ]),
    typecheck: task(`node tools/typecheck.js ${root}`, ['source', '^source', ...inRoot('tools/typecheck.js')]),
  };
}

/** A project's own files in dist/. One that ships only inside the bundles of others is bundled alone, into build/. */
function buildOf(root, name) {
  if (!(name in SHIPPED)) {
    const options = `--bundle --format=esm --platform=node --packages=external --outfile=build/${name}.js`;
    return task(`esbuild ${root}/src/index.ts ${options}`, ['source', '^source'], {
      outputs: inRoot(`build/${name}.js`),
    });
  }
  // The command loads all the rest.
  const others = name === 'cli' ? Object.keys(SHIPPED).filter((other) => other !== name) : [];
  return task(`node tools/build.js bundle ${name}`, ['source', '^source', ...BUILDER, ...(GENERATED[name] ?? [])], {
    dependsOn: ['generate', '^generate', ...others.map((other) => `${other}:build`)],
    outputs: inRoot(...SHIPPED[name].map((file) => `dist/${file}`)),
  });
}

/** Tests share these, outside the graph of projects: in it, a library would depend on whatever its test's inputs do. */
const HELPERS = {
  '#fuzz': 'tools/test/fuzz.ts',
  '#map': 'tools/test/map.ts',
  '#nats': 'deploy/test/nats.ts',
  '#inputs': 'tools/test/inputs',
};

/** Globs of the shared helpers that a project's tests import, and of every library that those reach. */
function helpersOf(root) {
  const reached = new Set(importedBy(root).filter((path) => !path.startsWith('libs/')));
  for (const path of reached) for (const next of importedBy(path)) reached.add(next);
  return [...reached].map((path) => (path.endsWith('.ts') ? path : `${path}/**/*`));
}

function importedBy(path) {
  const files = statSync(path).isFile() ? [path] : readdirSync(path, { recursive: true }).map((one) => join(path, one));
  const text = files.flatMap((file) => (file.endsWith('.ts') ? readFileSync(file, 'utf8') : [])).join('\n');
  return [...text.matchAll(/'(#[a-z]+)['/]|'@modeshare\/([a-z-]+)'/g)]
    .map(([, helper, library]) => HELPERS[helper] ?? `libs/${library}/src`)
    .filter(existsSync);
}

export const createNodes = [
  '{apps/*,libs/*,tools,deploy}/project.json',
  (files) => files.map((file) => [file, { projects: { [dirname(file)]: { targets: targetsOf(dirname(file)) } } }]),
];
