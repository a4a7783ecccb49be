// What a running server shows: its routes, errors, events, metrics and feeds, and what the store's commands print.
import type { IncomingMessage, RequestListener } from 'node:http';
import { jetstream } from '@nats-io/jetstream';
import { connect } from '@nats-io/transport-node';
import { until, type Installation } from './installation.js';
import { routeLines, studyFileLines } from './schemas.js';
import { Server, withPortal } from './server.js';
import { keysOf, publicKeysOf } from './surface.js';

const STUDY = 'name: mean\nstudy: regress\ninputs: { file: values }\nformula: y ~ 1\nsettle: 0s\n';
const EVENTS = ['dataset.updated', 'dataset.rejected', 'feed.failed', 'job.finished', 'run.finished'];
/** The labels' values that the requests made here are sure to bring about. */
const LABEL_VALUES = ['ok', 'done', 'added', 'bad-input', 'not-found', 'prompt', 'bulk', 'gateway'];

/** It has every key of a feeds file, and a server refuses a key that it does not know. */
const feedsFile = (portal: string): string => `feeds:
  - { dataset: polled, url: "${portal}/rows", every: 1h, timeout: 60s, filename: named.csv, headers: { X-Key: "\${KEY}" } }
  - { dataset: gathered, url: "${portal}/rows", every: 1s, append: true, gather: 1s }
  - { dataset: broken, url: "${portal}/nothing", every: 1h }
`;

interface CloudEvent {
  type: string;
}

export function servingLines(at: Installation): Promise<string[]> {
  const polls: IncomingMessage[] = [];
  const answer: RequestListener = (request, response) => {
    polls.push(request);
    response.writeHead(request.url === '/rows' ? 200 : 404).end('y\n1\n2\n');
  };
  return withPortal(0, answer, async (portal) => {
    at.write('feeds.yaml', feedsFile(portal));
    const server = await Server.start(at, '--feeds feeds.yaml --max-upload 1KB --rate-limit 100000', { KEY: 'sesame' });
    const lines = [
      ...routeLines(await server.json('GET', '/openapi.json')),
      ...studyFileLines(await server.json('GET', '/study.schema.json')).map((line) => `study file ${line}`),
      ...(await feedLines(server)),
      ...(polls.some(({ headers }) => headers['x-key'] === 'sesame') ? ['feeds file > headers'] : []),
      ...(await eventLines(at, server)),
      ...(await errorLines(at, server)),
      ...(await monitoringLines(server)),
      ...(await printedLines(at, server)),
    ];
    await server.stop();
    return lines;
  });
}

async function feedLines(server: Server): Promise<string[]> {
  const lines: string[] = [];
  for (const name of ['polled', 'gathered']) {
    const path = `/v1/datasets/${name}`;
    await until(`the feed "${name}"`, async () => (await server.request('GET', path)).ok);
    const { dataset } = JSON.parse(String(await server.bytes('GET', path)));
    const [{ via, files }] = dataset.versions;
    lines.push(`feeds file > ${name}: ${files[0].name.replace(/^polls-.*\./, '*.')} via ${via}`);
  }
  return lines;
}

/** Sends a dataset through the inbox, with a good part and a bad one, and reads every event from the stream that keeps them. */
async function eventLines(at: Installation, server: Server): Promise<string[]> {
  const { bus } = JSON.parse(at.read('home/server.json'));
  const nats = await connect({ servers: bus.url, token: bus.token });
  try {
    await server.bytes('POST', '/v1/studies', STUDY);
    const deliveries = [
      { type: 'modeshare.dataset.replace', data: 'y\n1\n2\n6\n' },
      { type: 'modeshare.dataset.append', data_base64: btoa('y\n7\n') },
      { type: 'modeshare.dataset.replace', data: 'x\n1\n' },
    ];
    for (const [k, delivery] of deliveries.entries()) {
      const event = {
        specversion: '1.0',
        id: `${k}`,
        source: '/test',
        subject: 'values',
        filename: 'y.csv',
        ...delivery,
      };
      await nats.request('modeshare.inbox', JSON.stringify(event), { timeout: 60_000 });
      await until('a version from the inbox', async () => {
        const response = await server.request('GET', '/v1/datasets/values');
        return JSON.parse(await response.text()).dataset?.versions.length > k;
      });
      await server.refresh('mean');
    }
    const consumer = await jetstream(nats).consumers.get('modeshare-events');
    const lines = new Set<string>();
    const messages = await consumer.consume({
      callback: (message) => {
        const event = message.json<CloudEvent>();
        for (const line of [`${message.subject}: ${event.type}`, ...publicKeysOf(event, message.subject)])
          lines.add(line);
      },
    });
    // An event may be published a moment after its change is seen.
    const awaited = [...EVENTS, 'run.finished > data > failure', 'job.finished > data > failure'].map(
      (name) => `modeshare.events.${name}`,
    );
    await until(`the events ${awaited.join(', ')}`, () => awaited.every((line) => lines.has(line)));
    await messages.close();
    // A false or a 0 is left out, so whether these come depends on timing.
    return [...lines].filter((line) => !/> (reused|seconds|progress)\b/.test(line));
  } finally {
    await nats.close();
  }
}

async function errorLines(at: Installation, server: Server): Promise<string[]> {
  const refusals = {
    'a study with no keys': await server.request('POST', '/v1/studies', '{}'),
    'a wrong token': await server.request('GET', '/v1/runs', undefined, 'wrong'),
    'the read-only token': await server.request('GET', '/v1/backup', undefined, at.read('home/read-token')),
    'an unknown dataset': await server.request('GET', '/v1/datasets/unknown'),
    'a dataset in use': await server.request('DELETE', '/v1/datasets/values'),
    'a large file': await server.request('PUT', '/v1/datasets/large', 'y'.repeat(2000)),
  };
  const lines: string[] = [];
  for (const [cause, response] of Object.entries(refusals)) {
    const body = JSON.parse(await response.text());
    lines.push(`error > ${cause}: ${response.status} ${body.error}`, ...keysOf(body, 'error'));
  }
  return lines;
}

async function monitoringLines(server: Server): Promise<string[]> {
  const lines = keysOf(await server.json('GET', '/queue'), 'GET /queue');
  for (const probe of ['/healthz', '/readyz'])
    lines.push(`GET ${probe}: ${(await server.request('GET', probe, undefined, 'none')).status}`);
  const metrics = String(await server.bytes('GET', '/metrics'));
  for (const [, name, type] of metrics.matchAll(/^# TYPE (modeshare_\w+) (\w+)/gm))
    lines.push(`metric ${name}: ${type}`);
  for (const [, name, labels] of metrics.matchAll(/^(modeshare_\w+)\{(.*)\}/gm))
    for (const [, label, value] of labels.matchAll(/(\w+)="([^"]*)"/g))
      lines.push(
        `metric ${name} > ${label}`,
        ...(LABEL_VALUES.includes(value) ? [`metric ${name} > ${label}: ${value}`] : []),
      );
  return lines;
}

async function printedLines(at: Installation, server: Server): Promise<string[]> {
  at.write('y.csv', 'y\n3\n5\n');
  at.write('mean.yaml', STUDY);
  const commands = [
    ...['data put spare y.csv', 'data list', 'data show spare', 'data export spare', 'data remove spare'],
    ...['data put values y.csv --wait', 'runs compare mean', 'runs show mean', 'runs cancel mean', 'runs list'],
    ...['runs export mean --out exported', 'run mean.yaml --out ran', 'data reject values 4', 'studies list'],
    ...['studies show mean', 'studies remove mean', 'runs prune --keep 100', 'backup store.backup'],
  ];
  const lines: string[] = [];
  for (const command of commands) {
    const printed = await at.run(`${command} --json --server ${server.address}`);
    lines.push(...publicKeysOf(JSON.parse(printed), `modeshare ${command}`));
  }
  const restored = await at.run('restore store.backup --json', { MODESHARE_HOME: at.path('other-home') });
  return [...lines, ...keysOf(JSON.parse(restored), 'modeshare restore')];
}
