import { workbook } from '#inputs/binary-files';
import { file, kinds, refusal } from '#inputs/files';
import { monthName } from '@modeshare/calendar';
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

  test('financial years are not taken for the months that they look like', async () => {
    const years = file('period,rides\n2008-09,310\n2009-10,580\n2010-11,62');
    expect(await refusal(readUse(years, {}))).toContain('"period" has financial years');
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
    const twice = [1, 2, 3].map((month) => `2020-${month},7\n2020-${month},2`);
    expect(await refusal(means(`month,rides\n${twice.join('\n')}`))).toContain('several different counts');
    const seldom = ['2019-01-10', '2019-06-10', '2019-11-10', '2020-04-10'].map((date) => `${date},7`);
    expect(await refusal(means(`date,rides\n${seldom.join('\n')}`))).toContain('days apart');
    expect(await refusal(means('station,month,ons,offs\nA,2020-01,1,2'))).toContain('--column count=HEADER');
    expect(await refusal(means('station,month,rides\nA,2020-01,1\nA,2020-02,-4'))).toContain(
      'row 3, column "rides": -4 is below 0',
    );
  });
});

describe('units', () => {
  const BUS_AND_RAIL = {
    'all days 1 bus 2021-04': 10,
    'all days 1 bus 2021-06': 20,
    'all days 1 rail 2021-04': 3,
    'all days 1 rail 2021-06': 1,
  };

  test.each([
    ['long', 'line,mode,month,rides\n1,bus,2021-04,300\n1,rail,2021-04,90\n1,bus,2021-06,600\n1,rail,2021-06,30'],
    ['wide', 'line,mode,4/2021,6/2021\n1,bus,300,600\n1,rail,90,30'],
    ['wide, with a total', 'line,mode,4/2021,6/2021\n1,Network,390,630\n1,bus,300,600\n1,rail,90,30'],
    ['by year', 'line,mode,year,Apr,Jun,Annual\n1,bus,2021,300,600,9\n1,rail,2021,90,30,9'],
    [
      'of several measures',
      'line,mode,month,metric,value\n1,bus,2021-04,UPT,300\n1,rail,2021-04,UPT,90\n1,bus,2021-06,UPT,600\n1,rail,2021-06,UPT,30\n1,bus,2021-04,VRM,5',
    ],
  ])('modes are kept apart in a table that is %s', async (_, text) => expect(await means(text)).toEqual(BUS_AND_RAIL));

  test.each(['All modes', 'Systemwide', 'Metro area'])('%s is no unit, as a row or as a column', async (name) => {
    const long = `route,month,rides\nA,2021-04,300\n${name},2021-04,390\nB,2021-04,90\nA,2021-06,600\n${name},2021-06,630\nB,2021-06,30`;
    for (const text of [long, `month,A,B,${name}\n2021-04,300,90,390\n2021-06,600,30,630`])
      expect(Object.values(await means(text))).toEqual([10, 20, 3, 1]);
  });

  test('subtotals are left out, but not routes that add up because they move together', async () => {
    const rows = ['A,10,20', 'B,30,15', 'East,40,35', 'C,7,9', 'D,100,60', 'West,107,69', 'City,147,104'];
    const unitsOf = async (some) =>
      (await readUse(file(['route,1/2020,2/2020', ...some].join('\n')), {})).value[0].units;
    expect(await unitsOf(rows)).toEqual(['A', 'B', 'C', 'D']);
    expect(await unitsOf(['A,100,110', 'B,200,220', 'C,300,330'])).toEqual(['A', 'B', 'C']);
  });

  test("the National Transit Database's workbook gives its unlinked trips, without the rows at the foot", async () => {
    const sheet = (scale) => [
      [
        'NTD ID',
        'Legacy NTD ID',
        'Agency',
        'Mode/Type of Service Status',
        'UACE CD',
        'Mode',
        'TOS',
        '3 Mode',
        '4/2021',
        '6/2021',
      ],
      ['00071', '0071', 'Hill Transit', 'Active', 123, 'MB', 'DO', 'Bus', 300 * scale, 600 * scale],
      ['00071', '0071', 'Hill Transit', 'Active', 123, 'MB', 'PT', 'Bus', 60 * scale, 90 * scale],
      ['00071', '0071', 'Hill Transit', 'Active', 123, 'LR', 'DO', 'Rail', 900 * scale, 30 * scale],
      ['00072', '', 'Vale Bus', 'Inactive', 456, 'MB', 'DO', 'Bus', 120 * scale, null],
      [],
      ['', '', '', '', '', '', '', 'Reduced Reporters', 50, 70],
      ['', '', '', '', '', '', '', 'Change', 'n.a.', -0.4],
    ];
    const book = workbook({
      'Read Me': [['General considerations']],
      Master: [
        ['NTD ID', 'Agency', 'Mode', 'TOS', 'Unlinked Passenger Trips FY'],
        ['00071', 'Hill Transit', 'MB', 'DO', 5],
      ],
      VRM: sheet(7),
      UPT: sheet(1),
      VOMS: sheet(2),
    });
    expect(await means(book)).toEqual({
      'all days 00071 LR DO 2021-04': 30,
      'all days 00071 LR DO 2021-06': 1,
      'all days 00071 MB DO 2021-04': 10,
      'all days 00071 MB DO 2021-06': 20,
      'all days 00071 MB PT 2021-04': 2,
      'all days 00071 MB PT 2021-06': 3,
      'all days 00072 MB DO 2021-04': 4,
    });
  });

  test('files that overlap count once, the later one revises, and one for each mode is kept apart', async () => {
    const read = async (...texts) => {
      const files = texts.flatMap((rows, k) => file(`mode,month,rides\n${rows}`, `${k}.csv`));
      const { value, notices } = await readUse(files, {});
      return [[...value[0].series[0].value], kinds(notices)];
    };
    const first = 'bus,2021-04,300\nbus,2021-06,600';
    expect(await read(first, 'bus,2021-04,300\nbus,2021-06,900\nbus,2021-09,30')).toEqual([
      [10, 30, 1],
      ['note repeated-counts', 'warning revised-counts'],
    ]);
    expect(await read(first, 'rail,2021-04,30\nrail,2021-06,60')).toEqual([[10, 20, 1, 2], ['note units-divided']]);
  });
});

describe('weeks and quarters', () => {
  // From Monday 2021-04-05, with 10 riders a day for three weeks, then 20 in the week that runs into May, then 40.
  const weeks = (header, dates) =>
    [`${header},rides`, ...[70, 70, 70, 140, 280].map((rides, k) => `${dates[k]},${rides}`)].join('\n');
  test.each([
    ['week_beginning', ['2021-04-05', '2021-04-12', '2021-04-19', '2021-04-26', '2021-05-03']],
    ['Week Ending', ['2021-04-11', '2021-04-18', '2021-04-25', '2021-05-02', '2021-05-09']],
    ['week', ['2021-W14', '2021-W15', '2021-W16', '2021-W17', '2021-W18']],
    ['year,week', ['2021,14', '2021,15', '2021,16', '2021,17', '2021,18']],
  ])('weeks under %s are spread over their days', async (header, dates) => {
    expect(await means(weeks(header, dates))).toEqual({
      'all days  2021-04': expect.closeTo((21 * 10 + 5 * 20) / 26, 5),
      'all days  2021-05': expect.closeTo((2 * 20 + 7 * 40) / 9, 5),
    });
  });

  test('weekly dates that may be starts or ends are warned of', async () => {
    const text = weeks('date', ['2021-04-05', '2021-04-12', '2021-04-19', '2021-04-26', '2021-05-03']);
    expect(kinds((await readUse(file(text), {})).notices)).toEqual(['warning weekly-counts']);
  });

  test.each([
    'quarter,rides\n2021-Q1,90\n2021-Q2,182\n2021-Q3,276\n2021-Q4,368',
    'year,quarter,rides\n2021,1,90\n2021,2,182\n2021,3,276\n2021,4,368',
    'date,rides\n2021-03-31,90\n2021-06-30,182\n2021-09-30,276\n2021-12-31,368',
    'period,rides\nJan-Mar 2021,90\nApr-Jun 2021,182\nJul-Sep 2021,276\nOct-Dec 2021,368',
    'Year,Q1,Q2,Q3,Q4\n2021,90,182,276,368',
  ])('quarters are divided by their own days: %j', async (text) => {
    const [{ series, monthsEach }] = (await readUse(file(text), {})).value;
    expect([monthsEach, [...series[0].month].map(monthName), [...series[0].value]]).toEqual([
      3,
      ['2021-01', '2021-04', '2021-07', '2021-10'],
      [1, 2, 3, 4],
    ]);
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
    [
      "Eurostat's long table",
      'DATAFLOW,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG\nP,AT,2020-01,8,\nP,CUUR,2020-01,2,\nP,AT,2020-02,9,\nP,CUUR,2020-02,3,p',
    ],
    [
      "Eurostat's wide table",
      'freq,geo\\TIME_PERIOD\t2020 \t2020-01 \t2020-02 \nA,CUUR\t9\t\t\nM,AT\t\t7\t8\nM,CUUR\t\t2\t3',
    ],
    [
      "Statistics Canada's table",
      'REF_DATE,GEO,UOM_ID,VECTOR,VALUE\n2020-01,"Cuur, Ontario",56,v1,2\n2020-01,Ontario,56,v2,7\n2020-02,"Cuur, Ontario",56,v1,3\n2020-02,Ontario,56,v2,8',
    ],
    [
      "the ONS's series",
      'Title,Diesel,Petrol\nCDID,AAAA,CUUR\nUnit,p,p\n2019,5,5\n2020,6,6\n2020 Q1,7,7\n2020 JAN,8,2\n2020 FEB,9,3',
    ],
    [
      "the BLS's table of many series",
      'Series ID,Annual 2019,Jan 2020,Feb 2020,HALF1 2020\nOTHER,7,7,7,7\nCUUR,9,2,3,9',
    ],
    ['a table with a column for each year', 'Month,2019,2020\nJanuary,,2\nFebruary,,3'],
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
      '"area" has "A", "B"',
    );
  });

  test('a series that starts late is no revision, and each column of labels is chosen by name', async () => {
    const months = [1, 2, 3, 4, 5, 6].map((month) => `2020-0${month},North,petrol,${month}`);
    const later = [5, 6].flatMap((month) => [`2020-0${month},South,petrol,20`, `2020-0${month},South,diesel,30`]);
    const text = ['date,area,fuel,price', ...months, ...later].join('\n');
    expect(await refusal(readSeries(file(text), {}))).toMatch(/"area" has "North", "South"; "fuel" has/);
    expect((await readSeries(file(text), {}, ['south', 'diesel'])).value.values).toEqual([30, 30]);
  });

  test('a change of unit is warned of, and so is a value for each quarter', async () => {
    const changed = await readSeries(file('REF_DATE,UOM,VALUE\n2020-01,Cents,200\n2020-02,Dollars,2'), {});
    expect(kinds(changed.notices)).toEqual(['warning series-changes']);
    const { value, notices } = await readSeries(file('year,quarter,cpi\n2020,1,100\n2020,2,110'), {});
    expect([value.values, kinds(notices)]).toEqual([[100, 100, 100, 110, 110, 110], ['warning long-periods']]);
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
