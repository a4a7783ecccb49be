import { normal, seededRandom } from '@modeshare/numerics';
import { expect, test } from 'vitest';
import { checkPlaces, compare } from '../src/comparison.js';

/** 36 zones a kilometre apart, whose later cyclists are a function of the rest. */
function zones(after, noise = 1) {
  const random = seededRandom(1);
  return Array.from({ length: 36 }, (_, k) => {
    const own = { before: 100 + 200 * random(), forecast: 30 * random(), placebo: 30 * random() };
    const place = [(k % 6) / 111.195, Math.floor(k / 6) / 111.195];
    return { id: `${k}`, name: '', place, ...own, after: after(own) + noise * normal(random) };
  });
}
const compared = (places, cutoffM?) => compare(places, 'zone', cutoffM).comparison;

test('the coefficients are those that made the change', () => {
  const { coefficients } = compared(
    zones(({ before, forecast, placebo }) => 7 + 1.4 * before + 2 * forecast - placebo / 2, 0),
  );
  expect(Object.values(coefficients).map(({ estimate }) => estimate)).toEqual(
    [7, 0.4, 2, -0.5].map((value) => expect.closeTo(value, 8)),
  );
});

test.each([
  ['effect', 'agrees with the forecast', ({ before, forecast }) => 1.3 * before + forecast],
  ['effect', 'more than was forecast', ({ before, forecast }) => before + 3 * forecast],
  ['effect', 'less than was forecast', ({ before, forecast }) => before + forecast / 2],
  ['no-effect-found', 'rules out one as large', ({ before }) => 1.3 * before],
  ['opposite-effect', 'grew less where more was forecast', ({ before, forecast }) => before - forecast],
  ['placebo-effect', 'rising anyway', ({ before, forecast, placebo }) => before + forecast + placebo],
])('it finds %s, and says “%s”', (finding, words, after) => {
  expect(compared(zones(after))).toMatchObject({ finding, verdict: expect.stringContaining(words) });
});

test('new homes where the lanes are, with the same share cycling, are no effect', () => {
  const grown = zones(({ before, forecast }) => before * (1 + forecast / 50));
  expect(compared(grown).finding).toBe('effect');
  const known = grown.map((zone) => ({ ...zone, commutersBefore: 5000, commutersAfter: 5000 + 100 * zone.forecast }));
  expect(compared(known)).toMatchObject({ finding: 'no-effect-found', observed: { growth: expect.closeTo(0, 2) } });
});

test('errors are of predictions that are each given the observed total', () => {
  // Half of the zones are forecast to gain 20, and end with 180 where the others end with 120.
  const places = zones(() => 0).map((zone, k) => ({
    ...zone,
    before: 100,
    forecast: 20 * (k % 2),
    placebo: 0,
    after: 120 + 60 * (k % 2),
  }));
  const { errors, observed, forecast, placebo, verdict } = compared(places);
  expect([observed.growth, forecast.growth, placebo]).toEqual([0.5, 0.1, undefined]);
  expect(errors.proportional.rootMeanSquare).toBeCloseTo(30, 8);
  expect(errors.forecast.meanAbsolute).toBeCloseTo(180 - (120 * 150) / 110, 8);
  expect(verdict).toContain('There is no placebo');
});

test('the cut-off is the one given, or else takes in a quarter of the pairs', () => {
  // Of the grid's 630 pairs, 158 are within 2 km and the next are 2.24 km apart, so the quartile is 2.06 km.
  const places = zones(({ before }) => before);
  expect(compared(places).cutoffKm).toBe(2.1);
  expect(compared(places, 3000).byCutoff.map(({ cutoffKm }) => cutoffKm)).toEqual([0, 1.5, 3, 6]);
});

test('what cannot be tested is refused', () => {
  const places = zones(({ before }) => before);
  expect(() => compared(places.map((zone) => ({ ...zone, forecast: zone.before / 10 })))).toThrow(
    'all in the same proportion',
  );
  expect(() => checkPlaces(places.slice(0, 9), 'zone')).toThrow('from 10 to 3,000 zones, and 9 can be compared');
});
