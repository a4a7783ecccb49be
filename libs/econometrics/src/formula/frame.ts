import { assertInput, didYouMean, InputError, someOf } from '@modeshare/diagnostics';
import type { Panel, Periods } from '../panel/panel.js';
import { intersect, type Factor } from '../sample/factor.js';
import { SHIFTS, type Expression } from './expression.js';

/** A table's columns. One that is used both ways is in both lists, and one that holds no numbers only in `factors`. */
export interface Frame {
  rows: number;
  numbers: { name: string; values: Float64Array }[];
  factors: Required<Factor>[];
  /** Of a panel's column of times, which is among the `factors` too. */
  periods?: Periods;
}

export function isText(frame: Frame, name: string): boolean {
  return !frame.numbers.some((column) => column.name === name) && frame.factors.some((column) => column.name === name);
}

export function numbersIn(frame: Frame, name: string): Float64Array {
  const found = frame.numbers.find((column) => column.name === name);
  if (found) return found.values;
  const factor = factorIn(frame, name);
  const { labels } = factor;
  if (labels.length > 0 && labels.every((label) => /^(true|false)$/i.test(label))) {
    return Float64Array.from(factor.ids, (code) => (code < 0 ? NaN : Number(/true/i.test(labels[code]))));
  }
  const one = labels.find((label) => /^(y|yes|t)$/i.test(label)) ?? labels[0];
  throw new InputError(
    `${name} holds text (${someOf(labels, 3)}), where numbers are needed. For 1 and 0, write I(${name} == "${one}").`,
  );
}

export function factorIn({ numbers, factors }: Frame, name: string): Required<Factor> {
  const found = factors.find((column) => column.name === name);
  if (found) return found;
  const known = [...numbers, ...factors].map((column) => column.name);
  throw new InputError(`There is no column "${name}".${didYouMean(name, known)}`);
}

/** A level for each combination of the columns' levels. */
export function combinedFactor(frame: Frame, columns: string[]): Required<Factor> {
  return columns
    .map((name) => factorIn(frame, name))
    .reduce((a, b) => {
      const { ids, levels } = intersect(a.ids, b.ids);
      const labels = new Array<string>(levels);
      ids.forEach((code, row) => {
        if (code >= 0) labels[code] ??= `${a.labels[a.ids[row]]}^${b.labels[b.ids[row]]}`;
      });
      return { name: `${a.name}^${b.name}`, ids, labels };
    });
}

/** A number finds the one level of its value, however that is written: -1 finds -1.0. */
export function levelCode({ name, labels }: Required<Factor>, label: string): number {
  const code = labels.indexOf(label);
  if (code >= 0) return code;
  const equal = [...labels.keys()].filter((other) => label !== '' && Number(labels[other]) === Number(label));
  if (equal.length === 1) return equal[0];
  throw new InputError(`${name} is never "${label}".${didYouMean(label, labels)} It has ${someOf(labels, 10)}.`);
}

/** 1 in a level's rows, 0 in the others, and missing where the factor is. */
export function dummy({ ids }: Factor, code: number): Float64Array {
  const values = new Float64Array(ids.length);
  for (let i = 0; i < ids.length; i++) values[i] = ids[i] < 0 ? NaN : Number(ids[i] === code);
  return values;
}

export function evaluate(frame: Frame, expression: Expression, panel?: Panel): Float64Array {
  switch (expression.kind) {
    case 'column':
      return numbersIn(frame, expression.name);
    case 'number':
      return new Float64Array(frame.rows).fill(expression.value);
    case 'unary':
      return evaluate(frame, expression.of, panel).map((value) => expression.apply(value));
    case 'binary': {
      const right = evaluate(frame, expression.right, panel);
      return evaluate(frame, expression.left, panel).map((value, i) => expression.apply(value, right[i]));
    }
    case 'shift': {
      const { call, periods, of } = expression;
      assertInput(
        panel,
        `${call}() needs the order of the rows. Give --panel UNIT,TIME, or --panel TIME for one series.`,
      );
      const values = evaluate(frame, of, panel);
      const shifted = panel.lagged(values, SHIFTS.get(call) === 'lead' ? -periods[0] : periods[0]);
      return SHIFTS.get(call) === 'difference' ? values.map((value, i) => value - shifted[i]) : shifted;
    }
    case 'is': {
      const factor = factorIn(frame, expression.name);
      const values = dummy(factor, levelCode(factor, expression.label));
      return expression.holds ? values : values.map((value) => 1 - value);
    }
  }
}
