import { fuzz } from '#fuzz';
import { expect, test } from 'vitest';
import { readImpactPanel, readOpenings } from './index.js';

const file = (text: string, more = {}) => ({
  name: 'a.csv',
  bytes: Buffer.from(text.replaceAll(' | ', '\n')),
  ...more,
});
const REQUEST = { controls: [], keepZeros: false };
const read = async (text: string, request = {}, options = {}) =>
  (await readImpactPanel([file(text)], options, { ...REQUEST, ...request })).value;
/** Each cell of the first unit, with a star once it is opened. */
const shown = ({ unit, units, period, periods, outcome }) =>
  [...outcome.keys()]
    .filter((cell) => unit[cell] === 0)
    .map(
      (cell) =>
        `${periods[period[cell]].label}=${outcome[cell]}${periods[period[cell]].step >= units[0].opensAt ? '*' : ''}`,
    )
    .join(' ');
const rowsOf = (times: string, opened = '') =>
  `site,date,opened,count | ${times
    .split(';')
    .map((time, k) => `A,${time},${opened},${k + 1}`)
    .join(' | ')}`;
const days = (length: number, row: (date: string, day: number) => string) =>
  Array.from({ length }, (_, day) => row(new Date(Date.UTC(2021, 0, 1 + day)).toISOString().slice(0, 10), day)).join(
    ' | ',
  );

test.each([
  ['0;1;2', '2.0', '0=1 1=2 2=3*'],
  ['0;1', '1', '0=1 1=2*'],
  ['0;1;2', '0', '0=1 1=2 2=3'],
  ['2020-11;2020-12', 'FALSE', '2020-11=1 2020-12=2'],
  ['13/01/2021;13/02/2021;13/03/2021', '01/03/2021', '2021-01=1 2021-02=2 2021-03=3*'],
  ['0;1;2', 'Inf', '0=1 1=2 2=3'],
  ['2018;2019;2020', '2019', '2018=1 2019=2* 2020=3*'],
  ['2018;2019;2020', '2019-06-15', '2018=1 2020=3*'],
  ['2020-11;2020-12;2021-01', 'Dec 2020', '2020-11=1 2020-12=2* 2021-01=3*'],
  ['2020-11-30;2020-12-31;2021-01-31', '2020-12-01', '2020-11=1 2020-12=2* 2021-01=3*'],
  ['2019-12;2020-01;2020-12;2021-01', '2020', '2019-12=1 2021-01=4*'],
  ['2021-03-13;2021-03-14', '44269', '2021-03-13=1 2021-03-14=2*'],
  ['2020-Q1;2020-Q2;2020-Q3', '2020-Q2', '2020-Q1=1 2020-Q2=2* 2020-Q3=3*'],
  ['2021-01-04;2021-01-11;2021-01-18', '2021-01-13', '2021-01-04=1 2021-01-18=3*'],
])('periods %s with the opening %s', async (times, opened, cells) => {
  expect(shown(await read(rowsOf(times, opened)))).toBe(cells);
});

test('a flag opens a unit, and rows after it closes are left out', async () => {
  const panel = await read('unit,period,treated,y | A,3,TRUE,3 | A,1,FALSE,1 | A,2,TRUE,2 | A,4,FALSE,4 | A,5,TRUE,5');
  expect([shown(panel), panel.leftOut]).toEqual(['1=1 2=2* 3=3*', { closedAgain: 2 }]);
});

test('an empty flag is off where none says so, and else unknown', async () => {
  expect(shown(await read('unit,period,open,y | A,1,,1 | A,2,,2 | A,3,1,3'))).toBe('1=1 2=2 3=3*');
  expect(shown(await read('unit,period,open,y | A,1,0,1 | A,2,,2 | A,3,1,3'))).toBe('1=1 3=3*');
});

const noticed = async (text: string) => {
  const { value, notices } = await readImpactPanel([file(text)], {}, REQUEST);
  return { panel: value, kinds: notices.map(({ kind }) => kind) };
};

test.each([
  ['A,-1,0,1 | A,0,0,2 | B,0,,5', '-1=1 0=2*', 'opened-at-0'],
  ['A,-1,0,1 | A,0,0,2 | B,0,6,5', '-1=1 0=2', 'opened-at-0'],
  ['A,0,1,1 | A,1,1,2 | A,2,1,3 | B,0,0,5', '0=1 1=2* 2=3*', 'opened-in-period-1'],
  ['A,1,2,80 | A,2,2,-999 | A,3,2,200', '1=80 2=-999* 3=200*', 'likely-missing-code'],
  ['u0,1,2,1 | U0 ,2,,2', '1=1 2=2*', 'names-respelt'],
  ['A,43466,43497,1 | A,43497,43497,2', '2019-01=1 2019-02=2*', 'serial-dates'],
  ['A,1,2,1 | A,2,2,2 | Total,1,,9 | Total,2,,9', '1=1 2=2*', 'total-rows'],
])('%s gives %s, and says %s', async (rows, cells, kind) => {
  const { panel, kinds } = await noticed(`unit,period,opened,y | ${rows}`);
  expect([shown(panel), kinds]).toEqual([cells, expect.arrayContaining([kind])]);
});

test('a unit that is the sum of others is left out, whatever its name', async () => {
  const panel = await read('unit,period,opened,y | A,1,2,10 | A,2,2,30 | B,1,,7 | B,2,,5 | Town,1,,17 | Town,2,,35');
  expect([[...panel.outcome], panel.leftOut]).toEqual([[10, 30, 7, 5], { totals: 2 }]);
});

test('a week may be dated by its last day', async () => {
  const panel = await read('unit,week_ending,opened,y | A,2021-01-10,2021-01-11,1 | A,2021-01-17,2021-01-11,2');
  expect(shown(panel)).toBe('2021-01-04=1 2021-01-11=2*');
});

test('a date may be in three columns', async () => {
  expect(shown(await read('unit,year,month,day,open,y | A,2020,2,29,0,1 | A,2020,3,1,1,2'))).toBe(
    '2020-02-29=1 2020-03-01=2*',
  );
});

test('openings may have a table of their own', async () => {
  const { value: openings } = await readOpenings([file('Site;Opening date | A;13/02/2021 | Z;14/02/2021')], {});
  const counts = file('site,year,month,bikes | A,2021,1,5 | A,2021,2,6 | A,2021,3,7 | B,2021,3,7');
  const { value, notices } = await readImpactPanel([counts], {}, { ...REQUEST, openings });
  expect([shown(value), value.leftOut, value.units[1].opensAt]).toEqual([
    '2021-01=5 2021-03=7*',
    { opening: 1 },
    Infinity,
  ]);
  expect(notices.map(({ message }) => message)).toEqual([expect.stringContaining('that the openings name: "Z"')]);
});

test('days are grouped into their mean, without months that a unit partly observed', async () => {
  const text = `site,date,opened,count | ${days(125, (date, day) => `A,${date},,${day >= 60 && day < 70 ? 0 : 50} | B,${date},,9`)}`;
  const panel = await read(text, { period: 'month' });
  expect(shown(panel)).toBe('2021-01=50 2021-02=50 2021-04=50 2021-05=50');
  expect(panel.leftOut).toEqual({ zeroRuns: 10, partlyObserved: 21 });
  expect((await read(text, { period: 'month', keepZeros: true })).leftOut).toEqual({});
});

test('hours are grouped by day, and quiet nights are no failure', async () => {
  const hours = (date, day) =>
    Array.from({ length: 24 }, (_, hour) => `A,${date},${hour},,${hour < 6 ? 0 : 40 + 4 * day}`).join(' | ');
  expect(shown(await read(`site,date,hour,opened,count | ${days(2, hours)}`))).toBe('2021-01-01=30 2021-01-02=33');
});

test('zeros are kept where counts are small', async () => {
  expect(
    (await read(`site,date,opened,count | ${days(40, (date, day) => `A,${date},,${day % 7 > 4 ? 0 : 2}`)}`)).leftOut,
  ).toEqual({});
});

test('a later file replaces a row, and a rare conflict is left out', async () => {
  const later = file('site,date,opened,count | A,2,,7 | A,3,,8', { appended: true });
  const { value } = await readImpactPanel([file(rowsOf('1;2')), later], {}, REQUEST);
  expect([shown(value), value.leftOut]).toEqual(['1=1 2=7 3=8', { repeated: 1 }]);
  const { leftOut } = await read(`site,date,opened,count | A,2021-01-05,,6 | ${days(300, (date) => `A,${date},,5`)}`);
  expect(leftOut).toEqual({ conflicting: 2 });
});

const CONTROLLED =
  'unit,period,opened,y,rain,works,road | A,1,2,1,3,0,x | A,2,2,1,4,1,x | B,1,,1,3,1,y | B,2,,1,4,,y | C,2,,1,4,0,x';

test('a control that all units share becomes a condition, and units have clusters', async () => {
  expect(await read(CONTROLLED, { controls: ['rain', 'works'], cluster: 'road' })).toMatchObject({
    conditions: { rain: Float64Array.of(3, 4) },
    controls: { works: Float64Array.of(0, 1, 1, 0) },
    units: [{ cluster: 0 }, { cluster: 1 }, { cluster: 0 }],
    leftOut: { missing: 1 },
  });
});

test.each([
  ['site,date,opened,count,way | A,1,,5,in | A,1,,6,out', {}, 'They differ in "way"'],
  ['site,date,opened,count | A,1,2,5 | A,2,3,6', {}, '"A" opens at "3", but also at "2"'],
  ['site,date,treated,count | A,1,1,5 | A,2,1,6 | B,1,0,5', {}, 'never changes within a unit'],
  ['site,date,count | A,1,5', {}, 'No column was found for opened'],
  [rowsOf('1;2', '2020-03-01'), {}, 'its periods are numbers, but the openings are dates'],
  ['unit,year,period,open,y | A,2019,1,0,1 | A,2019,4,1,1', {}, 'Call that column month, quarter or week'],
  [rowsOf('1;2;x'), {}, '"x" is not a number'],
  [rowsOf('1;2'), { period: 'month' }, 'which --period cannot group'],
  [rowsOf('2020-01;2020-02'), { period: 'week' }, 'which is more than a week'],
  [rowsOf('1;2'), { openings: { isDated: false, byUnit: [['B', { ms: 2 }]], zeros: [] } }, 'Use the same ids in both'],
  [CONTROLLED, { cluster: 'rain' }, 'Cluster by a column that holds whole units'],
])('%s is refused', (text, request, message) => expect(read(text, request)).rejects.toThrow(message));

test('a damaged table is read or refused as bad input, and nothing else', () =>
  fuzz([rowsOf('2020-11-30;2020-12-31;2021-01-31', '2020-12-01').replaceAll(' | ', '\n')], ([bytes]) =>
    readImpactPanel([{ name: 'a.csv', bytes }], {}, REQUEST),
  ));
