import { code, table } from './markdown.js';

interface Content {
  content: Record<string, { schema: { $ref?: string } }>;
}

interface Operation {
  summary?: string;
  parameters: { name: string; in: string }[];
  requestBody?: Content;
  responses: { 200: Content };
}

/** As much of an OpenAPI document as the table shows. */
export interface OpenApi {
  paths: Record<string, Record<string, Operation>>;
}

export function routesIn({ paths }: OpenApi): string {
  const rows = Object.entries(paths).flatMap(([path, operations]) =>
    Object.entries(operations).map(([method, { summary = '', parameters, requestBody, responses }]) => [
      code(`${method.toUpperCase()} ${path}`),
      parameters.flatMap((one) => (one.in === 'query' ? code(one.name) : [])).join(', '),
      requestBody ? inWords(requestBody) : '',
      inWords(responses[200]),
      summary,
    ]),
  );
  return table(['Route', 'Query', 'Body', 'Answer', 'What it does'], rows);
}

function inWords({ content }: Content): string {
  const [[type, { schema }]] = Object.entries(content);
  const name = schema.$ref?.split('/').at(-1);
  if (!name) return 'bytes';
  return type === 'text/event-stream' ? `events of ${code(name)}` : code(name);
}
