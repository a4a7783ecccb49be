import { describe, expect, it } from 'vitest';
import { feature, file, geoJson, kinds, points, real, refusal, sum } from '#inputs/files';
import { hasRealData } from '#testing';
import type { ReadOptions } from '@modeshare/files';
import { readCounts } from './counts.js';

const PEAK = { fromHour: 7, toHour: 10 };
const readMotor = (...given: Parameters<typeof readCounts>) =>
  readCounts(...given).then(({ value, notices }) => ({ value: value.motor, notices }));
const read = (text: string, options: ReadOptions = {}) => readMotor(file(text), options, PEAK);

/** Rows of one site, each given without its place. */
const site = (headers: string, ...rows: string[]) =>
  [`site,lon,lat,${headers}`, ...rows.map((row) => `A,1,2,${row}`)].join('\n');

async function flows(text: string, options: ReadOptions = {}): Promise<string> {
  const { value } = await read(text, options);
  return value.map(({ heading, vehicles, per }) => `${heading ?? 'both'}: ${vehicles}/${per}`).join(', ');
}

// 3 and 4 June 2024 were a Monday and a Tuesday, and the 8th a Saturday.
describe('flows by the hour', () => {
  it('are the mean of the peak on weekdays, each hour counting alike', async () => {
    const text = site(
      'date,hour,volume',
      '2024-06-03,6,999',
      '2024-06-03,7,100',
      '2024-06-04,7,200',
      '2024-06-03,8,300',
      '2024-06-03,9,450',
      '2024-06-03,10,999',
      '2024-06-08,8,5',
    );
    expect(await flows(text)).toBe('both: 300/hour');
    expect((await read(text)).notices.map(({ message }) => message)).toEqual([
      'f.csv: left out 3 of 7 rows: outside 7:00 to 10:00 (2), at weekends (1).',
      'f.csv: it has 1 site counted on several days, which were averaged: "A".',
    ]);
  });

  it.each([
    ['quarter hours', site('timestamp,count', '2024-06-03 08:00,10', '2024-06-03 08:15,20', '2024-06-03 08:30,30'), 80],
    ['hours and minutes apart', site('HH,MM,Vol', '8,0,10', '8,30,20'), 30],
    ['lanes', site('hour,lane,volume', '8.0,1,100', '8,2,50'), 150],
    ['classes with their total', site('hour,vehicle class,volume', '8,car,100', '8,All,120'), 120],
    ['classes with cyclists', site('hour,vehicle class,volume', '8,car,100', '8,bus,7', '8,Cyclist,30'), 107],
    ['ranges of hours', site('time,volume', '6:00-7:00,1', '7:00-8:00,40', '19:00-20:00,2'), 40],
    ['hours named by their end', site('hour,volume', '7,1', '8,40', '10,60', '24,2'), 50],
    ['a column for each hour', site('6:00-7:00AM,7:00-8:00AM,8:00-9:00AM,7:00-8:00PM', '1,40,60,2'), 50],
    ['written offsets', site('timestamp,count', '2024-06-03T07:00+02:00,40', '2024-06-03T10:00+02:00,1'), 40],
    ['a peak-hour column beside a daily one', site('AADT,AM peak', '9000,700'), 700],
    ["a detector's −1", site('hour,volume', '7,-1', '8,0', '9,60'), 30],
  ])('are read from %s', async (_, text, vehicles) => {
    expect(await flows(text)).toBe(`both: ${vehicles}/hour`);
  });

  it('need a zone where the times are in UTC', async () => {
    const text = site('timestamp,count', '2024-06-03T08:00Z,1', '2024-06-03T13:00Z,40');
    expect(await refusal(read(text))).toContain('--time-zone');
    expect(await flows(text, { timeZone: 'America/Chicago' })).toBe('both: 40/hour');
  });

  it('warn of weekends and of part of the peak, where that is all there is', async () => {
    const { notices } = await read(site('date,hour,volume', '2024-06-08,8,5'));
    expect(kinds(notices)).toEqual(['warning weekend-counts', 'warning part-of-peak']);
  });

  it('are refused when none is in the peak', async () => {
    expect(await refusal(read(site('hour,volume', '17,5')))).toContain(
      'none of its rows can be used: outside 7:00 to 10:00 (1)',
    );
  });
});

describe('a flow with no unit', () => {
  it('is asked about where it could be of an hour', async () => {
    expect(await refusal(read(site('volume', '900')))).toContain('--column vehicles-per-hour="volume"');
    expect(await flows(site('volume', '900'), { columns: { vehicles_per_hour: 'volume' } })).toBe('both: 900/hour');
  });

  it('is daily where it is too large for an hour, with a warning', async () => {
    const { value, notices } = await read(site('volume', '19000'));
    expect([value[0].per, kinds(notices)]).toEqual(['day', ['warning count-unit']]);
  });

  it('is not read from bands of speed', async () => {
    expect(await flows(site('5-10,10-15,15-20,AADT', '1,2,3,800'))).toBe('both: 800/day');
  });
});

it("takes each site's latest year, and says so", async () => {
  const { value, notices } = await read('site,lon,lat,year,aadf\n007,1,2,2019,100\n007,1.1,2,2022,200\n7,3,4,2015,300');
  expect(value).toMatchObject([
    { site: '007', vehicles: 200, place: [[1.1, 2]] },
    { site: '7', vehicles: 300 },
  ]);
  expect(notices[0].message).toContain("1 of 3 rows: before their site's latest year (1)");
});

it('knows a site by its place where the id only numbers the rows', async () => {
  expect(await flows('id,lon,lat,hour,volume\n1,1,2,7,10\n2,1,2,8,30')).toBe('both: 20/hour');
});

describe('directions', () => {
  it.each([
    ['N', 0],
    ['SB', 180],
    ['Eastbound', 90],
    ['West Bound', 270],
    ['north-east', 45],
    ['NWB', 315],
    ['217°', 217],
    ['Both', 'both'],
    ['N/S', 'both'],
    ['C', 'both'],
    ['', 'both'],
  ])('%s is %s', async (label, heading) => {
    expect(await flows(site('direction,aadt', `${label},500`))).toBe(`${heading}: 500/day`);
  });

  it.each([
    ['a total beside its directions is dropped', site('dir,aadt', 'N,4', 'S,5', 'both,9'), '0: 4/day, 180: 5/day'],
    ['two that name no compass point are summed', site('dir,aadt', 'inbound,4', 'outbound,5'), 'both: 9/day'],
    ['codes are not bearings', site('dir,aadt', '1,4', '2,5'), 'both: 9/day'],
    ['each may have a column', site('aadt,EB,WB', '9,4,5'), '90: 4/day, 270: 5/day'],
    ['the total stands where they miss it', site('aadt,EB,WB', '90,4,5'), 'both: 90/day'],
  ])('%s', async (_, text, expected) => {
    expect(await flows(text)).toBe(expected);
  });

  it('one unknown direction is left out, and counted', async () => {
    const { notices } = await read(`${site('dir,aadt', 'inbound,4')}\nB,3,4,N,5`);
    expect(notices[0].message).toContain('1 of 2 rows: in the unknown direction "inbound" (1)');
  });
});

describe('places', () => {
  it('come from a grid, given --crs', async () => {
    // The Department for Transport gives this point both ways.
    const text = 'easting,northing,aadf\n358006,171006,900';
    expect(await refusal(read(text))).toContain('--crs');
    const [[lon, lat]] = (await read(text, { crs: 'EPSG:27700' })).value[0].place;
    expect([lon, lat]).toEqual([expect.closeTo(-2.6055249, 4), expect.closeTo(51.436485, 4)]);
  });

  it.each([
    ['POINT (1 2)', '1 2'],
    ['SRID=4326;point z(1 2 30)', '1 2'],
    ['MULTIPOINT ((1 2))', '1 2'],
    ['LINESTRING(1 2,1.5e0 -2)', '1 2, 1.5 -2'],
    ['MULTILINESTRING ((1 2, 1 3), (1 4, 1 3))', '1 2, 1 3, 1 4'],
    ['{""type"":""Point"",""coordinates"":[1,2]}', '1 2'],
  ])('come from %s', async (wkt, place) => {
    expect((await read(`aadt,the_geom\n5,"${wkt}"`)).value[0].place).toEqual(points(place));
  });

  it('come from a layer, whose line a direction may refer to', async () => {
    const layer = geoJson([feature('LineString', points('1 2, 1 3'), { aadt: 5, direction: 'backward' })]);
    expect((await readMotor(layer, {}, PEAK)).value).toMatchObject([{ place: points('1 3, 1 2'), heading: 180 }]);
  });

  it('that are missing are counted', async () => {
    const { notices } = await read('lon,lat,aadt\n1,2,5\n,,6\n0,0,7\n1,3,NA');
    expect(notices[0].message).toContain('3 of 4 rows: with no point or line (2), with no count (1)');
  });
});

it('gives all the faults at once, each with its row', async () => {
  const message = await refusal(read('wkt,hour,volume\nPOINT (1 2),noon,5\nPOINT (1,8,5\nPOINT (1 2),8,many'));
  expect(message).toContain('row 2, column "hour": "noon" is not a time of day');
  expect(message).toContain('row 3, column "wkt": "POINT (1" is not a geometry');
  expect(message).toContain('row 4, column "volume": "many" is not a number');
});

it('names the columns that it lacks', async () => {
  expect(await refusal(read('a,b\n1,2'))).toMatch(/vehicles-per-day=HEADER[^]*count-lon=HEADER/);
});

// The totals were taken from the files with Python.
describe.skipIf(!hasRealData)('real files', () => {
  it.each([
    ['bristol/dft_rawcount_local_authority_id_144_2023.csv', 40, 78, 'hour', 186_191 / 3],
    ['isle-of-wight/dft_aadf_2018.geojson', 56, 56, 'day', 439_012],
    ['chicago/Average_Daily_Traffic_Counts.csv', 1276, 2428, 'day', 24_838_350],
  ])('%s', async (path, sites, counts, per, total) => {
    const { value } = await readMotor(real(`cities/${path}`), {}, PEAK);
    expect([new Set(value.map(({ site }) => site)).size, value.length]).toEqual([sites, counts]);
    expect(value.every((count) => count.per === per && !count.isJunction)).toBe(true);
    expect(sum(value.map(({ vehicles }) => vehicles))).toBeCloseTo(total, 6);
  });
});
