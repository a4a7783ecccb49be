import { fitLinear, fitRegression, parseRegression } from '@modeshare/econometrics';
import { mean, normal, seededRandom, sum } from '@modeshare/numerics';
import { describe, expect, test } from 'vitest';
import { fitModel, meanEffect, meanWeights } from '../src/effects.js';
import { estimateImpact, withWeather, type ImpactPanel } from '../src/index.js';
import { panelOf } from './panels.js';

const PLAIN = { scale: 'log', trends: false, seasons: false, anticipation: 0 } as const;
const estimate = (panel: ImpactPanel, options = {}) => estimateImpact(panel, { ...PLAIN, ...options });
const kinds = ({ notices }) => notices.map(({ kind }) => kind);

const panel = panelOf();
const cells = [...panel.outcome.keys()];
const since = (cell, own = panel) => own.period[cell] - own.units[own.unit[cell]].opensAt;
const opened = cells.filter((cell) => since(cell) >= 0);
const column = (value) => Float64Array.from(cells, value);

test('two units and two periods give the difference in differences, and no error', () => {
  const small = {
    ...panelOf({ counters: 2, months: 2, openings: [1], gaps: 0 }),
    outcome: Float64Array.of(10, 19, 20, 24),
  };
  const found = estimate(small, { scale: 'level' });
  expect(found.figures.effect).toEqual({ estimate: expect.closeTo(5, 9), stdError: NaN, lower: NaN, upper: NaN });
  expect(kinds(found)).toEqual(['no-errors']);
  const { effect, absolute } = estimate(small, { scale: 'count' }).figures;
  expect([effect.estimate, absolute.estimate]).toEqual([expect.closeTo(19 / 12 - 1, 7), expect.closeTo(7, 6)]);
});

test('the effects are those of a regression with a dummy for each opened cell', () => {
  const works = column((cell) => Math.sin(cell));
  const dummies = Object.fromEntries(opened.map((own) => [`cell ${own}`, column((cell) => Number(cell === own))]));
  const { coefficients } = fitLinear({
    outcome: panel.outcome.map(Math.log),
    regressors: { works, ...dummies },
    effects: [
      { name: 'unit', ids: panel.unit, trends: { t: Float64Array.from(panel.period) } },
      { name: 'period', ids: panel.period },
    ],
  });
  const meanOver = (some) => expect.closeTo(mean(some.map((cell) => coefficients[`cell ${cell}`].estimate)), 6);
  const { effect, byUnit, byCohort, events } = estimate({ ...panel, controls: { works } }, { trends: true }).figures;
  expect(effect.estimate).toEqual(meanOver(opened));
  expect(byUnit[3]).toMatchObject({ unit: 'C4', estimate: meanOver(opened.filter((cell) => panel.unit[cell] === 3)) });
  expect(byCohort[1]).toMatchObject({
    units: 2,
    estimate: meanOver(opened.filter((cell) => [1, 2].includes(panel.unit[cell]))),
  });
  expect(events.find(({ from }) => from === 2).estimate).toEqual(meanOver(opened.filter((cell) => since(cell) === 2)));
});

test('counts are compared with a Poisson fit to the unopened cells', () => {
  const frame = {
    rows: cells.length,
    numbers: [{ name: 'y', values: column((cell) => (since(cell) < 0 ? panel.outcome[cell] : NaN)) }],
    factors: (['unit', 'period'] as const).map((name) => ({ name, ids: panel[name], labels: cells.map(String) })),
  };
  const { coefficients } = fitRegression(
    frame,
    parseRegression({ formula: 'y ~ i(unit) + i(period)', estimator: 'poisson' }),
  );
  const predicted = (cell) =>
    Math.exp(
      sum(
        ['(Intercept)', `unit::${panel.unit[cell]}`, `period::${panel.period[cell]}`].map(
          (name) => coefficients[name]?.estimate ?? 0,
        ),
      ),
    );
  const { effect, absolute } = estimate(panel, { scale: 'count' }).figures;
  expect(effect.estimate).toBeCloseTo(
    sum(opened.map((cell) => panel.outcome[cell])) / sum(opened.map(predicted)) - 1,
    7,
  );
  expect(absolute.estimate).toBeCloseTo(mean(opened.map((cell) => panel.outcome[cell] - predicted(cell))), 3);
});

test('each cell’s influence is the slope of the estimate in it', () => {
  const model = { scale: 'level', trends: true, seasons: false } as const;
  const fitted = fitModel(panel, model);
  const influence = fitted.influence(meanWeights(fitted, opened));
  const effectWith = (moved) =>
    estimate({ ...panel, outcome: panel.outcome.map((y, cell) => y + 1000 * Number(cell === moved)) }, model).figures
      .effect.estimate;
  for (const cell of [0, opened[0], cells.length - 1])
    expect((effectWith(cell) - effectWith(-1)) / 1000).toBeCloseTo(influence[cell], 6);
});

test('the test of earlier trends does not depend on the opened cells, nor the error on a steady effect', () => {
  const moved = estimate({ ...panel, outcome: panel.outcome.map((y, cell) => (since(cell) < 0 ? y : 3 * y)) }).figures;
  const { effect, earlierTrends } = estimate(panel).figures;
  expect([moved.effect.stdError, moved.earlierTrends.pValue]).toEqual([
    expect.closeTo(effect.stdError, 7),
    expect.closeTo(earlierTrends.pValue, 6),
  ]);
});

describe('the error is that of theory', () => {
  /** The first 100 of 400 units open half way. */
  const errorWith = (months, draw, scale) => {
    const large = panelOf({ counters: 400, months, openings: Array(100).fill(months / 2), gaps: 0 });
    const random = seededRandom(2);
    const outcome = large.outcome.map((_, cell) =>
      draw(large.unit[cell] < 100, since(cell, large) >= 0, normal(random)),
    );
    const fitted = fitModel({ ...large, outcome }, { ...PLAIN, scale });
    const { stdError, estimate } = meanEffect(fitted, fitted.opened).interval;
    return scale === 'count' ? stdError / (1 + estimate) : stdError;
  };
  const poisson = (expected, z) => expected + Math.sqrt(expected) * z;
  const expectNear = (found, variance) => expect(Math.abs(Math.log(found ** 2 / variance))).toBeLessThan(0.4);

  test('where opened units are quiet, and have two earlier periods', () =>
    expectNear(
      errorWith(4, (opens, _, z) => poisson(opens ? 20 : 400, z), 'count'),
      1 / 2000 + 1 / 120_000,
    ));
  test('where a scheme cuts counts by four fifths', () =>
    expectNear(
      errorWith(8, (_, isOpen, z) => poisson(isOpen ? 40 : 200, z), 'count'),
      1 / 16_000 + 1 / 80_000 + 1 / 120_000,
    ));
  test('where a scheme triples a level and its noise', () =>
    expectNear(
      errorWith(8, (_, isOpen, z) => (isOpen ? 3 : 1) * (100 + 10 * z), 'level'),
      1000 / 400 + 200 / 1200,
    ));
});

test('one large unit with two earlier periods seldom brings the warning of trends', () => {
  const short = panelOf({ counters: 20, months: 4, openings: [2], gaps: 0 });
  const random = seededRandom(3);
  const warned = Array.from({ length: 20 }, () => {
    const outcome = short.outcome.map((_, cell) => (short.unit[cell] === 0 ? 3 : 1) * (100 + 10 * normal(random)));
    return kinds(estimate({ ...short, outcome }, { scale: 'level' })).includes('earlier-trends');
  });
  expect(warned.filter(Boolean).length).toBeLessThan(4);
});

test('a fall to nothing has no error', () => {
  const outcome = panel.outcome.map((y, cell) => (since(cell) < 0 ? y : 0));
  const found = estimate({ ...panel, outcome }, { scale: 'count' });
  expect(found.figures.effect).toMatchObject({ estimate: expect.closeTo(-1, 9), stdError: NaN });
  expect([found.figures.absolute.estimate < -1000, kinds(found)]).toEqual([true, ['no-errors']]);
});

test.each([
  ['level', (cell) => 10.1 * panel.unit[cell] + panel.period[cell] + 5 * Number(since(cell) >= 0)],
  ['count', (cell) => (1 + panel.unit[cell]) * (3 + panel.period[cell])],
  ['log', () => 7],
])('rounding is not taken for noise or for a trend, on the scale %s', (scale, value) => {
  expect(kinds(estimate({ ...panel, outcome: column(value) }, { scale }))).toEqual(['no-errors']);
});

test('a condition that begins after some opening is left to the periods’ effects', () => {
  const lockdown = Float64Array.from(panel.periods, ({ step }) => Number(step >= 20));
  const found = estimate({ ...panel, conditions: { lockdown } });
  expect([found.figures.effect, kinds(found)]).toEqual([estimate(panel).figures.effect, ['shared-response']]);
});

test('the range runs over the intervals of the other models', () => {
  const { effect } = estimate(panel).figures;
  const all = [{}, { trends: true }, { seasons: true }].map((options) => estimate(panel, options).figures.effect);
  expect(effect.range).toEqual({
    lower: Math.min(...all.map(({ lower }) => lower)),
    upper: Math.max(...all.map(({ upper }) => upper)),
    over: ['each unit’s own trend', 'each unit’s own seasons'],
  });
});

test('a drift or a dip before the openings brings a warning, and its remedy ends it', () => {
  const drifting = panelOf({ drift: 0.4 });
  const dipping = { ...panel, outcome: panel.outcome.map((y, cell) => (since(cell) === -1 ? y / 2 : y)) };
  const found = [
    estimate(drifting),
    estimate(drifting, { trends: true }),
    estimate(dipping),
    estimate(dipping, { anticipation: 1 }),
  ];
  expect(found.map((one) => kinds(one).includes('earlier-trends'))).toEqual([true, false, true, false]);
});

test('each unit’s own seasons and response to weather are taken out exactly', () => {
  const dayOf = (ms) => ms / 86_400_000;
  const [first, end] = [panel.periods[0].start, panel.periods[28].end].map(dayOf);
  const days = Float64Array.from({ length: end - first }, (_, day) => first + day);
  const monthOf = (day) => panel.periods.findIndex((period) => day < dayOf(period.end));
  const rain = (month) => (month * month) % 7;
  const outcome = column((cell) => {
    const { start, end } = panel.periods[panel.period[cell]];
    const season = Math.sin((Math.PI * dayOf(start + end)) / 365.2425 + panel.unit[cell]);
    return panel.unit[cell] * (rain(panel.period[cell]) + season) + 3 * Number(since(cell) >= 0);
  });
  const weather = {
    localMinute: days.map((day) => 1440 * day),
    minutes: 1440,
    rainMm: days.map((day) => rain(monthOf(day))),
  };
  const { effect, leftOut } = estimate(withWeather({ ...panel, outcome }, weather), {
    scale: 'level',
    seasons: true,
  }).figures;
  expect(effect.estimate).toBeCloseTo(3, 5);
  expect(leftOut).toEqual({ noWeather: panel.period.filter((month) => month === 29).length });
});

describe('cells that cannot be imputed', () => {
  test('are left out and counted', () => {
    const { figures } = estimate(panelOf({ counters: 4, openings: [0, 10, 20, 25], gaps: 0 }));
    expect(figures).toMatchObject({ leftOut: { noEarlierRows: 30, noComparison: 15 }, rowsUsed: 75, rowsInFile: 120 });
    expect(figures.observations).toEqual({ opened: 20, unopened: 55 });
  });

  test('include zeros in logs, and units that counted nothing', () => {
    const outcome = panel.outcome.map((y, cell) => (panel.unit[cell] === 0 && since(cell) < 0 ? 0 : y));
    const [own, zeros] = [panel.unit.filter((unit) => unit === 0).length, outcome.filter((y) => y === 0).length];
    expect(estimate({ ...panel, outcome }).figures.leftOut).toEqual({ notPositive: zeros, noEarlierRows: own - zeros });
    expect(estimate({ ...panel, outcome }, { scale: 'count' }).figures.leftOut).toEqual({ allZero: own });
  });

  test.each([
    [[], 'No row is from after an opening'],
    [[9, 9, 9], 'in a period with no unopened unit'],
  ])('leave nothing with the openings %j', (openings, message) => {
    expect(() => estimate(panelOf({ counters: 3, openings }))).toThrow(message);
  });
});
