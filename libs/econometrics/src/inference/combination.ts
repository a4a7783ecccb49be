import { InputError, someOf } from '@modeshare/diagnostics';
import { dot, quadraticForm } from '@modeshare/numerics';
import { Matrix } from 'ml-matrix';
import { estimatesOf, type Coefficient, type Estimates } from './estimates.js';

const MAX_DEPTH = 64;

/** `constant` + `weights` · the coefficients. */
export interface Combination {
  name: string;
  weights: number[];
  constant: number;
}

const packed = (text: string): string => text.replace(/[\s`]/g, '');

/** Reads `a + 2*b` or `(a + b) / 2 - 1`. Coefficients are written as they are printed, whatever signs their names have. */
export function parseCombination(text: string, names: string[]): Combination {
  const longestFirst = names.map((name, j) => ({ key: packed(name), j })).sort((a, b) => b.key.length - a.key.length);
  let rest = packed(text);
  const refusal = (problem: string): InputError =>
    new InputError(`The combination "${text}" ${problem}. The coefficients are ${someOf(names, 20)}.`);
  const unreadable = (): InputError => refusal(rest ? `cannot be read at "${rest}"` : 'is unfinished');
  const take = (start: string): boolean => {
    const isNext = rest.startsWith(start);
    if (isNext) rest = rest.slice(start.length);
    return isNext;
  };
  // A form is the weights, and last the constant.
  const form = (at: number, value: number): number[] => [...names, ''].map((_, j) => (j === at ? value : 0));
  const isNumber = (some: number[]): boolean => some.slice(0, -1).every((weight) => weight === 0);
  const times = (some: number[], factor: number): number[] => some.map((value) => value * factor);

  const operand = (depth: number): number[] => {
    if (depth > MAX_DEPTH) throw refusal('is nested too deeply');
    const named = longestFirst.find(({ key }) => !/^\w\w/.test(rest.slice(key.length - 1)) && take(key));
    if (named) return form(named.j, 1);
    if (take('-')) return times(operand(depth + 1), -1);
    if (take('(')) {
      const inner = sum(depth + 1);
      if (!take(')')) throw unreadable();
      return inner;
    }
    const [number] = /^(\d+\.?\d*|\.\d+)(e[-+]?\d+)?/i.exec(rest) ?? [];
    if (!number) throw unreadable();
    take(number);
    return form(names.length, Number(number));
  };
  const product = (depth: number): number[] => {
    let left = operand(depth);
    for (let divides; (divides = take('/')) || take('*');) {
      const right = operand(depth);
      if (isNumber(right)) left = times(left, right[names.length] ** (divides ? -1 : 1));
      else if (isNumber(left) && !divides) left = times(right, left[names.length]);
      else throw refusal('is not linear: a coefficient can only be multiplied or divided by a number');
    }
    return left;
  };
  const sum = (depth: number): number[] => {
    let left = product(depth);
    while (take('+') || rest.startsWith('-')) left = product(depth).map((value, j) => value + left[j]);
    return left;
  };

  const whole = sum(0);
  if (rest) throw unreadable();
  if (!whole.every(Number.isFinite)) throw refusal('is not finite');
  if (isNumber(whole)) throw refusal('depends on no coefficient');
  return { name: text.trim(), weights: whole.slice(0, -1), constant: whole[names.length] };
}

export function combine(fit: Estimates, { name, weights, constant }: Combination): Coefficient {
  const values = fit.names.map((term) => fit.coefficients[term].estimate);
  const variance = new Matrix([[quadraticForm(fit.covariance, weights)]]);
  return estimatesOf([name], [constant + dot(weights, values)], variance, fit.degreesOfFreedom).coefficients[name];
}
