import { fitLinear, fitRegression, parseRegression } from '@modeshare/econometrics';
import { mean, sum } from '@modeshare/numerics';
import { describe, expect, test } from 'vitest';
import { fitModel, meanWeights } from '../src/effects.js';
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

test('errors and the test of earlier trends do not depend on the opened cells', () => {
  const moved = estimate({
    ...panel,
    outcome: panel.outcome.map((y, cell) => (since(cell) < 0 ? y : y * (1 + cell))),
  }).figures;
  const { effect, earlierTrends } = estimate(panel).figures;
  expect([moved.effect.stdError, moved.earlierTrends.pValue]).toEqual([
    expect.closeTo(effect.stdError, 7),
    expect.closeTo(earlierTrends.pValue, 6),
  ]);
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
