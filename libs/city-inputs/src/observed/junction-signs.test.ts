import { describe, expect, it } from 'vitest';
import { file, real, refusal, sum } from '#inputs/files';
import { hasRealData } from '#testing';
import { matchCounts, splitIntoStreets } from '@modeshare/city';
import type { ReadOptions } from '@modeshare/files';
import { readCounts } from '../counts.js';
import { readWays } from '../ways.js';

const PEAK = { fromHour: 7, toHour: 10 };
const readMotor = (...given: Parameters<typeof readCounts>) =>
  readCounts(...given).then(({ value, notices }) => ({ value: value.motor, notices }));

/** Rows are parted by semicolons. Each is at a place of its own, unless it has a site. */
function read(text: string, columns: ReadOptions['columns'] = {}) {
  const lines = text.split('; ').map((row, k) => `${k === 0 ? 'lon,lat' : `${k},2`},${row}`);
  return readMotor(file(lines.join('\n')), { columns }, PEAK);
}

async function told(text: string, columns?: ReadOptions['columns']): Promise<string> {
  const { value } = await read(text, columns);
  return value.map(({ isJunction, vehicles, per }) => `${isJunction ? 'junction' : 'link'} ${vehicles}/${per}`).join();
}

describe('a count is of a junction', () => {
  it.each([
    ['by its type', 'count_type,vph; TMC,5; Link,6; Intersection,7', 'junction 5/hour,link 6/hour,junction 7/hour'],
    ['by a column of junctions', 'intersection,aadt; Temple Circus,5; ,6', 'junction 5/day,link 6/day'],
    ['by a yes', 'street,junction,aadt; High St,yes,5; High St,no,6', 'junction 5/day,link 6/day'],
    ['by the header of its flow', 'daily entering volume; 5', 'junction 5/day'],
    [
      'by most names',
      'name,vph; A St & B St,5; Main at 5th,6; Mall,7',
      'junction 5/hour,junction 6/hour,junction 7/hour',
    ],
    ['with its arms summed', 'site,count_type,dir,vph; A,TMC,N,5; A,TMC,S,6; A,TMC,E,7', 'junction 18/hour'],
    ['with its movements summed', 'site,junction,arm,turn,vph; A,X,1,L,5; A,X,1,R,6; A,X,2,L,7', 'junction 18/hour'],
    ['with its total in place of its arms', 'site,count_type,dir,vph; A,TMC,N,5; A,TMC,All,9', 'junction 9/hour'],
    ['but not of one arm alone', 'count_type,dir,vph; TMC,N,5; link,N,6', 'link 6/hour'],
  ])('%s', async (_, text, expected) => {
    expect(await told(text)).toBe(expected);
  });

  it('where the user says so, and then its unit is asked for if it is in doubt', async () => {
    expect(await told('am peak; 5', { 'entering-vehicles': 'am peak' })).toBe('junction 5/hour');
    expect(await refusal(read('n; 5', { 'entering-vehicles': 'n' }))).toContain('--column vehicles-per-hour="n"');
    expect(await told('n; 5', { 'entering-vehicles': 'n', 'vehicles-per-day': 'n' })).toBe('junction 5/day');
  });

  it('with a note, and the names of its roads', async () => {
    const { value, notices } = await read('location,vph; King St / Bay St,5');
    expect(value[0].road).toBe('King St / Bay St');
    expect(notices[0].message).toMatch(/1 of 1 row as junction counts.*pairs of roads in its column "location"/);
  });
});

describe('a count is of a link', () => {
  it.each([
    ['with a direction', 'location,dir,aadt; Main St at 5th,N,5'],
    ['with both directions', 'intersection,dir,aadt; Main St at 5th,two-way,5'],
    ['with a direction in its name', 'location,aadt; Main St NB at 5th,5'],
    ['between two roads', 'location,aadt; Main St between Elm St & Oak St,5'],
    ['on a road with two numbers', 'road,aadt; A38/A4,5'],
    ['on a street, near a junction', 'street,intersection,aadt; Main St,5th Ave,5'],
    ['by its type, whatever its name', 'location,count_type,aadt; Main St at 5th,ATR,5'],
    ['with a type that says neither', 'count_type,aadt; manual,5'],
  ])('%s', async (_, text) => {
    expect(await told(text)).toBe('link 5/day');
  });

  it('where the user says so', async () => {
    expect(await told('location,aadt; Main St at 5th,5', { 'passing-vehicles': 'aadt' })).toBe('link 5/day');
  });
});

// The number and the total of the weekday counts were taken from the file with Python.
it.skipIf(!hasRealData)("Toronto's junction counts are read as they are, and found on its arterials", async () => {
  const { value } = await readMotor(real('cities/toronto/junction_counts.csv'), {}, PEAK);
  expect([value.length, sum(value.map(({ vehicles }) => vehicles))]).toEqual([4608, 6_263_792]);
  expect(value.every(({ isJunction, per }) => isJunction && per === 'hour')).toBe(true);

  const { streets } = splitIntoStreets((await readWays(real('cities/toronto/arterials.geojson'), {})).value.ways);
  const matches = matchCounts(streets, value);
  const armsAt = (name: string) => {
    const match = matches[value.findIndex(({ road }) => road === name)];
    return 'arcs' in match ? match.arcs.map((arc) => streets[arc >> 1].name).sort() : match.reason;
  };
  expect(armsAt('Spadina Ave / Dundas St W')).toEqual(['Dundas St W', 'Dundas St W', 'Spadina Ave', 'Spadina Ave']);
  expect(armsAt('Lawrence Ave W / Unsworth Ave')).toEqual(['Lawrence Ave W', 'Lawrence Ave W']);
  expect(armsAt('Old Forest Hill Rd / Vesta Dr')).toBe('no junction or street is within 30 m');
});
