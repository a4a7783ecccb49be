import { logistic, normal } from '@modeshare/numerics';
import { describe, expect, test } from 'vitest';
import {
  fitBinary,
  fitG2sls,
  fitLinear,
  fitSparseBinary,
  fitSparseLinear,
  Unit,
  type SparseModel,
} from '../src/index.js';
import { draws, dummies } from './draws.js';

/** Units of rows with two effects, in cells of 5 units that two kinds of cluster cross. */
function panel(sizeOf: (unit: number) => number, { isSharedInstrument = false } = {}) {
  const unitOf = Array.from({ length: 600 }, (_, unit) => new Array(sizeOf(unit)).fill(unit)).flat();
  const { column, random } = draws(unitOf.length);
  const byUnit = (draw) => {
    const values = Array.from({ length: 600 }, draw);
    return column((row) => Number(values[unitOf[row]]));
  };
  const noise = () => column(() => normal(random));
  const factor = (name, ids) => ({ name, ids: Int32Array.from(ids) });
  const effects = [7, 4].map((levels, k) =>
    factor(
      `effect${k}`,
      byUnit(() => Math.floor(levels * random())),
    ),
  );
  const [w, z1, z2, shock, own] = [
    noise(),
    noise(),
    isSharedInstrument ? byUnit(() => normal(random)) : noise(),
    byUnit(() => normal(random)),
    noise(),
  ];
  const x1 = column((i) => z1[i] + 0.4 * z2[i] + 0.5 * own[i] + normal(random));
  const x2 = column((i) => z2[i] + 0.5 * shock[i] + normal(random));
  const y = column((i) => 0.3 * w[i] + x1[i] - 0.5 * x2[i] + 0.2 * effects[0].ids[i] + 0.8 * shock[i] + own[i]);
  const cellOf = (unit) => Math.floor(unit / 5);
  const clustersOf = (cell): [number, number] => [cell % 12, Math.floor(cell / 12)];
  const sparse = (outcome: Float64Array, isInstrumented = true): SparseModel => ({
    levels: 11,
    regressors: isInstrumented ? ['w'] : ['w', 'z1', 'z2', 'x1', 'x2'],
    instruments: isInstrumented ? ['z1', 'z2'] : [],
    endogenous: isInstrumented ? ['x1', 'x2'] : [],
    clustersOf,
    scan(visit) {
      const unit = new Unit(9, 8);
      unit.trials.fill(1);
      unitOf.forEach((id, i) => {
        unit.values.set([1, 1, w[i], z1[i], z2[i], x1[i], x2[i], outcome[i]], 8 * unit.rows++);
        if (unitOf[i + 1] === id) return;
        unit.columns.set([effects[0].ids[i], 7 + effects[1].ids[i], 11, 12, 13, 14, 15, 16]);
        [unit.width, unit.cell] = [8, cellOf(id)];
        visit(unit);
        unit.rows = 0;
      });
    },
  });
  const errors = [0, 1].map((way) =>
    factor(
      `way${way}`,
      unitOf.map((unit) => clustersOf(cellOf(unit))[way]),
    ),
  );
  const asDummies = { ...dummies(effects[0]), ...dummies(effects[1]) };
  return {
    sparse,
    y,
    w,
    x: { x1, x2 },
    z: { z1, z2 },
    effects,
    asDummies,
    errors,
    unit: factor('unit', unitOf),
    column,
    random,
  };
}

function expectAlike(ours, theirs, digits = 8) {
  for (const name of ['w', 'x1', 'x2'])
    for (const key of ['estimate', 'stdError', 'lower'])
      expect(ours.coefficients[name][key], `${name} ${key}`).toBeCloseTo(theirs.coefficients[name][key], digits);
}

describe('a sparse linear fit', () => {
  const uneven = (unit) => 1 + (unit % 4);

  test("has the dense estimators' OLS and 2SLS, with their two-way errors", () => {
    const { sparse, y, w, x, z, effects, errors } = panel(uneven);
    const fit = fitSparseLinear(sparse(y));
    expectAlike(fit.ols, fitLinear({ outcome: y, regressors: { w, ...x }, effects, errors }));
    expectAlike(
      fit.twoStage,
      fitLinear({ outcome: y, regressors: { w }, endogenous: x, instruments: z, effects, errors }),
    );
  });

  test.each([
    ['balanced', () => 3, 7],
    ['unbalanced', uneven, 3],
  ])('has their G2SLS on a panel that is %s', (_, sizeOf, digits) => {
    const { sparse, y, w, x, z, asDummies, unit } = panel(sizeOf);
    // One way, since the dense fit would mend a negative variance of a dummy, and so change the others.
    const errors = [{ name: 'cell', ids: unit.ids.map((id) => id / 5) }];
    const fit = fitSparseLinear({ ...sparse(y), clustersOf: undefined });
    const dense = fitG2sls({
      outcome: y,
      regressors: { w, ...asDummies },
      endogenous: x,
      instruments: z,
      unit,
      errors,
    });
    expectAlike(fit.generalised, dense, digits);
    expect(fit.variances!.unit).toBeCloseTo(dense.variances.unit, digits - 1);
    expect(fit.variances!.method).toBe('Swamy–Arora');
  });

  test('finds the true variances where an instrument does not vary within units', () => {
    const { sparse, y } = panel(() => 4, { isSharedInstrument: true });
    const { variances } = fitSparseLinear(sparse(y));
    expect(variances!.method).toBe('Wallace–Hussain');
    expect(Math.abs(variances!.idiosyncratic - 1)).toBeLessThan(0.12);
    expect(Math.abs(variances!.unit - 0.64)).toBeLessThan(0.2);
  });

  test("has Sanderson and Windmeijer's F, by their own two regressions", () => {
    const { sparse, y, w, x, z, effects } = panel(uneven);
    const rest = fitLinear(
      { outcome: x.x1, regressors: { w }, endogenous: { x2: x.x2 }, instruments: z, effects },
      { residuals: true },
    ).residuals!;
    const [short, long] = [{ w }, { w, ...z }].map((regressors) => fitLinear({ outcome: rest, regressors, effects }));
    const expected = (short.ssr - long.ssr) / (long.ssr / (long.n - long.parameters));
    expect(fitSparseLinear(sparse(y)).firstStageF['x1']).toBeCloseTo(expected, 5);
    // These errors are independent, so clustering changes it only by chance.
    expect(
      Math.abs(
        Math.log(
          fitSparseLinear({ ...sparse(y), clustersOf: undefined }, { clusterF: true }).firstStageF['x1'] / expected,
        ),
      ),
    ).toBeLessThan(0.4);
  });
});

describe('a sparse binary fit', () => {
  const { sparse, y, w, x, z, asDummies, column, random } = panel(() => 5);
  const outcome = column((i) => Number(random() < logistic(y[i] / 2)));

  test("has the dense probit's slopes", () => {
    const { multiples } = fitSparseBinary(sparse(outcome, false), 'probit');
    const { coefficients } = fitBinary({ link: 'probit', outcome, regressors: { w, ...z, ...x, ...asDummies } });
    ['w', 'z1', 'z2', 'x1', 'x2'].forEach((name, j) =>
      expect(multiples[11 + j]).toBeCloseTo(coefficients[name].estimate, 3),
    );
  });
});
