import { Findings } from '@modeshare/files';
import { readTable } from '@modeshare/formats';
import { expect, test } from 'vitest';
import { periodsIn } from './index.js';

async function periodsOf(times: string) {
  const bytes = Buffer.from(['when,y', ...times.split('; ').map((time) => `${time},1`)].join('\n'));
  const { value: data } = await readTable([{ name: 'a.csv', bytes }], { when: { type: 'text', aliases: [] } }, {});
  const { steps, step } = periodsIn({ data, role: 'when', texts: data.text('when') }, {}, new Findings('a.csv'));
  return [[...steps], step];
}

test.each([
  ['-2; -1.0; 1', 'a step of 1'],
  ['1995; 2000; 2010', 'a step of 5'],
  ['2020.25; 2020.5; 2021', 'a step of 0.25'],
  ['201911; 201912; 202002', '1 month'],
  ['Nov 2019; Dec 2019; Feb 2020', '1 month'],
  ['2020-01-31; 2020-02-29; 2020-04-30', '1 month'],
  ['2019-Q4; 2020-Q1; 2020-Q3', '3 months'],
  ['2018-07-01; 2019-07-01; 2021-07-01', '1 year'],
  ['2020-W52; 2020-W53; 2021-W02', '1 week'],
  ['2021-01-10; 2021-02-07; 2021-04-04', '4 weeks'],
  ['28/02/2020; 29/02/2020; 02/03/2020', '1 day'],
  ['2020-01-01 23:00; 2020-01-02 00:00; 2020-01-02 02:00', '1 hour'],
])('%s are periods 0, 1 and 3, of %s', async (times, step) => {
  expect(await periodsOf(times)).toEqual([[0, 1, 3], step]);
});
