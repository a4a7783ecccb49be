import { describe, expect, it } from 'vitest';
import { file, kinds, real, refusal, sum } from '#inputs/files';
import { hasRealData } from '#testing';
import { readCounts } from './counts.js';

const PEAK = { fromHour: 7, toHour: 10 };

/** Rows are parted by "; ". With no `sites`, all are at one place. */
function read(text: string, columns = {}, sites?: string, name?: string) {
  const rows = text.split('; ').map((row, k) => (sites ? row : `${k === 0 ? 'lon,lat' : '1,2'},${row}`));
  return readCounts(file(rows.join('\n'), name), { columns }, PEAK, sites ? file(sites, 'sites.csv') : []);
}

/** As "motor traffic | cyclists". */
async function told(...given: Parameters<typeof read>): Promise<string> {
  const { motor = [], cycle = [] } = (await read(...given)).value;
  const listed = (counts) => counts.map(({ vehicles, per }) => `${vehicles}/${per}`).join(' ') || 'none';
  return `${listed(motor)} | ${listed(cycle)}`;
}

it.each([
  ['both by the hour', 'hour,pedal_cycles,all_motor_vehicles; 7,4,100; 8,8,200; 12,99,999', '150/hour | 6/hour'],
  ['both by the day, and no cyclists', 'aadf,pedal_cycles; 9000,0', '9000/day | 0/day'],
  ['a peak beside a total', 'total_bike,am_peak_bike,am_peak_vehicle; 76,5,492', '492/hour | 5/hour'],
  ['quarter hours', 'timestamp,bikes; 2024-06-03 08:00,1; 2024-06-03 08:15,3', 'none | 8/hour'],
  ['days', 'date,cyclists; 2024-06-03,100; 2024-06-04,0; 2024-06-08,7', 'none | 50/day'],
  ['a mode', 'hour,mode,count; 8,Car,90; 8,Bus,10; 8,Bicycle,7; 8,Walk,50; 8,All,157', '100/hour | 7/hour'],
  ['a mode with no motor traffic', 'hour,mode,count; 8,cyclist,7; 8,e-bike,2; 8,pedestrian,50', 'none | 9/hour'],
  ['a class', 'hour,vehicle_class,volume; 8,car,100; 8,Pedal Cycle,30', '100/hour | 30/hour'],
  ['a unit in brackets', 'hour,Count (bikes); 8,12', 'none | 12/hour'],
  ["a path's total", 'hour,Total,Pedestrians,Cyclists; 8,30,18,12', 'none | 12/hour'],
  ["a road's total", 'hour,Total,Pedestrians,Cyclists; 8,300,18,12', '300/hour | 12/hour'],
  ['in and out', 'hour,Total,Cyclists IN,Cyclists OUT; 8,12,12,0', 'none | 12/hour'],
  ['their directions', 'hour,bikes,NB,SB; 8,12,12,0', 'none | 12/hour 0/hour'],
  ["motor traffic's directions", 'aadt,NB,SB,bikes; 900,400,500,12', '400/day 500/day | 12/day'],
  ["a street's tag", 'aadt,bicycle; 900,yes', '900/day | none'],
])('a file may have %s', async (_, text, expected) => {
  expect(await told(text)).toBe(expected);
});

it('takes a column that is named as cyclists for no motor traffic, nor the others of its set', async () => {
  expect(await told('hour,count; 8,12', { 'count-cyclists': 'count' })).toBe('none | 12/hour');
  expect(await told('aadt; 12', { 'cyclists-per-day': 'aadt' })).toBe('none | 12/day');
  expect(await told('7:00,8:00,9:00; 1,2,6', { 'count-cyclists': '7:00' })).toBe('none | 3/hour');
  expect(await told('NB,SB; 1,2', { 'cyclists-per-day': 'NB' })).toBe('none | 1/day 2/day');
});

it('asks the unit of counts by the month, and doubts motor traffic in a file that is named for bicycles', async () => {
  expect(await refusal(read('date,bikes; 2024-05-01,900; 2024-06-01,800'))).toContain('--column cyclists-per-day=');
  expect(kinds((await read('aadt; 12', {}, undefined, 'bike-counters.csv')).notices)).toEqual(['warning count-mode']);
});

it('keeps motor traffic where the cyclists are at fault, unless they were asked for', async () => {
  const text = 'aadt,bikes; 900,few';
  expect(await told(text)).toBe('900/day | none');
  expect(kinds((await read(text)).notices)).toEqual(['warning cycle-counts-unread']);
  expect(await refusal(read(text, { 'count-cyclists': 'bikes' }))).toContain('"few" is not a number');
});

describe('places in a file of their own', () => {
  const SITES = 'id,name,lon,lat\n7,Quay,1,2\n8,Old Bridge,3,4';

  it('serve a column for each counter, once its mode is said', async () => {
    const text = 'timestamp,7,Old Bridge; 2024-06-03 07:00,10,0; 2024-06-03 08:00,20,';
    expect(await refusal(read(text, {}, SITES))).toContain('--column count-cyclists="7"');
    expect((await read(text, { 'count-cyclists': '7' }, SITES)).value).toMatchObject({
      cycle: [
        { site: '7', road: 'Quay', place: [[1, 2]], vehicles: 15, per: 'hour' },
        { site: 'Old Bridge', place: [[3, 4]], vehicles: 0 },
      ],
    });
    expect(await told(text, { vehicles: '7' }, SITES)).toBe('15/hour | none');
  });

  it('serve rows that name their counter, and the rest are counted', async () => {
    const { value, notices } = await read('counter,hour,bikes; 8,8,5; 9,8,6', {}, SITES);
    expect(value.cycle).toMatchObject([{ site: '8', road: 'Old Bridge', place: [[3, 4]], vehicles: 5 }]);
    expect(notices.map(({ message }) => message).join()).toContain('1 of 2 rows: with no point or line');
    expect(await refusal(read('counter,hour,bikes; 9,8,6', {}, SITES))).toContain('none of its sites');
    expect(await refusal(read('counter,hour,bikes; 8,8,6', {}, `${SITES}\n8,Mill,5,6`))).toContain('two places');
  });
});

// The totals were taken from the files with Python.
it.skipIf(!hasRealData).each([
  ['bristol/dft_rawcount_local_authority_id_144_2023.csv', 'hour', 2621 / 3],
  ['isle-of-wight/dft_aadf_2018.geojson', 'day', 2776],
  ['toronto/junction_counts.csv', 'hour', 121_344],
])('%s has cyclists', async (path, per, total) => {
  const { cycle } = (await readCounts(real(`cities/${path}`), {}, PEAK)).value;
  expect(cycle.every((count) => count.per === per && !count.isJunction === !path.startsWith('toronto'))).toBe(true);
  expect(sum(cycle.map(({ vehicles }) => vehicles))).toBeCloseTo(total, 6);
});
