// The surfaces that the product describes in JSON Schema: study files, HTTP routes and the Helm chart's values.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { keysOf } from './surface.js';

export interface Schema {
  $ref?: string;
  type?: string | string[];
  const?: unknown;
  enum?: unknown[];
  description?: string;
  properties?: Record<string, Schema>;
  additionalProperties?: Schema | boolean;
  required?: string[];
  items?: Schema;
  anyOf?: Schema[];
  oneOf?: Schema[];
}

type Content = Record<string, { schema: Schema }>;

interface Operation {
  operationId: string;
  parameters?: { name: string; in: string; required?: boolean; schema: Schema }[];
  requestBody?: { content: Content };
  responses: Record<string, { content?: Content }>;
}

export interface OpenApi {
  paths: Record<string, Record<string, Operation>>;
  components: { schemas: Record<string, Schema> };
}

/** Gives the lines of a `$ref` that is found at `path`. */
type Follow = (reference: string, path: string) => string[];

export function schemaLines(schema: Schema, path: string, follow: Follow): string[] {
  if (schema.description?.startsWith('Not public')) return [];
  if (schema.$ref) return [path, ...follow(schema.$ref, path)];
  const { properties = {}, additionalProperties: values, required = [], items, anyOf = [], oneOf = [] } = schema;
  const choices = schema.const === undefined ? schema.enum : [schema.const];
  const types = choices?.map((choice) => JSON.stringify(choice)) ?? [schema.type ?? []].flat();
  return [
    path,
    ...types.map((type) => `${path}: ${type}`),
    ...required.map((key) => `${path} > ${key}: required`),
    ...Object.entries(properties).flatMap(([key, inner]) => schemaLines(inner, `${path} > ${key}`, follow)),
    ...(typeof values === 'object' ? schemaLines(values, `${path} > *`, follow) : []),
    ...(items ? schemaLines(items, `${path}[]`, follow) : []),
    ...[...anyOf, ...oneOf].flatMap((form) => schemaLines(form, path, follow)),
  ];
}

/** Writes a definition out wherever it is used, so that it does not matter which parts of a schema are shared. */
function inPlace(root: Schema): Follow {
  const follow: Follow = (reference, path) => {
    const [, ...keys] = reference.split('/');
    const definition = keys.reduce((held, key) => Reflect.get(held, key), root);
    return schemaLines(definition, path, follow);
  };
  return follow;
}

export function studyFileLines(schema: Schema): string[] {
  const kinds = schema.oneOf ?? schema.anyOf ?? [];
  return kinds.flatMap((kind) => schemaLines(kind, String(kind.properties?.['study'].const), inPlace(schema)));
}

export function helmLines(checkout: string): string[] {
  const read = (name: string): string => readFileSync(join(checkout, 'deploy/chart', name), 'utf8');
  const schema: Schema = JSON.parse(read('values.schema.json'));
  return [...schemaLines(schema, 'schema', inPlace(schema)), ...keysOf(parse(read('values.yaml')), 'values')];
}

/** Each route, and each message that one takes or gives. Generated clients name their types after the messages. */
export function routeLines({ paths, components }: OpenApi): string[] {
  // Study files have lines of their own.
  const seen = new Set(['StudyFile']);
  const follow: Follow = (reference, path) => {
    const name = reference.replace(/.*\//, '');
    const isFirst = !seen.has(name);
    seen.add(name);
    return [`${path}: ${name}`, ...(isFirst ? schemaLines(components.schemas[name], name, follow) : [])];
  };
  const contentLines = (path: string, content: Content = {}): string[] =>
    Object.entries(content).flatMap(([type, { schema }]) => schemaLines(schema, `${path} ${type}`, follow));
  const operationLines = (
    route: string,
    { operationId, parameters = [], requestBody, responses }: Operation,
  ): string[] => [
    route,
    `${route}: operation ${operationId}`,
    ...parameters.flatMap(({ name, in: place, required, schema }) => [
      ...schemaLines(schema, `${route} > ${place} ${name}`, follow),
      ...(required ? [`${route} > ${place} ${name}: required`] : []),
    ]),
    ...contentLines(`${route} > body`, requestBody?.content),
    ...Object.entries(responses).flatMap(([status, { content }]) => contentLines(`${route} > ${status}`, content)),
  ];
  return Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).flatMap(([method, one]) => operationLines(`${method.toUpperCase()} ${path}`, one)),
  );
}
