import { execFile, execFileSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { promisify } from 'node:util';
import { findClients } from '#testing';
import { beforeAll, describe, expect, test } from 'vitest';
import { workplace } from './run.js';
import { meanOf, meanStudy, rows, serving } from './serving.js';

const { python, hasClients } = findClients();

describe('on loopback', () => {
  const place = workplace();
  const serve = serving(place);
  let server, reader, routes;
  beforeAll(async () => {
    server = await serve(['--max-upload', '1MB', '--log-level', 'debug']);
    reader = place.read('home/read-token');
    const { paths } = await server.api('GET', '/openapi.json');
    routes = Object.entries(paths).flatMap(([path, methods]) =>
      Object.keys(methods).map((method) => [method.toUpperCase(), path]),
    );
  });
  const statusOf = async (method, path, token) =>
    (await server.http(method, path.replace(/{\w+}/g, 'x'), undefined, token)).status;

  test.skipIf(process.platform === 'win32')('the secrets are in files that only their user can read', () => {
    const modes = ['home', 'home/token', 'home/read-token', 'home/server.json'].map(
      (name) => statSync(place.path(name)).mode & 0o77,
    );
    expect(modes).toEqual([0, 0, 0, 0]);
  });

  test('no route answers a stranger, but the probes do', async () => {
    expect(routes.length).toBeGreaterThan(20);
    for (const [method, path] of [...routes, ['GET', '/metrics'], ['GET', '/queue']]) {
      expect([await statusOf(method, path, ''), await statusOf(method, path, 'a-guess')], path).toEqual([401, 401]);
    }
    expect([await statusOf('GET', '/healthz', ''), await statusOf('GET', '/readyz', '')]).toEqual([200, 200]);
  });

  test('the read-only token changes nothing, and cannot fetch raw data', async () => {
    for (const [method, path] of routes) {
      const isOpen = method === 'GET' && !/artifacts|backup/.test(path);
      expect(isOpen ? [200, 404] : [403], `${method} ${path}`).toContain(await statusOf(method, path, reader));
    }
    place.write('a.csv', rows(1));
    const as = (command) => place.run(`${command} --server ${server.url}`, { MODESHARE_TOKEN: reader });
    expect((await as('runs list')).status).toBe(0);
    expect(await as('data put a a.csv')).toMatchObject({ status: 1, stderr: expect.stringContaining('read-only') });
  });

  test('a study sent to a server cannot make it read a file', async () => {
    place.write('private.csv', rows(1, 2));
    const study = meanStudy('nosy').replace(
      '{ file: nosy }',
      JSON.stringify({ file: { file: place.path('private.csv') } }),
    );
    await server.api('POST', '/v1/studies', study);
    const refused = await server.http('POST', '/v1/studies/nosy/refresh');
    expect([refused.status, (await refused.json()).message]).toEqual([404, 'There is no dataset "nosy.file".']);
  });

  test('an upload over the limit is refused, whether or not it says its size', async () => {
    const large = Buffer.alloc(2 ** 20 + 1, '1\n');
    for (const body of [large, new Blob([large]).stream()])
      expect((await server.http('PUT', '/v1/datasets/large', body)).status).toBe(413);
    place.write('large.csv', large);
    expect(await place.run(`data put large large.csv --server ${server.url}`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('at most 1 MB'),
    });
    expect((await server.http('GET', '/v1/datasets/large')).status).toBe(404);
  });

  test("a dataset's name is only ever text", async () => {
    const name = '../a.*.> "é" <b>';
    await server.api('PUT', `/v1/datasets/${encodeURIComponent(name)}`, rows(1));
    expect((await server.api('GET', '/v1/datasets')).datasets.map((dataset) => dataset.name)).toEqual([name]);
    expect((await server.http('PUT', '/v1/datasets/a%0D%0Ab', rows(1))).status).toBe(400);
  });

  test('no secret reaches the log, even at its most talkative', async () => {
    await server.http('GET', `/v1/runs?token=${server.token}`);
    const { bus } = JSON.parse(place.read('home/server.json'));
    const { stdout, stderr } = await server.stop();
    expect(stderr).toContain('unauthenticated');
    for (const secret of [server.token, reader, bus.token, 'a-guess']) expect(stdout + stderr).not.toContain(secret);
  });

  test('each token has its own limit on requests, which strangers cannot use up', async () => {
    server = await serve(['--rate-limit', '1']);
    const flood = (token) => Promise.all(Array.from({ length: 40 }, () => statusOf('GET', '/v1/studies', token)));
    expect(new Set(await flood('a-guess'))).toEqual(new Set([401]));
    expect(new Set(await flood(reader))).toEqual(new Set([200, 429]));
    expect(await statusOf('GET', '/v1/studies', server.token)).toBe(200);
  });
});

describe('beyond loopback', () => {
  const place = workplace();
  const serve = serving(place);
  const TOKENS = { MODESHARE_TOKEN: 'w'.repeat(32), MODESHARE_READ_TOKEN: 'r'.repeat(32) };
  const TLS = { MODESHARE_TLS_CERT: 'cert.pem', MODESHARE_TLS_KEY: 'key.pem' };

  // None of these gets as far as opening a socket.
  test.each([
    ['serve --host 0.0.0.0', TOKENS, 'needs TLS'],
    ['serve --host 0.0.0.0', TLS, 'needs a secret in MODESHARE_TOKEN'],
    ['service demand --host :: --nats nats://127.0.0.1:0', TLS, 'needs a secret in MODESHARE_SERVICE_SECRET'],
    ['serve', { MODESHARE_TOKEN: 'short' }, '16 or more'],
    ['serve', { ...TOKENS, MODESHARE_READ_TOKEN: TOKENS.MODESHARE_TOKEN }, 'must differ'],
  ])('"%s" is refused without what it needs', async (command, env, words) => {
    expect(await place.run(command, env)).toMatchObject({ status: 2, stderr: expect.stringContaining(words) });
  });

  test.skipIf(!hasClients)('with a certificate, both protocols speak TLS and nothing else', async () => {
    const request = 'req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -days 2 -subj /CN=localhost';
    const inFolder = { cwd: place.path('.'), stdio: 'ignore' };
    execFileSync('openssl', [...request.split(' '), '-addext', 'subjectAltName=DNS:localhost,IP:127.0.0.1'], inFolder);
    const { url, token } = await serve([], { ...TOKENS, ...TLS });
    const output = async (program, args) => (await promisify(execFile)(program, args, { cwd: inFolder.cwd })).stdout;

    const script = resolve('apps/cli/test/grpc_client.py');
    expect(
      meanOf(JSON.parse(await output(python, [script, new URL(url).host, token, rows(2, 4), 'cert.pem'])).run),
    ).toBe(3);
    const curl = ['-sS', '--noproxy', '*', '--cacert', 'cert.pem', '-H', `Authorization: Bearer ${token}`];
    expect(JSON.parse(await output('curl', [...curl, `${url}/v1/runs`])).runs).toHaveLength(1);
    const list = (server, env) => place.run(`runs list --server ${server}`, { ...TOKENS, ...env });
    expect((await list(url, { MODESHARE_TLS_CA: 'cert.pem' })).stdout).toContain('(regress)');

    expect(await list(url)).toMatchObject({ status: 1, stderr: expect.stringMatching(/self.signed/) });
    expect((await list(url.replace('https', 'http'))).status).toBe(1);
    await expect(fetch(`${url.replace('https', 'http')}/healthz`)).rejects.toThrow();
  });
});
