import { seededRandom } from '@modeshare/numerics';
import { describe, expect, test } from 'vitest';
import * as lanes from '../src/index.js';
import { Choices, choicesOf, movesFor } from '../src/search/choices.js';
import { Draft } from '../src/search/draft.js';
import { wholeSample } from '../src/search/draw-sample.js';
import { search } from '../src/search/search.js';
import { km } from './drawing.js';
import { gridTown, town, way } from './towns.js';

const problemOf = (model) => ({
  simulator: lanes.simulatorOf(model),
  candidates: lanes.findCandidates(model).candidates,
});

test('the greedy method finds a mild path, though a very slow one makes its steps too long', () => {
  const names = ['Jammed', 'Busy', 'Quiet'];
  const ways = names.map((name, y) => way(name, km(`0 ${y}, 1 ${y}`), { widthM: y === 0 ? 6.1 : 12 }));
  const trips = [4000, 100, 10].map((cars, y) => [`0,${y}`, `1,${y}`, 2 * cars, cars / 2, cars]);
  const alone = { 'background.primary': 0, 'choice.coverage': 0.01, 'choice.drivingTime': -1e-6 };
  const { model } = lanes.buildModel(
    town([...ways, way('Link', km('0 0, 0 1, 0 2'), { roadClass: 'residential' })], trips),
    alone,
    'paper',
  );
  const problem = problemOf(model);
  const [jammed, busy, quiet] = names.map(
    (name) =>
      lanes.planOf(problem, [{ treatment: 'track', street: model.streets.findIndex((one) => one.name === name) }])
        .worstDelay,
  );
  const maxDelay = (busy + quiet) / 2;
  expect([jammed / 20 > busy, busy > maxDelay]).toEqual([true, true]);
  const [{ scheme }] = lanes.benchmarksFor(problem, [{ budget: 5000, maxDelay }], 1).greedy;
  expect(scheme.map(({ street }) => model.streets[street].name)).toEqual(['Quiet']);
});

test('a link may be short, but a third of its works must be its own', () => {
  const units = [900, 100, 20, 200].map((cost) => ({ cost }));
  const needless = (other) =>
    new Draft(new Choices({ units, routes: [{ units: [0, 1] }, other] }, 5, 150), [0, 1]).needless();
  expect(needless({ units: [2] })).toBe(1);
  expect(needless({ units: [2], isLink: true })).toBeUndefined();
  expect(needless({ units: [1, 2], isLink: true })).toBe(1);
  expect(needless({ units: [1, 3], isLink: true })).toBeUndefined();
});

describe('a short search', () => {
  const { model } = lanes.buildModel(gridTown(), { pointsPerZone: 2 }, 'paper');
  const [problem, budget] = [problemOf(model), 9000];
  const choices = choicesOf(model, problem.candidates, budget);
  const sample = wholeSample(model, problem.candidates, budget, 1);
  const tried = (maxDelay, most, startsUncapped = true) =>
    search({
      ...{ problem, choices, sample, startsUncapped, limits: { budget, maxDelay } },
      ...{ trials: { usual: 7, most, kind: 'exact' }, moves: movesFor(choices), random: seededRandom(1) },
    }).trials.map(({ plan }) => plan);
  const free = tried(10, 28);
  const tight = free[1].worstDelay / 5;

  test('goes past its usual trials only while a cap keeps it short', () => {
    expect(free.length - 1).toBeLessThanOrEqual(7);
    expect(tried(tight, 7).length - 1).toBeLessThanOrEqual(7);
    expect(tried(tight, 28).length - 1).toBeGreaterThan(7);
  });

  test('may start from the plan that heeds only the budget', () => {
    expect(tried(tight, 7)[1].worstDelay).toBeCloseTo(free[1].worstDelay, 3);
    expect(tried(tight, 7, false)[1].worstDelay).toBeLessThan(0.9 * free[1].worstDelay);
  });
});
