import { leavesOf, nodesOf, parseExpression, parsePower, type Expression } from './expression.js';
import { Tokens } from './tokens.js';

export const MAX_COLUMNS = 1000;
const CATEGORY_FUNCTIONS = ['i', 'factor', 'as.factor', 'C'];
const SHAPE = 'A formula reads: y ~ x1 + x2 | effect1 + effect2[trend] | endogenous ~ instrument1 + instrument2.';
const ONE_LAG = 'Only one lag can stand here. Several make a term of their own, as in y ~ l(log(x), 0:3).';

export interface Quantity {
  kind: 'quantity';
  name: string;
  expression: Expression;
}

export interface Category {
  kind: 'category';
  /** The column. */
  name: string;
  /** The levels that get no dummy. */
  references?: string[];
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
  /** Their coefficients are 1. */
  offsets: Quantity[];
  effects: EffectTerm[];
  endogenous: Term[];
  instruments: Term[];
}

/** Reads `y ~ x1 + x2 | fe1 + fe2[t] | endo ~ z1 + z2`, whose second and third parts are each optional. */
export function parseFormula(text: string): Formula {
  const tokens = new Tokens(text);
  const outcome = parseQuantity(tokens, parseExpression);
  tokens.expect('~', SHAPE);
  const offsets: Quantity[] = [];
  const { terms: regressors, intercept } = parseSum(tokens, offsets);
  const formula: Formula = { outcome, intercept, regressors, offsets, effects: [], endogenous: [], instruments: [] };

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

/** An offset that is given apart from the formula, such as `log(days)`. */
export function parseOffset(text: string): Quantity {
  const tokens = new Tokens(text);
  const offset = parseQuantity(tokens, parseExpression);
  if (tokens.peek().kind !== 'end') throw tokens.error('An offset is a column or arithmetic on columns, as log(days).');
  return offset;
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

/** An offset can stand only where there are `offsets` to add it to. */
function parseSum(tokens: Tokens, offsets?: Quantity[]): { terms: Term[]; intercept: boolean } {
  const terms = new Map<string, Term>();
  let intercept = true;
  for (let sign: string | undefined = tokens.take('-') ?? '+'; sign; sign = tokens.take('+', '-')) {
    const { kind, text } = tokens.peek();
    if (kind === 'number' && (text === '0' || text === '1')) {
      intercept = (tokens.next().text === '1') === (sign === '+');
      continue;
    }
    if (offsets && sign === '+' && tokens.takeCall('offset')) {
      offsets.push(parseQuantity(tokens, parseExpression));
      tokens.expect(')');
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
  if (tokens.takeCall(...CATEGORY_FUNCTIONS)) return [parseCategory(tokens)];
  if (tokens.takeCall('offset')) throw tokens.error('An offset is added to the regressors: y ~ x + offset(log(days)).');
  return parseQuantities(tokens, parsePower).map((quantity) => [quantity]);
}

/** What follows `i(`: a column, then perhaps a quantity to multiply its dummies by, and the levels to leave out. */
function parseCategory(tokens: Tokens): Term {
  const advice = 'A category reads i(column), i(column, ref = level), i(column, ref = c(a, b)) or i(column, x).';
  const level = (): string => {
    const sign = tokens.take('-') ?? '';
    if (['symbol', 'end'].includes(tokens.peek().kind)) throw tokens.error(advice);
    return sign + tokens.next().text;
  };
  const category: Category = { kind: 'category', name: tokens.columnName() };
  const term: Term = [category];
  while (tokens.take(',')) {
    const { kind, text } = tokens.peek();
    if (tokens.sees('=', 1)) {
      if (text !== 'ref') throw tokens.error(advice);
      tokens.next();
      tokens.next();
    } else if (term.length === 1 && kind === 'name' && !(text === 'c' && tokens.sees('(', 1))) {
      term.push(parseQuantity(tokens, parseExpression));
      continue;
    }
    category.references = [...(category.references ?? []), ...tokens.oneOrList(level)];
  }
  tokens.expect(')', advice);
  return term;
}

function parseQuantity(tokens: Tokens, parse: (tokens: Tokens) => Expression): Quantity {
  const { start } = tokens.peek();
  const [quantity, another] = parseQuantities(tokens, parse);
  if (another) throw tokens.error(ONE_LAG, start);
  return quantity;
}

/** One, or for a range of lags one for each. */
function parseQuantities(tokens: Tokens, parse: (tokens: Tokens) => Expression): Quantity[] {
  const first = tokens.peek();
  const expression = parse(tokens);
  if (leavesOf(expression).length === 0) {
    throw tokens.error('This names no column. Put a name that is a number between backticks: `2020`.', first.start);
  }
  const [, ...inner] = nodesOf(expression);
  if (inner.some((node) => node.kind === 'shift' && node.periods.length > 1)) throw tokens.error(ONE_LAG, first.start);
  if (expression.kind === 'shift' && expression.periods.length > 1) {
    return expression.periods.map((periods) => ({
      kind: 'quantity',
      name: `${expression.call}(${expression.operand}, ${periods})`,
      expression: { ...expression, periods: [periods] },
    }));
  }
  const name = expression.kind === 'column' ? expression.name : tokens.writtenSince(first);
  // As an object's key, a whole number would jump the order, and __proto__ would be lost.
  return [{ kind: 'quantity', name: /^(\d+|__proto__)$/.test(name) ? `\`${name}\`` : name, expression }];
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
