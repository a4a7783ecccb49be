import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { parse } from 'yaml';
import { hasPrivateNetworks } from '#testing';
import { assignBraess, ENTRY_POINT, openPrivateNetwork, untilHealthy } from './private-network.js';

const compose = parse(readFileSync('deploy/compose/compose.yaml', 'utf8'), { merge: true });

test('Compose confines every container, and publishes only the gateway, on loopback', () => {
  const services = Object.values(compose.services);
  for (const service of services) expect(service).toMatchObject({ read_only: true, cap_drop: ['ALL'] });
  expect(services.flatMap(({ ports = [] }) => ports)).toEqual(['127.0.0.1:7400:7400']);
});

test.skipIf(!hasPrivateNetworks())("Compose's commands pass their health checks and run a study", async () => {
  const network = await openPrivateNetwork();
  onTestFinished(() => network.close());
  const path = (name) => join(network.folder, name);
  const read = (name) => readFileSync(path(name), 'utf8');
  for (const name of ['make-secrets.sh', 'nats.conf']) cpSync(`deploy/compose/${name}`, path(name));
  const makeSecrets = () => {
    execFileSync(path('make-secrets.sh'), { stdio: 'pipe' });
    return read('.env') + read('secrets/nats.key');
  };
  expect(makeSecrets()).toBe(makeSecrets());
  expect(['.env', 'secrets'].map((name) => statSync(path(name)).mode & 0o077)).toEqual([0, 0]);
  const settings = Object.fromEntries([...read('.env').matchAll(/(\w+)=(.*)/g)].map((match) => match.slice(1)));

  async function up([name, { command, environment, secrets, volumes = [], healthcheck, image }]) {
    const host = network.addHost(name);
    for (const { source, target } of secrets) host.write(target, read(compose.secrets[source].file));
    for (const [source, target] of volumes.map((volume) => volume.split(':'))) {
      if (source in compose.volumes) host.makeFolder(target);
      else host.write(target, read(source));
    }
    const filled = (value) => value.replace(/\$\{(\w+).*?\}/g, (_, variable) => settings[variable] ?? '');
    const env = Object.fromEntries(Object.entries(environment).map(([key, value]) => [key, filled(value)]));
    const running = host.start([...(image === 'modeshare' ? ENTRY_POINT : []), ...command.split(' ')], env);
    // A health check is a process of its own, which would only slow the start down.
    await untilHealthy(running, () => expect(running.log).toMatch(/is listening|Server is ready/));
    await host.run(healthcheck.test.slice(1), env);
  }
  const { nats, ...services } = compose.services;
  await up(['nats', nats]);
  await Promise.all(Object.entries(services).map(up));

  const client = network.addHost('client');
  client.write('/srv/ca.crt', read('secrets/ca.crt'));
  const caller = { MODESHARE_TOKEN: settings.MODESHARE_TOKEN, MODESHARE_TLS_CA: '/srv/ca.crt' };
  expect(await assignBraess(client, 'gateway:7400', caller)).toBeCloseTo(6 * 92, 6);
  const { COMPOSE_PROJECT_NAME, ...tokens } = settings;
  expect(Object.values(tokens).filter((token) => network.logs().includes(token))).toEqual([]);
});
