import { sum } from '@modeshare/numerics';

/**
 * Gives a function that takes the intercept and the window × district effects out of a column, by weighted least
 * squares. As in the paper, a district's effects add up to 0 over its windows, so its level is left in.
 */
export function withoutEffects(
  window: number[],
  district: number[],
  weight: Float64Array,
): (column: Float64Array) => Float64Array {
  const keys = new Map<string, number>();
  const cells: { district: number; weight: number }[] = [];
  const cellOf = window.map((w, o) => {
    const key = `${w} ${district[o]}`;
    if (!keys.has(key)) keys.set(key, cells.push({ district: district[o], weight: 0 }) - 1);
    const cell = keys.get(key) ?? 0;
    cells[cell].weight += weight[o];
    return cell;
  });
  const districts = [...new Set(district)].map((d) => {
    const own = [...cells.keys()].filter((c) => cells[c].district === d);
    return { own, looseness: sum(own.map((c) => 1 / cells[c].weight)) };
  });
  const precisions = districts.map(({ own, looseness }) => own.length ** 2 / looseness);

  return (column) => {
    const fitted = new Float64Array(cells.length);
    for (let o = 0; o < column.length; o++) fitted[cellOf[o]] += (weight[o] * column[o]) / cells[cellOf[o]].weight;
    const levels = districts.map(({ own }) => sum(own.map((c) => fitted[c])) / own.length);
    const intercept = sum(levels.map((level, d) => level * precisions[d])) / sum(precisions);
    // What the constraint keeps a district from fitting falls most on its lightest cells.
    districts.forEach(({ own, looseness }, d) => {
      for (const c of own) fitted[c] -= (own.length * (levels[d] - intercept)) / looseness / cells[c].weight;
    });
    return column.map((value, o) => value - fitted[cellOf[o]]);
  };
}
