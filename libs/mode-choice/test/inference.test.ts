import { expect, it } from 'vitest';
import { fitLinear } from '@modeshare/econometrics';
import { sum } from '@modeshare/numerics';
import { pick, someOfPairs } from '../src/data.js';
import { firstStageOf } from '../src/first-stage.js';
import { fitLikelihood } from '../src/likelihood.js';
import { fitLogOdds } from '../src/log-odds.js';
import { fitSpecification, sampleOf } from '../src/specification.js';
import { exogenousTerms } from '../src/terms.js';
import { ZoneClusters } from '../src/zone-clusters.js';
import { region } from './region.js';

const { pairs, zones } = region(16);
const n = pairs.trips.length;
const instruments = [1, 2, 3].map((k) =>
  pairs.coverage.map((share, p) => k * share + pairs.drivingMinutes[p] / 10 / k + Math.sin(k * p * p)),
);
const sampleFrom = (some) => sampleOf('log-odds', some, exogenousTerms({ pairs: some, zones }, 1.6));

it('agrees with two-stage least squares on the stack written out in full', () => {
  const none = new Float64Array(n);
  const stack = (cycling, driving) => Float64Array.from([...cycling, ...driving]);
  const odds = (counts) =>
    counts.map((count, p) => Math.log(count / (pairs.trips[p] - pairs.cyclists[p] - pairs.drivers[p])));
  const outside = pairs.cyclingMinutes.map((minutes) => -1.6 * minutes);
  const expected = fitLinear(
    {
      outcome: stack(odds(pairs.cyclists), odds(pairs.drivers)),
      regressors: {
        isCycling: stack(
          none.map(() => 1),
          none,
        ),
        cyclingTime: stack(pairs.cyclingMinutes, none),
        otherTime: stack(outside, outside),
      },
      endogenous: { coverage: stack(pairs.coverage, none), drivingTime: stack(none, pairs.drivingMinutes) },
      instruments: Object.fromEntries(
        instruments.flatMap((z, k) => [
          [`c${k}`, stack(z, none)],
          [`d${k}`, stack(none, z)],
        ]),
      ),
      errors: [{ name: 'pair', ids: new Int32Array(2 * n).map((_, row) => row % n) }],
    },
    { smallSample: false },
  );
  const sample = sampleFrom(pairs);
  const { coefficients, strength } = fitSpecification(sample, 'ring', instruments);
  const fit = fitLogOdds(pairs, sample.exogenous, firstStageOf(pairs, sample.controls, instruments));
  for (const name of ['coverage', 'cyclingTime', 'drivingTime', 'otherTime']) {
    expect(coefficients[name].estimate).toBeCloseTo(expected.coefficients[name].estimate, 9);
    expect(Math.hypot(...fit.influence(name))).toBeCloseTo(expected.coefficients[name].stdError, 9);
  }
  expect(strength.craggDonald).toBeCloseTo(expected.instruments.craggDonald, 8);
});

it('has the critical value that the paper quotes for 24 instruments and a bias of 10%', () => {
  const twelve = Array.from({ length: 12 }, (_, k) => pairs.trips.map((_, p) => Math.sin((k + 1) * p * p)));
  expect(fitSpecification(sampleFrom(pairs), 'ring', twelve).strength).toMatchObject({
    instruments: 24,
    criticalValue: 11.05,
  });
});

it("gives each pair's influence on the control function, first stage included, as finite differences do", () => {
  const fitOn = (rows) => {
    const some = someOfPairs(pairs, rows);
    const { exogenous, controls } = sampleFrom(some);
    return fitLikelihood(
      some,
      exogenous,
      firstStageOf(
        some,
        controls,
        instruments.map((column) => pick(column, rows)),
      ),
    );
  };
  const once = [...pairs.trips.keys()];
  const copies = 40;
  const repeated = Array.from({ length: copies }, () => once).flat();
  const fit = fitOn(once);
  for (const p of [0, 17, 60]) {
    const [more, fewer] = [fitOn([...repeated, p]), fitOn(repeated.toSpliced(p, 1))];
    for (const name of ['coverage', 'drivingTime', 'cyclingTime']) {
      const slope = ((more.estimates.get(name) - fewer.estimates.get(name)) * copies) / 2;
      expect(fit.influence(name)[p] / slope).toBeCloseTo(1, 3);
    }
  }
});

it('takes two pairs as correlated if they have any zone in common', () => {
  const values = pairs.coverage;
  const endsOf = (p) => [pairs.origin[p], pairs.destination[p]];
  const related = (p, q) => endsOf(p).some((zone) => endsOf(q).includes(zone));
  const expected = sum(values.map((a, p) => sum(values.map((b, q) => (related(p, q) ? a * b : 0)))));
  const clusters = new ZoneClusters(pairs);
  expect(clusters.variance(values)).toBeCloseTo((expected * 16) / 15, 8);
  expect(clusters.standardError(values, new Float64Array(16))).toBeCloseTo(Math.sqrt(expected), 8);
});
