import { expect, it } from 'vitest';
import { judge } from '../src/decision.js';
import { estimateChoice } from '../src/index.js';
import { withoutMissingValues } from '../src/missing-values.js';
import { OPTIONS, region } from './region.js';

const { pairs, zones } = region(35);
const every = (value) => pairs.trips.map(() => value);
const estimate = (changes, traits = {}, options = {}) =>
  estimateChoice({ pairs: { ...pairs, ...changes }, zones: { ...zones, ...traits } }, { ...OPTIONS, ...options });

const strength = {
  instruments: 4,
  craggDonald: 50,
  criticalValue: 7.56,
  effectiveF: { coverage: 20, drivingTime: 20 },
};
const fitted = (estimate, stdError, more = {}) => ({
  instruments: 'hausman' as const,
  coefficients: { coverage: { estimate, stdError }, drivingTime: { estimate: -0.21, stdError: 0.04 } },
  strength,
  ...more,
});

it.each([
  ["the paper's own", fitted(1.88, 0.64), 'usable'],
  ['a small effect, well measured', fitted(0.1, 0.2), 'usable'],
  ['a vague one', fitted(1.5, 1.2), 'too-wide'],
  ['a negative one', fitted(-0.5, 0.2), 'wrong-sign'],
  ['a low Cragg–Donald', fitted(1.88, 0.64, { strength: { ...strength, craggDonald: 7 } }), 'weak'],
  [
    'a low clustered F',
    fitted(1.88, 0.64, { strength: { ...strength, effectiveF: { coverage: 20, drivingTime: 9 } } }),
    'weak',
  ],
  ['neighbours that mirror the pair', fitted(1.88, 0.64, { mirrored: true }), 'mirrored'],
])('judges %s', (_, fit, verdict) => {
  expect(judge(fit, 100, OPTIONS.borrowed).verdict).toBe(verdict);
});

it.each([
  [{ cyclists: every(0) }, 'Nobody cycles'],
  [{ drivers: every(0) }, 'Nobody drives'],
  [{ drivers: pairs.trips.map((all, p) => all - pairs.cyclists[p]) }, 'Everybody cycles or drives'],
  [{ coverage: every(0) }, 'No cycling route has a lane'],
  [
    { cyclists: pairs.trips.map((all, p) => (all * (1 + pairs.origin[p])) / 300) },
    'the same share to every destination',
  ],
  [
    { drivers: pairs.trips.map((all, p) => (all * (1 + pairs.origin[p])) / 100) },
    'the same share to every destination',
  ],
  [{ drivingMinutes: every(10) }, 'cannot tell'],
  [{ drivingMinutes: pairs.cyclingMinutes }, 'cannot tell'],
])('says what the data lack (%#)', (changes, why) => {
  const { decisions, figures } = estimate(changes);
  for (const decision of Object.values(decisions)) expect(decision.why).toContain(why);
  expect(JSON.parse(JSON.stringify(figures))).toEqual(figures);
});

it('says when there are too few pairs or zones, or no traits for the instruments asked for', () => {
  expect(estimateChoice(region(4), OPTIONS).decisions.coverage.why).toContain('too few to estimate');
  expect(estimateChoice(region(12), OPTIONS).decisions.coverage.why).toContain('only 12 zones');
  expect(estimate({}, {}, { instruments: 'ring' }).decisions.coverage.why).toContain('none was given');
  expect(estimate({}).figures.specifications.map(({ instruments }) => instruments)).toEqual(['none', 'hausman']);
});

it('leaves out a few pairs with a count of 0, and turns to the likelihood for more', () => {
  const withZeros = (zeros) => estimate({ cyclists: pairs.cyclists.slice().fill(0, 0, zeros) }).figures;
  const n = pairs.trips.length;
  expect(withZeros(2)).toMatchObject({ method: 'log-odds', n: n - 2, pairsWithZero: 2 });
  expect(withZeros(40)).toMatchObject({ method: 'likelihood', n, pairsWithZero: 40 });
});

it('fills a few gaps, drops a column with many, and says both', () => {
  const income = zones.x.map((_, z) => (z === 0 ? NaN : z));
  const transitMinutes = pairs.cyclingMinutes.map((minutes, p) => (p === 5 ? NaN : 2 * minutes));
  const { data, notices } = withoutMissingValues({
    pairs: { ...pairs, transitMinutes },
    zones: { ...zones, income, stations: zones.x.slice().fill(NaN, 10) },
  });
  expect([data.zones.income[0], data.zones.stations]).toEqual([17.5, undefined]);
  expect(data.pairs.transitMinutes[5]).toBeCloseTo(2 * pairs.cyclingMinutes[5], 12);
  expect(notices.map(({ level }) => level)).toEqual(['note', 'note', 'warning']);
});

it('says which of elevations, traits and a named family of instruments changed nothing', () => {
  const unused = (data, instruments) =>
    estimateChoice({ pairs, zones, ...data }, { ...OPTIONS, instruments }).notices.flatMap(
      ({ option }) => option ?? [],
    );
  const withGradient = (of) => ({ pairs: { ...pairs, gradient: pairs.trips.map((_, p) => of(p)) } });
  const places = { x: zones.x, y: zones.y };
  expect(unused({ ...withGradient((p) => p % 3), zones: { ...places, income: zones.x } }, 'hausman')).toEqual([]);
  expect(unused(withGradient(() => NaN))).toEqual(['elevations']);
  expect(unused(withGradient(() => 0))).toEqual(['elevations']);
  expect(unused({ zones: { ...places, income: zones.x.map(() => NaN) } })).toEqual(['traits']);
  expect(unused({ zones: places }, 'hausman')).toEqual(['instruments']);
});

it('names a covariate that does not vary', () => {
  const { notices } = estimate({}, { pointsOfInterest: [{ kind: 'park', counts: zones.x }] });
  expect(notices.find(({ kind }) => kind === 'choice-collinear').message).toContain('cycling: near park');
});
