import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, expect, vi } from 'vitest';

const PROGRAM = resolve('bin/modeshare.js');

/** A scratch folder, with a space in its path and a home of its own, in which to run the built command. */
export function workplace() {
  const folder = mkdtempSync(join(tmpdir(), 'modeshare test '));
  const children = [];
  afterAll(async () => {
    for (const child of children) child.kill('SIGKILL');
    // A killed command's NATS server writes to the store as it stops, so the folder may have to be emptied again.
    await vi.waitFor(() => rmSync(folder, { recursive: true, force: true }), { timeout: 30_000 });
  });

  const start = (args, env = {}) => {
    const words = typeof args === 'string' ? args.split(' ') : args;
    const child = spawn(process.execPath, [PROGRAM, ...words], {
      cwd: folder,
      env: { ...process.env, MODESHARE_HOME: join(folder, 'home'), ...env },
    });
    children.push(child);
    const output = { stdout: '', stderr: '' };
    child.stdout.on('data', (text) => (output.stdout += text));
    child.stderr.on('data', (text) => (output.stderr += text));
    return { child, output, ended: once(child, 'close').then(([status]) => ({ status, ...output })) };
  };
  const run = (args, env?) => start(args, env).ended;

  return {
    start,
    run,
    path: (name) => join(folder, name),
    read: (name) => readFileSync(join(folder, name), 'utf8'),
    write: (name, content) => writeFileSync(join(folder, name), content),
    /** The summary of a command that must succeed. */
    async summary(args) {
      const { status, stdout, stderr } = await run([...(typeof args === 'string' ? args.split(' ') : args), '--json']);
      expect(status, stderr).toBe(0);
      return JSON.parse(stdout);
    },
  };
}

/** Braess's network, whose equilibrium has 2 of the 6 trips on each route, at a cost of 92. */
export const BRAESS_LINKS = 'from,to,free_flow_time,slope\n1,3,0,10\n1,4,50,1\n3,2,50,1\n3,4,10,1\n4,2,0,10\n';
export const BRAESS_TRIPS = 'origin,destination,trips\n1,2,6\n';

export const freshSteps = ({ run }) => run.jobs.filter(({ reused }) => !reused).map(({ step }) => step);

/** The options that a summary says had no effect. */
export const unusedOptions = ({ warnings }) =>
  warnings.flatMap((text) => /^(.*) had no effect, since \w/.exec(text)?.[1] ?? []).sort();
