import { file, kinds, refusal } from '#inputs/files';
import { monthName } from '@modeshare/network';
import { readFuelRoutes, readStayers } from './routes.js';
import { readSeries } from './series.js';
import { readUse } from './use.js';
import { describe, expect, test } from 'vitest';

/** Values by "series unit month". */
async function means(text, options = {}) {
  const [{ units, series }] = (await readUse(file(text), options)).value;
  return Object.fromEntries(
    series.flatMap(({ name, unit, month, value }) =>
      Array.from(value, (one, row) => [`${name} ${units[unit[row]]} ${monthName(month[row])}`, Number(one.toFixed(6))]),
    ),
  );
}

describe('counts', () => {
  test.each([
    ['long', 'station,month,rides\n007,2020-01,310\n007,2020-02,580\nB,2020-01,62'],
    ['with a column for each unit', 'Month,007,B,Total\nJan 2020,310,62,372\nFeb 2020,580,,580'],
    ['with a column for each month', 'Station;1/2020;2/2020\n007;310;580\nB;62;'],
    [
      'with the year and month apart',
      'year,month,stop_id,boardings\n2020,January,007,310\n2020,2,007,580\n2020,1,B,62',
    ],
    ['as daily means', 'station,month_beginning,avg_rides\n007,01/01/2020,10\n007,02/01/2020,20\nB,01/01/2020,2'],
  ])('a monthly table that is %s gives mean days', async (_, text) => {
    expect(await means(text)).toEqual({
      'all days 007 2020-01': 10,
      'all days 007 2020-02': 20,
      'all days B 2020-01': 2,
    });
  });

  test('a column of weekends is never dropped in silence, nor taken for all days', async () => {
    const { value, notices } = await readUse(
      file('month,avg_weekday,avg_weekend\n2020-01,900,400\n2020-02,800,300'),
      {},
    );
    expect(value[0].series.map(({ name, value }) => [name, ...value])).toEqual([['weekday', 900, 800]]);
    expect(notices).toMatchObject([{ level: 'warning', message: expect.stringContaining('"avg_weekend"') }]);
    expect(await refusal(readUse(file('month,avg_weekend\n2020-01,400\n2020-02,300'), {}))).toContain('Saturdays');
    expect((await readUse(file('date,is_weekend,rides\n2020-01-03,0,9\n2020-01-04,1,4'), {})).notices).toEqual([]);
  });

  test("days go by their stated type, or else the calendar's, and a repeated day counts once", async () => {
    const days = ['2024-01-01,U,1', '2024-01-02,W,10', '2024-01-03,W,20', '2024-01-03,W,20', '2024-01-06,A,8'];
    expect(await means(['date,day_type,rides', ...days].join('\n'))).toEqual({
      'weekday  2024-01': 15,
      'saturday  2024-01': 8,
      'sunday  2024-01': 1,
      'all days  2024-01': 12,
    });
    expect((await means(['date,note,rides', ...days].join('\n')))['weekday  2024-01']).toBeCloseTo(31 / 3, 5);
  });

  test('missing hours do not pass for light traffic, however hours are laid out', async () => {
    const hours = Array.from({ length: 24 }, (_, hour) => hour);
    const long = [
      ...hours.map((hour) => `2024-01-02 ${hour}:00,${hour}`),
      '2024-01-03 23:00,33',
      '2024-02-01 08:00,8',
      ...hours.map((hour) => `2024-03-01 ${hour}:00,1`),
    ];
    const wide = [`2024-01-02,${hours}`, `2024-01-03,${','.repeat(23)}33`, `2024-03-01,${hours.map(() => 1)}`];
    for (const text of [
      ['date_time,volume', ...long],
      [`date,${hours.map((hour) => `hour_${hour + 1}`)}`, ...wide],
    ])
      expect(await means(text.join('\n'))).toEqual({
        'weekday  2024-01': 281,
        'weekday  2024-03': 24,
        'all days  2024-01': 281,
        'all days  2024-03': 24,
      });
  });

  test.each([
    ['wide', 'atr,month,Class 2,Class 3,Class 5,Class 9\nA,2021-04,600,300,60,30'],
    ['long', 'atr,month,class,vehicles\nA,2021-04,2,600\nA,2021-04,3,300\nA,2021-04,5,60\nA,2021-04,9,30'],
  ])('classes that are %s are grouped as the paper has them', async (_, text) => {
    expect(await means(text)).toMatchObject({
      'all vehicles A 2021-04': 33,
      'passenger A 2021-04': 30,
      'single-unit trucks A 2021-04': 2,
      'multi-unit trucks A 2021-04': 1,
      'class 3 A 2021-04': 10,
    });
  });

  test('files with the same columns are one panel, and others are their own', async () => {
    const files = [
      ['a.csv', 'route,month,rides\n1,2020-01,5'],
      ['b.csv', 'Rides,Month,Route\n6,2020-02,1'],
      ['c.csv', 'station,month,entries\n1,2020-01,5'],
    ];
    const { value } = await readUse(
      files.flatMap(([name, text]) => file(text, name)),
      {},
    );
    expect(value.map(({ name, rows }) => [name, rows])).toEqual([
      ['a', 2],
      ['c', 1],
    ]);
  });

  test.each([
    ['beside a day of the week', 'date,station,rides,weekday,holiday\n2024-01-02,A,100,2,0\n2024-01-03,A,100,3,1'],
    ['with a column for each day', 'station,01/01/2024,01/02/2024,01/15/2024\nA,100,100,100'],
    ['as a total of 23 weekdays', 'station,month,day_type,total_rides\nA,2024-01,W,2300'],
    ['beside the number of weekdays', 'station,month,avg_weekday_rides,weekdays\nA,2024-01,100,23'],
    ['above a row of totals', 'date,station,rides\n2024-01-02,A,100\n2024-01-03,A,100\n2024-01-03,Total,100'],
  ])('100 riders a weekday are read %s', async (_, text) => {
    expect(Object.entries(await means(text)).filter(([name]) => !name.startsWith('all'))).toEqual([
      ['weekday A 2024-01', 100],
    ]);
  });

  test('a monthly file and a daily one are each read as they are', async () => {
    const files = ['2023-10-01,310\n2023-11-01,300\n2023-12-02,310', '2024-01-02,10\n2024-01-03,10'].flatMap(
      (rows, k) => file(`date,rides\n${rows}`, `${k}.csv`),
    );
    const [{ series }] = (await readUse(files, {})).value;
    expect([...series.find(({ name }) => name === 'all days')!.value]).toEqual([10, 10, 10, 10]);
  });

  test('a missing class leaves its group unknown', async () => {
    const found = await means('month,Class 2,Class 3\n2021-04,600,300\n2021-06,600,300\n2021-07,,310');
    expect(Object.keys(found).filter((name) => name.startsWith('passenger'))).toEqual([
      'passenger  2021-04',
      'passenger  2021-06',
    ]);
  });

  test('what is ambiguous or wrong is asked about', async () => {
    expect(await refusal(means('date,rides\n01/02/2020,1\n01/03/2020,2'))).toContain('--date-order');
    expect(await refusal(means(`date,rides\n${[1, 8, 15, 22].map((day) => `2020-01-${day},7`).join('\n')}`))).toContain(
      '7 days apart',
    );
    expect(
      await refusal(
        means(
          `month,fare_type,rides\n${[1, 2, 3].map((month) => `2020-${month},full,7\n2020-${month},half,2`).join('\n')}`,
        ),
      ),
    ).toContain('several different counts');
    expect(await refusal(means('station,month,ons,offs\nA,2020-01,1,2'))).toContain('--column count=HEADER');
    expect(await refusal(means('station,month,rides\nA,2020-01,1\nA,2020-02,-4'))).toContain(
      'row 3, column "rides": -4 is below 0',
    );
  });
});

describe('series', () => {
  const months = 'Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec';
  test.each([
    [
      "the EIA's download",
      'Weekly Chicago Retail Gasoline Prices\nhttps://www.eia.gov/dnav/pet/\nSource: U.S. Energy Information Administration\nWeek of,Weekly Chicago Gasoline Prices  Dollars per Gallon\n02/17/2020,3\n01/20/2020,2.5\n01/13/2020,1.5',
    ],
    [
      "the EIA's workbook",
      'Back to Contents,Data 1: Chicago\nSourcekey,EMM_EPM0_PTE_YORD_DPG\nDate,Chicago All Grades (Dollars per Gallon)\nJan-2020,2\nFeb-2020,3',
    ],
    [
      "the BLS's table",
      `Series Id:,CUUR0000SA0\nBase Period:,1982-84=100\n\nYear,${months},HALF1\n2020,2,3,,,,,,,,,,,2.5`,
    ],
    [
      "the BLS's flat file",
      'series_id\tyear\tperiod\tvalue\nCUUR\t2020\tM01\t2\nCUUR\t2020\tM02\t3\nCUUR\t2020\tM13\t9\nOTHER\t2020\tM01\t7',
    ],
    [
      "the BLS's table of two series",
      `Series ID,Year,${months}\nCUUR,2020,2,3,,,,,,,,,,\nOTHER,2020,7,7,7,7,7,7,7,7,7,7,7,7`,
    ],
    ["the EIA's monthly review", 'MSN,YYYYMM,Value\nCUUR,202001,2\nCUUR,202002,3\nCUUR,202013,9'],
    ['a table with 0 for a missing week', 'date,price\n2020-01-06,2\n2020-01-13,0\n2020-02-03,3'],
    ["FRED's", 'observation_date,CPIAUCNS\n2020-01-01,2\n2020-02-01,3\n2020-03-01,.'],
  ])('%s gives monthly means', async (_, text) => {
    const { value } = await readSeries(file(text), {}, ['cuur']);
    expect([value.months.map(monthName), value.values]).toEqual([
      ['2020-01', '2020-02'],
      [2, 3],
    ]);
  });

  test("two cities' prices are not taken for revisions", async () => {
    expect(await refusal(readSeries(file('date,area,price\n2020-01-06,A,2\n2020-01-06,B,4'), {}))).toContain(
      '--column series=HEADER',
    );
  });

  test('tell which of the names they have', async () => {
    const { value } = await readSeries(file('Date,A1,R1\n2020-01-06,2,3'), {}, ['r1', 'M1']);
    expect(value).toMatchObject({ found: ['r1'], offered: ['A1', 'R1'] });
  });

  test('of several columns, the one named is read, or the first with a warning', async () => {
    const [named, first] = await Promise.all(
      [['r1'], []].map((names) => readSeries(file('Date,A1,R1\n2020-01-06,2,3'), {}, names)),
    );
    expect([named.value.values, named.notices, first.value.values, kinds(first.notices)]).toEqual([
      [3],
      [],
      [2],
      ['warning series-chosen'],
    ]);
  });
});

test('routes and surveys give all their faults', async () => {
  const routes = await refusal(readFuelRoutes(file('route,market_size,gallons\nA,0,1\nA,5,1'), {}));
  for (const fault of ['0 is not above 0', '"A" has an earlier row']) expect(routes).toContain(fault);
  const stayers = await refusal(readStayers(file('mode,months,share,n\nbike,3,62,100'), {}));
  for (const fault of ['"bike" is not a mode', '62 is not a share']) expect(stayers).toContain(fault);
  expect((await readStayers(file('mode,months,share,n\nAuto,3,62%,100'), {})).value).toEqual([
    { route: '', month: NaN, mode: 'car', months: 3, share: 0.62, respondents: 100 },
  ]);
});
