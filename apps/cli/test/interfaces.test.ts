import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { resolve } from 'node:path';
import { promisify } from 'node:util';
import { findClients } from '#testing';
import { Validator } from '@seriousme/openapi-schema-validator';
import Ajv from 'ajv/dist/2020.js';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { workplace } from './run.js';
import { meanOf, meanStudy, PATIENTLY, rows, serving } from './serving.js';

const { python, hasClients } = findClients();

const place = workplace();
const serve = serving(place);
const output = async (program, args) => (await promisify(execFile)(program, args, { cwd: place.path('.') })).stdout;
const spans = [];
let server, collector;

beforeAll(async () => {
  collector = createServer(async (request, response) => {
    for (const { resource, scopeSpans } of (await json(request)).resourceSpans) {
      const service = resource.attributes.find(({ key }) => key === 'service.name').value.stringValue;
      spans.push(...scopeSpans.flatMap((scope) => scope.spans.map((span) => ({ ...span, service }))));
    }
    response.end('{}');
  });
  await once(collector.listen(0, '127.0.0.1'), 'listening');
  server = await serve([], { OTEL_EXPORTER_OTLP_ENDPOINT: `http://127.0.0.1:${collector.address().port}` });
});
afterAll(() => collector.close().closeAllConnections());

test.skipIf(!hasClients)("Python's grpcio finds the API by reflection, and runs a study", async () => {
  const script = resolve('apps/cli/test/grpc_client.py');
  const found = JSON.parse(await output(python, [script, new URL(server.url).host, server.token, rows(1, 2, 6)]));
  // 0801 is field 1, with the value SERVING.
  expect(found).toMatchObject({
    service: 'modeshare.v1.GatewayService',
    health: ['0801', '0801'],
    refusal: 'UNAUTHENTICATED',
  });
  expect(meanOf(found.run)).toBe(3);
});

test.skipIf(!hasClients)('curl puts data, registers a study, follows its events and fetches its results', async () => {
  const curl = (route, ...args) =>
    output('curl', [
      '-sS',
      '--fail-with-body',
      '--noproxy',
      '*',
      '-H',
      `Authorization: Bearer ${server.token}`,
      ...args,
      server.url + route,
    ]);
  place.write('c.csv', rows('10\n30\n'.repeat(300_000).trim()));
  place.write('c.yaml', meanStudy('curled', 'settle: 1h'));
  await curl('/v1/datasets/curled', '-T', 'c.csv');
  await curl('/v1/studies', '--data-binary', '@c.yaml');
  const events = (await curl('/v1/studies/curled/refresh', '-N', '-X', 'POST'))
    .trim()
    .split('\n\n')
    .map((event) => /^event: (\w+)\ndata: (.*)$/.exec(event));
  const runs = events.slice(0, -1).map(([, , data]) => JSON.parse(data).run);
  expect([runs[0].state, runs.at(-1).state, events.at(-1)[1]]).toEqual(['STATE_RUNNING', 'STATE_DONE', 'end']);
  expect(runs.some(({ jobs }) => jobs.some(({ state }) => state === 'STATE_RUNNING'))).toBe(true);
  expect(meanOf(runs.at(-1))).toBe(20);
  expect(await curl(`/v1/runs/${runs[0].id}/files/coefficients.csv`)).toMatch(/^.?term,estimate/);
  await expect(curl('/v1/datasets/curled', '-X', 'PUT', '-F', 'file=@c.yaml')).rejects.toMatchObject({
    stdout: expect.stringContaining('not a form'),
  });
});

const TRACE = '0af7651916cd43dd8448eb211c80319c';
let traced;

test('the OpenAPI document is valid, and the answers are as it says', async () => {
  const api = await (await fetch(`${server.url}/openapi.json`)).json();
  expect(await new Validator().validate(structuredClone(api))).toEqual({ valid: true });
  // Stricter than the document, which must leave room for later fields.
  for (const schema of Object.values(api.components.schemas))
    if (schema.properties) schema.additionalProperties = false;
  const ajv = new Ajv({ strict: false, validateSchema: false });
  const check = (value, { content }) => {
    const isValid = ajv.compile({ ...content['application/json'].schema, components: api.components });
    expect(isValid(value), JSON.stringify(isValid.errors)).toBe(true);
  };

  const { artifact } = await server.api('POST', '/v1/artifacts', rows(5, 6, 10));
  const inputs = { file: { parts: [{ files: [{ name: 't.csv', artifact }] }] } };
  const request = { study: { inputs, regress: { settings: { formula: 'y ~ 1' } } } };
  check(request, api.paths['/v1/runs'].post.requestBody);
  const headers = { authorization: `Bearer ${server.token}`, traceparent: `00-${TRACE}-b7ad6b7169203331-01` };
  ({ run: traced } = await (
    await fetch(`${server.url}/v1/runs`, { method: 'POST', headers, body: JSON.stringify(request) })
  ).json());
  await (await server.http('GET', `/v1/runs/${traced.id}/events`)).text();
  for (const route of ['/v1/runs/{id}', '/v1/runs', '/v1/datasets', '/v1/studies']) {
    check(await server.api('GET', route.replace('{id}', traced.id)), api.paths[route].get.responses[200]);
  }
  const refused = await server.http('POST', '/v1/runs', JSON.stringify({ study: { ...request.study, sede: 1 } }));
  expect(refused.status).toBe(400);
  check(await refused.json(), api.paths['/v1/runs'].post.responses.default);
});

test("a caller's trace runs through the queue of runs, gRPC and the queue of jobs", async () => {
  const ancestry = (span) =>
    span
      ? [`${span.service}: ${span.name}`, ...ancestry(spans.find(({ spanId }) => spanId === span.parentSpanId))]
      : [];
  await expect
    .poll(
      () => ancestry(spans.find(({ traceId, name }) => traceId === TRACE && name === 'job demand.Regress')),
      PATIENTLY,
    )
    .toEqual([
      'modeshare-demand: job demand.Regress',
      'modeshare-demand: request modeshare.v1.DemandService/Regress',
      'modeshare-gateway: call step',
      'modeshare-gateway: run regress',
      'modeshare-gateway: request POST /v1/runs',
    ]);
});

test("every line of the log is JSON, and those of a run's jobs carry its id", () => {
  const lines = server.output.stderr
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(
    lines.filter(({ runId }) => runId === traced.id).map(({ service, name, traceId }) => [service, name, traceId]),
  ).toEqual([
    ['ingestion', 'ingestion.ReadColumns', TRACE],
    ['demand', 'demand.Regress', TRACE],
    ['ingestion', 'ingestion.WriteCsv', TRACE],
    ['gateway', 'regress', TRACE],
  ]);
});

test.skipIf(!hasClients)("Prometheus's own parser reads the metrics, which count what was done", async () => {
  place.write('metrics.txt', await (await server.http('GET', '/metrics')).text());
  const script = `import json
from prometheus_client.parser import text_string_to_metric_families as parse
print(json.dumps([s[:3] for family in parse(open('metrics.txt').read()) for s in family.samples if s.value == s.value]))`;
  const samples = JSON.parse(await output(python, ['-c', script]));
  const regressions = { service: 'demand', name: 'demand.Regress', outcome: 'done' };
  expect(samples).toContainEqual(['modeshare_job_duration_seconds_count', regressions, 3]);
  expect(samples).toContainEqual(['modeshare_queue_depth', { service: 'demand', lane: 'bulk' }, 0]);
});
