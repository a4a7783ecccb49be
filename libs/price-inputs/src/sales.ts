import type { PeriodUnit } from '@modeshare/calendar';
import { count, someOf } from '@modeshare/diagnostics';
import { noColumnFor, quote, type Findings, type InputFile, type Reading, type ReadOptions } from '@modeshare/files';
import { readSource, rowsOf } from '@modeshare/formats';
import type { NamedColumn, Sales } from '@modeshare/price-index';
import {
  asWhole,
  chosenHeader,
  headerKey,
  inEveryPart,
  readColumns,
  rolesPresent,
  without,
  type Columns,
  type Roles,
  type Table,
} from '@modeshare/tables';
import { periodsOf } from './periods.js';
import { CHARACTERISTIC_ROLES, PERIOD_ROLES, PRICE_ROLES, PRICING_ROLES, SALES_ROLES } from './roles.js';
import { soldRows } from './sold-rows.js';

const MOST_CATEGORIES = 50;

/** Headers, in place of the usual ones; and the periods to group dates into. */
export interface SalesHints {
  characteristics?: string[];
  pricing?: string[];
  period?: PeriodUnit;
}

/** Prices and quantities by period and product. */
export function readSales(files: InputFile[], options: ReadOptions, hints: SalesHints = {}): Promise<Reading<Sales>> {
  return readSource(files, PRICE_ROLES, options, (source, _, findings) =>
    salesOf(rowsOf(source, 'table', findings).table, options, findings, hints),
  );
}

export async function salesOf(
  table: Table,
  options: ReadOptions,
  findings: Findings,
  hints: SalesHints = {},
): Promise<Sales> {
  const named = (headers: string[] = [], usual: Roles): Roles =>
    headers.length > 0
      ? Object.fromEntries(headers.map((header) => [`"${header}"`, { type: 'number or text', aliases: [], header }]))
      : usual;
  const [characteristics, pricing] = [
    named(hints.characteristics, CHARACTERISTIC_ROLES),
    named(hints.pricing, PRICING_ROLES),
  ];
  const roles = {
    ...inEveryPart(neededRoles(table, options, findings)),
    outlet: SALES_ROLES['outlet'],
    ...characteristics,
    ...pricing,
  };
  const data = await readColumns<string>(table, roles, options, findings);
  const { isDated, periods, codes, written } = periodsOf(data, options, findings, hints.period);
  if (data.has('block'))
    data
      .text('block')
      .forEach(
        (block, row) => block || data.fault('empty', 'block', row, 'it is empty', 'Fill it in, or remove the row.'),
      );
  findings.throwFaults();

  const [quantity, price] = [data.numbers('quantity'), pricesOf(data, findings)];
  const { rows, names, leftOut } = await soldRows(data, { period: written, price, quantity }, findings);
  const pick = (values: Float64Array): Float64Array => new Float64Array(rows.length).map((_, i) => values[rows[i]]);
  const columnsOf = (some: Roles): NamedColumn[] =>
    Object.keys(some)
      .filter(data.has)
      .flatMap((role) => numbersOf(data, role, some[role].header ?? role, findings))
      .map(({ name, values }) => ({ name, values: pick(values) }));
  const [products, blocks] = [names, data.text('block')].map((texts) => coded(texts, rows));
  return {
    isDated,
    periods,
    products: products.names,
    blocks: blocks.names,
    period: rows.map((row) => codes[row]),
    product: products.codes,
    block: blocks.codes,
    price: pick(price),
    quantity: pick(quantity),
    characteristics: columnsOf(characteristics),
    pricing: columnsOf(pricing).map((column) => withUnsurged(column, products, findings)),
    marketSize: data.has('market-size') ? pick(data.numbers('market-size')) : undefined,
    leftOut,
  };
}

function pricesOf(data: Columns<string>, findings: Findings): Float64Array {
  const [amount, divisor] = data.has('price') ? ['price', 'bundle'] : ['spending', 'quantity'];
  if (!data.has(divisor)) return data.numbers(amount);
  findings.note('unit-values', `the price is ${quote(data.header(amount))} over ${quote(data.header(divisor))}.`);
  const units = data.numbers(divisor);
  return data.numbers(amount).map((paid, row) => paid / (divisor === 'bundle' ? units[row] || 1 : units[row]));
}

/** Refuses a table that lacks one. Of two roles that would serve, only the one that the user named is read, or else the first. */
function neededRoles(table: Table, options: ReadOptions, findings: Findings): Roles {
  const present = rolesPresent(table.headers, SALES_ROLES, options);
  const choose = (names: string[]): string | undefined =>
    names.find((name) => chosenHeader(name, options)) ?? names.find((name) => present.includes(name));
  const [periods, prices] = [
    ['period', 'week', 'month', 'quarter'],
    ['price', 'spending'],
  ];
  const chosen = {
    period: choose(periods) ?? choose(['day', 'year']),
    product: choose(['product']),
    price: choose(prices),
    quantity: choose(['quantity']),
  };
  const missing = Object.entries(chosen).flatMap(([role, found]) => (found ? [] : [noColumnFor(role)]));
  if (missing.length > 0) throw findings.wrongColumns(table.headers, missing.join('\n'));
  // Where a scanner's file has the movement, its QTY is the size of the bundle that is priced.
  const hasMovement = table.headers.some((header) => /^move(ment)?$/.test(headerKey(header)));
  const { bundle } = SALES_ROLES;
  return without(
    { ...SALES_ROLES, bundle: { ...bundle, aliases: [...bundle.aliases, ...(hasMovement ? ['qty'] : [])] } },
    [...periods, ...prices, ...(chosen.period === 'month' ? [] : ['day'])].filter(
      (name) => name !== chosen.period && name !== chosen.price,
    ),
  );
}

/** A product that never has a multiplier, such as a taxi, has one of 1. */
function withUnsurged(
  { name, values }: NamedColumn,
  { names, codes }: ReturnType<typeof coded>,
  findings: Findings,
): NamedColumn {
  const surging = new Set(codes.filter((_, row) => !Number.isNaN(values[row])));
  if (name !== 'multiplier' || surging.size === names.length) return { name, values };
  findings.note(
    'no-multiplier',
    `the multiplier of ${someOf(names.filter((_, p) => !surging.has(p)))} is always empty, and was taken as 1.`,
  );
  return { name, values: values.map((value, row) => (surging.has(codes[row]) ? value : 1)) };
}

/** A column of text gives a dummy for each value after the first. */
function numbersOf(data: Columns<string>, role: string, name: string, findings: Findings): NamedColumn[] {
  if (!data.isText(role)) return [{ name, values: data.numbers(role) }];
  const texts = data.text(role);
  const levels = [...new Set(texts)].filter(Boolean).sort();
  if (levels.length > MOST_CATEGORIES)
    throw findings.refusal(
      `${quote(name)} is text with ${count(levels.length)} values, and a characteristic may have ${MOST_CATEGORIES}.\nGroup them, or use --method fe-quality.`,
    );
  return levels.slice(1).map((level) => ({
    name: `${name}: ${level}`,
    values: Float64Array.from(texts, (text) => (text ? Number(text === level) : NaN)),
  }));
}

function coded(texts: string[], rows: Int32Array): { names: string[]; codes: Int32Array } {
  const known = new Map<string, number>();
  const codes = rows.map((row) => {
    const name = asWhole(texts[row]);
    return known.get(name) ?? known.set(name, known.size).size - 1;
  });
  return { names: [...known.keys()], codes };
}

/** A table that names a period, a product, a price and a quantity. */
export function isSales({ headers }: Table, options: ReadOptions): boolean {
  const present = rolesPresent(headers, SALES_ROLES, options);
  return [Object.keys(PERIOD_ROLES), ['product'], ['price', 'spending'], ['quantity']].every((names) =>
    names.some((name) => present.includes(name)),
  );
}

export async function describeSales(table: Table, options: ReadOptions, findings: Findings): Promise<void> {
  const { periods, products, blocks } = await salesOf(table, options, findings);
  const labels = periods.toSorted((a, b) => a.at - b.at).map(({ label }) => label);
  findings.facts
    .set('periods', `${count(labels.length)}, from ${labels[0]} to ${labels[labels.length - 1]}`)
    .set('products', count(products.length));
  if (blocks.length > 1) findings.facts.set('blocks', someOf(blocks, 10));
}
