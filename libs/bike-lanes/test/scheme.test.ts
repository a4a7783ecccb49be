import { applyScheme, mergeSchemes, tracksOn } from '@modeshare/city';
import { coveredLengths } from '@modeshare/cycling';
import { drivingCosts } from '@modeshare/traffic';
import { expect, test } from 'vitest';
import { buildModel, planForReport } from '../src/index.js';
import { drivingCostsWith } from '../src/model/model.js';
import { gridTown } from './towns.js';

const { model } = buildModel(gridTown(), { pointsPerZone: 1 }, 'paper');

test('a scheme leaves the base as it is, and an empty one changes no cost', () => {
  const before = structuredClone(model);
  expect(drivingCostsWith(model, tracksOn([0, 5]))).not.toEqual(model.costs.driving);
  expect(drivingCostsWith(model, [])).toEqual(model.costs.driving);
  expect(model).toEqual(before);
});

test('a track covers and narrows both directions of its street, and no other', () => {
  const driving = drivingCostsWith(model, tracksOn([5]));
  const covered = coveredLengths(applyScheme(model, tracksOn([5])).streets);
  const changed = (after, before) => [...after.keys()].filter((arc) => after[arc] !== before[arc]);
  expect(changed(covered, coveredLengths(model.streets))).toEqual([10, 11]);
  expect(changed(driving.slope, model.costs.driving.slope)).toEqual([10, 11]);
  expect(covered[11]).toBeCloseTo(250, 3);
  expect(driving).toEqual(drivingCosts(applyScheme(model, tracksOn([5])), model.assumed));
});

test("a report has the rows of a scheme's streets", () => {
  expect(planForReport({ scheme: mergeSchemes([tracksOn([7, 2]), tracksOn([4])]), cost: 1 })).toEqual({
    lanes: [2, 4, 7],
    cost: 1,
  });
});

test('a slope that would be negative is held just above 0', () => {
  const { slope } = drivingCosts(model, { ...model.assumed, 'congestion.base': -1 });
  expect(new Set(slope)).toEqual(new Set([1e-9]));
});
