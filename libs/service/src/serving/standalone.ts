import { once } from 'node:events';
import { createServer, type IncomingMessage, type RequestListener, type ServerResponse } from 'node:http';
import { LANES } from '@modeshare/bus';
import { sum } from '@modeshare/numerics';
import type { Server } from 'nice-grpc';
import { HealthDefinition, HealthServiceImpl, HealthState } from 'nice-grpc-server-health';
import { ServerReflection, ServerReflectionService } from 'nice-grpc-server-reflection';
import { messageOf } from '../monitoring/monitor.js';
import { listenOnSharedPort, portOf, type TlsFiles } from './shared-port.js';
import type { Traced } from './grpc.js';
import type { Api, Listening } from './listen.js';
import { readProtos } from './protos.js';
import { outcomeOf, STATUSES } from './statuses.js';

/** Well inside the grace that pruning gives to what has just been stored. */
const REQUEST_TIMEOUT_MS = 30 * 60_000;

/** Serves as a process that stays must: gRPC with health and reflection, and HTTP with probes and metrics. */
export async function serveStandalone(
  grpc: Server<Traced>,
  api: Api,
  { host, port, tls }: { host: string; port: number; tls?: TlsFiles },
): Promise<Listening> {
  const { fullName } = api.definition;
  const health = HealthState();
  const updateHealth = (): void => {
    for (const service of ['', fullName]) health.setStatus(api.bus.connected ? 'healthy' : 'unhealthy', service);
  };
  updateHealth();
  grpc.add(HealthDefinition, HealthServiceImpl(health));

  const reflection = ServerReflection(await readProtos(), [fullName]);
  const { serverReflectionInfo: v1 } = ServerReflectionService;
  grpc.add(ServerReflectionService, reflection);
  // Many clients know it only by its earlier name. The messages are the same.
  grpc.add({ serverReflectionInfo: { ...v1, options: {}, path: v1.path.replace('.v1.', '.v1alpha.') } }, reflection);

  const http = createServer({ requestTimeout: REQUEST_TIMEOUT_MS }, monitoringRoutes(api));
  await once(http.listen(0, '127.0.0.1'), 'listening');
  const endpoint = await listenOnSharedPort(host, port, tls, {
    grpc: await grpc.listen('127.0.0.1:0'),
    http: portOf(http),
  });
  const healthTimer = setInterval(updateHealth, 500);
  return {
    address: `${tls ? 'https' : 'http'}://${host}:${endpoint.port}`,
    async stop() {
      clearInterval(healthTimer);
      endpoint.close();
      http.close().closeAllConnections();
      grpc.forceShutdown();
    },
  };
}

function monitoringRoutes({ bus, guard, monitor, queue, http }: Api): RequestListener {
  const json = (status: number, body: object): Answer => [status, 'application/json', `${JSON.stringify(body)}\n`];
  const guarded = (route: () => Promise<Answer>) => async (request: IncomingMessage) => {
    guard.admit(request.headers.authorization, 'read');
    return route();
  };
  const routes = new Map<string, (request: IncomingMessage) => Promise<Answer>>([
    ['/healthz', async () => json(bus.nats.isClosed() ? 503 : 200, { alive: !bus.nats.isClosed() })],
    ['/readyz', async () => json(bus.connected ? 200 : 503, { ready: bus.connected })],
    ['/metrics', guarded(async () => [200, 'text/plain; version=0.0.4; charset=utf-8', await monitor.metrics()])],
    [
      '/queue',
      guarded(async () => json(200, { depth: sum(await Promise.all(LANES.map((lane) => queue.depth(lane)))) })),
    ],
  ]);
  return (request, response) => {
    const route = routes.get(request.url?.split('?')[0] ?? '');
    if (!route) return http ? http(request, response) : send(response, json(404, { error: 'not-found' }));
    void route(request)
      .catch((error) => json(STATUSES[outcomeOf(error)].http, { error: outcomeOf(error), message: messageOf(error) }))
      .then((answer) => send(response, answer));
  };
}

type Answer = [status: number, type: string, body: string];

function send(response: ServerResponse, [status, type, body]: Answer): void {
  response
    .writeHead(status, { 'content-type': type, ...(status === 401 && { 'www-authenticate': 'Bearer' }) })
    .end(body);
}
