import { didYouMean } from '@modeshare/diagnostics';
import type { Tokens } from './tokens.js';

type Unary = (x: number) => number;
type Binary = (a: number, b: number) => number;

/** Arithmetic on columns, as written inside a function's brackets. */
export type Expression =
  | { kind: 'column'; name: string }
  | { kind: 'number'; value: number }
  | { kind: 'unary'; apply: Unary; of: Expression }
  | { kind: 'binary'; apply: Binary; left: Expression; right: Expression }
  | { kind: 'shift'; call: string; operand: string; of: Expression; periods: number[] }
  | { kind: 'is'; name: string; label: string; holds: boolean };

const FUNCTIONS = new Map<string, Unary>([
  ['I', (x) => x],
  ['log', Math.log],
  ['ln', Math.log],
  ['log2', Math.log2],
  ['log10', Math.log10],
  ['log1p', Math.log1p],
  ['exp', Math.exp],
  ['sqrt', Math.sqrt],
  ['abs', Math.abs],
  ['asinh', Math.asinh],
  ['floor', Math.floor],
  ['sin', Math.sin],
  ['cos', Math.cos],
]);

/** Lags, leads and differences. */
export const SHIFTS = new Map<string, 'lag' | 'lead' | 'difference'>([
  ['l', 'lag'],
  ['lag', 'lag'],
  ['f', 'lead'],
  ['lead', 'lead'],
  ['d', 'difference'],
  ['diff', 'difference'],
]);
const MAX_RANGE = 1000;

/** 1 or 0, and missing where either side is. */
function comparison(holds: (a: number, b: number) => boolean): Binary {
  return (a, b) => (Number.isNaN(a) || Number.isNaN(b) ? NaN : Number(holds(a, b)));
}

const OPERATORS = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '^': (a, b) => (Number.isNaN(a) ? NaN : a ** b),
  '<': comparison((a, b) => a < b),
  '<=': comparison((a, b) => a <= b),
  '>': comparison((a, b) => a > b),
  '>=': comparison((a, b) => a >= b),
  '==': comparison((a, b) => a === b),
  '!=': comparison((a, b) => a !== b),
} satisfies Record<string, Binary>;

/** The loosest first. */
const PRECEDENCE: (keyof typeof OPERATORS)[][] = [
  ['<', '<=', '>', '>=', '==', '!='],
  ['+', '-'],
  ['*', '/'],
];

export function parseExpression(tokens: Tokens, level = 0): Expression {
  if (level === 0 && (tokens.sees('==', 1) || tokens.sees('!=', 1)) && tokens.peek(2).kind === 'quoted') {
    return { kind: 'is', name: tokens.columnName(), holds: tokens.next().text === '==', label: tokens.next().text };
  }
  if (level === PRECEDENCE.length) return parseSigned(tokens);
  let left = parseExpression(tokens, level + 1);
  for (let symbol; (symbol = tokens.take(...PRECEDENCE[level]));) {
    left = { kind: 'binary', apply: OPERATORS[symbol], left, right: parseExpression(tokens, level + 1) };
  }
  return left;
}

function parseSigned(tokens: Tokens): Expression {
  return tokens.take('-') ? { kind: 'unary', apply: (x) => -x, of: parsePower(tokens) } : parsePower(tokens);
}

/** A column, a number, a call or a bracket, perhaps to a power. */
export function parsePower(tokens: Tokens): Expression {
  const left = parseOperand(tokens);
  return tokens.take('^') ? { kind: 'binary', apply: OPERATORS['^'], left, right: parseSigned(tokens) } : left;
}

function parseOperand(tokens: Tokens): Expression {
  const { kind, text } = tokens.peek();
  if (kind === 'number') return { kind: 'number', value: Number(tokens.next().text) };
  if (tokens.sees('(')) return parseBracket(tokens);
  if (kind !== 'name' || !tokens.sees('(', 1)) return { kind: 'column', name: tokens.columnName() };
  if (SHIFTS.has(text)) return parseShift(tokens);
  const apply = FUNCTIONS.get(text);
  if (!apply) {
    const known = [...FUNCTIONS.keys(), ...SHIFTS.keys()];
    const hint = didYouMean(text, [...known, 'factor']);
    throw tokens.error(`There is no function ${text}.${hint} There are ${known.join(', ')}, and i for a category.`);
  }
  tokens.next();
  return { kind: 'unary', apply, of: parseBracket(tokens) };
}

function parseShift(tokens: Tokens): Expression {
  const call = tokens.next().text;
  const advice = `Write ${call}(x), ${call}(x, 2), ${call}(x, 0:3) or ${call}(x, c(1, 12)).`;
  const whole = (): number => {
    const sign = tokens.take('-') ? -1 : 1;
    if (!/^\d{1,9}$/.test(tokens.peek().text)) throw tokens.error(`Expected a whole number here. ${advice}`);
    return sign * Number(tokens.next().text);
  };
  const stretch = (): number[] => {
    const from = whole();
    const to = tokens.take(':') ? whole() : from;
    if (Math.abs(to - from) >= MAX_RANGE) throw tokens.error(`This makes over ${MAX_RANGE} terms.`);
    return Array.from({ length: Math.abs(to - from) + 1 }, (_, k) => from + k * Math.sign(to - from));
  };
  tokens.expect('(');
  const first = tokens.peek();
  const of = parseExpression(tokens);
  const operand = tokens.writtenSince(first);
  const periods = tokens.take(',') ? tokens.oneOrList(stretch).flat() : [1];
  tokens.expect(')', advice);
  return { kind: 'shift', call, operand, of, periods };
}

function parseBracket(tokens: Tokens): Expression {
  tokens.expect('(');
  const inner = parseExpression(tokens);
  tokens.expect(')');
  return inner;
}

/** An expression, and all those within it. */
export function nodesOf(expression: Expression): Expression[] {
  if (expression.kind === 'binary') return [expression, ...nodesOf(expression.left), ...nodesOf(expression.right)];
  return 'of' in expression ? [expression, ...nodesOf(expression.of)] : [expression];
}

/** The parts of an expression that read a column. */
export function leavesOf(expression: Expression): (Expression & { name: string })[] {
  return nodesOf(expression).filter((node) => 'name' in node);
}
