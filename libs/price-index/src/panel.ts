import { groupBy, membersOf } from '@modeshare/network';
import { SURGE_TRIPS, type NamedColumn, type PricePanel, type Sales } from './sales.js';

/** A panel for each block. Rows of one product and period merge into their unit value. */
export function panelsOf(sales: Sales): PricePanel[] {
  const byBlock = groupBy(sales.block, sales.blocks.length);
  return sales.blocks
    .map((block, b) => panelOf(sales, block, membersOf(byBlock, b)))
    .filter(({ price }) => price.length > 0);
}

function panelOf(sales: Sales, block: string, rows: Int32Array): PricePanel {
  const periods = ranked(sales.periods, sales.period, rows, (a, b) => a.at - b.at);
  const products = ranked(sales.products, sales.product, rows, (a, b) => (a < b ? -1 : 1));
  const sorted = sortedBy(sortedBy(rows, sales.product, products), sales.period, periods);

  const cellOf = new Int32Array(sorted.length);
  let cells = 0;
  sorted.forEach((row, i) => {
    const last = sorted[i - 1];
    if (i === 0 || sales.product[row] !== sales.product[last] || sales.period[row] !== sales.period[last]) cells++;
    cellOf[i] = cells - 1;
  });
  const [period, product, quantity] = [new Int32Array(cells), new Int32Array(cells), new Float64Array(cells)];
  const firstRow = new Int32Array(periods.used.length + 1);
  sorted.forEach((row, i) => {
    period[cellOf[i]] = periods.rank[sales.period[row]];
    product[cellOf[i]] = products.rank[sales.product[row]];
    quantity[cellOf[i]] += sales.quantity[row];
    firstRow[period[cellOf[i]] + 1] = cellOf[i] + 1;
  });

  /** Over the rows that have a value, weighted by their quantities. */
  const meanOf = (values: Float64Array, isCount = false): Float64Array => {
    const [total, weight] = [new Float64Array(cells), new Float64Array(cells)];
    sorted.forEach((row, i) => {
      if (Number.isNaN(values[row])) return;
      const share = sales.quantity[row] / quantity[cellOf[i]];
      total[cellOf[i]] += values[row] * (isCount ? 1 : share);
      weight[cellOf[i]] += share;
    });
    return total.map((value, cell) => value / weight[cell]);
  };
  const merged = ({ name, values }: NamedColumn): NamedColumn => ({
    name,
    values: meanOf(values, name === SURGE_TRIPS),
  });
  const byPeriod = (values: Float64Array): Float64Array => {
    const ofCells = meanOf(values);
    return Float64Array.from(
      periods.used,
      (_, t) => ofCells.subarray(firstRow[t], firstRow[t + 1]).find(Number.isFinite) ?? NaN,
    );
  };
  return {
    block,
    isDated: sales.isDated,
    periods: periods.used,
    products: products.used,
    firstRow,
    period,
    product,
    quantity,
    price: meanOf(sales.price),
    characteristics: sales.characteristics.map(merged),
    pricing: sales.pricing.map(merged),
    marketSize: sales.marketSize && byPeriod(sales.marketSize),
    hours: sales.hours && byPeriod(sales.hours),
  };
}

interface Ranked<T> {
  used: T[];
  rank: Int32Array;
}

/** The items that these rows name, in order, and each item's place among them. */
function ranked<T>(items: T[], codes: Int32Array, rows: Int32Array, compare: (a: T, b: T) => number): Ranked<T> {
  const isUsed = new Uint8Array(items.length);
  rows.forEach((row) => (isUsed[codes[row]] = 1));
  const order = [...items.keys()].filter((i) => isUsed[i]).sort((a, b) => compare(items[a], items[b]));
  const rank = new Int32Array(items.length);
  order.forEach((item, place) => (rank[item] = place));
  return { used: order.map((i) => items[i]), rank };
}

function sortedBy(rows: Int32Array, codes: Int32Array, { used, rank }: Ranked<unknown>): Int32Array {
  const keys = rows.map((row) => rank[codes[row]]);
  return groupBy(keys, used.length).members.map((i) => rows[i]);
}

/** With the same periods and products, some of which may then have no row. */
export function rowsWhere(panel: PricePanel, isKept: (row: number) => boolean): PricePanel {
  const all = new Int32Array(panel.price.length);
  const firstRow = new Int32Array(panel.firstRow.length);
  let kept = 0;
  panel.periods.forEach((_, t) => {
    for (let row = panel.firstRow[t]; row < panel.firstRow[t + 1]; row++) if (isKept(row)) all[kept++] = row;
    firstRow[t + 1] = kept;
  });
  const rows = all.subarray(0, kept);
  const pick = (values: Float64Array): Float64Array => new Float64Array(kept).map((_, i) => values[rows[i]]);
  const pickAll = (columns: NamedColumn[]): NamedColumn[] =>
    columns.map(({ name, values }) => ({ name, values: pick(values) }));
  return {
    ...panel,
    firstRow,
    period: rows.map((row) => panel.period[row]),
    product: rows.map((row) => panel.product[row]),
    price: pick(panel.price),
    quantity: pick(panel.quantity),
    characteristics: pickAll(panel.characteristics),
    pricing: pickAll(panel.pricing),
  };
}

/** The rows that have every characteristic and pricing term. */
export function completeRows(panel: PricePanel): PricePanel {
  const columns = [...panel.characteristics, ...panel.pricing];
  return rowsWhere(panel, (row) => columns.every(({ values }) => Number.isFinite(values[row])));
}

export function totalByPeriod({ periods, firstRow }: PricePanel, valueOf: (row: number) => number): number[] {
  return periods.map((_, t) => {
    let total = 0;
    for (let row = firstRow[t]; row < firstRow[t + 1]; row++) total += valueOf(row);
    return total;
  });
}

export function spendingOf(panel: PricePanel): number[] {
  return totalByPeriod(panel, (row) => panel.price[row] * panel.quantity[row]);
}

/** Each row's share of its period's spending. */
export function spendingShares(panel: PricePanel): Float64Array {
  const spending = spendingOf(panel);
  return panel.price.map((price, row) => (price * panel.quantity[row]) / spending[panel.period[row]]);
}

/** The mean price of a unit over that of the first period. */
export function unitValueIndex(panel: PricePanel): number[] {
  const quantities = totalByPeriod(panel, (row) => panel.quantity[row]);
  const values = spendingOf(panel).map((value, t) => value / quantities[t]);
  return values.map((value) => value / values[0]);
}
