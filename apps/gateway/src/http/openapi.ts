import { ScalarType, type DescEnum, type DescField, type DescMessage, type DescMethod } from '@bufbuild/protobuf';
import { VERSION } from '@modeshare/contracts';
import { STATUSES, type GatewayJson } from '@modeshare/service';
import { ROUTES, type Route } from './routes.js';

const BINARY = { 'application/octet-stream': { schema: { type: 'string', format: 'binary' } } };
const ERROR = {
  type: 'object',
  required: ['error', 'message'],
  properties: { error: { type: 'string', enum: Object.keys(STATUSES) }, message: { type: 'string' } },
};

/** The HTTP API in OpenAPI 3.1, from the routes and the protos, so that it cannot fall behind either. */
export function openApi(json: GatewayJson, studySchema: object): object {
  const schemas: Record<string, object> = { Error: ERROR, StudyFile: studySchema };
  const paths: Record<string, object> = {};
  for (const route of ROUTES) {
    const path = route.path.replace(/:(\w+)/g, '{$1}');
    paths[path] = { ...paths[path], [route.method.toLowerCase()]: operation(route, json.describe(route.rpc), schemas) };
  }
  return {
    openapi: '3.1.0',
    info: {
      title: 'Modeshare',
      version: VERSION,
      description: 'The read-only token may make every GET but those of artifacts and backups.',
    },
    security: [{ token: [] }],
    paths,
    components: { schemas, securitySchemes: { token: { type: 'http', scheme: 'bearer' } } },
  };
}

function operation(route: Route, rpc: DescMethod, schemas: Record<string, object>): object {
  const inPath = [...route.path.matchAll(/:(\w+)/g)].map(([, name]) => name);
  const parameters = [...inPath, ...(route.query ?? [])].map((name) => ({
    name,
    in: inPath.includes(name) ? 'path' : 'query',
    required: inPath.includes(name),
    schema: fieldSchema(rpc.input.field[name], schemas),
  }));
  const filename = {
    type: 'string',
    description: 'What messages call the file. The default is the name of the dataset.',
  };
  if (route.body === 'file') parameters.push({ name: 'filename', in: 'query', required: false, schema: filename });

  const asJson = (message: DescMessage): object => ({ 'application/json': { schema: reference(message, schemas) } });
  const bodies = {
    json: () => asJson(rpc.input),
    yaml: () => ({ 'application/yaml': { schema: { $ref: '#/components/schemas/StudyFile' } } }),
    bytes: () => BINARY,
    file: () => BINARY,
  };
  const responses = {
    json: () => ({ description: 'Done.', content: asJson(rpc.output) }),
    bytes: () => ({ description: 'The bytes.', content: BINARY }),
    events: () => ({
      description:
        'Server-sent events: "run", with this as its data, at each change; then "end", or "error" with an Error.',
      content: { 'text/event-stream': { schema: reference(rpc.output, schemas) } },
    }),
  };
  return {
    operationId: route.operation ?? route.rpc,
    summary: route.summary ?? commentAt(rpc.parent.file, [6, 0, 2, rpc.parent.methods.indexOf(rpc)]),
    parameters,
    requestBody: route.body && { required: true, content: bodies[route.body]() },
    responses: {
      200: responses[route.streams ?? 'json'](),
      default: {
        description: 'Not done.',
        content: { 'application/json': { schema: { $ref: '#/components/schemas/Error' } } },
      },
    },
  };
}

/** Adds the message, and those that it holds, to `schemas`. */
function reference(message: DescMessage, schemas: Record<string, object>): object {
  if (message.typeName === 'google.protobuf.Struct') return { type: 'object' };
  if (!schemas[message.name]) {
    schemas[message.name] = {};
    const properties = message.fields.map((field) => [field.jsonName, fieldSchema(field, schemas)]);
    const description = commentAt(message.file, [4, message.file.messages.indexOf(message)]);
    schemas[message.name] = { type: 'object', description, properties: Object.fromEntries(properties) };
  }
  return { $ref: `#/components/schemas/${message.name}` };
}

function fieldSchema(field: DescField, schemas: Record<string, object>): object {
  const { parent, fieldKind } = field;
  const value = field.message ? reference(field.message, schemas) : plainSchema(field.scalar, field.enum);
  const description = commentAt(parent.file, [
    4,
    parent.file.messages.indexOf(parent),
    2,
    parent.fields.indexOf(field),
  ]);
  if (fieldKind === 'list') return { type: 'array', items: value, description };
  return fieldKind === 'map' ? { type: 'object', additionalProperties: value, description } : { ...value, description };
}

function plainSchema(scalar: ScalarType | undefined, choices: DescEnum | undefined): object {
  if (scalar === ScalarType.DOUBLE) return { type: 'number' };
  if (scalar === ScalarType.UINT32) return { type: 'integer', minimum: 0 };
  return scalar === ScalarType.BOOL
    ? { type: 'boolean' }
    : { type: 'string', enum: choices?.values.map(({ name }) => name) };
}

/** A place in a file is a path of field numbers in descriptor.proto: 4 for messages, 6 for services, 2 for their members. */
function commentAt({ proto }: DescMessage['file'], path: number[]): string | undefined {
  const place = proto.sourceCodeInfo?.location.find((location) => location.path.join() === path.join());
  return place?.leadingComments.replace(/\s+/g, ' ').trim() || undefined;
}
