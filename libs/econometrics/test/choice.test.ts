import { describe, expect, test } from 'vitest';
import { factorOf, fitBinary, fitConditionalLogit } from '../src/index.js';
import { draws, kindsOf, of } from './draws.js';
import { expectCoefficients, expectNear } from './reference-cases.js';

describe('conditional logit', () => {
  test('fractional counts give the log odds, with variance 1/a + 1/b, even at a utility of 800', () => {
    const fit = fitConditionalLogit({
      chosen: of(7.5, 2.5, 0, 0, 4),
      regressors: { bike: of(1, 0, 1, 0, 1) },
      offset: of(801, 800, 0, 0, 0),
      sets: factorOf('pair', ['a', 'a', 'nobody', 'nobody', 'captive']),
    });
    expectCoefficients(fit.coefficients, {
      bike: { estimate: Math.log(3) - 1, stdError: Math.sqrt(1 / 7.5 + 1 / 2.5) },
    });
    expectNear(fit.logLikelihood, 7.5 * Math.log(0.75) + 2.5 * Math.log(0.25), 1e-12);
    expect([fit.n, fit.sets, fit.choosers, fit.dropped.singletons]).toEqual([2, 1, 10, 3]);
  });

  test('grouped choosers equal the same people one by one, also when clustered', () => {
    const { column, noise, random } = draws(600);
    const [cost, time] = [noise(), noise()];
    const chosen = column((i) => Math.floor(1 + 3 * random() * Math.exp(-cost[i])));
    const group = column((i) => Math.floor(i / 3));
    const people = [...chosen.keys()].flatMap((choice) => Array(chosen[choice]).fill(choice));
    const rows = people.flatMap((choice, person) =>
      [0, 1, 2].map((k) => ({ row: 3 * group[choice] + k, choice, person })),
    );
    const spread = (values) => Float64Array.from(rows, ({ row }) => values[row]);
    const town = group.map((code) => code % 12);
    const grouped = { chosen, regressors: { cost, time }, sets: factorOf('group', group) };
    const single = {
      chosen: Float64Array.from(rows, ({ row, choice }) => Number(row === choice)),
      regressors: { cost: spread(cost), time: spread(time) },
      sets: factorOf(
        'person',
        rows.map(({ person }) => person),
      ),
    };
    expectCoefficients(fitConditionalLogit(grouped).coefficients, fitConditionalLogit(single).coefficients);
    expectCoefficients(
      fitConditionalLogit({ ...grouped, errors: [factorOf('town', town)] }).coefficients,
      fitConditionalLogit({ ...single, errors: [factorOf('town', spread(town))] }).coefficients,
    );

    const robust = fitConditionalLogit({ ...grouped, errors: 'hetero' });
    const bySet = fitConditionalLogit({ ...grouped, errors: [grouped.sets] });
    expectNear(bySet.covariance[0][1], (robust.covariance[0][1] * 200) / 199, 1e-10);
    expect(() => fitConditionalLogit({ ...grouped, errors: [factorOf('cost', cost)] })).toThrow('whole sets');

    const stopped = fitConditionalLogit(grouped, { maxIterations: 1 });
    expect([stopped.converged, stopped.iterations, kindsOf(stopped)]).toEqual([false, 1, ['not-converged']]);
  });

  test('names a mode that nobody chose, and drops a trait of the chooser', () => {
    const { column, noise } = draws(300);
    const person = column((i) => Math.floor(i / 3));
    const fit = fitConditionalLogit({
      chosen: column((i) => Number(i % 3 === person[i] % 2)),
      regressors: { cost: noise(), ferry: column((i) => Number(i % 3 === 2)), income: person },
      sets: factorOf('person', person),
    });
    expect(fit).toMatchObject({
      converged: false,
      separated: ['ferry'],
      collinear: [{ name: 'income', absorbedBy: ['person'] }],
    });
    expect(kindsOf(fit)).toEqual(['collinear', 'separation']);
  });
});

describe.each(['probit', 'logit'] as const)('%s', (link) => {
  const { column, noise, random } = draws(200);
  const x = noise();

  test('a saturated model gives each group its weighted share', () => {
    const fit = fitBinary({
      link,
      outcome: of(0, 1, 0, 1),
      regressors: { x: of(0, 0, 1, 1) },
      weights: of(9, 1, 1, 3),
    });
    [0.1, 0.1, 0.75, 0.75].forEach((share, row) => expectNear(fit.probabilities[row], share, 1e-8));
  });

  test('reports complete and partial separation', () => {
    const complete = fitBinary({ link, outcome: x.map((value) => Number(value > 0)), regressors: { x } });
    expect([complete.converged, kindsOf(complete)]).toEqual([false, ['separation']]);
    const club = column((i) => Number(i < 5));
    const partial = fitBinary({
      link,
      outcome: column((i) => club[i] || Number(random() < 0.5)),
      regressors: { x, club },
    });
    expect([partial.converged, partial.separated]).toEqual([false, ['club']]);
  });

  test('refuses an outcome that is not 0 and 1', () => {
    expect(() => fitBinary({ link, outcome: x })).toThrow('0 or 1');
    expect(() => fitBinary({ link, outcome: column(() => 1) })).toThrow('nothing to explain');
  });
});
