import { leavesOf, parseExpression, parsePower, type Expression } from './expression.js';
import { Tokens } from './tokens.js';

export const MAX_COLUMNS = 1000;
const CATEGORY_FUNCTIONS = ['i', 'factor', 'as.factor', 'C'];
const SHAPE = 'A formula reads: y ~ x1 + x2 | effect1 + effect2[trend] | endogenous ~ instrument1 + instrument2.';

export interface Quantity {
  kind: 'quantity';
  name: string;
  expression: Expression;
}

export interface Category {
  kind: 'category';
  /** The column. */
  name: string;
  /** The level that gets no dummy. */
  reference?: string;
}

/** The product of its parts. */
export type Term = (Quantity | Category)[];

export interface EffectTerm {
  /** There is a level for each combination of these columns. */
  columns: string[];
  trends: Quantity[];
}

export interface Formula {
  outcome: Quantity;
  intercept: boolean;
  regressors: Term[];
  effects: EffectTerm[];
  endogenous: Term[];
  instruments: Term[];
}

/** Reads `y ~ x1 + x2 | fe1 + fe2[t] | endo ~ z1 + z2`, whose second and third parts are each optional. */
export function parseFormula(text: string): Formula {
  const tokens = new Tokens(text);
  const outcome = parseQuantity(tokens, parseExpression);
  tokens.expect('~', SHAPE);
  const { terms: regressors, intercept } = parseSum(tokens);
  const formula: Formula = { outcome, intercept, regressors, effects: [], endogenous: [], instruments: [] };

  let more = tokens.take('|');
  if (more && !tokens.seesBefore('~', '|')) {
    formula.effects = parseEffects(tokens);
    more = tokens.take('|');
  }
  if (more) {
    formula.endogenous = parseSum(tokens).terms;
    if (formula.endogenous.length === 0) throw tokens.error(`Name an endogenous regressor before this. ${SHAPE}`);
    tokens.expect('~', SHAPE);
    formula.instruments = parseSum(tokens).terms;
  }
  if (tokens.peek().kind !== 'end') throw tokens.error(adviceOnRest(tokens));
  return formula;
}

/** The same for a product in any order. */
export function termKey(term: Term): string {
  return JSON.stringify(term.map(({ kind, name }) => [kind, name]).sort());
}

function adviceOnRest(tokens: Tokens): string {
  if (tokens.sees('/')) return 'Arithmetic goes inside I(), as in I(a / b).';
  if (tokens.sees('[')) return 'A trend belongs to an effect, after a bar: y ~ x | unit[t].';
  if (tokens.peek().kind === 'symbol') return `"${tokens.peek().text}" cannot stand here. ${SHAPE}`;
  return 'Expected "+" here. Put a name with spaces between backticks: `trips per day`.';
}

function parseSum(tokens: Tokens): { terms: Term[]; intercept: boolean } {
  const terms = new Map<string, Term>();
  let intercept = true;
  for (let sign: string | undefined = tokens.take('-') ?? '+'; sign; sign = tokens.take('+', '-')) {
    const { kind, text } = tokens.peek();
    if (kind === 'number' && (text === '0' || text === '1')) {
      intercept = (tokens.next().text === '1') === (sign === '+');
      continue;
    }
    for (const term of parseCrossing(tokens)) {
      const key = termKey(term);
      if (sign === '+') terms.set(key, terms.get(key) ?? term);
      else if (!terms.delete(key)) {
        throw tokens.error('A minus removes an earlier term, and there is no such term. To subtract, write I(a - b).');
      }
    }
  }
  return { terms: [...terms.values()].sort((a, b) => a.length - b.length), intercept };
}

/** a*b is a + b + a:b. */
function parseCrossing(tokens: Tokens): Term[] {
  let terms = parseInteraction(tokens);
  while (tokens.take('*')) {
    const more = parseInteraction(tokens);
    terms = [...terms, ...more, ...products(tokens, terms, more)];
  }
  return terms;
}

function parseInteraction(tokens: Tokens): Term[] {
  let terms = parsePart(tokens);
  while (tokens.take(':')) terms = products(tokens, terms, parsePart(tokens));
  return terms;
}

function products(tokens: Tokens, left: Term[], right: Term[]): Term[] {
  if (left.length * right.length > MAX_COLUMNS) throw tokens.error(`This makes over ${MAX_COLUMNS} terms.`);
  const isIn = (term: Term, part: Term[number]): boolean => term.some((own) => termKey([own]) === termKey([part]));
  return left.flatMap((a) => right.map((b) => [...a, ...b.filter((part) => !isIn(a, part))]));
}

function parsePart(tokens: Tokens): Term[] {
  if (tokens.take('(')) {
    const { terms } = parseSum(tokens);
    tokens.expect(')', 'Arithmetic goes inside I(), as in I(a / b).');
    return terms;
  }
  const isCategory = CATEGORY_FUNCTIONS.includes(tokens.peek().text) && tokens.sees('(', 1);
  return [[isCategory ? parseCategory(tokens) : parseQuantity(tokens, parsePower)]];
}

function parseCategory(tokens: Tokens): Category {
  const advice = 'A category reads i(column) or i(column, ref = level). For a slope in each level, write i(column):x.';
  tokens.next();
  tokens.expect('(');
  const category: Category = { kind: 'category', name: tokens.columnName() };
  if (tokens.take(',')) {
    if (tokens.peek().text !== 'ref') throw tokens.error(advice);
    tokens.next();
    tokens.expect('=', advice);
    const sign = tokens.take('-') ?? '';
    if (['symbol', 'end'].includes(tokens.peek().kind)) throw tokens.error(advice);
    category.reference = sign + tokens.next().text;
  }
  tokens.expect(')', advice);
  return category;
}

function parseQuantity(tokens: Tokens, parse: (tokens: Tokens) => Expression): Quantity {
  const first = tokens.peek();
  const expression = parse(tokens);
  if (leavesOf(expression).length === 0) {
    throw tokens.error('This names no column. Put a name that is a number between backticks: `2020`.', first.start);
  }
  const name = expression.kind === 'column' ? expression.name : tokens.writtenSince(first);
  // As an object's key, a whole number would jump the order, and __proto__ would be lost.
  return { kind: 'quantity', name: /^(\d+|__proto__)$/.test(name) ? `\`${name}\`` : name, expression };
}

function parseEffects(tokens: Tokens): EffectTerm[] {
  if (tokens.peek().kind === 'number' && tokens.peek().text === '0') {
    tokens.next();
    return [];
  }
  // Trends of one unit, written apart, share its intercepts.
  const effects = new Map<string, EffectTerm>();
  do {
    const columns = [tokens.columnName()];
    while (tokens.take('^', ':')) columns.push(tokens.columnName());
    if (tokens.sees('(')) throw tokens.error('An effect is a column, or several joined by ^. It needs no function.');
    const key = JSON.stringify(columns.toSorted());
    const effect = effects.get(key) ?? { columns, trends: [] };
    effects.set(key, effect);
    if (!tokens.take('[')) continue;
    do effect.trends.push(parseQuantity(tokens, parseExpression));
    while (tokens.take(','));
    tokens.expect(']');
  } while (tokens.take('+'));
  return [...effects.values()];
}
