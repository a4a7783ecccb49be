import { describe, expect, it } from 'vitest';
import { estimateChoice } from '@modeshare/mode-choice';
import { drawCity, TRUE_COVARIATES, TRUTH } from './choice-city.js';
import { CHOICE_OPTIONS, estimateOnDraws, meanOf, recoveryOf } from './choice-recovery.js';

const DENSE = { zones: 80, linked: 0.1, trips: 2000 };
const SPARSE = { ...DENSE, trips: 15 };
const NAMES = ['coverage', 'cyclingTime', 'drivingTime', 'otherTime'] as const;
const verdicts = ({ figures }) => figures.specifications.map(({ verdict }) => verdict);

describe.each([
  ['log-odds', DENSE],
  ['likelihood', SPARSE],
])('by %s, where lanes were built for those who like cycling', (method, shape) => {
  it('recovers the truth with instruments, and not without', () => {
    const draws = estimateOnDraws(shape, 60, { instruments: 'ring' });
    expect(new Set(draws.map((figures) => figures.method))).toEqual(new Set([method]));
    expect(recoveryOf(draws, 'none', 'coverage').bias).toBeGreaterThan(0.3);
    expect(recoveryOf(draws, 'none', 'drivingTime').bias).toBeLessThan(-0.15);
    const recoveries = NAMES.map((name) => recoveryOf(draws, 'ring', name));
    for (const { bias } of recoveries) expect(Math.abs(bias)).toBeLessThan(0.07);
    // 95%, give or take three standard errors of 120 independent intervals.
    const covered = meanOf(recoveries.map((recovery) => recovery.covered));
    expect(covered).toBeGreaterThan(0.89);
    expect(covered).toBeLessThan(1);
  });

  it('recovers the covariates, and agrees across the families', () => {
    const { figures, decisions } = estimateChoice(drawCity({ ...shape, zones: 150 }, 1), CHOICE_OPTIONS);
    const [, ...instrumented] = figures.specifications;
    expect(instrumented.map(({ instruments }) => instruments)).toEqual(['ring', 'network', 'hausman']);
    for (const { coefficients } of instrumented) {
      for (const [name, value] of Object.entries({ ...TRUTH, ...TRUE_COVARIATES })) {
        expect(Math.abs(coefficients[name].estimate - value), name).toBeLessThan(3.5 * coefficients[name].stdError);
      }
    }
    expect(decisions.coverage).toEqual(instrumented[0].coefficients.coverage);
    expect(JSON.parse(JSON.stringify(figures))).toEqual(figures);
  });
});

it('keeps the borrowed coefficients where the surroundings have no bearing on lanes', () => {
  for (let seed = 1; seed <= 10; seed++) {
    const { decisions } = estimateChoice(drawCity({ ...DENSE, relevance: 0 }, seed), CHOICE_OPTIONS);
    for (const name of NAMES) expect(decisions[name].why).toMatch(/weak instruments|only mirror/);
  }
});

it('keeps them all on a wrong sign for driving time, but only its own for another time', () => {
  const slowIsGood = estimateChoice(drawCity({ ...DENSE, coefficients: { drivingTime: 0.05 } }, 1), CHOICE_OPTIONS);
  expect(verdicts(slowIsGood)[1]).toBe('wrong-sign');
  for (const name of NAMES) expect(slowIsGood.decisions[name].why).toContain('slower roads draw more drivers');

  const { decisions } = estimateChoice(drawCity({ ...DENSE, coefficients: { otherTime: 0.01 } }, 1), CHOICE_OPTIONS);
  expect(NAMES.filter((name) => 'why' in decisions[name])).toEqual(['otherTime']);
});

it('keeps the borrowed coefficients where an instrument goes with the choice for a reason of its own', () => {
  const { zones, pairs } = drawCity({ zones: 200, linked: 0.05, trips: 2000 }, 1);
  const verdictOn = (data) => verdicts(estimateChoice(data, { ...CHOICE_OPTIONS, instruments: 'ring' }))[1];
  expect(verdictOn({ zones, pairs })).toBe('usable');
  // People in the east cycle less and are richer, so the income round about tells of cycling.
  const east = zones.x.map((x) => x / 22_000);
  const cyclists = pairs.cyclists.map((count, p) => count * Math.exp(-1.5 * east[pairs.origin[p]]));
  const trips = pairs.trips.map((all, p) => all - pairs.cyclists[p] + cyclists[p]);
  const income = zones.income.map((amount, z) => amount + 30_000 * east[z]);
  expect(verdictOn({ zones: { ...zones, income }, pairs: { ...pairs, cyclists, trips } })).toBe('inconsistent');
});
