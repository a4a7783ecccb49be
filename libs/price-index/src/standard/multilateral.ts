import { groupBy } from '@modeshare/network';
import { solveInPlace } from '@modeshare/numerics';
import { spendingShares } from '../panel.js';
import type { PricePanel } from '../sales.js';
import type { Multilateral } from '../settings.js';
import { BilateralComparison } from './bilateral.js';

/** Log price levels. Two periods can be compared only if they have the same `scale`, which takes a chain of shared products. */
export interface PriceLevels {
  level: number[];
  scale: number[];
}

/** For a window of `size` periods from `first`. */
export type WindowLevels = (first: number, size: number) => PriceLevels;

export function changeIn({ level, scale }: PriceLevels, from: number, to: number): number {
  return scale[from] === scale[to] ? level[to] - level[from] : NaN;
}

export function levelsBy(method: Multilateral, panel: PricePanel): WindowLevels {
  switch (method) {
    case 'geks':
      return geks(new BilateralComparison(panel, 'fisher'));
    case 'geks-tornqvist':
      return geks(new BilateralComparison(panel, 'tornqvist'));
    case 'time-product-dummy':
      return periodEffects(panel, panel.price.map(Math.log));
    case 'geary-khamis':
      return gearyKhamis(panel);
  }
}

/**
 * The levels nearest to all the bilateral comparisons, by least squares. Where every two periods share a product, that
 * is the usual geometric mean over link periods.
 */
function geks(comparison: BilateralComparison): WindowLevels {
  const onward: number[][] = [];
  return (first, size) => {
    const [links, target] = [new Float64Array(size * size), new Float64Array(size)];
    for (let s = 0; s < size; s++) {
      const known = (onward[first + s] ??= []);
      for (let t = s + 1; t < size; t++) {
        const change = (known[t - s - 1] ??= comparison.between(first + s, first + t));
        if (Number.isNaN(change)) continue;
        links[s * size + t] = links[t * size + s] = 1;
        target[t] += change;
        target[s] -= change;
      }
    }
    const isComplete = links.reduce((total, link) => total + link) === size * (size - 1);
    if (!isComplete) return balance(links, target, 0);
    return { level: Array.from(target, (total) => total / size), scale: new Array<number>(size).fill(0) };
  };
}

/** Those of a regression of `values` on period and product effects, weighted by shares of spending. */
export function periodEffects(panel: PricePanel, values: Float64Array): WindowLevels {
  const weight = spendingShares(panel);
  const eachProduct = productsIn(panel);
  return (first, size) => {
    const [links, target] = [new Float64Array(size * size), new Float64Array(size)];
    eachProduct(first, size, (rows) => {
      let [total, centre] = [0, 0];
      for (const row of rows) {
        total += weight[row];
        centre += weight[row] * values[row];
      }
      for (const row of rows) {
        target[panel.period[row] - first] += weight[row] * (values[row] - centre / total);
        addLinks(links, (panel.period[row] - first) * size - first, weight[row] / total, rows, panel.period, weight);
      }
    });
    return balance(links, target, 0);
  };
}

/** Its two sets of equations are linear in the inverse price levels, so they need no iterating. */
function gearyKhamis(panel: PricePanel): WindowLevels {
  const { period, price, quantity } = panel;
  const spent = price.map((one, row) => one * quantity[row]);
  const eachProduct = productsIn(panel);
  return (first, size) => {
    const links = new Float64Array(size * size);
    eachProduct(first, size, (rows) => {
      const total = rows.reduce((sold, row) => sold + quantity[row], 0);
      for (const row of rows)
        addLinks(links, (period[row] - first) * size - first, quantity[row] / total, rows, period, spent);
    });
    const { level, scale } = balance(links, new Float64Array(size), 1);
    return { level: level.map((inverse) => -Math.log(inverse)), scale };
  };
}

function addLinks(
  links: Float64Array,
  at: number,
  by: number,
  rows: Int32Array,
  period: Int32Array,
  values: Float64Array,
): void {
  for (let i = 0; i < rows.length; i++) links[at + period[rows[i]]] += by * values[rows[i]];
}

/** Visits each product's rows within a window. */
function productsIn({
  product,
  products,
  firstRow,
}: PricePanel): (first: number, size: number, visit: (rows: Int32Array) => void) => void {
  return (first, size, visit) => {
    const start = firstRow[first];
    const groups = groupBy(product.subarray(start, firstRow[first + size]), products.length);
    const rows = groups.members.map((i) => start + i);
    for (let p = 0; p < products.length; p++)
      if (groups.first[p + 1] > groups.first[p] + 1) visit(rows.subarray(groups.first[p], groups.first[p + 1]));
  };
}

/**
 * Solves Σₛ (links[s, t] x[t] − links[t, s] x[s]) = target[t] for each set of periods that links join, with x at `anchor`
 * in the first of them.
 */
function balance(links: Float64Array, target: Float64Array, anchor: number): PriceLevels {
  const size = target.length;
  const [level, scale] = [new Array<number>(size), new Array<number>(size).fill(-1)];
  for (let start = 0; start < size; start++) {
    if (scale[start] >= 0) continue;
    scale[start] = start;
    const joined = [start];
    for (const s of joined)
      for (let t = 0; t < size; t++) {
        if (links[s * size + t] === 0 || scale[t] >= 0) continue;
        scale[t] = start;
        joined.push(t);
      }

    const n = joined.length;
    const [system, solution] = [new Float64Array(n * n), Float64Array.from(joined, (t) => target[t])];
    for (let i = 1; i < n; i++) {
      joined.forEach((s, j) => {
        if (j === i) return;
        system[i * n + i] += links[s * size + joined[i]];
        system[i * n + j] -= links[joined[i] * size + s];
      });
    }
    [system[0], solution[0]] = [1, anchor];
    solveInPlace(system, solution, n);
    joined.forEach((t, i) => (level[t] = solution[i]));
  }
  return { level, scale };
}
