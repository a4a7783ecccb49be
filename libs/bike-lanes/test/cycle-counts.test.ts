import { middleOf } from '@modeshare/city';
import { expect, test } from 'vitest';
import { buildModel, evaluate, fitCycleCounts, validate, withChoiceEstimates } from '../src/index.js';
import { at, gridTown } from './towns.js';

const modelWith = (given, preset = 'full') =>
  buildModel(gridTown(), { otherJourneys: 300, pointsPerZone: 6, ...given }, preset).model;
const model = modelWith({});
/** Half of the cyclists on every third street of a town whose people mind traffic twice as much. */
const flows = evaluate(modelWith({ 'cycling.discomfort': 1.3 }), []).streets.cyclistsBefore;
const counts = model.streets.flatMap((street, s) =>
  s % 3 ? [] : { site: street.id, road: '', place: [middleOf(street)], vehicles: 5 * flows[s], per: 'hour' },
);

test('counts draw the weight of traffic toward its true value, and give the expansion factor', () => {
  const { estimates, fit } = fitCycleCounts(model, { counts, checkCounts: [] }, 1);
  const { value } = estimates.assumptions['cycling.discomfort'];
  expect(Math.abs(Math.log(value / 1.3))).toBeLessThan(Math.log(1.3 / 0.63) / 2);
  expect(estimates.assumptions).not.toHaveProperty(['cycling.climb']);
  expect(fit.figures.expansionFactor / 5).toBeCloseTo(1, 1);
  expect(fit.figures.crossValidated.rankCorrelation).toBeGreaterThan(fit.figures.paper.rankCorrelation);

  const fitted = evaluate(withChoiceEstimates(model, [estimates]), []).streets.cyclistsBefore;
  const s = model.streets.findIndex(({ id }) => id === fit.sites[20].site);
  expect(fit.sites[20].modelled).toBeCloseTo(fit.figures.expansionFactor * fitted[s], 6);
});

test('a count changes neither its own cross-validated flow nor, as a check, the fit', () => {
  const busiest = counts.reduce((best, one) => (one.vehicles > best.vehicles ? one : best));
  const [rest, wild] = [counts.filter((one) => one !== busiest), { ...busiest, vehicles: 9000 }];
  const siteOf = (given) =>
    fitCycleCounts(model, { checkCounts: [], ...given }, 1).fit.sites.find(({ site }) => site === busiest.site);
  expect(siteOf({ counts: [...rest, wild] }).crossValidated.modelled).toBeCloseTo(
    siteOf({ counts }).crossValidated.modelled,
    9,
  );
  expect(siteOf({ counts, checkCounts: [wild] })).toMatchObject({
    use: 'check',
    modelled: siteOf({ counts: rest, checkCounts: [busiest] }).modelled,
  });
});

test("what the user set stays, and the paper's model fits only the factor", () => {
  const fittedIn = (own) => Object.keys(fitCycleCounts(own, { counts, checkCounts: [] }, 1).estimates.assumptions);
  expect(fittedIn(modelWith({ 'cycling.spread': 0.2 }))).toEqual(['cycling.discomfort', 'cycling.junctions']);
  expect(fittedIn(modelWith({}, 'paper'))).toEqual([]);
});

test('the table of validation has a row for each site, and a count off the network is warned of', () => {
  const far = { ...counts[0], site: 'far', place: [at(9, 9)] };
  const { fit, notices } = fitCycleCounts(model, { counts: [...counts, far], checkCounts: [] }, 1);
  expect(notices).toEqual([expect.objectContaining({ kind: 'unplaced-cycle-counts' })]);
  const { table, figures } = validate(model, undefined, [], fit);
  expect([table.mode, figures.traffic]).toEqual([counts.map(() => 'cycle'), 'assumed']);
});
