// The kinds of value that a setting can have: how each is written, and what it allows.
import { assertInput, oneOfThese } from '@modeshare/diagnostics';
import { parseNumber } from './quantities.js';

export interface ValueType<T> {
  /** How a study file writes it. A quantity is a number, or text with a unit. */
  form: 'text' | 'number' | 'integer' | 'quantity' | 'switch' | 'list' | 'comma list' | 'map';
  /** What stands for it in a command's help. */
  placeholder: string;
  choices?: readonly string[];
  range?: { minimum: number; maximum?: number };
  /** Of a list or a map. */
  item?: ValueType<unknown>;
  /** What a study is given where the setting is not. */
  none?: T;
  /** A flag's text. A list or a map adds to that of the flag's earlier uses. */
  parse(text: string, earlier?: T): T;
  allows(value: unknown): value is T;
  /** What to say of a value that it does not allow. */
  remedyFor(value: unknown): string;
}

export type WithNone<T> = ValueType<T> & { none: T };

export function checked<T>(type: ValueType<T>, value: unknown): T {
  assertInput(type.allows(value), type.remedyFor(value));
  return value;
}

export function text(placeholder = 'name'): ValueType<string> {
  return {
    form: 'text',
    placeholder,
    parse: (written) => written,
    allows: (value) => typeof value === 'string',
    remedyFor: () => 'Give text.',
  };
}

/** Text that a study file may write as a number, such as a year or an id. */
export const label = (placeholder: string): ValueType<string> => ({ ...text(placeholder), form: 'quantity' });

export function oneOf<const Choice extends string>(choices: readonly Choice[]): ValueType<Choice> {
  const type: ValueType<Choice> = {
    form: 'text',
    placeholder: 'name',
    choices,
    parse: (written) => checked(type, written),
    allows: (value): value is Choice => choices.some((choice) => choice === value),
    remedyFor: (value) => oneOfThese(value, choices),
  };
  return type;
}

export const onOrOff: WithNone<boolean> = {
  form: 'switch',
  placeholder: '',
  none: false,
  parse: (written) => written === 'true',
  allows: (value) => typeof value === 'boolean',
  remedyFor: () => 'Give true or false.',
};

function rangeInWords(minimum: number, maximum: number): string {
  if (maximum === Infinity) return minimum === -Infinity ? '' : `, ${minimum} or more`;
  return ` from ${minimum} to ${maximum}`;
}

export function number(minimum = -Infinity, maximum = Infinity, placeholder = 'x'): ValueType<number> {
  return {
    form: 'number',
    placeholder,
    ...(minimum > -Infinity && { range: { minimum, ...(maximum < Infinity && { maximum }) } }),
    parse: parseNumber,
    allows: (value): value is number =>
      typeof value === 'number' && Number.isFinite(value) && value >= minimum && value <= maximum,
    remedyFor: () => `Give a number${rangeInWords(minimum, maximum)}.`,
  };
}

export function wholeNumber(minimum: number, maximum: number): ValueType<number> {
  const { allows, range } = number(minimum, maximum);
  return {
    form: 'integer',
    placeholder: 'n',
    range,
    parse: (written) => (/^\d+$/.test(written) ? Number(written) : NaN),
    allows: (value): value is number => allows(value) && Number.isInteger(value),
    remedyFor: () => `Give a whole number${rangeInWords(minimum, maximum)}.`,
  };
}

/** A number that is written with its unit, such as 10% or 30s. Its range is in the unit that `parse` gives. */
export function measure(
  placeholder: string,
  parse: (text: string) => number,
  minimum = -Infinity,
  maximum = Infinity,
): ValueType<number> {
  return { ...number(minimum, maximum, placeholder), form: 'quantity', range: undefined, parse };
}

/** Its flag is repeated, since its values may have commas of their own. */
export function listOf<T>(item: ValueType<T>): WithNone<T[]> {
  return {
    form: 'list',
    placeholder: item.placeholder,
    item,
    none: [],
    parse: (written, earlier = []) => [...earlier, item.parse(written)],
    allows: (value): value is T[] => Array.isArray(value) && value.every(item.allows),
    remedyFor: (value) =>
      Array.isArray(value) ? item.remedyFor(value.find((one) => !item.allows(one))) : 'Give a list.',
  };
}

export function commaList<T>(item: ValueType<T>): WithNone<T[]> {
  return {
    ...listOf(item),
    form: 'comma list',
    placeholder: 'a,b',
    parse: (written, earlier = []) => [
      ...earlier,
      ...written.split(',').flatMap((one) => (one.trim() === '' ? [] : [item.parse(one.trim())])),
    ],
  };
}

/** Its flag is repeated, as in `--column origin=from --column destination=to`. */
export function mapOf<T>(key: string, item: ValueType<T>): WithNone<Record<string, T>> {
  return {
    form: 'map',
    placeholder: `${key}=${item.placeholder}`,
    item,
    none: {},
    parse(written, earlier = {}) {
      const [, name, value] = /^([^=]+)=(.+)$/s.exec(written) ?? [];
      assertInput(name, 'Give NAME=VALUE.');
      return { ...earlier, [name.trim()]: item.parse(value) };
    },
    allows: (value): value is Record<string, T> =>
      typeof value === 'object' && value !== null && !Array.isArray(value) && Object.values(value).every(item.allows),
    remedyFor: (value) => item.remedyFor(Object.values(Object(value)).find((one) => !item.allows(one))),
  };
}
