import { expect, it } from 'vitest';
import { withCompanions } from './companions.js';

it.each([
  ['a.dbf a.shp A.PRJ b.csv', 'a.shp a.dbf A.PRJ | b.csv'],
  ['a.shp a.dbf a.shp a.prj', 'a.shp a.dbf | a.shp a.prj'],
  ['a.gpkg-shm a.gpkg:roads a.gpkg-wal', 'a.gpkg:roads a.gpkg-shm a.gpkg-wal'],
  ['a.tif a.tif.aux.xml a.tfw b.asc b.prj', 'a.tif a.tif.aux.xml a.tfw | b.asc b.prj'],
  ['a.csv a.dbf', 'a.csv | a.dbf'],
])('%s are %s', (names, expected) => {
  const groups = withCompanions(names.split(' ').map((name) => ({ name })));
  expect(groups.map((group) => group.map(({ name }) => name).join(' ')).join(' | ')).toBe(expected);
});
