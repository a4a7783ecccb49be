import { describe, expect, test } from 'vitest';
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
  ['period', ['2003-04', '2002-03'], '2002-03 2003-04'],
  ['period', ['2002-03', '2002-04', '2003-04'], '2002-03 2002-04 2003-04'],
  ['year', ['1999/00', '1998/1999', 'FY 2000–01'], '1998-99 1999-00 2000-01'],
  ['fiscal_year', ['2021', '2019'], 'FY2019 FY2021'],
  ['year,quarter', ['2021/22,Q1', '2020/21,Q4'], '2020-21 Q4 2021-22 Q1'],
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
  ['fiscal_year,month', ['2020,Jul', '2020,Jan'], 'in which month they start'],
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

test('financial years are a year apart, whichever month their names look like', async () => {
  const { periods } = await read('year,product,price,quantity\n2001-02,a,1,1\n2005-06,a,1,1');
  expect(periods[1].at - periods[0].at).toBeCloseTo(4 * 365.2425, 9);
});

test.each(['week,upc,move,qty,price', 'week,upc,units,prmult,price'])(
  'a price for a bundle is divided by its size: %s',
  async (header) => {
    const { price, quantity } = await read(`${header}\n1,a,40,1,0.6\n2,a,70,4,2`);
    expect([[...price], [...quantity]]).toEqual([
      [0.6, 0.5],
      [40, 70],
    ]);
  },
);

describe('rows that sum others', () => {
  const productsOf = async (...rows) => (await read(['period,product,spending,quantity', ...rows].join('\n'))).products;
  const parts = ['1,tram,20,10', '1,ferry,150,30', '2,tram,80,40', '2,ferry,100,20'];

  test('are left out whatever they are called, and though they are rounded', async () => {
    expect(await productsOf('1,Network,170,40', ...parts, '2,Network,180.4,60')).toEqual(['tram', 'ferry']);
  });

  test('stay if they are so in only one period, or only in quantity', async () => {
    expect(await productsOf(...parts, '1,Total,170,40', '2,Total,90,30')).toContain('Total');
    expect(await productsOf(...parts, '1,bus,40,40', '2,bus,60,60')).toContain('bus');
  });
});

test("a product's rows merge across outlets, and are kept apart by any other category", async () => {
  const rows = '1,bus,x,2,10\n1,bus,y,1,10\n2,bus,x,2,5\n2,bus,y,1,30';
  expect((await read(`period,product,store,price,quantity\n${rows}`)).products).toEqual(['bus']);
  const text = `period,product,ticket,price,quantity\n${rows}`;
  expect((await read(text)).products).toEqual(['bus x', 'bus y']);
  expect((await read(text, { columns: { outlet: 'ticket' } })).products).toEqual(['bus']);
});

test('a name that changes its case is one product, but two that are sold at once are two', async () => {
  const text = 'period,product,price,quantity\n1,Tram,1,5\n2,TRAM,1,6\n1,aB,1,7\n1,Ab,2,3';
  expect((await read(text)).products).toEqual(['Tram', 'aB', 'Ab']);
});

test('appended files that overlap count once, and those of other tills in full', async () => {
  const quantities = async (...texts) => {
    const files = texts.map((rows, k) => ({
      name: `${k}.csv`,
      bytes: Buffer.from(`period,product,price,quantity\n${rows}`),
      appended: k > 0,
    }));
    return [...(await readSales(files, {})).value.quantity];
  };
  expect(await quantities('1,a,1,5\n2,a,1,6\n2,b,1,7', '2,a,1,6\n2,b,1,7\n3,a,1,8')).toEqual([5, 6, 7, 8]);
  expect(await quantities('1,a,1,5\n1,b,1,6\n2,a,1,7', '1,a,1,5\n1,b,1,2\n2,a,1,3')).toEqual([5, 6, 7, 5, 2, 3]);
});
