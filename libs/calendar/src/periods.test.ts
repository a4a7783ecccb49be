import { expect, test } from 'vitest';
import { periodOf } from './periods.js';

test("days are the calendar's, across centuries", () => {
  for (let day = -30_000; day < 60_000; day += 17)
    expect(periodOf(day, 'day').label).toBe(new Date(day * 864e5).toISOString().slice(0, 10));
});

test.each([
  ['2018-12-31', '2019-W01'],
  ['2021-01-03', '2020-W53'],
  ['2021-01-04', '2021-W01'],
  ['2016-01-01', '2015-W53'],
  ['2017-01-01', '2016-W52'],
])('%s is in week %s', (date, label) => expect(periodOf(Date.parse(date) / 864e5, 'week').label).toBe(label));
