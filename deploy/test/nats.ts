import { randomBytes } from 'node:crypto';
import { findNatsServer, startNatsServer } from '@modeshare/bus';
import { vi } from 'vitest';

/** A NATS server on loopback: in a container if MODESHARE_NATS_IMAGE names an image, else a process with `folder`. */
export async function startTestNats(folder: string) {
  const image = process.env['MODESHARE_NATS_IMAGE'];
  if (!image) return startNatsServer(await findNatsServer(), folder);

  const { GenericContainer, Wait } = await import('testcontainers');
  const token = `t${randomBytes(24).toString('hex')}`;
  let log = '';
  const container = await new GenericContainer(image)
    // A published port would be open on every address, and not every engine can make a bridge.
    .withNetworkMode('host')
    .withCommand(['--addr', '127.0.0.1', '--port', '-1', '--auth', token, '--jetstream', '--store_dir', '/data'])
    .withLogConsumer((stream) => stream.on('data', (text) => (log += text)))
    .withWaitStrategy(Wait.forLogMessage('Server is ready'))
    .start();
  const [, listening] = await vi.waitUntil(() => /client connections on (\S+)\s/.exec(log), { timeout: 60_000 });
  return { address: { url: `nats://${listening}`, token }, stop: () => container.stop() };
}
