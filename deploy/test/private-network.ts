import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findNatsServer } from '@modeshare/bus';
import { outputOf, startSandboxed } from './sandbox.js';

const PATH = '/programs:/usr/bin:/bin';

/**
 * Stands in for a container engine's network: a namespace with nothing but loopback, and names from a hosts file alone.
 * Ports can therefore be the real ones, and nothing in it can reach anything outside.
 */
export async function openPrivateNetwork() {
  const folder = mkdtempSync(join(tmpdir(), 'modeshare-deploy-'));
  writeFileSync(join(folder, 'hosts'), '127.0.0.1 localhost\n');
  writeFileSync(join(folder, 'nsswitch.conf'), 'hosts: files\n');
  const common = [
    [process.execPath, '/programs/node'],
    [await findNatsServer(), '/programs/nats-server'],
    [join(folder, 'hosts'), '/etc/hosts'],
    [join(folder, 'nsswitch.conf'), '/etc/nsswitch.conf'],
  ];
  const namespaces = ['--unshare-user', '--uid', '0', '--gid', '0', '--unshare-net', '--ro-bind', '/', '/'];
  const holder = spawn('bwrap', [...namespaces, 'sh', '-c', 'echo $$ && exec cat']);
  const networkPid = String(await once(holder.stdout, 'data')).trim();
  const started = [];
  let hosts = 0;

  /** A host has its own name, address and volumes. */
  function addHost(name, aliases = []) {
    appendFileSync(join(folder, 'hosts'), `127.0.0.${++hosts + 1} ${[name, ...aliases].join(' ')}\n`);
    const place = { name, networkPid, readOnly: [...common], writable: [] };
    const here = (path) => join(folder, name, path);
    // Hosts share one stack, so each listens on its own name. A service does not take that for loopback.
    const own = (text) => text.replaceAll('0.0.0.0', name);

    function start(command, env = {}) {
      const running = startSandboxed(place, command.map(own), { PATH, HOME: '/home', ...env });
      started.push(running);
      return running;
    }

    return {
      name,
      start,
      run: (command, env?) => outputOf(start(command, env)),
      addVolume(path, { readOnly = false } = {}) {
        mkdirSync(here(path), { recursive: true });
        place[readOnly ? 'readOnly' : 'writable'].push([here(path), path]);
      },
      /** Puts a file in one of its volumes. */
      write: (path, text) => writeFileSync(here(path), own(text)),
    };
  }

  return {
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
