import type { RequestListener } from 'node:http';
import { Refusal, sha256 } from '@modeshare/bus';
import { GatewayServiceDefinition, PutDatasetRequest } from '@modeshare/contracts';
import { assertInput, InputError } from '@modeshare/diagnostics';
import {
  accessFor,
  gatewayJson,
  messageOf,
  outcomeOf,
  STATUSES,
  traceContextIn,
  type Caller,
  type GatewayJson,
  type Guard,
} from '@modeshare/service';
import { checkSize, upload } from '../data/upload.js';
import type { Gateway } from '../gateway.js';
import { putDataset, rpcsOf, wrapped } from '../rpcs.js';
import { openApi } from './openapi.js';
import { bytesOf, requestJson, type HttpRequest } from './requests.js';
import { ROUTES, type Route } from './routes.js';
import { errorJson, sendBytes, sendEvents } from './streams.js';
import { addWebApp, type WebOptions } from './web-app.js';
import { fastify, type FastifyReply } from 'fastify';

const LINGER_MS = 10_000;

/** It sends no CORS headers and takes no cookie, so another site's page can neither read it nor drive it. */
export async function httpApi(gateway: Gateway, guard: Guard, web: WebOptions): Promise<RequestListener> {
  const json = await gatewayJson();
  const studySchema = (await import('@modeshare/study-files')).studyJsonSchema();
  const description = openApi(json, studySchema);
  const app = fastify({
    routerOptions: { maxParamLength: 2500 },
    frameworkErrors: ({ message }, _, reply) => void refuse(reply, new InputError(message)),
  });
  // Each route reads its own body, after the caller has been admitted.
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', (_request, _body, done) => done(null));
  app.addHook(
    'onRequest',
    async (_, reply) => void reply.headers({ 'x-content-type-options': 'nosniff', 'cache-control': 'no-store' }),
  );
  app.setNotFoundHandler((_, reply) =>
    refuse(reply, new Refusal('not-found', 'There is no such route. See /openapi.json.')),
  );
  app.setErrorHandler((error, _, reply) =>
    refuse(reply, Object(error).statusCode < 500 ? new InputError(messageOf(error)) : error),
  );

  await addWebApp(app, guard, web);
  app.get('/openapi.json', () => description);
  app.get('/study.schema.json', () => studySchema);
  for (const route of ROUTES) {
    const handler = async (request: HttpRequest, reply: FastifyReply): Promise<FastifyReply> => {
      const { trace, end } = gateway.monitor.begin(
        'request',
        `${route.method} ${route.path}`,
        traceContextIn((name) => request.headers[name]),
      );
      const gone = new AbortController();
      reply.raw.once('close', () => gone.abort());
      try {
        guard.admit(request.headers.authorization, accessFor(GatewayServiceDefinition.methods[route.rpc].options));
        await answer({ gateway, json, route, request, reply }, { trace, signal: gone.signal });
        end('ok');
      } catch (error) {
        const outcome = outcomeOf(error);
        if (gone.signal.aborted) end('cancelled');
        else end(outcome, STATUSES[outcome].http >= 500 ? { error: messageOf(error) } : {});
        refuse(reply, error);
      }
      return reply;
    };
    app.route({ method: route.method, url: route.path, handler });
  }
  await app.ready();
  return app.routing;
}

interface Exchange {
  gateway: Gateway;
  json: GatewayJson;
  route: Route;
  request: HttpRequest;
  reply: FastifyReply;
}

async function answer(exchange: Exchange, caller: Caller): Promise<void> {
  const { gateway, json, route, request, reply } = exchange;
  const toJson = (response: object): unknown => json.writeResponse(route.rpc, response);
  const asked = json.readRequest(route.rpc, await requestJson(route, request));
  if (route.body === 'file') return void reply.send(toJson(await putFile(exchange)));
  if (route.rpc === 'putDataset')
    return void reply.send(toJson(await putDataset(gateway, { ...PutDatasetRequest.create(asked), via: 'http' })));

  // The table of routes says what each rpc takes and gives.
  const argument = route.body === 'bytes' ? wrapped(bytesOf(request.raw)) : asked;
  const result = Reflect.apply(rpcsOf(gateway)[route.rpc], undefined, [argument, caller]);
  if (route.streams === 'events') await sendEvents(reply, result, toJson);
  else if (route.streams === 'bytes') await sendBytes(reply, result, request.params['name']);
  else void reply.send(toJson(await result));
}

async function putFile({ gateway, route: { append = false }, request }: Exchange): Promise<object> {
  const { name } = request.params;
  const { filename = name.replace(/[/\\]/g, '_') } = request.query;
  const declared = Number(request.headers['content-length']);
  checkSize(declared, gateway.maxUploadBytes);
  const files = [{ name: String(filename), artifact: await upload(gateway, bytesOf(request.raw)) }];
  assertInput(files[0].artifact !== sha256(''), 'The body is empty. Send the file as the body.');
  return putDataset(gateway, { name, files, append, via: 'http' });
}

function refuse(reply: FastifyReply, error: unknown): FastifyReply {
  const outcome = outcomeOf(error);
  if (outcome === 'unauthenticated') reply.header('www-authenticate', 'Bearer');
  if (outcome === 'too-fast' || outcome === 'unavailable') reply.header('retry-after', '1');
  // To hang up at once on a caller who is still sending would lose it the answer.
  const body = reply.request.raw.resume();
  if (!body.complete) setTimeout(() => body.complete || body.destroy(), LINGER_MS).unref();
  return reply.code(STATUSES[outcome].http).send(errorJson(error));
}
