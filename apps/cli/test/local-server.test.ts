import { existsSync, readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { BRAESS_LINKS, BRAESS_TRIPS, freshSteps, workplace } from './run.js';

const { start, run, summary, read, write, path } = workplace();
const BRAESS = 'assign --network links.csv --od trips.csv';
const PATIENTLY = { timeout: 120_000, interval: 50 };

beforeAll(() => {
  write('links.csv', BRAESS_LINKS);
  write('trips.csv', BRAESS_TRIPS);
});

function isAlive(pid) {
  try {
    process.kill(pid, 0);
    // A process that has ended stays listed until its parent reaps it.
    return !existsSync('/proc') || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

/** Starts a long command, and gives it once it is computing, with the processes behind it. */
async function startLongCommand(seed) {
  const command = start(`demo --size paper --seed ${seed} --out long`);
  await expect.poll(() => command.output.stderr, PATIENTLY).toContain('Build model');
  const { natsPid, keeperPid } = JSON.parse(read('home/server.json'));
  return { ...command, natsPid, keeperPid, alive: () => [natsPid, keeperPid].filter(isAlive) };
}

test('several commands at once on a new home all work, and the last stops the server', async () => {
  const summaries = await Promise.all(
    [0, 0, 1, 2].map((weight, i) => summary(`${BRAESS} --toll-weight ${weight} --out out${i}`)),
  );
  for (const { totalCost } of summaries) expect(totalCost).toBeCloseTo(6 * 92, 6);
  const flows = read('out0/links.csv')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  expect(flows.map(([from, to, flow]) => `${from} ${to} ${Math.round(flow) || flow}`)).toEqual([
    'from to flow',
    '1 3 4',
    '1 4 2',
    '3 2 2',
    '3 4 2',
    '4 2 4',
  ]);
  expect(existsSync(path('home/server.json'))).toBe(false);
});

test('a short command runs beside a long one; Ctrl-C then leaves no process, and a store that opens', async () => {
  const long = await startLongCommand(1);
  expect(freshSteps(await summary(BRAESS))).toEqual([]);
  expect(long.alive()).toHaveLength(2);

  long.child.kill('SIGINT');
  expect((await long.ended).status).toBe(130);
  expect(long.alive()).toEqual([]);
  expect(existsSync(path('long/summary.json'))).toBe(false);
  expect(freshSteps(await summary(BRAESS))).toEqual([]);
});

test('the server stops when its command is killed outright', async () => {
  const long = await startLongCommand(2);
  long.child.kill('SIGKILL');
  await expect.poll(long.alive, PATIENTLY).toEqual([]);
  expect(freshSteps(await summary(BRAESS))).toEqual([]);
});

test('a server whose keeper was killed is stopped by the next command', async () => {
  const long = await startLongCommand(3);
  process.kill(long.keeperPid, 'SIGKILL');
  long.child.kill('SIGKILL');
  expect(freshSteps(await summary(BRAESS))).toEqual([]);
  expect(long.alive()).toEqual([]);
});

test('a NATS server that dies is started again, and the command carries on', async () => {
  const command = start('demo --seed 4 --budget 2km --json --out revived');
  await expect.poll(() => command.output.stderr, PATIENTLY).toContain('Build model');
  process.kill(JSON.parse(read('home/server.json')).natsPid, 'SIGKILL');
  const { status, stdout, stderr } = await command.ended;
  expect(status, stderr).toBe(0);
  expect(JSON.parse(stdout).lengthKm).toBeGreaterThan(1);
});

test('a command whose keeper dies says so, and its run counts as cancelled', async () => {
  const long = await startLongCommand(5);
  process.kill(long.keeperPid, 'SIGKILL');
  const { status, stderr } = await long.ended;
  expect([status, stderr]).toEqual([1, expect.stringContaining('NATS server stopped')]);
  expect((await summary('runs list --limit 1')).runs).toMatchObject([{ state: 'STATE_CANCELLED' }]);
});

test('a nats-server that cannot start is named', async () => {
  const { status, stderr } = await run(BRAESS, { MODESHARE_NATS_SERVER: path('absent') });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/Cannot start .*absent/)]);
});
