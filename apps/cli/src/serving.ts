import { once } from 'node:events';
import { statSync } from 'node:fs';
import { isLoopback } from '@modeshare/bus';
import { readText } from '@modeshare/client';
import { MAX_FILE_BYTES } from '@modeshare/contracts';
import { assertInput } from '@modeshare/diagnostics';
import type { GatewayOptions } from '@modeshare/gateway';
import { startTelemetry, hostAndPortOf, type Endpoint, type Listening, type Telemetry } from '@modeshare/service';
import { parseSize, wholeNumber } from '@modeshare/studies';
import { secret, tlsFiles } from './environment.js';
import { interruption } from './interruption.js';
import type { Capacity } from './local/services.js';
import { withCapacity } from './options.js';
import { Option, type Command } from './parser.js';
import { flag, valueOf } from './quantities.js';

/** The flags of `serve` and `service`. */
export interface ServingFlags extends Capacity {
  host: string;
  port: number;
  nats?: string;
  storeCopies?: number;
  logLevel: string;
  maxUpload?: number;
  rateLimit: number;
  watch?: string;
  feeds?: string;
  tiles?: string;
  tilesCredit?: string;
}

export function withServingOptions(command: Command, natsHelp: string): Command {
  return withCapacity(command)
    .option('--port <n>', 'for both HTTP and gRPC; 0 takes a free one', valueOf(wholeNumber(0, 65_535)), 7400)
    .option('--host <address>', 'any but loopback needs TLS and tokens', '127.0.0.1')
    .option('--nats <urls>', natsHelp)
    .option('--store-copies <n>', 'copies of a new store (default: 3 in a cluster)', valueOf(wholeNumber(1, 5)))
    .addOption(
      new Option('--log-level <level>', 'debug adds each request')
        .choices(['debug', 'info', 'warn', 'error'])
        .default('info'),
    )
    .optionsGroup('For the gateway:')
    .option('--watch <folder>', 'take in its files: counts.csv replaces "counts", and those in counts/ are appended')
    .option('--feeds <file>', 'poll the URLs that this YAML file lists')
    .option('--tiles <url>', "a base map for the web app: raster tiles' address, with {z}, {x} and {y}")
    .option('--tiles-credit <text>', 'the credit that their maker asks for')
    .option('--max-upload <size>', 'the largest file (default and most: 1GB)', flag(parseSize))
    .option('--rate-limit <n>', 'requests a second for each token', valueOf(wholeNumber(1, 1_000_000)), 100);
}

export function endpointOf({ host, port }: ServingFlags): { endpoint: Endpoint; onLoopback: boolean } {
  const endpoint = { listen: `${/^[\da-f:]*:[\da-f:]*$/i.test(host) ? `[${host}]` : host}:${port}`, tls: tlsFiles() };
  return { endpoint, onLoopback: isLoopback(hostAndPortOf(endpoint).host) };
}

/** What the gateway takes from the flags and the environment. */
export async function gatewayOptionsOf(
  flags: ServingFlags,
): Promise<Omit<GatewayOptions, 'bus' | 'monitor' | 'peerOf'>> {
  const { watch, storeCopies, maxUpload: maxUploadBytes = MAX_FILE_BYTES, rateLimit: requestsPerSecond } = flags;
  const { endpoint, onLoopback } = endpointOf(flags);
  const keys = { write: secret('token', onLoopback), read: secret('read-token', onLoopback) };
  assertInput(keys.write !== keys.read, 'MODESHARE_TOKEN and MODESHARE_READ_TOKEN must differ.');
  assertInput(maxUploadBytes > 0 && maxUploadBytes <= MAX_FILE_BYTES, '--max-upload must be above 0, and at most 1GB.');
  assertInput(
    !watch || statSync(watch, { throwIfNoEntry: false })?.isDirectory(),
    `--watch ${watch}: there is no such folder.`,
  );
  const feeds = flags.feeds
    ? (await import('@modeshare/study-files')).readFeedsFile(await readText(flags.feeds), flags.feeds, process.env)
    : [];
  const { tiles: url, tilesCredit: credit = '' } = flags;
  assertInput(
    !url || /^https?:\/\/[\w.-]+(:\d+)?\/.*\{z\}/.test(url),
    '--tiles must be an address such as https://tiles.example/{z}/{x}/{y}.png.',
  );
  return {
    tiles: url ? { url, credit } : undefined,
    endpoint,
    keys,
    storeCopies,
    maxUploadBytes,
    requestsPerSecond,
    watch,
    feeds,
  };
}

/** Starts something, and stops it when the process is asked to end. */
export async function serveUntilStopped(
  name: string,
  { logLevel }: ServingFlags,
  start: (telemetry: Telemetry) => Promise<Listening>,
): Promise<void> {
  const telemetry = await startTelemetry(logLevel);
  const { log } = telemetry.monitorFor(name);
  const server = await start(telemetry);
  log('info', 'Started', { address: server.address });
  if (!interruption.signal.aborted) await once(interruption.signal, 'abort');
  await server.stop();
  log('info', 'Stopped');
  await telemetry.close();
}
