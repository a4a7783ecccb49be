import { expect, test } from 'vitest';
import { estimate, marketsOf, reducedForm, settingsOf } from '../src/index.js';

const unusedIn = ({ notices }) => notices.filter(({ kind }) => kind === 'no-effect').map(({ option }) => option);

const months = Array.from({ length: 84 }, (_, t) => 12 * 2010 + t);
const values = months.map((month) => 3 + 0.5 * Math.sin(month ** 2));
const counts = (trips, elasticity) => {
  const value = Float64Array.from(
    values,
    (price, t) => trips * price ** elasticity * (1 + 0.01 * Math.sin(trips * t ** 2)),
  );
  const series = { name: 'weekday', unit: new Int32Array(84), month: Int32Array.from(months), value };
  return [{ name: 'counts', units: ['A'], rows: 84, series: [series] }];
};
const data = {
  ridership: counts(200, 0.2),
  traffic: counts(500, -0.2),
  prices: { name: 'fuel', months, values },
  instruments: [],
  routes: [{ id: 'A', marketSize: 1000, fuel: 0.5, fare: 2 }],
};

test('a period has no effect at an end that is beyond the counts', () => {
  const within = (from, to) => unusedIn(reducedForm(data, settingsOf({ from, to }, {})));
  expect([within('2009', '2016'), within('2010', '2017'), within('', '')]).toEqual([['from'], ['to'], []]);
});

test('a horizon has none without stayers, nor expectations if nobody looks ahead', () => {
  const stayers = [{ route: '', month: NaN, mode: 'car', months: 1, share: 0.9, respondents: 100 }];
  expect(unusedIn(marketsOf({ ...data, stayers }, settingsOf({}, {})))).toEqual([]);
  expect(unusedIn(marketsOf(data, settingsOf({}, { discount: 0 })))).toEqual(['stayMonths', 'expectations']);
});

test('trips a month have none without switching costs', () => {
  const settings = settingsOf({ model: 'static' }, { types: 3 });
  const { markets } = marketsOf(data, settings);
  const found = estimate(markets, settings);
  expect(unusedIn(found)).toEqual(['assume.tripsAMonth']);
});
