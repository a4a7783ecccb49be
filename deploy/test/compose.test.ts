import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { composePath, hasCompose, hasSandboxes } from '#testing';
import { addClient, BRAESS_COST } from './client.js';
import { openPrivateNetwork } from './private-network.js';
import { ENTRY_POINT, untilHealthy } from './sandbox.js';

const FILE = readFileSync('deploy/compose/compose.yaml', 'utf8');

describe.skipIf(!hasCompose())('the Compose file', () => {
  let folder, compose;
  const read = (path) => readFileSync(path, 'utf8');
  const makeSecrets = () => execFileSync(join(folder, 'make-secrets.sh'), { stdio: 'pipe' });

  /** The file as Compose understands it. That takes no engine, so it is told of one that does not exist. */
  function understand(input, flags = []) {
    const args = ['--project-directory', folder, '--file', '-', ...flags, 'config', '--format', 'json'];
    const env = { HOME: folder, DOCKER_HOST: `unix://${folder}/none.sock` };
    return JSON.parse(execFileSync(composePath, args, { input, env, stdio: 'pipe', encoding: 'utf8' }));
  }

  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), 'modeshare-compose-'));
    for (const name of ['make-secrets.sh', 'nats.conf']) cpSync(`deploy/compose/${name}`, join(folder, name));
    makeSecrets();
    compose = understand(FILE);
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  test('is refused with a misspelt field, or without its secrets', () => {
    expect(() => understand(FILE.replace('read_only', 'readonly'))).toThrow("'readonly' not allowed");
    expect(() => understand(FILE, ['--env-file', '/dev/null'])).toThrow('Run make-secrets.sh first');
  });

  test("has secrets that are made once, and are their owner's alone", () => {
    const secrets = () => ['.env', 'secrets/nats.key'].map((name) => read(join(folder, name)));
    const before = secrets();
    makeSecrets();
    expect(secrets()).toEqual(before);
    expect(['.env', 'secrets'].map((name) => statSync(join(folder, name)).mode & 0o077)).toEqual([0, 0]);
  });

  test('confines every container, and publishes only the gateway, on loopback', () => {
    const services = Object.values(compose.services);
    for (const service of services) expect(service).toMatchObject({ read_only: true, cap_drop: ['ALL'] });
    expect(services.flatMap(({ ports = [] }) => ports)).toMatchObject([{ host_ip: '127.0.0.1', target: 7400 }]);
  });

  test.skipIf(!hasSandboxes())('has commands that pass their health checks and run a study', async () => {
    const network = await openPrivateNetwork();
    onTestFinished(() => network.close());

    async function up([name, { command, environment, secrets, volumes = [], healthcheck, image }]) {
      const host = network.addHost(name);
      const files = [
        ...secrets.map(({ source, target }) => ({ source: compose.secrets[source].file, target })),
        ...volumes.filter(({ type }) => type === 'bind'),
      ];
      for (const path of new Set(files.map(({ target }) => dirname(target)))) host.addVolume(path, { readOnly: true });
      for (const { source, target } of files) host.write(target, read(source));
      for (const { type, target } of volumes) if (type === 'volume') host.addVolume(target);
      const running = host.start([...(image === 'modeshare' ? ENTRY_POINT : []), ...command], environment);
      // A health check is a process of its own, which would only slow the start down.
      await untilHealthy(running, () => expect(running.log).toMatch(/is listening|Server is ready/));
      await untilHealthy(running, () => host.run(healthcheck.test.slice(1), environment));
    }
    const { nats, ...services } = compose.services;
    await up(['nats', nats]);
    await Promise.all(Object.entries(services).map(up));

    const client = addClient(network, {
      server: 'https://gateway:7400',
      token: services.gateway.environment.MODESHARE_TOKEN,
      ca: read(compose.secrets['ca.crt'].file),
    });
    expect((await client.assignBraess()).totalCost).toBeCloseTo(BRAESS_COST, 6);
    const tokens = read(join(folder, '.env')).match(/[0-9a-f]{64}/g);
    expect(tokens.map((token) => network.logs().includes(token))).toEqual([false, false, false, false]);
  });
});
