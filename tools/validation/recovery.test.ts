import { fitWithDestinations, TrafficModel } from '@modeshare/congestion';
import { normal, seededRandom, sum } from '@modeshare/numerics';
import { expect, test } from 'vitest';
import { problemOf } from './random-network.js';
import { covers, drawCounts, drawTruth, errorsOf, exactFit, freeTheta, paperFit } from './recovery.js';

const seeds = (count) => Array.from({ length: count }, (_, i) => i + 1);

test('both methods recover θ from exact counts', () => {
  const truth = drawTruth(500, seededRandom(2));
  expect(errorsOf(truth, exactFit(truth, truth.flow), 1).theta).toBeLessThan(1e-3);
  expect(errorsOf(truth, paperFit(truth, truth.flow), 1).minutes).toBeLessThan(0.05);
}, 120_000);

// The benchmark runs many more draws, at three sizes.
test('95% intervals cover the truth about that often', () => {
  const covered = seeds(40).flatMap((seed) => {
    const random = seededRandom(seed);
    const truth = drawTruth(500, random);
    return covers(exactFit(truth, drawCounts(truth.flow, 'N(0, 1)', random)), truth.theta);
  });
  expect(covered.filter(Boolean).length / covered.length).toBeGreaterThan(0.88);
  expect(covered).toContain(false);
}, 120_000);

test("counts move guessed destinations toward the true ones, and keep each origin's total", () => {
  const covered = seeds(5).flatMap((seed) => {
    const random = seededRandom(seed);
    const truth = drawTruth(1000, random, 20);
    const { origins } = truth.network;
    const totalOf = (drivers, origin) => sum(origins.map((from, pair) => (from === origin ? drivers[pair] : 0)));
    const guess = truth.drivers.map((drivers) => drivers * Math.exp(0.5 * normal(random)));
    const prior = guess.map(
      (drivers, pair) => (drivers * totalOf(truth.drivers, origins[pair])) / totalOf(guess, origins[pair]),
    );
    const problem = problemOf(truth.network, prior, drawCounts(truth.flow, 'N(0, 1)', random));
    const fit = fitWithDestinations(
      new TrafficModel({ ...problem, originZone: problem.pairs.origin }),
      freeTheta(5e-4),
      { gap: 1e-9 },
    );

    const misplaced = (drivers) => sum(truth.drivers.map((amount, pair) => Math.abs(drivers[pair] - amount)));
    expect(misplaced(fit.drivers)).toBeLessThan(misplaced(prior) / 2);
    expect(totalOf(fit.drivers, 0)).toBeCloseTo(totalOf(truth.drivers, 0), 8);
    return covers(fit, truth.theta);
  });
  expect(covered.filter(Boolean).length).toBeGreaterThanOrEqual(15);
}, 120_000);
