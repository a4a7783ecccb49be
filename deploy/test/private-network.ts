import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join, relative, resolve } from 'node:path';
import { findNatsServer } from '@modeshare/bus';
import { expect, vi } from 'vitest';
import { BRAESS_LINKS, BRAESS_TRIPS } from '../../apps/cli/test/run.js';

export const PATIENCE = { timeout: 90_000, interval: 200 };

/** The Dockerfile's entry point, with the checkout for /app. */
export const ENTRY_POINT = JSON.parse(/^ENTRYPOINT (.*)/m.exec(readFileSync('deploy/Dockerfile', 'utf8'))[1]).map(
  (word) => word.replace(/^\/app/, resolve('.')),
);

const ENTER_HOST = `
  mount --bind "$0/srv" /srv && mount --bind "$0/../hosts" /etc/hosts &&
  mount --bind "$0/../nsswitch.conf" /etc/nsswitch.conf && hostname "\${0##*/}" && cd / && exec "$@"`;

/**
 * Stands in for a container engine: a network namespace with nothing but loopback, and names from a hosts file alone.
 * Ports can therefore be the real ones, and nothing in it can reach anything outside.
 */
export async function openPrivateNetwork() {
  const folder = mkdtempSync(join(tmpdir(), 'modeshare-deploy-'));
  const programs = [process.execPath, await findNatsServer()].map(dirname);
  const PATH = [...programs, process.env.PATH].join(delimiter);
  writeFileSync(join(folder, 'hosts'), '127.0.0.1 localhost\n');
  writeFileSync(join(folder, 'nsswitch.conf'), 'hosts: files\n');
  const holder = spawn('unshare', ['--map-root-user', '--net', 'sh', '-c', 'ip link set lo up && echo && exec cat']);
  await once(holder.stdout, 'data');
  const started = [];
  let hosts = 0;

  /** A host has its own name, address and /srv. */
  function addHost(name, aliases = []) {
    const address = `127.0.0.${++hosts + 1}`;
    const root = join(folder, name);
    mkdirSync(join(root, 'srv'), { recursive: true });
    appendFileSync(join(folder, 'hosts'), `${address} ${[name, ...aliases].join(' ')}\n`);
    // Its name rather than its address, so that a service demands all that it does off loopback.
    const own = (text) => text.replaceAll('0.0.0.0', name);

    function start(command, env = {}) {
      const enter = [
        '--target',
        holder.pid,
        '--user',
        '--net',
        '--preserve-credentials',
        'unshare',
        '--mount',
        '--uts',
      ];
      const child = spawn('nsenter', [...enter, 'sh', '-c', ENTER_HOST, root, ...command.map(own)], {
        env: { PATH, HOME: '/dev/null', ...env },
      });
      const one = { name, child, stdout: '', log: '', ended: once(child, 'close').then(([status]) => status) };
      child.stdout.on('data', (text) => (one.stdout += text));
      for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (one.log += text));
      started.push(one);
      return one;
    }

    return {
      name,
      start,
      /** What a command that must succeed prints. */
      async run(command, env?) {
        const one = start(command, env);
        expect(await one.ended, one.log).toBe(0);
        return one.stdout;
      },
      makeFolder(path) {
        expect(relative('/srv', path)).not.toMatch(/^\.\./);
        mkdirSync(join(root, path), { recursive: true });
      },
      write(path, text) {
        this.makeFolder(dirname(path));
        writeFileSync(join(root, path), own(text));
      },
    };
  }

  return {
    folder,
    addHost,
    /** All that every process has printed. */
    logs: () => started.map(({ log }) => log).join('\n'),
    async close() {
      for (const { child } of started) child.kill('SIGKILL');
      holder.stdin.end();
      await Promise.all(started.map(({ ended }) => ended));
      rmSync(folder, { recursive: true, maxRetries: 5 });
    },
  };
}

/** Waits until `check` stops throwing. If the process ends first, its log is the error. */
export async function untilHealthy(running, check) {
  const hasEnded = () => running.child.exitCode !== null;
  await vi
    .waitFor(async () => hasEnded() || check(), PATIENCE)
    .catch((cause) => Promise.reject(new Error(`${running.name} is not healthy:\n${running.log}`, { cause })));
  if (hasEnded()) throw new Error(`${running.name} ended:\n${running.log}`);
}

/** Assigns Braess's network through a gateway, and gives the total cost: 92 for each of 6 trips. */
export async function assignBraess(client, server, env, flags = []) {
  client.write('/srv/links.csv', BRAESS_LINKS);
  client.write('/srv/trips.csv', BRAESS_TRIPS);
  const args = ['assign', '--network', '/srv/links.csv', '--od', '/srv/trips.csv', '--out', '/srv/out', '--json'];
  return JSON.parse(await client.run([...ENTRY_POINT, ...args, '--server', server, ...flags], env)).totalCost;
}
