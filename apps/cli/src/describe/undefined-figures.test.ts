import { expect, test } from 'vitest';
import { describe } from './index.js';

const unknown = { estimate: NaN, stdError: NaN, lower: NaN, upper: NaN };
const printed = (summary) => describe(JSON.stringify({ scenarios: [], ...summary }));

test('a calibration prints a dash for a standard error that is undefined', () => {
  const coefficients = { slope: { estimate: 1.5, stdError: NaN } };
  expect(printed({ study: 'calibrate', coefficients, assumptions: [] })).toMatch(/slope +1\.500 +-$/);
});

test('a bike-share study prints a dash, and not 0%, for an effect that is undefined', () => {
  const text = printed({
    study: 'bikeshare',
    history: { stations: 2, tripsADay: 10, availability: 1 },
    effects: { moreStations: unknown, medianWalkM: unknown },
    coefficients: { distance: { ...unknown, source: 'estimated' } },
    mostLost: [],
    robustness: [],
  });
  expect(text).toMatch(/more stations +- +- to -\n.* +- +- to -\n[^]*distance +- +- /);
});

test("a bike-share study says that its changes' intervals hold an assumed nesting parameter", () => {
  const text = printed({
    study: 'bikeshare',
    history: { stations: 2, tripsADay: 10, availability: 1 },
    effects: { moreStations: unknown, medianWalkM: unknown },
    nesting: { ...unknown, estimate: 0.65, source: 'assumed' },
    coefficients: {},
    mostLost: [],
    changes: { rows: [], netADay: { estimate: 5, lower: 4, upper: 6 } },
    robustness: [],
  });
  expect(text).toMatch(/\(4 to 6\)\.\s+Those are 95% intervals.*the nesting parameter/);
});

test('a bike-share study says that stations with unknown docks count as never full', () => {
  const text = printed({
    study: 'bikeshare',
    history: { stations: 5, tripsADay: 10, availability: 1 },
    effects: { moreStations: unknown, medianWalkM: unknown },
    coefficients: {},
    mostLost: [],
    fullDocks: { knownBy: { capacity: 2, unknown: 3 }, shareOfTime: 0.1, returnsADay: 4, meanFurtherM: 200 },
    robustness: [],
  });
  expect(text).toContain('3 stations are not known, and count as never full');
});
