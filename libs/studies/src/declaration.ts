// A study's inputs and settings. Its flags, study-file keys, schema, request, form and reference all follow from these.
import type { ValueType } from './value-types.js';

interface Option {
  /** Begins in lower case, and names other options by their flags. */
  help: string;
  isRequired?: true;
  /** A heading in the command's help. */
  group?: string;
  /** What a run needs to use it, for the warning of one that did not: "it needs …". */
  needs?: string;
}

export interface InputDeclaration extends Option {
  /** For the form. */
  label: string;
  /** What `inspect` calls such a file, so that one which is dropped on the form finds its place. */
  kind?: string;
  /** Each file is whole. Elsewhere, further files are a shapefile's companions. */
  takesMany?: true;
  /** The command takes it with no flag. */
  isArgument?: true;
}

/** Where a released request keeps a setting that is not simply one field. Paths are as in the JSON of a `Study`. */
export interface Fields<T> {
  write(value: T | undefined, settings: Record<string, unknown>): Record<string, unknown>;
  read(valueAt: (path: string) => unknown): unknown;
}

/** A field that is not set holds 0, or is empty. */
export function unlessEmpty(value: unknown): unknown {
  return (typeof value === 'object' && value !== null ? Object.keys(value).length > 0 : value) ? value : undefined;
}

export interface SettingDeclaration<T = unknown> extends Option {
  type: ValueType<T>;
  /** As it would be written. */
  default?: string;
  /**
   * Only a setting that was released with a field of the request has one. Any other goes in the request's `settings`.
   * A `*` stands for the study's kind.
   */
  field?: string | Fields<T>;
  /** In that field, 0 is a value and not the lack of one. */
  zeroCounts?: true;
  /** The request holds it even at its default. */
  isAlwaysSent?: true;
  /** It is never reported as having had no effect. */
  alwaysApplies?: true;
}

export type Inputs = Record<string, InputDeclaration>;
export type Settings = Record<string, SettingDeclaration>;

type ValueOf<Setting> = Setting extends { type: ValueType<infer T> } ? T : never;

/** Each setting's value in a run. */
export type SettingValues<Own extends Settings> = {
  readonly [Key in keyof Own]: Own[Key] extends { default: string } | { isRequired: true } | { type: { none: unknown } }
    ? ValueOf<Own[Key]>
    : ValueOf<Own[Key]> | undefined;
};

/** What the user gave: some of the inputs, and some of the settings. */
export type Given<OwnInputs extends Inputs = Inputs, Own extends Settings = Settings> = {
  readonly [Role in keyof OwnInputs]?: unknown;
} & { readonly [Key in keyof Own]?: ValueOf<Own[Key]> };

export interface StudyDeclaration<OwnInputs extends Inputs = Inputs, Own extends Settings = Settings> {
  /** What its command does. */
  description: string;
  /** Each is what follows "modeshare". */
  examples: string[];
  notes?: string;
  inputs: OwnInputs;
  settings: Own;
  /** Refuses options that do not go together, before any file is sent. */
  check?(given: Given<OwnInputs, Own>): void;
  /** A study with no form has no study file either. */
  form?: {
    title: string;
    question: string;
    /** The options that are shown first, in order. */
    main: NoInfer<(keyof OwnInputs | keyof Own) & string>[];
    /** What it starts with. */
    values?: Record<string, string>;
  };
}

export function declareStudy<OwnInputs extends Inputs, Own extends Settings>(
  declaration: StudyDeclaration<OwnInputs, Own>,
): StudyDeclaration<OwnInputs, Own> {
  return declaration;
}

export function input<const More extends Omit<InputDeclaration, 'label' | 'help'> = object>(
  label: string,
  help: string,
  more?: More,
): InputDeclaration & More {
  return Object.assign({ label, help }, more);
}

export function setting<
  Type extends ValueType<unknown>,
  const More extends Omit<SettingDeclaration<ValueOf<{ type: Type }>>, 'type' | 'help'> = object,
>(type: Type, help: string, more?: More): { type: Type; help: string } & More {
  return Object.assign({ type, help }, more);
}

/** Lists these options under a heading in the command's help. */
export function under<Options extends Record<string, Option>>(group: string, options: Options): Options {
  return { ...options, ...Object.fromEntries(Object.entries(options).map(([key, one]) => [key, { ...one, group }])) };
}

/** `--max-delay` for maxDelay. */
export const flagOf = (key: string): string => `--${key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;

/** A help or a message for a study file or a form, where `--max-delay` is "maxDelay". */
export const withKeys = (words: string): string =>
  words.replace(
    /--([a-z-]+)/g,
    (_, flag: string) => `"${flag.replace(/-(.)/g, (_, next: string) => next.toUpperCase())}"`,
  );

export function helpOf(option: Option & { default?: string }): string {
  return option.default === undefined ? option.help : `${option.help} (default: ${option.default})`;
}

/** The help as a sentence of a schema or a form. */
export const describe = (help: string): string =>
  withKeys(help).replace(/^[a-z](?=[a-z]*\b)/, (first) => first.toUpperCase());
