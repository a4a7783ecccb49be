import { expect, test } from 'vitest';
import { rowsOfZoneIds, tripsOfZones } from './zone-ids.js';

function moved(pairs: string, zones: string) {
  const rows = pairs.split(', ').map((pair) => pair.split('>'));
  const table = {
    origin: rows.map(([from]) => from),
    destination: rows.map(([, to]) => to),
    trips: Float64Array.from(rows, () => 1),
  };
  const { trips, notices } = tripsOfZones(table, zones.split(' '));
  return [
    trips.origin.map((from, row) => `${from}>${trips.destination[row]} ${trips.trips[row]}`).join(', '),
    ...notices.map(({ kind }) => kind),
  ];
}

test.each([
  ['a lost zero', '801>802', '0801 0802', ['0801>0802 1', 'respelt-ids']],
  ['gained zeros', '001>002', '1 2', ['1>2 1', 'respelt-ids']],
  ['a lost zero on some alone', '901>1001', '0901 1001', ['0901>1001 1', 'respelt-ids']],
  ["a data frame's .0", '1.0>2.0', '1 2', ['1>2 1', 'respelt-ids']],
  ["a data frame's .0 in one column", '1.0>2, 2.0>1', '1 2', ['1>2 1, 2>1 1', 'respelt-ids']],
  ['a lost last zero', '5350002.1>5350003', '5350002.10 5350003.00', ['5350002.10>5350003.00 1', 'respelt-ids']],
  ["the US census's prefix", '1400000US170311>1400000US170312', '170311 170312', ['170311>170312 1', 'respelt-ids']],
  ['blocks and tracts that both lost zeros', '60011100>170311100', '60011 170311', ['60011>170311 1', 'nested-ids']],
  ['names after codes', 'E01 : North>E02 : South', 'E01 E02', ['E01>E02 1', 'respelt-ids']],
  ['blocks in tracts', '08001100>08002100, 08001205>08002300', '08001 08002', ['08001>08002 2', 'nested-ids']],
  ['blocks that lost a zero', '8001100>8002100', '08001 08002', ['08001>08002 1', 'nested-ids']],
  ['tracts that lost a zero', '080011100>080021100', '80011 80021', ['80011>80021 1', 'nested-ids']],
])('%s still find their zones', (_, pairs, zones, expected) => expect(moved(pairs, zones)).toEqual(expected));

test.each([
  ['7 and 007 are both zones', '07>8', '7 007 8'],
  ['7 and 007 are both among the trips', '7>007', '007'],
  ['short ids begin with one another', '127>135', '12 13'],
  ['some are zones already', '08001>08002100', '08001 08002'],
])('ids are left alone where %s', (_, pairs, zones) => expect(moved(pairs, zones)).toEqual([`${pairs} 1`]));

test("a table's rows are found under the zones' own ids", () => {
  expect([...rowsOfZoneIds(['802', '801'], ['0801', '0802'])]).toEqual([
    ['0802', 0],
    ['0801', 1],
  ]);
});
