import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, vi } from 'vitest';

export const PATIENCE = { timeout: 90_000, interval: 200 };

const DOCKERFILE = readFileSync('deploy/Dockerfile', 'utf8');
export const ENTRY_POINT = JSON.parse(/^ENTRYPOINT (.*)/m.exec(DOCKERFILE)[1]);

/** What the Dockerfile copies from its build, taken from the checkout. A mount is a path here and a path there. */
const IMAGE = [...DOCKERFILE.matchAll(/^COPY --from=build \/app\/(\S+) (\S+)/gm)].map(([, from, to]) => [
  resolve(from),
  to,
]);
const SYSTEM = ['/usr', '/bin', '/lib', '/lib64'].filter(existsSync).map((path) => [path, path]);

/**
 * Starts a command as a container would, in the network of the process `networkPid`. Its user is not root. Its root is
 * a new, read-only file system in a mount namespace of its own, so each mount covers only a place that was made for it.
 */
export function startSandboxed({ name, networkPid, readOnly, writable }, command, env) {
  const args = [
    ...['--target', networkPid, '--user', '--net', '--preserve-credentials', 'bwrap'],
    ...['--unshare-user', '--uid', '1000', '--gid', '1000', '--cap-drop', 'ALL', '--unshare-uts', '--hostname', name],
    ...[...SYSTEM, ...IMAGE, ...readOnly].flatMap((mount) => ['--ro-bind', ...mount]),
    ...writable.flatMap((mount) => ['--bind', ...mount]),
    ...['--proc', '/proc', '--dev', '/dev', '--remount-ro', '/', '--chdir', '/', '--die-with-parent', '--info-fd', '3'],
  ];
  const child = spawn('nsenter', [...args, ...command], { env, stdio: ['ignore', 'pipe', 'pipe', 'pipe'] });
  const info = text(child.stdio[3]);
  const running = {
    name,
    child,
    stdout: '',
    log: '',
    ended: once(child, 'close').then(([status]) => status),
    /** Bubblewrap passes no signal on. */
    terminate: async () => process.kill(JSON.parse(await info)['child-pid'], 'SIGTERM'),
  };
  child.stdout.on('data', (chunk) => (running.stdout += chunk));
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (running.log += chunk));
  return running;
}

/** What a command that must succeed prints. */
export async function outputOf(running) {
  expect(await running.ended, running.log).toBe(0);
  return running.stdout;
}

/** Waits until `check` stops throwing. If the process ends first, its log is the error. */
export async function untilHealthy(running, check) {
  const hasEnded = () => running.child.exitCode !== null;
  await vi
    .waitFor(async () => hasEnded() || check(), PATIENCE)
    .catch((cause) => Promise.reject(new Error(`${running.name} is not healthy:\n${running.log}`, { cause })));
  if (hasEnded()) throw new Error(`${running.name} ended:\n${running.log}`);
}
