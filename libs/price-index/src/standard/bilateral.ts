import type { PricePanel } from '../sales.js';
import type { Bilateral } from '../settings.js';

/** Compares two periods on the products that both sold. */
export class BilateralComparison {
  private readonly logPrice: Float64Array;
  /** Each product's row in the period last compared from, or −1. */
  private readonly rowOf: Int32Array;
  private from = -1;

  constructor(
    private readonly panel: PricePanel,
    private readonly formula: Bilateral,
  ) {
    this.logPrice = formula === 'tornqvist' || formula === 'jevons' ? panel.price.map(Math.log) : panel.price;
    this.rowOf = new Int32Array(panel.products.length);
  }

  /** The log of the index. It is NaN where they share no product. */
  between(from: number, to: number): number {
    const { firstRow, product } = this.panel;
    if (from !== this.from) {
      this.from = from;
      this.rowOf.fill(-1);
      for (let row = firstRow[from]; row < firstRow[from + 1]; row++) this.rowOf[product[row]] = row;
    }
    return this.logPrice === this.panel.price ? this.ofBaskets(to) : this.ofRelatives(to);
  }

  private ofBaskets(to: number): number {
    const { firstRow, product, price, quantity } = this.panel;
    const { rowOf } = this;
    let oldAtOld = 0;
    let oldAtNew = 0;
    let newAtOld = 0;
    let newAtNew = 0;
    for (let row = firstRow[to], end = firstRow[to + 1]; row < end; row++) {
      const old = rowOf[product[row]];
      if (old < 0) continue;
      oldAtOld += quantity[old] * price[old];
      oldAtNew += quantity[old] * price[row];
      newAtOld += quantity[row] * price[old];
      newAtNew += quantity[row] * price[row];
    }
    const [laspeyres, paasche] = [Math.log(oldAtNew / oldAtOld), Math.log(newAtNew / newAtOld)];
    return this.formula === 'fisher' ? (laspeyres + paasche) / 2 : this.formula === 'laspeyres' ? laspeyres : paasche;
  }

  private ofRelatives(to: number): number {
    const { firstRow, product, price, quantity } = this.panel;
    const { rowOf, logPrice } = this;
    const isWeighted = this.formula === 'tornqvist';
    let oldWeight = 0;
    let newWeight = 0;
    let byOld = 0;
    let byNew = 0;
    for (let row = firstRow[to], end = firstRow[to + 1]; row < end; row++) {
      const old = rowOf[product[row]];
      if (old < 0) continue;
      const change = logPrice[row] - logPrice[old];
      const before = isWeighted ? price[old] * quantity[old] : 1;
      const after = isWeighted ? price[row] * quantity[row] : 1;
      oldWeight += before;
      newWeight += after;
      byOld += before * change;
      byNew += after * change;
    }
    return (byOld / oldWeight + byNew / newWeight) / 2;
  }
}

export function bilateralIndex(panel: PricePanel, formula: Bilateral, chain: boolean): number[] {
  const comparison = new BilateralComparison(panel, formula);
  let level = 0;
  return panel.periods.map((_, t) => {
    if (t > 0) level = chain ? level + comparison.between(t - 1, t) : comparison.between(0, t);
    return Math.exp(level);
  });
}
