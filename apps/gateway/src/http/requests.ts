import type { IncomingMessage } from 'node:http';
import type { JsonValue } from '@bufbuild/protobuf';
import { Refusal } from '@modeshare/bus';
import { assertInput, checkNesting, InputError } from '@modeshare/diagnostics';
import type { Route } from './routes.js';
import type { FastifyRequest } from 'fastify';

const MAX_TEXT_BYTES = 2 ** 20;

export type HttpRequest = FastifyRequest<{ Params: Record<string, string>; Querystring: Record<string, JsonValue> }>;

/** The rpc's request, as JSON, from the path, the query and a body of text. */
export async function requestJson({ query = [], body }: Route, request: HttpRequest): Promise<JsonValue> {
  const known = body === 'file' ? ['filename'] : query;
  const unknown = Object.keys(request.query).find((name) => !known.includes(name));
  assertInput(
    unknown === undefined,
    `This route has no parameter "${unknown?.slice(0, 40)}". It takes: ${known.join(', ') || 'none'}.`,
  );
  if (body === 'yaml') return { text: await textOf(request.raw) };
  if (body === 'json') return parseJson(await textOf(request.raw));

  const given = query
    .filter((name) => name in request.query)
    .map((name): [string, JsonValue] => [name, request.query[name]]);
  // Protobuf's JSON takes numbers as text, but not flags.
  const flags = given.flatMap(([name, value]) => (name === 'again' ? [[name, value !== 'false']] : []));
  return { ...Object.fromEntries([...given, ...flags]), ...request.params };
}

/** A reader that stops early leaves the connection open, so that it can still say why. */
export function bytesOf(request: IncomingMessage): AsyncIterable<Uint8Array> {
  const isForm = request.headers['content-type']?.startsWith('multipart/');
  assertInput(!isForm, 'Send the file itself as the body, as "curl -T FILE" does, and not a form.');
  return request.iterator({ destroyOnReturn: false });
}

async function textOf(request: IncomingMessage): Promise<string> {
  const pieces: Uint8Array[] = [];
  let bytes = 0;
  for await (const piece of bytesOf(request)) {
    if ((bytes += piece.length) > MAX_TEXT_BYTES) throw new Refusal('too-large', 'This body may have at most 1 MB.');
    pieces.push(piece);
  }
  return new TextDecoder().decode(Buffer.concat(pieces));
}

function parseJson(text: string): JsonValue {
  let value: JsonValue;
  try {
    value = JSON.parse(text);
  } catch {
    throw new InputError('The body is not JSON.');
  }
  checkNesting(value, 'The body');
  return value;
}
