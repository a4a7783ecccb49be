import {
  buildModel,
  concludeTraffic,
  crossValidationFolds,
  fitTraffic,
  placeObservations,
  validate,
} from '@modeshare/bike-lanes';
import { mean } from '@modeshare/numerics';
import { describe, expect, test } from 'vitest';
import { recoverDiversion } from './diversion.js';
import { hiddenCity } from './hidden-traffic.js';

test("most of a closure's diversion is recovered, where the paper's model misses most of it", () => {
  const runs = [1, 2, 3].map(recoverDiversion);
  const meanOf = (model, key) => mean(runs.map((run) => run[model][key]));
  expect(meanOf('fitted', 'explained')).toBeGreaterThan(2 / 3);
  expect(Math.abs(Math.log(meanOf('fitted', 'residentialRatio')))).toBeLessThan(Math.log(1.5));
  expect(meanOf('paper', 'explained')).toBeLessThan(1 / 3);
});

test('counts that scatter widely about the modelled flows do not lower the traffic', () => {
  const { inputs, counts } = hiddenCity(1);
  const { model } = buildModel(inputs, {}, 'full');
  const { observations } = placeObservations(model, { counts, drives: [] }, { holdOut: 0, seed: 1 });
  const flows = fitTraffic(model, observations, []).assumed.counts;
  // Each is counted twice, once far too low and once as much too high.
  const scattered = observations.counts.flatMap((count, c) =>
    [0.2, 1.8].map((factor) => ({ ...count, vehicles: factor * flows[c] })),
  );
  const { coefficients } = fitTraffic(model, { ...observations, counts: scattered }, []);
  const scales = Object.entries(coefficients).filter(([name]) => name.startsWith('background.'));
  expect(scales.length).toBeGreaterThan(0);
  for (const [, { estimate }] of scales) expect(estimate).toBeCloseTo(1, 1);
});

describe('sites that are left out', () => {
  const { inputs, counts } = hiddenCity(1);
  const { model } = buildModel(inputs, {}, 'full');
  const placed = (some, checkCounts) =>
    placeObservations(model, { counts: some, drives: [], checkCounts }, { holdOut: 0, seed: 1 });

  test('have no say at all in the fit that predicts them', () => {
    const { observations } = placed(counts);
    const [whole, ...folds] = crossValidationFolds(model, observations, 1);
    expect([whole, folds.flat().sort((a, b) => a - b)]).toEqual([[], [...counts.keys()]]);
    const spoilt = observations.counts.map((count) =>
      folds[0].includes(count.site) ? { ...count, vehicles: 9999 } : count,
    );
    const [own, other] = [observations.counts, spoilt].map((some) =>
      fitTraffic(model, { ...observations, counts: some }, folds[0]),
    );
    expect(other.result.counts).toEqual(own.result.counts);
  });

  test('are dropped from the fit if they are given for both, and are met better after it than before', () => {
    const checks = counts.filter((_, k) => k % 3 === 0);
    const { observations, notices } = placed(counts, checks);
    expect([observations.counts.length, notices.at(-1).kind]).toEqual([
      counts.length - checks.length,
      'checked-counts',
    ]);
    const { estimates, predicted } = concludeTraffic(model, observations, [fitTraffic(model, observations, [])]);
    const fitted = buildModel({ ...inputs, estimates: [estimates] }, {}, 'full').model;
    const { figures, table } = validate(fitted, { observations, predicted }, checks);
    expect(figures.fitted.passing).toBeGreaterThan(0.85);
    expect(figures.checked.medianGeh).toBeLessThan(validate(model, undefined, checks).figures.checked.medianGeh);
    expect(table.use.filter((use) => use === 'check').length).toBe(checks.length);
  });
});
