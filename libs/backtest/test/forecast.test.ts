import { buildModel, evaluate } from '@modeshare/bike-lanes';
import { splitIntoStreets } from '@modeshare/city';
import { sum } from '@modeshare/numerics';
import { describe, expect, test } from 'vitest';
import { earlierCity, forecastLanes } from '../src/index.js';
import { forecastAt, placesOf } from '../src/places.js';

const YEARS = { from: 2006, to: 2016 };
/** Points are in kilometres, and a node's id is its place. */
const lineOf = (points) => points.split(' ').map((point) => point.split(',').map((km) => km / 111.195));
const way = (name, points, more = {}) => ({
  ...{ id: name, name, roadClass: 'primary', line: lineOf(points), nodeIds: points.split(' '), lanes: 4 },
  ...{ driving: 'both', cycling: 'both', cycleway: 'none', roundabout: false, slipRoad: false, ...more },
});
const lane = (points, kind, opened, more = {}) => ({
  line: lineOf(points),
  cycleway: 'lane',
  kind,
  opened,
  isOffRoad: false,
  ...more,
});

// Two sides of a square lead from 0,0 to 2,2, and a path could cut the corner. Those from the west have a road of their own.
const [SOUTH, EAST, WEST, CUT] = ['0,0 2,0', '2,0 2,2', '0,0 -2,0', '0,0 2,2'];
const roads = (south = {}, west = {}) => [way('South', SOUTH, south), way('East', EAST), way('West', WEST, west)];
const tripsWith = (cyclists) => ({
  origin: ['0,0', '-2,0'],
  destination: ['2,2', '0,0'],
  trips: Float64Array.of(1000, 1000),
  cyclists: Float64Array.from(cyclists),
});
const CENSUS = {
  by: 'zone',
  years: [2006, 2016],
  places: [
    { id: '0,0', cyclists: [50, 99] },
    { id: '-2,0', cyclists: [20, 99] },
  ],
};
const modelOf = (ways, preset, inputs) =>
  buildModel({ map: splitIntoStreets(ways), ...inputs }, { drivingShare: 0.4 }, preset).model;

function backtestOf(ways, lanes, preset = 'full', observed = CENSUS) {
  const { city } = earlierCity(lanes, observed, YEARS);
  const model = modelOf(ways, preset, { trips: tripsWith([90, 70]), ...city });
  const [forecast, withPlacebo] = [false, true].map(
    (too) => forecastLanes(model, city.laterLanes, YEARS, too).forecast,
  );
  const { kept } = placesOf(model, observed, YEARS);
  const [own, both] = [forecast, withPlacebo].map((one) => forecastAt(kept, observed.by, one));
  return { model, forecast, own, placebo: both.map((change, k) => change - own[k]) };
}

describe.each(['full', 'paper'])('in the %s model', (preset) => {
  const lanes = [lane(SOUTH, 'track', 2010), lane(WEST, 'track', 2020)];

  test('the forecast is evaluate’s of the earlier city, though the streets and the trips are of today', () => {
    const then = modelOf(roads(), preset, { trips: tripsWith([50, 20]) });
    const { before, after } = evaluate(then, [{ treatment: 'track', street: 0 }]).figures;
    const { forecast } = backtestOf(roads({ cycleway: 'track' }, { cycleway: 'track' }), lanes, preset);
    expect(after.cyclists).toBeGreaterThan(1.2 * before.cyclists);
    expect(sum(forecast.zones.before)).toBeCloseTo(70, 6);
    expect(sum(forecast.zones.change)).toBeCloseTo(after.cyclists - before.cyclists, 6);
  });

  test('each zone gains only from the lanes on its own way', () => {
    const { own, placebo } = backtestOf(roads(), lanes, preset);
    expect([own[0] > 10, Math.abs(own[1]) < 0.1, Math.abs(placebo[0]) < 0.1, placebo[1] > 10]).toEqual([
      true,
      true,
      true,
      true,
    ]);
  });
});

test('by the paper’s logit, covering half of a route multiplies the odds by the root of e to its coefficient', () => {
  const { own } = backtestOf(roads(), [lane(SOUTH, 'lane', 2010)], 'paper');
  const odds = (50 / 950) * Math.exp(1.8817 / 2);
  // Slower driving adds a few.
  expect(own[0] / ((1000 * odds) / (1 + odds) - 50)).toBeCloseTo(1, 1);
});

test('the placebo of an upgrade is only what the track adds to the paint', () => {
  const [upgraded, painted, direct] = [
    lane(SOUTH, 'track', 2010, { upgraded: 2020 }),
    lane(SOUTH, 'lane', 2010),
    lane(SOUTH, 'track', 2010),
  ].map((one) => backtestOf(roads(), [one]));
  expect(upgraded.own[0]).toBeCloseTo(painted.own[0], 6);
  expect(upgraded.placebo[0]).toBeGreaterThan(1);
  expect(upgraded.own[0] + upgraded.placebo[0]).toBeCloseTo(direct.own[0], 6);
});

test('a later path has no cyclists before and a forecast after, whether or not the network shows it', () => {
  const lanes = [lane(CUT, 'track', 2010, { isOffRoad: true })];
  const [mapped, unmapped] = [[...roads(), way('Cut', CUT, { roadClass: 'path', driving: 'none' })], roads()].map(
    (ways) => backtestOf(ways, lanes),
  );
  for (const { forecast } of [mapped, unmapped]) {
    expect(forecast.built).toHaveLength(1);
    expect(forecast.streets.before[forecast.built[0].street]).toBe(0);
    expect(forecast.streets.change[forecast.built[0].street]).toBeGreaterThan(100);
  }
  expect(unmapped.own[0]).toBeCloseTo(mapped.own[0], 3);
});

test('a contraflow and a bus lane that the network shows are taken off, and built again', () => {
  const ways = [
    ...roads({ busLanes: [1, 1], lanesEachWay: [2, 2], facilities: ['bus-lane', 'bus-lane'] }),
    way('Cut', CUT, { driving: 'backward', facilities: ['lane', 'none'], cycleway: 'lane' }),
  ];
  const { model, forecast } = backtestOf(ways, [lane(SOUTH, 'bus lane', 2010), lane(CUT, 'contraflow lane', 2010)]);
  expect(model.streets[0]).toMatchObject({ busLanes: undefined, facilities: undefined });
  expect(model.streets[3]).toMatchObject({ cycling: 'backward', cycleway: 'none' });
  expect(forecast.built.map(({ key }) => key.trim())).toEqual(['bus-lane 0', 'lane 3']);
  expect(forecast.streets.change[3]).toBeGreaterThan(50);
});

test('counters share one expansion factor, and one on a later path gets its cyclists', () => {
  const counter = (id, point, before) => ({ id, road: '', place: lineOf(point), cyclists: [before, 1] });
  const places = [counter('South', '1,0', 300), counter('West', '-1,0', 180), counter('Cut', '1,1', 0)];
  const { forecast, own } = backtestOf(roads(), [lane(CUT, 'track', 2010)], 'full', {
    ...CENSUS,
    by: 'counter',
    places,
  });
  // 480 are counted where the table has 160.
  expect(own[0]).toBeCloseTo(-3 * 90, -1);
  expect(own[2]).toBeCloseTo(3 * forecast.streets.change[forecast.built[0].street], 3);
});

test('lanes that are all elsewhere, and zones that are not the city’s, are refused', () => {
  expect(() => backtestOf(roads(), [lane('50,50 51,50', 'lane', 2010)])).toThrow(
    'None of the lanes that opened from 2006 to 2015',
  );
  const others = { ...CENSUS, places: [{ id: 'E01', cyclists: [1, 2] }] };
  expect(() => backtestOf(roads(), [lane(SOUTH, 'lane', 2010)], 'full', others)).toThrow(
    /It has E01; the zones are .*0,0/,
  );
});
