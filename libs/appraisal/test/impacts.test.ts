import * as lanes from '@modeshare/bike-lanes';
import { splitIntoStreets, tracksOn } from '@modeshare/city';
import { logistic, sum } from '@modeshare/numerics';
import { describe, expect, test } from 'vitest';
import { CollisionMap, futureYear, impactsOf, potentialByPair, pupilsOf } from '../src/index.js';

const at = (x, y = 0) => [x / 111.19508023353292, y / 111.19508023353292];
/** One main road of 3 km, with 1,000 trips along it. */
function simulatorWith(preset, given = {}) {
  const road = {
    ...{ id: 'road', name: 'Road', roadClass: 'primary', line: [at(0), at(3)], nodeIds: ['a', 'b'], widthM: 9 },
    ...{ driving: 'both', cycling: 'both', cycleway: 'none', roundabout: false, slipRoad: false },
  };
  const [trips, cyclists, drivers] = [1000, 100, 600].map((some) => Float64Array.of(some));
  const inputs = {
    map: splitIntoStreets([road]),
    trips: { origin: ['a'], destination: ['b'], trips, cyclists, drivers },
  };
  return lanes.simulatorOf(lanes.buildModel(inputs, { shrinkageTrips: 0, ...given }, preset).model);
}
const TRACK = tracksOn([0]);
const impacts = (simulator, scheme) => impactsOf(simulator, lanes.IN_METRES, scheme, simulator.exact(scheme));

describe('a track along the only road', () => {
  // In the paper's model the road has a discomfort of 1, and a ride takes 12 minutes.
  const simulator = simulatorWith('paper');
  const [before, after] = [simulator.before, simulator.exact(TRACK)];
  const added = after.totalCyclists - 100;

  test('saves each cyclist 63% of the ride, and new ones half of that', () => {
    const found = impacts(simulator, TRACK);
    expect(added).toBeGreaterThan(100);
    expect(found.hoursOfExisting).toBeCloseTo((100 * 0.63 * 12) / 60, 6);
    expect(found.hoursOfNew).toBeCloseTo((added * 0.63 * 12) / 60 / 2, 6);
    expect(found.cyclingHours).toBeCloseTo((added * 12) / 60, 6);
    expect([found.kmBefore, found.addedKm, found.trackKm, found.users]).toEqual(
      [300, 3 * added, 3 * (100 + added), 100 + added].map((value) => expect.closeTo(value, 6)),
    );
    // A third of the others do not drive, and 37% of those would walk 3 km.
    expect(found.walkingHours / added).toBeCloseTo((1 / 3) * 0.3666 * (3 / 4.8), 4);
    expect(found.publishedCost).toBeCloseTo(3 * 1_150_000, 0);
  });

  test("values drivers' time by the rule of a half, and not by the time that fewer of them spend", () => {
    const inPeak = (0.4 * (600 + after.drivers[0])) / 2;
    const { vehicleHours, carKm } = impacts(simulator, TRACK);
    expect(vehicleHours).toBeCloseTo((inPeak * (after.minutes[0] - before.minutes[0])) / 60, 6);
    expect([vehicleHours > 0, after.totalDelay < 0]).toEqual([true, true]);
    expect(carKm).toBeCloseTo(3 * (600 - after.drivers[0]), 4);
  });

  test('draws pupils by the same odds', () => {
    const [primary, secondary] = [
      logistic(-4.813 + 0.9743 * 3 - 0.2401 * 9),
      logistic(-7.178 - 5.61 + 5.961 * 3 ** 0.5),
    ];
    const share = 0.55 * primary + 0.45 * secondary;
    const { trips, cyclistsBefore, cyclistsAfter } = pupilsOf(simulator, after);
    expect([trips, cyclistsBefore]).toEqual([expect.closeTo(1000, 6), expect.closeTo(1000 * share, 4)]);
    expect(cyclistsAfter).toBeCloseTo(1000 * logistic(Math.log(share / (1 - share)) + 1.8817), 4);
  });
});

test('an empty scheme has no impacts', () => {
  const { tripsAYear, kmBefore, ...changes } = impacts(simulatorWith('full'), []);
  expect([tripsAYear, Math.round(kmBefore)]).toEqual([440, 300]);
  expect(Object.values(changes).filter((change) => change !== 0)).toEqual([]);
});

test('on a committed track, the same track saves nothing more', () => {
  const committed = lanes.simulatorOf(lanes.withCommitted(simulatorWith('full').model, TRACK));
  const { hoursOfExisting, trackKm } = impacts(committed, [{ treatment: 'speed-limit', street: 0, speedKph: 30 }]);
  expect([Math.abs(hoursOfExisting) < 1e-9, trackKm]).toEqual([true, 0]);
});

describe('a future year', () => {
  const simulator = simulatorWith('full', { 'choice.drivingTime': -1e-6 });
  const after = simulator.exact(TRACK);
  const later = (growth, ebikeShare) => futureYear(simulator, TRACK, after, { growth, ebikeShare });

  test('is today where nothing changes, and grows with the trips where delay moves nobody', () => {
    const [same, grown] = [later(0, 0), later(0.5, 0)];
    expect([same.cyclistsAfter, same.worstDelay]).toEqual(
      [after.totalCyclists, after.worstDelay].map((one) => expect.closeTo(one, 4)),
    );
    expect([grown.trips, grown.cyclistsBefore, grown.cyclistsAfter / after.totalCyclists]).toEqual(
      [1500, 150, 1.5].map((one) => expect.closeTo(one, 2)),
    );
  });

  test('mixes those who have an e-bike with those who do not', () => {
    const powered = 1000 * logistic(Math.log(1 / 9) + 0.0571 * 3 - 0.0001087 * 9);
    expect(later(0, 0.25).cyclistsBefore).toBeCloseTo(75 + 0.25 * powered, 2);
  });
});

test("the government's target adds to today's cyclists, and Go Dutch takes their place", () => {
  const english = -3.959 - 0.5963 * 3 + 1.866 * 3 ** 0.5 + 0.00805 * 9;
  const { governmentTarget, goDutch } = potentialByPair(simulatorWith('full'));
  expect(sum(governmentTarget)).toBeCloseTo(100 + 1000 * logistic(english), 4);
  expect(sum(goDutch)).toBeCloseTo(1000 * logistic(english + 2.523 - 0.07626 * 3), 4);
});

test('collisions count along a line within 20 m, and once where lines meet', () => {
  const collision = (x, y, severity, hasCycle) => ({
    place: at(x, y),
    severity,
    casualties: 2,
    hasCycle,
    year: 2020 + x,
  });
  const all = [
    collision(1, 0.019, 'fatal', true),
    collision(2, 0, 'slight', false),
    collision(1, 0.021, 'serious', true),
  ];
  const lines = [[...at(0), ...at(2)], at(2)];
  expect(new CollisionMap(all, at(0)).figures(lines)).toMatchObject({
    years: { first: 2021, last: 2022 },
    inFile: { casualties: 6 },
    along: {
      collisions: { fatal: 1, serious: 0, slight: 1 },
      casualties: 4,
      withCycles: { fatal: 1, serious: 0, slight: 0 },
    },
  });
});
