import { dot, sum } from '@modeshare/numerics';
import { Matrix, solve } from 'ml-matrix';

const FOLDS = 10;
const LEAF_SIZES = [3, 6, 12, 25, 50];

type Learner = (rows: number[][], targets: number[]) => (row: number[]) => number;

/** Each row's prediction by a model that has not seen its fold. Rows should be in no telling order. */
function crossValidated(learn: Learner, rows: number[][], targets: number[], folds: number): number[] {
  const predicted = new Array<number>(rows.length);
  for (let fold = 0; fold < Math.min(folds, rows.length); fold++) {
    const seen = (_: unknown, i: number): boolean => i % folds !== fold;
    const predict = learn(rows.filter(seen), targets.filter(seen));
    for (let i = fold; i < rows.length; i += folds) predicted[i] = predict(rows[i]);
  }
  return predicted;
}

/** Least squares, as in Liu, Siddiq and Zhang 2024, eq. EC.9, with ten folds. */
export function regressionBaseline(rows: number[][], targets: number[]): number[] {
  const scales = rows[0].map((_, k) => Math.sqrt(sum(rows.map((row) => row[k] ** 2))) || 1);
  const learn: Learner = (seen, values) => {
    const weights = solve(new Matrix(seen), Matrix.columnVector(values), true).to1DArray();
    return (row) => dot(weights, row);
  };
  return crossValidated(
    learn,
    rows.map((row) => row.map((value, k) => value / scales[k])),
    targets,
    FOLDS,
  );
}

/** A regression tree, with ten folds. Its leaf size is chosen within each. */
export function treeBaseline(rows: number[][], targets: number[]): number[] {
  const learn: Learner = (seen, values) => {
    const errors = LEAF_SIZES.map((size) => {
      const predicted = crossValidated(treeOf(size), seen, values, 2);
      return sum(predicted.map((value, i) => Math.abs(value / values[i] - 1)));
    });
    return treeOf(LEAF_SIZES[errors.indexOf(Math.min(...errors))])(seen, values);
  };
  return crossValidated(learn, rows, targets, FOLDS);
}

/** CART (Breiman and others 1984), on the log of the targets, since errors are judged in proportion. */
function treeOf(leafSize: number): Learner {
  return (rows, targets) => {
    const logs = targets.map(Math.log);
    const grow = (members: number[]): ((row: number[]) => number) => {
      const total = sum(members.map((i) => logs[i]));
      let best = { score: total ** 2 / members.length + 1e-12, feature: -1, at: 0 };
      for (let feature = 0; members.length >= 2 * leafSize && feature < rows[0].length; feature++) {
        const sorted = members.toSorted((a, b) => rows[a][feature] - rows[b][feature]);
        let left = 0;
        for (let count = 1; count <= sorted.length - leafSize; count++) {
          left += logs[sorted[count - 1]];
          const [below, above] = [rows[sorted[count - 1]][feature], rows[sorted[count]][feature]];
          const score = left ** 2 / count + (total - left) ** 2 / (sorted.length - count);
          if (count >= leafSize && below < above && score > best.score) best = { score, feature, at: below };
        }
      }
      if (best.feature < 0) return () => Math.exp(total / members.length);
      const isLow = (row: number[]): boolean => row[best.feature] <= best.at;
      const [low, high] = [true, false].map((side) => grow(members.filter((i) => isLow(rows[i]) === side)));
      return (row) => (isLow(row) ? low(row) : high(row));
    };
    return grow([...rows.keys()]);
  };
}
