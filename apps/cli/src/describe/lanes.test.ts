import { expect, test } from 'vitest';
import { describeLanes } from './lanes.js';

const outline = { newCyclists: 250, worstDelay: 0.09, worstDelayMinutes: 1.24, keepsLimits: true };
const practices = [
  { ...outline, method: 'potential', newCyclists: 180 },
  { ...outline, method: 'geometric', newCyclists: 90, worstDelayMinutes: 3, keepsLimits: false },
];
const summary = {
  ...outline,
  before: { trips: 20_000, cyclists: 1000, drivers: 9000 },
  after: { trips: 20_000, cyclists: 1250, drivers: 8870 },
  gain: { drawnByLanes: 230, pushedByDelay: 20 },
  meanDrive: { minutesBefore: 8, minutesAfter: 8.2 },
  worstJourney: { origin: 'West', destination: 'East' },
  ...{ lengthKm: 4, tripsInFile: 20_000, leftOut: [], whoGains: {}, assumptions: [], upperBound: 1400 },
  ...{ budgetKm: 5, spentKm: 4.5, currency: '£', cost: 4_181_234 },
  corridors: [{ name: 'Row 5', lengthKm: 3.3 }],
  routes: [
    { number: 1, name: 'West – East', lengthKm: 3.34, cost: 3_651_000, phase: 1, assumedWidthKm: 2 },
    { number: 2, name: 'Hilltop', lengthKm: 1, cost: 530_234, phase: 2, assumedWidthKm: 0.7, isCloseCall: true },
  ],
  frontier: [{ plan: outline, benchmarks: [], practices }],
};
const printed = (changes = {}) => describeLanes({ ...summary, ...changes }).replace(/ +/g, ' ');

test('a plan lists its routes, its cost and the widths to survey', () => {
  expect(printed()).toContain('1 West – East 3.3 £3,650,000 1\n2 Hilltop (a close call) 1.0 £530,000 2\n');
  expect(printed()).toMatch(/about £4,180,000.* 4\.5 km of the budget of 5 km\.\n2\.7 km .* assumed widths/);
  expect(printed({ budgetKm: undefined, budgetMoney: 5e6 })).toContain('£4,180,000, of a budget of £5,000,000.');
  expect(printed()).toMatch(
    /Go Dutch potential 180 .*\n.*between centres \(breaks a limit\) 90 [^]*ignores the budget/,
  );
  expect(printed()).not.toMatch(/Row 5|main roads|\bcap\b|NaN|undefined/);
});

test('a plan without routes lists its corridors', () => {
  const text = printed({ routes: undefined, frontier: undefined });
  expect(text).toMatch(/3\.3 km Row 5[^]*No plan on main roads within these limits/);
  expect(text).not.toMatch(/£|did not see/);
});

test('delays are in the unit of the cap', () => {
  expect(printed({ maxDelay: 0.1 })).toMatch(/9(\.0)?% longer \(the cap is 10(\.0)?%\)/);
  expect(printed({ maxDelayMinutes: 2 })).toMatch(/loses is 1\.2 min \(the cap is 2 min\)[^]* 90 3\.0 min/);
});

test('only what was used is said to be estimated', () => {
  const coefficients = { minorScale: { estimate: 3, stdError: 9 }, 'cycling.spread': { estimate: 1, stdError: 0.1 } };
  const assumptions = [
    { name: 'background.residential', source: 'Default' },
    { name: 'cycling.spread', source: 'Counts', stdError: 0.1 },
  ];
  expect(printed({ coefficients, assumptions })).toMatch(/Estimated from this city's data: cycling\.spread\.$/);
});
