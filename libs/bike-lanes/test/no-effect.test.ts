import { noEffect } from '@modeshare/diagnostics';
import { expect, test } from 'vitest';
import { buildModel, evaluate, listAssumptions } from '../src/index.js';
import { gridTown, gridWays, quarters, quarterTrips, town, tracksAlong } from './towns.js';

const SHARES = { cyclingShare: 0.05, drivingShare: 0.5 };
const unused = (inputs, given) =>
  buildModel(inputs, given, 'paper').notices.flatMap(({ option }) => option?.replace('assume.', '') ?? []);
const withWays = (more) =>
  town(
    gridWays().map((way) => ({ ...way, ...more })),
    quarterTrips(),
    quarters(),
  );

const unsplit = town(
  gridWays(),
  quarterTrips().map((row) => row.slice(0, 3)),
  quarters(),
);
const atJunctions = town(gridWays(), [['0,0', '3,3', 100, 10, 50]]);
const residents = Float64Array.of(1000, 500, 200, 100);
const origins = { origin: ['1', '2', '3', '4'], destination: ['', '', '', ''], trips: residents };
const transit = { zones: origins.origin, minutes: origins.origin.map(() => new Float64Array(4).fill(20)) };
const counted = { assumptions: {}, background: { streets: [0], vehicles: [50], counted: [80] } };

test('an assumption that the city cannot use is named with the reason, if it was given', () => {
  expect(unused(gridTown(), {})).toEqual([]);
  expect(buildModel(gridTown(), { cyclingShare: 0.1 }, 'paper').notices).toContainEqual(
    noEffect('assume.cyclingShare', 'the OD file says how many cycle'),
  );
});

test.each([
  ['drivingShare', 0.5, gridTown(), unsplit],
  ['shrinkageTrips', 2, unsplit, gridTown()],
  ['destinationDecayKm', 2, gridTown(), { ...gridTown(), trips: origins }],
  ['tripsPerResident', 1, { ...gridTown(), trips: origins }, { ...gridTown(), trips: { ...origins, residents } }],
  ['otherTimeRatio', 2, { ...gridTown(), transit }, gridTown()],
  ['pointsPerZone', 2, atJunctions, gridTown()],
  ['maxJourneys', 10, atJunctions, gridTown()],
  ['lanePreference', 0.3, gridTown(), withWays({ cycleway: 'lane' })],
  ['localSpeedShare', 0.5, withWays({ roadClass: 'primary' }), gridTown()],
  ['background.primary', 100, gridTown(), withWays({ roadClass: 'primary' })],
  ['speed.secondary', 40, withWays({ speedKph: 30 }), gridTown()],
  ['laneWidth.secondary', 4, withWays({ widthM: 8 }), gridTown()],
  ['heavyTraffic', 100, gridTown(), { ...gridTown(), estimates: [counted] }],
])('%s has no effect in one town, and has in another', (name, value, without, using) => {
  const given = { ...SHARES, [name]: value };
  expect(unused(without, given)).toContain(name);
  expect(unused(using, given)).not.toContain(name);
});

test('of all the assumptions, those said to have no effect change no figure, and those of later steps are not among them', () => {
  const { model } = buildModel(gridTown(), {}, 'paper');
  const defaults = Object.fromEntries(listAssumptions(model).map(({ name, value }) => [name, value]));
  const names = unused(gridTown(), defaults);
  const changed = buildModel(
    gridTown(),
    Object.fromEntries(names.map((name) => [name, 1.5 * defaults[name]])),
    'paper',
  ).model;
  const scheme = tracksAlong(model, 'Street 1');
  expect(evaluate(changed, scheme).figures).toEqual(evaluate(model, scheme).figures);
  for (const name of ['minCorridorM', 'bikeLaneWidthM', 'minRoadWidthM', 'co2PerKm', 'tripsAYear'])
    expect(names).not.toContain(name);
});
