import { expect, it } from 'vitest';
import { feature, file, geoJson, kinds, points, refusal } from '#inputs/files';
import type { ReadOptions } from '@modeshare/files';
import { readTrips } from './trips.js';
import { readWays } from './ways.js';

async function read(text: string, options: ReadOptions = {}) {
  const { value } = await readTrips(file(text.replaceAll('|', '\r\n')), options);
  return value.origin
    .flatMap((from, row) => (value.trips[row] > 0 ? `${from}>${value.destination[row]} ${value.trips[row]}` : []))
    .join(', ');
}

it.each([
  ['Visum $O', '$O;D3|* From To|7.00 8.00|* Factor|1.00|10 20 6.000|20 10 4.000|$NAMES|10 "North"'],
  ['Visum $O with a mode and a factor', '$OMR|* Mode|4|7 8|2.00|10 20 3|20 10 2'],
  ['Visum $O with decimal commas', '$O|7,00 8,00|4,00|10 20 1,5|20 10 1,0'],
  ['Visum $O with no hours', '$ON|10 20 6|20 10 4'],
  ['Visum $V', '$V;D3|0 24|1|* Zones|2|10 20|* Obj 10|0.000|6.000|* Obj 20|4.000 0.000|$NAMES'],
  ['Emme', "c made up|t matrices|d matrix=mf01|a matrix=mf01 am 0 'AM peak'| 10 10:0 20:6| 20 10: 4"],
  ['Emme with a cell to a line', 't matrices init|a mf01 am 0| all all: 0| 10 20 6| 20 10 4'],
  [
    'Emme with a matrix for each mode',
    't matrices|a matrix=mf01 car 0| 10 20:5| 20 10:4|a matrix=mf02 bike 0| 10 20:1',
  ],
])('reads %s', async (_, text) => expect(await read(text)).toBe('10>20 6, 20>10 4'));

it.each([
  ['$V|0 24|1|2|10 20|0 6|4', 'cut short'],
  ['$O|0 24|1|10 20', 'line 4: "10 20" is not a pair'],
  ['$E;D3|0 24|1|10 20 6', 'format $E'],
  ['t matrices|a matrix=mf01 am 2| 10 20:6', 'gives 2 to every pair'],
  ['t matrices|a matrix=mf01 name=am default=2| 10 20:6', 'gives 2 to every pair'],
  ['t matrices|a matrix=mo01 homes 0| 10 all:6', 'not a full matrix'],
  ['t matrices|a matrix=mf01 base 0| 10 20:6|a matrix=mf02 plan 0| 10 20:7', '--where "matrix=base"'],
])('refuses %s', async (text, reason) => expect(await refusal(read(text))).toContain(reason));

it('--where chooses rows, and says so where it finds none', async () => {
  const text = 'o,d,Year,case,n|a,b,2019,low,1|a,b,2019,High,2|a,b,2020,High,3';
  expect(await read(text, { where: { year: '2019', case: 'high' } })).toBe('a>b 2');
  expect(await refusal(read(text, { where: { year: '2018' } }))).toMatch(/no row has "2018"[^]*"2019", "2020"/);
  expect(kinds((await readTrips(file('o,d,n\na,b,1'), { where: { year: '2019' } })).notices)).toEqual([
    'note where-not-used',
  ]);
});

it("--where keeps a layer's shapes with their rows", async () => {
  const streets = ['planned', 'open'].map((status, k) => feature('LineString', points(`${k} 0, ${k} 1`), { status }));
  const { ways } = (await readWays(geoJson(streets), { where: { status: 'open' } })).value;
  expect(ways.map(({ line }) => line)).toEqual([points('1 0, 1 1')]);
});
