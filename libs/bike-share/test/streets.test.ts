import { splitIntoStreets } from '@modeshare/city';
import { expect, test } from 'vitest';
import { assumptionNotices } from '../src/estimation/notices.js';
import { DEFAULTS, pointEffectsOf } from '../src/index.js';
import { fullDocksOf } from '../src/operations/full-docks.js';
import { footwaysOf, StreetWalks } from '../src/space/footways.js';
import { surveyOf } from '../src/survey.js';
import { fitOf, historyOf, placeAt, stationsAt } from './systems.js';

const STEPS = Array.from({ length: 24 }, (_, k) => 100 * k - 1150);
const way = (points, roadClass = 'residential') => ({
  id: '',
  roadClass,
  driving: 'forward',
  cycling: 'forward',
  line: points.map(([x, y]) => placeAt(x, y)),
});

/** A grid of one-way streets, cut by a river along y = 0, with bridges at these x. */
function town(bridges, roadClass) {
  const banks = [STEPS.filter((y) => y < 0), STEPS.filter((y) => y > 0)];
  return splitIntoStreets([
    ...STEPS.map((y) => way(STEPS.map((x) => [x, y]))),
    ...STEPS.flatMap((x) => banks.map((bank) => way(bank.map((y) => [x, y])))),
    ...bridges.map((x) =>
      way(
        [
          [x, -50],
          [x, 50],
        ],
        roadClass,
      ),
    ),
  ]);
}

const POINTS = [
  [50, -90],
  [50, 90],
];
const PLACES = POINTS.map(([x, y]) => placeAt(x, y));
const substitutionIn = (streets) => {
  const fit = fitOf(POINTS, [0.5, 1], [5, 5], { nesting: 0.4 });
  return pointEffectsOf({ ...fit, city: { ...fit.city, footways: streets && footwaysOf(streets, PLACES, 600) } })
    .substitution;
};

test('a walk goes round by the bridge, and against one-way streets', () => {
  const walks = new StreetWalks(footwaysOf(town([550]), PLACES, 600).streets, 2000);
  for (const [from, to] of [PLACES, PLACES.toReversed()])
    expect(Math.abs(walks.metres(from, to) - (500 + 180 + 500))).toBeLessThan(25);
});

test('nobody turns to the station across a river whose one bridge is far off, or is a motorway', () => {
  const straight = substitutionIn(undefined);
  expect(straight).toBeGreaterThan(0.3);
  expect(Math.abs(substitutionIn(town(STEPS)) - straight)).toBeLessThan(0.06);
  expect(substitutionIn(town([1050]))).toBeLessThan(0.03);
  expect(substitutionIn(town([50], 'motorway'))).toBeLessThan(0.03);
});

test("another city's streets are refused", () => {
  expect(() => footwaysOf(town([]), [placeAt(9000, 0)], 600)).toThrow(/Only 0 of 1 stations are within 200 m/);
});

test('a rider who finds a station full goes along the bank, and not to a nearer one across the river', () => {
  const rows = Array.from({ length: 200 }, (_, t) => [9 + (t % 2), 4 + (t % 2), 4 + (t % 2)]);
  const stations = stationsAt([...POINTS, [450, -90]]).map((one) => ({ ...one, docks: one.id === 's0' ? 10 : 20 }));
  const history = { ...historyOf(rows), stations };
  const goesTo = (streets) => {
    const { flows, geography } = surveyOf({ history, streets }, { ...DEFAULTS, gridM: 100 });
    return fullDocksOf(flows(), history, geography).stations[0].goTo.map(({ id }) => id);
  };
  expect([goesTo(undefined), goesTo(town([1050]))]).toEqual([['s1'], ['s2']]);
});

test('a network whose streets do not join has its detour capped, with a warning', () => {
  const apart = splitIntoStreets(STEPS.map((y) => way(STEPS.map((x) => [x, y]))));
  const fit = fitOf(POINTS, [0.5, 1], [5, 5]);
  const isWarned = (streets) =>
    assumptionNotices(
      {},
      true,
      { ...fit, city: { ...fit.city, footways: footwaysOf(streets, PLACES, 600) } },
      fit.market,
    ).some(({ kind }) => kind === 'detour-capped');
  expect([apart, town(STEPS)].map(isWarned)).toEqual([true, false]);
});
