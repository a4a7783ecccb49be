// The package as a stranger gets it: packed, installed elsewhere, and used as the docs say.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  chmodSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { blocksOf, commandsIn } from './docs.js';
import { PATIENTLY } from './serving.js';

const NOBODY = process.getuid?.() === 0 ? { uid: 65_534, gid: 65_534 } : {};

const project = mkdtempSync(join(tmpdir(), 'modeshare installed '));
const work = join(project, 'my städies');
const program = join(project, 'node_modules', '.bin', 'modeshare');
const asUser = { ...NOBODY, cwd: work, env: { ...process.env, HOME: work, MODESHARE_HOME: join(work, 'home') } };

const succeed = (file, args, options) =>
  promisify(execFile)(file, args, options).then(
    ({ stdout }) => stdout,
    ({ message, stdout }) => expect.unreachable(`${message}\n${stdout}`),
  );

const modeshare = (words) => succeed(program, words, asUser);

/** Pages that begin with the same demo share it. */
const demos = new Map();
function demo(words) {
  const key = words.join(' ');
  if (!demos.has(key)) demos.set(key, modeshare(words));
  return demos.get(key);
}

beforeAll(async () => {
  const packed = await succeed('npm', ['pack', '--ignore-scripts', '--silent', '--pack-destination', project]);
  // With our lock beside it, npm takes the versions that are in its cache, and leaves out what the package does not ask for.
  copyFileSync('package-lock.json', join(project, 'package-lock.json'));
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
  const quietly = ['--prefer-offline', '--no-audit', '--no-fund', '--loglevel', 'error'];
  await succeed('npm', ['install', `./${packed.trim()}`, ...quietly], { cwd: project });
  mkdirSync(work);
  chmodSync(project, 0o755);
  chmodSync(work, 0o777);
  for (const { text } of blocksOf('yaml')) {
    const [, name] = /^# (\S+\.yaml)\n/.exec(text) ?? [];
    if (name) writeFileSync(join(work, name), text);
  }
});
afterAll(() => rmSync(project, { recursive: true, maxRetries: 5 }));

test('it comes with its licences and without its tools, and its demo runs', async () => {
  const has = (path) => existsSync(join(project, 'node_modules', path));
  expect(['modeshare/LICENSE', 'modeshare/dist/THIRD-PARTY-NOTICES.txt'].filter(has)).toHaveLength(2);
  expect(['modeshare/libs', 'esbuild', 'typescript'].filter(has)).toEqual([]);
  expect(await demo(['demo', '--out', 'town'])).toMatch(/more people would cycle/);
  expect(readFileSync(join(work, 'town', 'report.html'), 'utf8')).toContain('"kind":"plan"');
});

const examples = blocksOf('sh')
  .map(({ page, text }) => ({ page, commands: commandsIn(text) }))
  .filter(({ page, commands }) => commands[0]?.[0] === 'demo' && page !== 'docs/reference.md');

test('the docs have an example on the files of each demo', () => {
  const studies = examples.map(({ commands: [[, study = '--']] }) => (study.startsWith('--') ? 'plan' : study));
  expect(new Set(studies)).toEqual(new Set(['plan', 'impact', 'bikeshare', 'ridehail', 'fuel', 'index']));
});

test.each(examples)(
  'the example of $page that begins with a demo runs',
  async ({ commands }) => {
    await demo(commands[0]);
    for (const words of commands.slice(1)) await modeshare(words);
  },
  600_000,
);

test("the docs' program type-checks against the package, and runs against its server", async () => {
  writeFileSync(join(work, 'example.ts'), blocksOf('ts').find(({ page }) => page === 'docs/client.md').text);
  writeFileSync(
    join(work, 'slips.ts'),
    `import { readResults, runStudy, type WithNulls } from 'modeshare';
    const at = { server: '', token: '' };
    // @ts-expect-error
    await runStudy(at, { study: 'regress', inputs: { file: 'a' }, formula: '', clustr: 'a' });
    // @ts-expect-error
    await runStudy(at, { study: 'plan', inputs: { network: 'a', od: 'b' } });
    // @ts-expect-error
    (await runStudy(at, { study: 'index', inputs: { file: 'a' } })).summary.after;
    const { summary } = await readResults(at, 'a');
    if (summary.study === 'assign') summary.relativeGap satisfies number;
    const checked: WithNulls<typeof summary> = summary;
    // @ts-expect-error
    if (checked.study === 'index') checked.indexes.fisher[1].toFixed();
    if (checked.study === 'index') checked.indexes.fisher[1]?.toFixed(checked.periods[0].length);`,
  );
  const options = '--strict --module nodenext --target es2022 --lib es2022 --skipDefaultLibCheck --types node';
  const tsc = [resolve('node_modules/typescript/bin/tsc'), '--typeRoots', resolve('node_modules/@types')];
  await succeed(process.execPath, [...tsc, ...options.split(' '), 'example.ts', 'slips.ts'], { cwd: work });

  await demo(['demo', '--out', 'town']);
  const server = spawn(program, ['serve', '--port', '0'], { ...asUser, stdio: ['ignore', 'pipe', 'ignore'] });
  const closed = once(server, 'close');
  onTestFinished(() => server.kill() && closed);
  let said = '';
  server.stdout.on('data', (text) => (said += text));
  const [, url] = await vi.waitUntil(() => /listening on (\S+),/.exec(said), PATIENTLY);
  const env = {
    ...asUser.env,
    MODESHARE_SERVER: url,
    MODESHARE_TOKEN: readFileSync(join(work, 'home', 'token'), 'utf8'),
  };
  const { before, after } = JSON.parse(readFileSync(join(work, 'town', 'summary.json'), 'utf8'));
  expect(await succeed(process.execPath, ['example.js'], { ...asUser, env })).toBe(
    `${Math.round(after.cyclists - before.cyclists)} more people would cycle.\n`,
  );
});
