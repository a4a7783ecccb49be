import { code, table } from './markdown.js';

/** As much of JSON Schema as study files use. */
export interface Schema {
  type?: string | string[];
  description?: string;
  const?: string;
  enum?: string[];
  items?: Schema;
  anyOf?: Schema[];
  oneOf?: Schema[];
  properties?: Record<string, Schema>;
  additionalProperties?: Schema | boolean;
  required?: string[];
}

const HEADINGS = ['Key', 'Value', 'Meaning'];

/** Paragraphs on the keys that every study has, and then on each study's own. */
export function studyKeysIn({ oneOf: studies = [] }: Schema): string[] {
  const rows = studies.map(rowsOf);
  const isShared = (row: string[]): boolean => rows.every((own) => own.some((one) => one.join() === row.join()));
  return [
    '### Every study',
    table(HEADINGS, rows[0].filter(isShared)),
    ...studies.flatMap(({ properties: { study, inputs } = {} }, k) => {
      const roles = Object.keys(inputs.properties ?? {}).map(
        (role) => code(role) + (inputs.required?.includes(role) ? ' (required)' : ''),
      );
      const own = rows[k].filter((row) => !isShared(row));
      return [`### ${code(`study: ${study.const}`)}`, `Its \`inputs\` are ${roles.join(', ')}.`, table(HEADINGS, own)];
    }),
  ];
}

function rowsOf({ properties = {}, required = [] }: Schema): string[][] {
  return Object.entries(properties)
    .filter(([key]) => !['$schema', 'study', 'inputs'].includes(key))
    .map(([key, value]) => [
      code(key) + (required.includes(key) ? ' (required)' : ''),
      inWords(value),
      value.description ?? '',
    ]);
}

function inWords({ type, enum: choices, items, anyOf, properties, additionalProperties: values }: Schema): string {
  if (choices) return choices.map(code).join(', ');
  if (anyOf) return anyOf.map(inWords).join(' or ');
  if (items) return `list of ${inWords(items)}`;
  if (properties) return 'settings';
  if (typeof values === 'object') return `map to ${inWords(values)}`;
  return [type].flat().join(' or ');
}
