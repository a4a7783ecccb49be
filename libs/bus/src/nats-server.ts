import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { BusAddress } from './bus.js';

export interface NatsServer {
  address: BusAddress;
  pid: number;
  /** Settles when the server has ended, for whatever reason. */
  ended: Promise<void>;
  stop(): Promise<void>;
}

/** Starts a server on loopback, with its store in `folder`: on a free port with a fresh token, or where one was `before`. */
export async function startNatsServer(program: string, folder: string, before?: BusAddress): Promise<NatsServer> {
  // The token goes in a file, since other users can read a process's arguments.
  const token = before?.token ?? `t${randomBytes(24).toString('hex')}`;
  await mkdir(folder, { recursive: true, mode: 0o700 });
  await writeFile(join(folder, 'nats.conf'), `authorization { token: "${token}" }\n`, { mode: 0o600 });

  const port = before ? new URL(before.url).port : '-1';
  const options = ['--config', 'nats.conf', '--addr', '127.0.0.1', '--port', port, '--jetstream', '--store_dir', '.'];
  const server = spawn(program, options, { cwd: folder, stdio: ['ignore', 'ignore', 'pipe'], windowsHide: true });
  const ended = new Promise<void>((resolve) => server.once('close', () => resolve()));

  const url = await new Promise<string>((resolve, reject) => {
    let listening = '';
    let lastLine = '';
    createInterface({ input: server.stderr }).on('line', (line) => {
      lastLine = line;
      listening = /Listening for client connections on (\S+)/.exec(line)?.[1] ?? listening;
      if (line.includes('Server is ready')) resolve(`nats://${listening}`);
    });
    server.once('error', (cause) => reject(new Error(`Cannot start ${program}: ${cause.message}`, { cause })));
    void ended.then(() => reject(new Error(`${program} ended as it started: ${lastLine}`)));
  });

  return {
    address: { url, token },
    pid: server.pid ?? 0,
    ended,
    stop: () => {
      server.kill('SIGINT');
      return ended;
    },
  };
}
