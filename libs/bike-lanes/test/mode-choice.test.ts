import { noEffect } from '@modeshare/diagnostics';
import { expect, it } from 'vitest';
import { withBikeShareCyclists } from '@modeshare/city';
import { describeZones } from '@modeshare/mode-choice';
import { estimateModeChoice, observedPairs } from '../src/calibration/mode-choice.js';
import { buildModel } from '../src/model/build-model.js';
import { at, gridTown, gridWays, quarters, squareZone, town, tripTable, way } from './towns.js';

const kinds = (notices) => notices.map(({ kind }) => kind);

/** Heights on a 50 m grid, `widthKm` from west to east. */
function heights(heightAt, widthKm) {
  const spots = Array.from({ length: 20 * widthKm + 1 }, (_, i) => [-0.05, 0, 0.05].map((y) => [i / 20, y])).flat();
  const [lon, lat] = [0, 1].map((axis) => Float64Array.from(spots, ([x, y]) => at(x, y)[axis]));
  return { grids: [], spots: { lon, lat, metres: Float64Array.from(spots, ([x]) => heightAt(x)) } };
}

it("takes a pair's own counts and transit time, and its route's length, lanes and gradient", () => {
  const road = (name, from, to, more = {}) =>
    way(
      name,
      [
        [from, 0],
        [to, 0],
      ],
      more,
    );
  const city = town(
    [road('West', 0, 1, { cycleway: 'lane' }), road('East', 1, 4)],
    [['0,0', '4,0', 20, 0, 12]],
    undefined,
  );
  const trips = { ...city.trips, transitMinutes: Float64Array.of(31) };
  const pairsWith = (elevations) => observedPairs(buildModel({ ...city, trips, elevations }, {}, 'paper').model);
  // 60 m up and 60 m down in 4 km, with the top in the middle of a street.
  const hill = (x) => 60 - 30 * Math.abs(x - 2);
  const pairs = pairsWith(heights(hill, 4));
  expect([pairs.trips, pairs.cyclists, pairs.drivers, pairs.transitMinutes].map(([value]) => value)).toEqual([
    20, 0, 12, 31,
  ]);
  expect(pairs.cyclingMinutes[0]).toBeCloseTo(16, 4);
  expect(pairs.coverage[0]).toBeCloseTo(0.25, 6);
  expect(pairs.gradient[0]).toBeCloseTo(3, 3);
  expect(pairsWith(heights(hill, 1)).gradient[0]).toBeNaN();
});

it('gives a reason for each coefficient where the trips cannot support it', () => {
  const reasons = (model) => Object.entries(estimateModeChoice(model, {}).estimates.assumptions);
  const names = ['coverage', 'cyclingTime', 'drivingTime', 'otherTime'].map((name) => `choice.${name}`);
  expect(reasons(buildModel(gridTown(), {}, 'paper').model)).toEqual(
    names.map((name) => [name, { why: expect.stringContaining('only 5 pairs') }]),
  );
  const unsplit = buildModel(
    town(gridWays(), [['1', '4', 100]], quarters()),
    { cyclingShare: 0.1, drivingShare: 0.5 },
    'paper',
  );
  expect(reasons(unsplit.model)[0][1].why).toContain('does not say how many cycle or drive');
});

it('says that elevations, traits and instruments had no effect where nothing is estimated, once each and only if given', () => {
  const hilly = { ...gridTown(), elevations: heights(() => 0, 3) };
  const { model } = buildModel(hilly, {}, 'paper');
  const traits = { id: ['x'], income: Float64Array.of(1) };
  const tooFew = expect.stringMatching(/only 5 pairs.*from$/);
  expect(estimateModeChoice(buildModel(gridTown(), {}, 'paper').model, {}).notices).toEqual([]);
  expect(estimateModeChoice(buildModel(hilly, {}, 'full').model, {}).notices).toEqual([]);
  expect(estimateModeChoice(model, { traits, instruments: 'ring' }).notices).toEqual([
    noEffect('traits', expect.stringContaining('match no zone')),
    noEffect('elevations', tooFew),
    noEffect('instruments', tooFew),
  ]);
});

it("puts traits in the zones' order, and finds density from population and area", () => {
  const holed = squareZone('b', 0, 0, 2);
  holed.rings.push(squareZone('', 0.5, 0.5, 1).rings[0]);
  const zones = [squareZone('a', 3, 0, 2), holed, squareZone('c', 6, 0)];
  const traits = { id: ['b', 'far', 'a'], population: Float64Array.of(900, 1, 400), income: Float64Array.of(1, 2, 3) };
  const described = describeZones(zones, traits);
  expect([...described.zones.income]).toEqual([3, 1, NaN]);
  expect([...described.zones.density].map(Math.round)).toEqual([100, 300, NaN]);
  expect(kinds(described.notices)).toEqual(['traits-unused']);
  expect(describeZones(zones, { ...traits, id: ['x', 'y', 'z'] }).notices).toEqual([
    noEffect('traits', expect.stringContaining('match no zone')),
  ]);
});

const table = tripTable([
  ['1', '2', 100, 10, 50],
  ['1', '3', 100, 10, 90],
  ['1', '4', 100, 20, 10],
  ['2', '1', 50, 7, 20],
]);
const middle = { 1: at(0.6, 0.6), 2: at(2, 0.6), 3: at(0.6, 2), 4: at(2, 2), far: at(30, 30) };
const rides = (...rows) => ({
  from: rows.map(([from]) => middle[from]),
  to: rows.map(([, to]) => middle[to]),
  count: Float64Array.from(rows, ([, , count]) => count),
});

it.each([
  ['areas', quarters()],
  ['points', quarters().map((zone) => ({ ...zone, rings: [] }))],
])("sends a zone's cyclists where its rides go, but no more than do not drive, in zones that are %s", (_, zones) => {
  const given = rides([1, 2, 20], [1, 3, 60], [1, 4, 10], [1, 'far', 7], [3, 4, 2]);
  const { trips, notices } = withBikeShareCyclists(table, zones, given);
  expect(trips).toEqual({ ...table, cyclists: Float64Array.of(20, 10, 10, 7) });
  expect(kinds(notices)).toEqual(['rides-used', 'zones-without-rides']);
  expect(notices[0].message).toContain('7 have an end outside the zones, and 2 join zones with no trips');
});

it('leaves the trips alone, with a warning, where the rides cannot be used', () => {
  const elsewhere = withBikeShareCyclists(table, quarters(), rides(['far', 1, 5]));
  const noCyclists = withBikeShareCyclists({ ...table, cyclists: undefined }, quarters(), rides([1, 2, 5]));
  expect(elsewhere.trips).toBe(table);
  expect([...elsewhere.notices, ...noCyclists.notices]).toEqual([
    noEffect('rides', expect.stringContaining('5 have an end outside')),
    noEffect('rides', expect.stringContaining('does not say how many')),
  ]);
});
