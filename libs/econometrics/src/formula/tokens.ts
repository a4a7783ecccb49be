import { assertInput, InputError } from '@modeshare/diagnostics';

const MAX_CHARACTERS = 20_000;
const MAX_DEPTH = 64;

export interface Token {
  /** Backticks make a name. Other quotes make a name too, except where a value can stand. */
  kind: 'name' | 'quoted' | 'number' | 'symbol' | 'end';
  /** Without its quotes. */
  text: string;
  start: number;
  end: number;
}

const TOKEN = new RegExp(
  [
    /(?<number>(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?(?![\p{L}\p{N}_.]))/u,
    /(?<name>[\p{L}\p{N}_.][\p{L}\p{M}\p{N}_.]*)/u,
    /(?<quoted>`[^`]*`|"[^"]*"|'[^']*')/u,
    /(?<symbol>[<>=!]=|[~|+\-*/:^()[\],<>=])/u,
    /\S/u,
  ]
    .map(({ source }) => source)
    .join('|'),
  'gu',
);
const KINDS = ['number', 'name', 'quoted', 'symbol'] as const;

/** A cursor over a formula's tokens, whose errors point at the place. */
export class Tokens {
  private readonly tokens: Token[] = [];
  private at = 0;

  constructor(private readonly formula: string) {
    assertInput(formula.length <= MAX_CHARACTERS, `A formula can have ${MAX_CHARACTERS} characters at most.`);
    let depth = 0;
    for (const { 0: written, index: start, groups } of formula.matchAll(TOKEN)) {
      const kind = KINDS.find((kind) => groups?.[kind] !== undefined);
      if (!kind) {
        const problem = '`"\''.includes(written) ? 'This quote is not closed.' : `"${written}" means nothing here.`;
        throw this.error(`${problem} Put a name with spaces or signs between backticks: \`trips per day\`.`, start);
      }
      depth += Number(written === '(') - Number(written === ')');
      if (depth > MAX_DEPTH) throw this.error(`Brackets can be nested ${MAX_DEPTH} deep at most.`, start);
      const text = kind === 'quoted' ? written.slice(1, -1) : written;
      this.tokens.push({ kind: written.startsWith('`') ? 'name' : kind, text, start, end: start + written.length });
    }
    this.tokens.push({ kind: 'end', text: '', start: formula.length, end: formula.length });
  }

  peek(ahead = 0): Token {
    return this.tokens[Math.min(this.at + ahead, this.tokens.length - 1)];
  }

  next(): Token {
    const token = this.peek();
    this.at++;
    return token;
  }

  sees(symbol: string, ahead = 0): boolean {
    return this.peek(ahead).kind === 'symbol' && this.peek(ahead).text === symbol;
  }

  /** Whether a symbol comes before the next `limit`, or the end. */
  seesBefore(symbol: string, limit: string): boolean {
    for (let ahead = 0; this.peek(ahead).kind !== 'end' && !this.sees(limit, ahead); ahead++) {
      if (this.sees(symbol, ahead)) return true;
    }
    return false;
  }

  /** Moves past one of the symbols, if it is next. */
  take<Sign extends string>(...symbols: Sign[]): Sign | undefined {
    const found = symbols.find((symbol) => this.sees(symbol));
    if (found) this.at++;
    return found;
  }

  expect(symbol: string, advice = ''): void {
    if (!this.take(symbol)) throw this.error(`Expected "${symbol}" here.${advice && ` ${advice}`}`);
  }

  /** Moves past `name(`, if it is next. */
  takeCall(...names: string[]): boolean {
    const isNext = this.peek().kind === 'name' && names.includes(this.peek().text) && this.sees('(', 1);
    if (isNext) this.at += 2;
    return isNext;
  }

  /** One item, or several as R lists them: c(a, b). */
  oneOrList<Item>(item: () => Item): Item[] {
    if (!this.takeCall('c')) return [item()];
    const items = [item()];
    while (this.take(',')) items.push(item());
    this.expect(')');
    return items;
  }

  columnName(): string {
    const { kind, text } = this.peek();
    if ((kind !== 'name' && kind !== 'quoted') || text === '') throw this.error("Expected a column's name here.");
    return this.next().text;
  }

  /** What was written from one token up to the cursor. */
  writtenSince({ start }: Token): string {
    return this.formula.slice(start, this.tokens[this.at - 1].end).replace(/\s+/g, ' ');
  }

  error(problem: string, at = this.peek().start): InputError {
    const from = Math.max(0, at - 70);
    const shown = this.formula.slice(from, at + 40).replace(/\s/g, ' ');
    return new InputError(`The formula cannot be read.\n  ${shown}\n  ${' '.repeat(at - from)}^\n${problem}`);
  }
}
