// An appraisal is written once, in formulas that a spreadsheet can read too: names, numbers, arithmetic, and a few functions.
import jsep from 'jsep';

export type Scope = Record<string, number>;

/** One row of a calculation. Its formula may name the values, and any row above it. */
export interface Line {
  name: string;
  meaning: string;
  formula: string;
}

const OPERATORS: Record<string, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '<': (a, b) => Number(a < b),
  '>=': (a, b) => Number(a >= b),
};
const FUNCTIONS: Record<string, (a: number, b: number) => number> = { MIN: Math.min, MAX: Math.max, POWER: Math.pow };
/** In a number such as 1E-9 the letter follows a digit, and a function's name is in capitals. */
const NAME = /\b[a-z]\w*/g;

type Evaluate = (name: (name: string) => number) => number;

const compiled = new Map<string, Evaluate>();

/** Works the lines out in order. A name is looked for among them, then in `own`, and then in `shared`. */
export function workOut(lines: readonly Line[], own: Scope, shared: Scope): Scope {
  const found = { ...own };
  const valueOf = (name: string): number => {
    const value = found[name] ?? shared[name];
    if (value === undefined) throw new Error(`A formula names "${name}", which has no value.`);
    return value;
  };
  for (const { name, formula } of lines) {
    const evaluate = compiled.get(formula) ?? compile(jsep(formula));
    compiled.set(formula, evaluate);
    found[name] = evaluate(valueOf);
  }
  return found;
}

export function namesIn(lines: readonly Line[]): Set<string> {
  return new Set(lines.flatMap(({ formula }) => formula.match(NAME) ?? []));
}

/** With the address of a cell in place of each name that has one. */
export function withAddresses(formula: string, addressOf: (name: string) => string | undefined): string {
  return formula.replace(NAME, (name) => addressOf(name) ?? name).replaceAll(' ', '');
}

function compile(node: jsep.Expression): Evaluate {
  if (is(node, 'Literal')) return () => Number(node.value);
  if (is(node, 'Identifier')) return (valueOf) => valueOf(node.name);
  if (is(node, 'UnaryExpression') && node.operator === '-') {
    const argument = compile(node.argument);
    return (valueOf) => -argument(valueOf);
  }
  if (is(node, 'BinaryExpression')) return applied(OPERATORS[node.operator], [node.left, node.right]);
  if (is(node, 'CallExpression') && is(node.callee, 'Identifier'))
    return applied(FUNCTIONS[node.callee.name], node.arguments);
  throw new Error(`A formula has a ${node.type}.`);
}

function applied(operation: (a: number, b: number) => number, operands: jsep.Expression[]): Evaluate {
  const [left, right] = operands.map(compile);
  return (valueOf) => operation(left(valueOf), right(valueOf));
}

function is<Type extends jsep.ExpressionType>(
  node: jsep.Expression,
  type: Type,
): node is Extract<jsep.CoreExpression, { type: Type }> {
  return node.type === type;
}
