import { describe, expect, it } from 'vitest';
import { file, kinds, real, refusal, sum } from '#inputs/files';
import { hasRealData } from '#testing';
import type { ReadOptions } from '@modeshare/files';
import { readTrips } from './trips.js';

async function read(text: string, options: ReadOptions = {}) {
  const { value, notices } = await readTrips(file(text, 'od.csv'), options);
  const amounts = [value.trips, value.cyclists, value.drivers].filter((column) => column !== undefined);
  const rows = value.origin.map((from, row) => [from, value.destination[row], ...amounts.map((a) => a[row])].join(' '));
  return { rows, notices: kinds(notices) };
}

describe('a list of pairs', () => {
  it("keeps the user's ids, trips within a zone and rows of zero", async () => {
    expect(await read('From Zone,To Zone,Demand\n007,007,40\n007,9000000001,60\n7,30,0')).toEqual({
      rows: ['007 007 40', '007 9000000001 60', '7 30 0'],
      notices: [],
    });
  });

  it('sums repeated pairs, and leaves out a row of totals', async () => {
    expect(await read('o,d,all,bike\na,b,10,1\nb,a,5,0\na,b,30,2\nTotal,,45,3')).toEqual({
      rows: ['a b 40 3', 'b a 5 0'],
      notices: ['note rows-not-data', 'note repeated-pairs'],
    });
  });

  it('adds up the modes where there is no total', async () => {
    expect(await read('home,work,walk,cycle,car_driver,bus,km\na,b,1,2,4,8,100')).toEqual({
      rows: ['a b 15 2 4'],
      notices: ['note summed-modes'],
    });
  });

  it('takes columns by hand', async () => {
    const columns = { origin: 'p', destination: 'q', trips: 'r', cyclists: 's' };
    expect((await read('s,r,q,p\n1,9,b,a', { columns })).rows).toEqual(['a b 9 1']);
  });

  it('warns that an empty mode counts as none', async () => {
    expect(await read('o,d,all,bike\na,b,9,\nb,a,9,1')).toMatchObject({ notices: ['warning empty-modes'] });
  });

  it('refuses modes above the total, along with every other fault', async () => {
    const message = await refusal(read('o,d,all,bicycle\na,b,31,38\na,c,1,2\na,d,5,9\na,e,-1,0'));
    expect(message).toContain(
      'od.csv, row 2, column "bicycle": 38 cyclists, but only 31 trips in "all" (2 more rows like it).\n' +
        'The modes must not add up to more than the total.',
    );
    expect(message).toContain('row 5, column "all": -1 is below 0');
  });

  it("allows for a survey's rounding, and keeps the total", async () => {
    expect(await read('o,d,all,bike,car\na,b,100,0,101')).toEqual({
      rows: ['a b 100 0 100'],
      notices: ['note rounded-modes'],
    });
  });

  it('refuses a table with no rows, no counts or no header', async () => {
    expect(await refusal(read('o,d,all\n'))).toContain('no rows');
    expect(await refusal(read('o,d,km\na,b,3'))).toContain('--column trips=');
    expect(await refusal(read('1,1,9,8\n1,2,7,5\n2,1,3,1\n2,2,4,0'))).toContain('no header');
  });
});

describe('a matrix', () => {
  it('is read by row, without its totals', async () => {
    const { rows } = await read(',,NORTH,SOUTH,Total\n,North,1,2,3\n,South,,4,4\n,,1,6,7');
    expect(rows).toEqual(['North North 1', 'North South 2', 'South South 4']);
  });
});

describe('TNTP', () => {
  const head = '<NUMBER OF ZONES> 3\n<TOTAL OD FLOW> 10\n<END OF METADATA>\n~ a comment\n';

  it('reads several entries to a line', async () => {
    expect(await read(`${head}Origin \t1\n 2 : 6.0; 3.0 :1e0;\nOrigin 2\n1 : 3`)).toEqual({
      rows: ['1 2 6', '1 3 1', '2 1 3'],
      notices: [],
    });
  });

  it('warns of a wrong total, and names a bad line', async () => {
    expect((await read(`${head}Origin 1\n2 : 6;`)).notices).toEqual(['warning tntp-total']);
    expect(await refusal(read(`${head}Origin 1\n2 6;\n3 : x;`))).toMatch(/line 6: "2 6"[^]*line 7.*"x"/);
  });
});

describe.skipIf(!hasRealData)('real tables give their published totals', () => {
  it.each([
    ['bristol/od.csv', 2910, 238_805, 0.076, 0.554],
    ['burnley/flows_city.csv', 116, 16_012, 0.015, 0.539],
    ['isle-of-wight/od.csv', 324, 42_139, 0.036, 0.622],
  ])('%s', async (path, pairs, trips, cycling, driving) => {
    const { value, notices } = await readTrips(real(`cities/${path}`), {});
    expect([value.origin.length, sum(value.trips), notices]).toEqual([pairs, trips, []]);
    expect(sum(value.cyclists) / trips).toBeCloseTo(cycling, 3);
    expect(sum(value.drivers) / trips).toBeCloseTo(driving, 3);
  });

  it.each([
    ['cities/lisbon/trips_by_mode.csv', 5_299_853],
    ['formats/gmns-lima/demand.csv', 32_041],
    ['tntp/Barcelona/Barcelona_trips.tntp', 184_679.561],
    ['tntp/Chicago-Sketch/ChicagoSketch_trips.tntp', 1_260_907.44],
  ])('%s', async (path, trips) => {
    expect(sum((await readTrips(real(path), {})).value.trips)).toBeCloseTo(trips, 3);
  });

  it('a spreadsheet of 30 zones has 900 pairs', async () => {
    const { value } = await readTrips(real('formats/xlsx-od-alfragide/Alfragide_Matrix_G2.xlsx'), {});
    expect([new Set([...value.origin, ...value.destination]).size, value.trips.length]).toEqual([30, 900]);
  });
});
