import { expect, test } from 'vitest';
import { reducedForm, settingsOf } from '../src/index.js';

test("a quarter's riders are set against the mean of its three months' prices", () => {
  const months = Array.from({ length: 48 }, (_, k) => 12 * 2010 + k);
  const values = months.map((month) => 2 + Math.sin(month ** 2));
  const firsts = months.filter((month) => month % 3 === 0);
  const riders = firsts.map((_, q) => 500 * ((values[3 * q] + values[3 * q + 1] + values[3 * q + 2]) / 3) ** 0.25);
  const series = {
    name: 'all days',
    unit: new Int32Array(16),
    month: Int32Array.from(firsts),
    value: Float64Array.from(riders),
  };
  const ridership = [{ name: 'bus', units: ['A'], rows: 16, monthsEach: 3, series: [series] }];
  const data = { ridership, traffic: [], prices: { name: 'fuel', months, values }, instruments: [] };
  const [{ regressions, used, to }] = reducedForm(data, settingsOf({}, {})).series;
  expect([regressions[0].fit.estimate, used, to]).toEqual([expect.closeTo(0.25, 9), 16, '2013-12']);
});
