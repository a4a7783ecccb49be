import { expect, test } from 'vitest';
import { readSales } from './sales.js';

const read = async (text, options = {}, hints = {}) =>
  (await readSales([{ name: 'p.csv', bytes: Buffer.from(text) }], options, hints)).value;
const labelsOf = async (header, periods, hints?) => {
  const sales = await read(
    `${header},product,price,quantity\n${periods.map((period) => `${period},a,1,1\n`).join('')}`,
    {},
    hints,
  );
  return sales.periods
    .toSorted((a, b) => a.at - b.at)
    .map(({ label }) => label)
    .join(' ');
};

test.each([
  ['period', ['10', '9', '2.0'], '2 9 10'],
  ['period', ['2021-W01', '2020W53', '2020-w9'], '2020-W09 2020-W53 2021-W01'],
  ['week', ['202101', '202002'], '2020-W02 2021-W01'],
  ['period', ['202101', '202002'], '2020-02 2021-01'],
  ['year,week', ['2021,1', '2020,53'], '2020-W53 2021-W01'],
  ['year,week', ['2015,52', '2016,54'], '52 54'],
  ['year,month', ['2021,Jan', '2020,December'], '2020-12 2021-01'],
  ['year,month,day', ['2020,1,15', '2020,3,15', '2020,1,2'], '2020-01-02 2020-01-15 2020-03-15'],
  ['period', ['2020.1', '2020.10', '2020.2'], '2020-01 2020-02 2020-10'],
  ['quarter', ['Q1 2021', '2020-Q4'], '2020-Q4 2021-Q1'],
  ['date', ['31/01/2021', '31/12/2020'], '2020-12 2021-01'],
  ['date', ['13/01/2021', '06/01/2021'], '2021-01-06 2021-01-13'],
  ['Month/Year', ['Feb 2020', 'Dec-19'], '2019-12 2020-02'],
  ['year', ['2021', '2019'], '2019 2021'],
])('periods under %s: %j', async (header, periods, labels) => expect(await labelsOf(header, periods)).toBe(labels));

test('dates are grouped into weeks across the end of a year', async () => {
  expect(await labelsOf('date', ['2020-12-28', '2021-01-03', '2021-01-04'], { period: 'week' })).toBe(
    '2020-W53 2021-W01',
  );
});

test.each([
  ['date', ['03/04/2020', '05/04/2020'], '--date-order'],
  ['period', ['2021-W53', '2021-W01'], 'row 2, column "period": 2021 has no week 53'],
  ['period', ['1', '2', 'Total', '3'], 'row 4, column "period": "Total" is not like the other periods'],
  ['period', ['1', ''], 'row 3, column "period": it is empty'],
  ['year,period', ['2020,12', '2021,1'], 'start again each year'],
])('refuses %s: %j', (header, periods, message) => expect(labelsOf(header, periods)).rejects.toThrow(message));

test('spending gives the price, ids stay text, and what is left out is counted', async () => {
  const sales = await read(
    'Month;SKU;Revenue;Units\n2020-01;007;1.000,50;2\n2020-02;7;-;3\n2020-02;7;0;0\n2020-02;7;3,00;1\n',
  );
  expect([sales.products, [...sales.price], sales.leftOut]).toEqual([
    ['007', '7'],
    [500.25, 3],
    { 'no price': 1, 'a quantity of 0': 1 },
  ]);
});

test('a characteristic that is text becomes dummies', async () => {
  const { characteristics } = await read(
    'period,product,price,quantity,kind\n1,a,1,1,skim\n1,b,1,1,whole\n',
    {},
    { characteristics: ['kind'] },
  );
  expect(characteristics).toEqual([{ name: 'kind: whole', values: Float64Array.of(0, 1) }]);
});

test.each([
  ['period,product,price\n1,a,1\n', '--column quantity=HEADER'],
  ['period,product,price,quantity\n1,a,-1,1\n', 'row 2, column "price": -1 is below 0'],
])('refuses %j', (text, message) => expect(read(text)).rejects.toThrow(message));
