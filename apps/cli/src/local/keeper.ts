// A store can have only one NATS server, and any number of commands may want it at once. This process runs it for them.
// Each command holds a connection to the keeper; when the last one closes, however its command ended, both stop.
// A server that dies before then is started again in the same place.
import { once } from 'node:events';
import { createServer, type Socket } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { connectBus, startNatsServer } from '@modeshare/bus';
import { lock } from 'proper-lockfile';
import { HOME, isRunning, readServerFile, removeServerFile, writeServerFile } from './home.js';

const STORE = join(HOME, 'store');
const FIRST_COMMAND_WAIT_MS = 5000;
const RESTART_PAUSE_MS = 200;

const asked = new AbortController();
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => asked.abort());

try {
  const unlock = await lock(HOME, { lockfilePath: join(HOME, 'server.lock'), stale: 5000, onCompromised: () => {} });
  await keep(process.argv[2]).finally(unlock);
  process.exit(0);
} catch (error) {
  const anotherKeeper = error instanceof Error && 'code' in error && error.code === 'ELOCKED';
  if (!anotherKeeper) console.error(error instanceof Error ? error.message : error);
  process.exit(anotherKeeper ? 0 : 1);
}

async function keep(program: string): Promise<void> {
  await stopOrphan();
  let nats = await startNatsServer(program, STORE);
  const commands = new Set<Socket>();
  const finished = asked.signal.aborted || once(asked.signal, 'abort');

  // The last command's connection stays open until this process ends, so that the command can wait for that.
  const endpoint = createServer({ allowHalfOpen: true }, (command) => {
    const leave = (): void => {
      if (!commands.delete(command)) return;
      if (commands.size > 0) command.end();
      else asked.abort();
    };
    if (asked.signal.aborted) return void command.destroy();
    commands.add(command);
    command.on('end', leave).on('error', leave).resume().write(String(process.pid));
  });
  try {
    await once(endpoint.listen(0, '127.0.0.1'), 'listening');
    const address = endpoint.address();
    const keeperPort = typeof address === 'object' && address ? address.port : 0;
    setTimeout(() => commands.size === 0 && asked.abort(), FIRST_COMMAND_WAIT_MS);
    for (;;) {
      await writeServerFile({ bus: nats.address, natsPid: nats.pid, keeperPid: process.pid, keeperPort });
      await Promise.race([nats.ended.then(() => sleep(RESTART_PAUSE_MS)), finished]);
      if (asked.signal.aborted) break;
      nats = await startNatsServer(program, STORE, nats.address);
    }
  } finally {
    endpoint.close();
    await nats.stop();
    await removeServerFile();
  }
}

/** Stops a server whose keeper was killed. Its answer to our token shows that the process id is still its own. */
async function stopOrphan(): Promise<void> {
  const left = await readServerFile();
  const bus = left && (await connectBus(left.bus).catch(() => undefined));
  if (!left || !bus) return;
  await bus.nats.close();
  process.kill(left.natsPid, 'SIGINT');
  // It may never be reaped, so its end cannot be told for certain; it closes its store in well under this.
  for (let waited = 0; waited < 3000 && isRunning(left.natsPid); waited += 50) await sleep(50);
}
