import { assertInput, InputError, plural, someOf, type Notice } from '@modeshare/diagnostics';
import { estimatesOf, type Estimates } from '../inference/estimates.js';
import { withoutNegativeVariance } from '../inference/sandwich.js';
import { ClusterScores } from './clusters.js';
import { CrossProducts, Cholesky } from './cross-products.js';
import { conditionalF, solveEquation, type Equation } from './equation.js';
import { layoutOf, type Layout, type SparseModel, type Unit } from './model.js';
import { decompose, LEAST_SPARE_ROWS, varianceComponentsOf, type VarianceComponents } from './variance-components.js';

export interface SparseFit {
  rows: number;
  units: number;
  /** The fewer, where there are two kinds. */
  clusters: number;
  ols: Estimates;
  twoStage: Estimates;
  /** Balestra and Varadharajan-Krishnakumar's (1987) G2SLS. It is `twoStage` where there are no `variances`. */
  generalised: Estimates;
  variances?: VarianceComponents;
  /** Sanderson and Windmeijer's conditional F of each endogenous regressor. */
  firstStageF: Record<string, number>;
  notices: Notice[];
}

/**
 * OLS, 2SLS and G2SLS with clustered errors, in three passes over the rows. `clusterF` clusters the first stages too,
 * which takes longer for each endogenous regressor, and needs as many instruments as those.
 */
export function fitSparseLinear(model: SparseModel, { clusterF = false } = {}): SparseFit {
  const layout = layoutOf(model);
  const parts = decompose(model, layout);
  const { rows, units } = parts;
  const root = new Cholesky(parts.within.plus(parts.between));
  const [ols, twoStage] = [solveEquation(root, layout, false), solveEquation(root, layout, true)];
  if (rows < ols.parameters + LEAST_SPARE_ROWS)
    throw new InputError(`There are only ${plural(rows, 'row')}, for ${plural(ols.parameters, 'parameter')}.`);
  const lost = layout.endogenous.filter((j) => !twoStage.kept.includes(j)).map((j) => layout.names[j]);
  assertInput(lost.length === 0, `The instruments do not identify ${someOf(lost)}.`);

  const variances = varianceComponentsOf(parts, layout, twoStage);
  const keptOf = (size: number): number =>
    variances ? Math.sqrt(1 / (1 + (size * variances.unit) / variances.idiosyncratic)) : 1;
  const generalised = variances
    ? solveEquation(new Cholesky(parts.within.plus(shrunkMeans(model, layout, keptOf))), layout, true)
    : twoStage;

  const instrumented = layout.endogenous.map((j) => twoStage.kept.indexOf(j));
  const firstStages = (clusterF ? instrumented : []).map((k) => ({
    residual: twoStage.strengths[k].rest,
    weights: [twoStage.weights[k]],
  }));
  const scored = [generalised, ols, twoStage, ...firstStages].map(({ residual, weights }) => ({
    residual,
    scores: new ClusterScores(weights, model.clustersOf),
  }));
  const means = new Float64Array(layout.size);
  model.scan((unit) => {
    for (let e = scored.length - 1; e >= 0; e--) {
      if (e === 0) takeOffMeans(unit, means, 1 - keptOf(unit.rows));
      for (let row = 0; row < unit.rows; row++) scored[e].scores.add(unit, row, unit.times(row, scored[e].residual));
    }
  });
  const spreads = scored.map(({ scores }) => scores.finish());
  const { clusters } = spreads[0];
  assertInput(clusters >= 2, 'The rows are all in one cluster, which gives no standard errors.');

  const notices: Notice[] = [];
  const factorOf = ({ parameters }: Equation): number => (rows - 1) / (rows - parameters);
  const [ofGeneralised, ofOls, ofTwoStage] = [generalised, ols, twoStage].map((equation, e) => {
    const mended = withoutNegativeVariance(spreads[e].covariance.mul(factorOf(equation)));
    notices.push(...mended.notices);
    return estimatesOf(
      equation.kept.map((j) => layout.names[j]),
      equation.values,
      mended.covariance,
      clusters - 1,
    );
  });
  const strength = (k: number, e: number): number =>
    clusterF
      ? twoStage.strengths[k].explained ** 2 / (spreads[3 + e].covariance.get(0, 0) * factorOf(twoStage))
      : conditionalF(twoStage, k, rows);
  return {
    rows,
    units,
    clusters,
    ols: ofOls,
    twoStage: ofTwoStage,
    generalised: ofGeneralised,
    variances,
    firstStageF: Object.fromEntries(instrumented.map((k, e) => [model.endogenous[e], strength(k, e)])),
    notices,
  };
}

function shrunkMeans(model: SparseModel, { size }: Layout, keptOf: (rows: number) => number): CrossProducts {
  const [products, means] = [new CrossProducts(size), new Float64Array(size)];
  model.scan((unit) => {
    unit.meansInto(means);
    products.add(unit.columns, means, 0, unit.width, unit.rows * keptOf(unit.rows) ** 2);
  });
  return products;
}

function takeOffMeans(unit: Unit, means: Float64Array, share: number): void {
  const { rows, width, values } = unit;
  unit.meansInto(means);
  for (let row = 0; row < rows; row++) for (let a = 0; a < width; a++) values[row * width + a] -= share * means[a];
}
