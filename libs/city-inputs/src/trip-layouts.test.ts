import { describe, expect, it } from 'vitest';
import { file, kinds, refusal } from '#inputs/files';
import type { ReadOptions } from '@modeshare/files';
import { readOrigins } from './origins.js';
import { readTrips } from './trips.js';
import { readZones } from './zones.js';

async function read(text: string, options: ReadOptions = {}, reader = readTrips) {
  const { value, notices } = await reader(file(text.replaceAll('|', '\n'), 'od.csv'), options);
  const amounts = [value.trips, value.cyclists, value.drivers].filter((column) => column !== undefined);
  const rows = value.origin.map((from, row) => [from, value.destination[row], ...amounts.map((a) => a[row])].join(' '));
  return { rows: rows.filter((row) => !row.endsWith(' 0') || amounts.length > 1), notices: kinds(notices) };
}
const rowsOf = async (...args: Parameters<typeof read>) => (await read(...args)).rows;

describe('a row for each pair and mode', () => {
  it.each([
    ['no total', 'o,d,mode,n|a,b,Bike,4|a,b,Car driver,30|a,b,Motorbike,1|a,b,Car passenger,5'],
    ['a total above the modes listed', 'o,d,how,n|a,b,All modes,40|a,b,Bicycle,4|a,b,Driving a car or van,30'],
    ['a total that is their sum', 'o,d,mode,n|a,b,cycle,4|a,b,car,30|a,b,bus,6|a,b,Total,40'],
    ['codes beside the labels', 'o,d,m_code,m_name,n|a,b,1,Vélo,4|a,b,2,Voiture,30|a,b,3,Bus,6'],
    [
      'a parent category',
      'o,d,mode,n|a,b,Total - mode,40|a,b,"Car, truck or van",35|a,b,"Car, truck or van - as a driver",30|a,b,Bicycle,4',
    ],
    ['people at home', 'o,d,mode,n|a,b,All,49|a,b,Work mainly at or from home,9|a,b,Bicycle,4|a,b,Drove alone,30'],
    ['purposes', 'o,d,purpose,mode,n|a,b,work,bike,1|a,b,shop,bike,3|a,b,work,car,30|a,b,shop,walk,6'],
    ['an earlier year', 'year,o,d,mode,n|2011,a,b,bike,9|2021,a,b,bike,4|2021,a,b,car,30|2021,a,b,bus,6'],
  ])('with %s gives the trips, cyclists and drivers', async (_, text) => {
    expect(await rowsOf(text)).toEqual(['a b 40 4 30']);
  });

  it('knows a total in any language by its sums', async () => {
    const text = 'o,d,mode,n|a,b,Yhteensä,40|a,b,bike,4|a,b,car,36|b,a,Yhteensä,9|b,a,bike,2|b,a,car,7';
    expect(await rowsOf(text)).toEqual(['a b 40 4 36', 'b a 9 2 7']);
  });

  it('warns where no mode is known', async () => {
    expect(await read('o,d,mode,n|a,b,1,4|a,b,2,30')).toEqual({ rows: ['a b 34'], notices: ['warning mode-rows'] });
  });

  it('notes those who make no trip, if there are any', async () => {
    const withAtHome = async (people: number) =>
      (await read(`o,d,mode,n|a,b,Works from home,${people}|a,b,Bicycle,4|a,b,Car,30`)).notices;
    expect(await withAtHome(9)).toContain('note no-trip');
    expect(await withAtHome(0)).not.toContain('note no-trip');
  });

  it('may be of origins alone', async () => {
    expect(await rowsOf('zone,mode,commuters|a,all,40|a,bicycle,4|a,car,30', {}, readOrigins)).toEqual(['a  40 4 30']);
  });
});

describe("another column that tells a pair's rows apart", () => {
  it.each([
    ['a year under any header', 'o,d,wave,n|a,b,2019,7|a,b,2022,40'],
    ['a year with a pair of its own', 'o,d,year,n|a,c,2019,7|a,b,2019,9|a,b,2022,40'],
    ['a purpose called "All other"', 'o,d,purpose,n|a,b,Work,30|a,b,All other,7|a,b,School,3'],
    ['peaks beside the day', 'o,d,period,n|a,b,AM,9|a,b,PM,11|a,b,Day,40'],
    ['a distance in whole miles', 'o,d,distance,n|a,b,1,10|a,b,1,10|a,b,2,10|a,b,2,10'],
    ['periods of the day', 'o,d,period,n|a,b,AM,15|a,b,PM,25'],
    ['a total among its values', 'o,d,group,n|a,b,All persons,40|a,b,Female,22|a,b,Male,17'],
    ['a measure', 'o,d,km,n|a,b,2.5,15|a,b,2.7,25'],
    ['the census’s indicator', 'o,d,Place of work indicator (4 categories) code,n|a,-8,-8,500|a,a,1,90|a,b,3,40'],
  ])('is used where it is %s', async (_, text) => {
    expect(await rowsOf(text)).toEqual(['a b 40']);
  });

  it.each([
    [
      'ages under their total',
      'o,d,age,n|a,b,16+,1001|a,b,16-34,500|a,b,35+,500|b,a,16+,9|b,a,16-34,2|b,a,35+,7',
      ['a b 1000', 'b a 9'],
    ],
    ['a blank for the total', 'o,d,sex,n|a,b,,40|a,b,F,22|a,b,M,18|b,a,,9|b,a,F,2|b,a,M,7', ['a b 40', 'b a 9']],
    [
      'one purpose that is half of all',
      'o,d,purpose,n|a,b,work,30|a,b,shop,20|a,b,school,5|b,a,work,20|b,a,shop,15|b,a,school,10',
      ['a b 55', 'b a 45'],
    ],
    [
      'a parent among the modes',
      'o,d,mode,n|a,b,Transit,20|a,b,Bus,15|a,b,Rail,5|a,b,Walk,3|b,a,Transit,9|b,a,Bus,2|b,a,Rail,7|b,a,Walk,1',
      ['a b 23', 'b a 10'],
    ],
    ['a total of some modes', 'o,d,mode,n|a,b,Car,7|a,b,All public transport,20|a,b,Bicycle,5', ['a b 32 5 7']],
    [
      'cars beside their drivers and passengers',
      'o,d,mode,n|a,b,Car,35|a,b,Car driver,30|a,b,Car passenger,5|a,b,Bike,4',
      ['a b 39 4 30'],
    ],
    ['shared cars', 'o,d,mode,n|a,b,sov,700|a,b,hov2,100', ['a b 800 750']],
    ['margins', 'o,d,n|a,b,6|a,All,6|b,a,4|All zones,a,4', ['a b 6', 'b a 4']],
  ])('counts each trip once, with %s', async (_, text, rows) => expect(await rowsOf(text)).toEqual(rows));

  it.each([
    'o,d,scenario,n|a,b,Base,15|a,b,All schemes,25',
    'o,d,scenario,n|a,b,base,15|a,b,build,25|a,c,,3',
    'o,d,period,n|a,b,2019-Q1,15|a,b,2019-Q2,25',
    'o,d,year,n|a,b,2019,15|a,b,2020,25|a,b,Change,10',
    'o,d,matrix,n|a,b,auto,15|a,b,transit,25|a,b,autotime,10',
  ])('asks about %s', async (text) => expect(await refusal(read(text))).toContain('--where'));

  it('keeps pairs that were each counted in one year, with a warning', async () => {
    expect(await read('o,d,year,n|a,b,2018,7|a,c,2019,8')).toEqual({
      rows: ['a b 7', 'a c 8'],
      notices: ['warning mixed-years'],
    });
  });

  it('is asked about where its meaning is not known', async () => {
    const text = 'o,d,scenario,n|a,b,base,15|a,b,high,25';
    expect(await refusal(read(text))).toMatch(/"scenario"[^]*--where "scenario=base"[^]*--column trip-parts=/);
    expect(await rowsOf(text, { columns: { 'trip-parts': 'scenario' } })).toEqual(['a b 40']);
  });
});

describe('a column of counts with no role, where there is no total', () => {
  it('is asked about if it could be the total', async () => {
    const text = 'o,d,everyone,bike,car|a,b,40,4,18|b,a,20,1,10';
    expect(await refusal(read(text))).toMatch(/"everyone" comes to 60.*33[^]*--column trips="everyone"/);
    expect(await rowsOf(text, { columns: { trips: 'everyone' } })).toEqual(['a b 40 4 18', 'b a 20 1 10']);
  });

  it.each(['total_jobs', 'working_population', 'all_full_time'])('is asked about as %s', async (header) => {
    const text = `o,d,${header},bike,car|a,b,100,5,50`;
    expect(await refusal(read(text))).toContain('--column not-trips=');
    expect(await rowsOf(text, { columns: { 'not-trips': header } })).toEqual(['a b 55 5 50']);
  });

  it('is warned of if it could be a mode', async () => {
    expect((await read('o,d,scooter,bike,car|a,b,2,4,18')).notices).toContain('warning unused-counts');
  });
});

it.each([
  'Lower tier local authorities code,Lower tier local authorities label,LTLA of workplace code,Count|a,A,b,40',
  'USUAL_RESIDENCE_CODE,USUAL_RESIDENCE_NAME,PLACE_OF_WORK_CODE,OBS_VALUE|a,A,b,40',
  'CODGEO;LIBGEO;DCLT;NBFLUX_C21_ACTOCC15P|a;A;b;40',
  'SA2_code_usual_residence_address,SA2_code_workplace_address,Total|a,b,40',
])('reads the census table %s', async (text) => expect(await rowsOf(text)).toEqual(['a b 40']));

it.each(['o,d,total,bicycle (%),% car|a,b,200,5,50', 'o,d,total,bicycle,car|a,b,200,5%,50%'])(
  'reads the shares in %s',
  async (text) => expect(await rowsOf(text)).toEqual(['a b 200 10 100']),
);

describe('matrices and lists', () => {
  it.each([
    ['a pivot table whose sides differ', 'from,2,3|1,6,|2,,4', ['1 2 6', '2 3 4']],
    ['sides with no zone in common', ',Z7,Z8|Z1,6,0|Z2,0,4', ['Z1 Z7 6', 'Z2 Z8 4']],
    ['a list with no header', '1,2,6|2,3,4', ['1 2 6', '2 3 4']],
    ['a list of codes with no header', 'E01 E02 6|E02 E03 4', ['E01 E02 6', 'E02 E03 4']],
    ['totals that come first', ',All zones,1,2|All zones,10,4,6|1,6,0,6|2,4,4,0', ['1 2 6', '2 1 4']],
    ['two zones under a 0', '0,1,2|1,0,6|2,4,0', ['1 2 6', '2 1 4']],
  ])('reads %s', async (_, text, rows) => expect(await rowsOf(text)).toEqual(rows));

  it('names the matrices that are one under another', async () => {
    expect(await refusal(read('AM peak|,1,2|1,0,6|2,4,0||PM peak|,1,2|1,0,1|2,1,0'))).toContain(
      '2 matrices, one under another: "AM peak", "PM peak"',
    );
  });

  it('does not take the first row and column of a bare matrix for its zones', async () => {
    expect(await refusal(read('0,120,64,18|35,0,41,19|17,22,0,77|21,28,29,0'))).toContain('no header');
  });

  it('does not take years for destinations', async () => {
    expect(await refusal(read('zone,2019,2020|1,5,6|2,7,8'))).toContain('--column destination=');
  });
});

it.each([
  ['have lost a zero', ['101001', '101002']],
  ['are of smaller areas', ['01010011000', '01010022004']],
  ['have their names', ['0101001 : North', '0101002 : South']],
])("finds the zones' column from trips whose ids %s", async (_, ids) => {
  const { value } = await readZones(file('id,key,lon,lat\n1,0101001,0,0\n2,0101002,1,1'), {}, ids);
  expect(value.map(({ id }) => id)).toEqual(['0101001', '0101002']);
});
