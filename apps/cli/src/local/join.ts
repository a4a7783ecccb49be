import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdir } from 'node:fs/promises';
import { connect, type Socket } from 'node:net';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { findNatsServer, type BusAddress } from '@modeshare/bus';
import { interruption } from '../interruption.js';
import { HOME, isRunning, readServerFile, type ServerFile } from './home.js';

const GIVE_UP_MS = 60_000;

export interface LocalBus {
  address: BusAddress;
  /** If no other command is using the server, waits until it has stopped. */
  leave(): Promise<void>;
}

interface Keeper {
  ended: Promise<void>;
  running: boolean;
  failure?: string;
}

/** Joins this home's NATS server, and has a keeper start it if no other command has. */
export async function joinLocalBus(): Promise<LocalBus> {
  await mkdir(HOME, { recursive: true, mode: 0o700 });
  let keeper: Keeper | undefined;
  for (let waited = 0; waited < GIVE_UP_MS; waited += 10) {
    const serverFile = await readServerFile();
    const socket = serverFile && (await knock(serverFile));
    if (serverFile && socket) {
      socket.once('close', serverLost);
      return { address: serverFile.bus, leave: () => leave(socket.off('close', serverLost), keeper) };
    }

    if (keeper?.failure) throw new Error(keeper.failure);
    if (!keeper?.running) {
      interruption.signal.throwIfAborted();
      keeper = startKeeper(await findNatsServer(console.error));
    }
    await sleep(10);
  }
  throw new Error(`The store in ${HOME} is held by a process that does not answer.`);
}

/** Nothing can be done or tidied without the server, and every call to it would wait for its time-out. */
function serverLost(): never {
  console.error('\nThe local NATS server stopped. Run the command again: the steps that had finished are kept.');
  process.exit(1);
}

/** A connection to the keeper, if it is there and greets us with its own process id. */
async function knock({ keeperPid, keeperPort }: ServerFile): Promise<Socket | undefined> {
  if (!isRunning(keeperPid)) return undefined;
  const socket = connect(keeperPort, '127.0.0.1');
  const greeting = await new Promise<unknown>((resolve) => {
    socket
      .on('data', resolve)
      .on('error', resolve)
      .on('close', resolve)
      .setTimeout(5000, () => resolve(undefined));
  });
  if (String(greeting) === String(keeperPid)) return socket.setTimeout(0);
  socket.destroy();
  return undefined;
}

function startKeeper(natsServer: string): Keeper {
  // Detached, so that Ctrl-C on this command leaves the server to any others that are using it.
  const child = spawn(process.execPath, [fileURLToPath(new URL('keeper.js', import.meta.url)), natsServer], {
    cwd: HOME,
    env: { ...process.env, MODESHARE_HOME: HOME },
    detached: true,
    stdio: ['ignore', 'ignore', 'pipe'],
    windowsHide: true,
  });
  const keeper: Keeper = {
    running: true,
    ended: Promise.all([once(child, 'exit'), text(child.stderr)]).then(([[status], said]) => {
      keeper.running = false;
      if (status !== 0) keeper.failure = said.trim() || 'The local NATS server could not be started.';
    }),
  };
  return keeper;
}

async function leave(socket: Socket, ownKeeper: Keeper | undefined): Promise<void> {
  if (!socket.closed) await new Promise((resolve) => socket.end().once('close', resolve));
  // With its file gone, the keeper is ending, and its parent should see it out.
  if (!(await readServerFile())) await Promise.race([ownKeeper?.ended, sleep(1000)]);
}
