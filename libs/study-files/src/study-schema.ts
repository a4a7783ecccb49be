// The schema of study files, from the studies' declarations.
import { InputError, oneOfThese } from '@modeshare/diagnostics';
import {
  checked,
  declarationOf,
  describe,
  helpOf,
  isName,
  NAME_RULE,
  READ_SETTINGS,
  settle,
  STUDY_KINDS,
  withKeys,
  type Given,
  type SettingDeclaration,
  type StudyKind,
  type ValueType,
} from '@modeshare/studies';
import { z } from 'zod';
import { keys, parsedBy } from './yaml-file.js';

export const name = z.string().refine(isName, NAME_RULE);

const input = z.union(
  [
    name.describe('A dataset, at its current version').transform((dataset) => ({ dataset })),
    keys({
      dataset: name.describe('STUDY.ROLE if only a file is given').optional(),
      version: z.int().min(1).describe('Stay on this version').optional(),
      file: z
        .string()
        .describe('For "modeshare run", which puts it as a version of the dataset. A server never reads it.')
        .optional(),
    })
      .refine(({ dataset, file }) => dataset ?? file, 'Give a dataset, a file, or both.')
      .refine(({ version, file }) => !(version && file), 'Give a version or a file, not both.'),
  ],
  { error: ({ input }) => (input === undefined ? undefined : 'Give the name of a dataset, or {file: PATH}.') },
);

export type NamedInput = { dataset?: string; version?: number; file?: string };

export interface WrittenStudy {
  study: StudyKind;
  name: string;
  settle?: number;
  inputs: Record<string, NamedInput | undefined>;
  scenarios?: Record<string, Record<string, unknown>>;
  [setting: string]: unknown;
}

/** How a file writes a value of this type. */
function schemaOf(type: ValueType<unknown>): z.ZodType {
  const { form, choices, range, item = type } = type;
  const parse = parsedBy((written) => checked(type, form === 'number' ? Number(written) : type.parse(written)));
  switch (form) {
    case 'text':
      return choices ? z.enum(choices) : z.string();
    case 'number':
    case 'integer':
      return z
        .number()
        .meta({ type: form, ...range })
        .transform(parse);
    case 'quantity':
      return z.union([z.string(), z.number()]).transform(parse);
    case 'switch':
      return z.boolean();
    case 'list':
      return z.array(schemaOf(item));
    case 'comma list':
      return z.union([z.array(schemaOf(item)), z.string().transform(parse)]);
    case 'map':
      return z.record(z.string(), schemaOf(item));
  }
}

const describedSchema = (setting: SettingDeclaration): z.ZodType =>
  schemaOf(setting.type).describe(describe(helpOf(setting)));

function shapeOf<Option extends { isRequired?: true }>(
  options: Record<string, Option>,
  schemaFor: (option: Option) => z.ZodType,
): Record<string, z.ZodType> {
  return Object.fromEntries(
    Object.entries(options).map(([key, one]) => [key, one.isRequired ? schemaFor(one) : schemaFor(one).optional()]),
  );
}

function studySchema(kind: StudyKind): z.ZodObject {
  const { inputs, settings } = declarationOf(kind);
  const all = shapeOf(settings, describedSchema);
  const ofScenarios = Object.fromEntries(Object.entries(all).filter(([key]) => !(key in READ_SETTINGS)));
  return keys({
    study: z.literal(kind),
    $schema: z.string().optional(),
    name: name.describe('What the study is registered as'),
    settle: describedSchema(settle).optional(),
    inputs: keys(shapeOf(inputs, () => input)),
    ...all,
    scenarios: z
      .record(name, keys(ofScenarios).partial())
      .describe('Other settings on the same inputs, by name')
      .optional(),
  });
}

/** A scenario's settings. */
export function withChanges(settings: Given, changes: Given): Given {
  return { ...settings, ...changes, assume: { ...Object(settings['assume']), ...Object(changes['assume']) } };
}

function checkTogether({ study, inputs, scenarios = {}, ...settings }: WrittenStudy, context: z.RefinementCtx): void {
  const declaration = declarationOf(study);
  const faultIn = (given: Given): string | undefined => {
    try {
      declaration.check?.({ ...inputs, ...given });
      return undefined;
    } catch (error) {
      if (error instanceof InputError) return withKeys(error.message);
      throw error;
    }
  };
  const message = faultIn(settings);
  if (message) {
    const [, key = ''] = /"(\w+)"/.exec(message) ?? [];
    const path = key in settings ? [key] : key in declaration.inputs ? ['inputs'] : [];
    return context.addIssue({ code: 'custom', message, path });
  }
  for (const [name, changes] of Object.entries(scenarios)) {
    const message = faultIn(withChanges(settings, changes));
    if (message) context.addIssue({ code: 'custom', message, path: ['scenarios', name] });
  }
}

const KINDS = STUDY_KINDS.filter((kind) => declarationOf(kind).form);
const [first, ...others] = KINDS.map(studySchema);

export const studyFile = z
  .discriminatedUnion('study', [first, ...others], {
    error: (issue) => (issue.code === 'invalid_union' ? oneOfThese(Object(issue.input).study, KINDS) : undefined),
  })
  .meta({ title: 'Modeshare study' })
  .pipe(z.custom<WrittenStudy>().superRefine(checkTogether));
