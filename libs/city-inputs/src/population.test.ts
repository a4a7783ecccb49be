import type { Zone } from '@modeshare/city';
import type { Box } from '@modeshare/network';
import { describe, expect, test } from 'vitest';
import { feature, file, geoJson, kinds, points, real, refusal, sum } from '#inputs/files';
import { hasRealData } from '#testing';
import { readOrigins } from './origins.js';
import { readPopulation } from './population.js';
import { readZones } from './zones.js';

const within: Box = [0, 50, 2, 52];
const list = (values?: Float64Array): number[] | undefined => values && [...values];

describe('a population', () => {
  test('of points has its jobs, and 350 places for each school; rows elsewhere are counted', async () => {
    const table = 'h3,center_lon,center_lat,pop,jobs,schools\na,1,51,120,,2\nb,1.1,51,-200,40,0\nc,9,51,5,5,5';
    const { value, notices } = await readPopulation(file(table), {}, { within });
    expect([value.lon, value.residents, value.jobs, value.schools].map(list)).toEqual([
      [1, 1.1],
      [120, 0],
      [0, 40],
      [700, 0],
    ]);
    expect(kinds(notices)).toEqual(expect.arrayContaining(['note population-left-out', 'warning empty-jobs']));
  });

  test('of areas keeps their outlines, and pupils come before a count of schools', async () => {
    const ring = points('1 51, 1.1 51, 1.1 51.1, 1 51.1, 1 51');
    const layer = geoJson([feature('Polygon', [ring], { residents: 900, schools: 1, pupils: 210 })]);
    const { value } = await readPopulation(layer, {}, { within });
    expect([value.rings, list(value.schools), value.jobs]).toEqual([[[ring]], [210], undefined]);
  });

  test('of a grid has a count at the centre of each cell', async () => {
    const grid = 'ncols 3\nnrows 2\nxllcorner 1.8\nyllcorner 51\ncellsize 0.1\nNODATA_value -9\n1 2 3\n-9 5 6\n';
    const { value } = await readPopulation(file(grid, 'people.asc'), {}, { within });
    const rounded = (values: Float64Array): number[] => Array.from(values, (degrees) => Number(degrees.toFixed(6)));
    expect([rounded(value.lon), rounded(value.lat), list(value.residents)]).toEqual([
      [1.85, 1.95, 1.95],
      [51.15, 51.15, 51.05],
      [1, 2, 5],
    ]);
  });

  test("with no places finds them by the zones' ids", async () => {
    const zones: Zone[] = [{ id: '007', name: '', centre: [1, 51], rings: [] }];
    const table = file('area,all_ages\n7,1500\n8,900');
    const { value } = await readPopulation(table, {}, { within, zones });
    expect([value.lon, value.residents].map(list)).toEqual([[1], [1500]]);
    expect(await refusal(readPopulation(table, {}, { within }))).toContain('--column population-lon=HEADER');
  });

  test.each([
    ['lon,lat,income\n1,51,3', '--column population=HEADER'],
    ['lon,lat,population\n1,51,0', 'nobody lives'],
    ['lon,lat,population\n51,1,10', 'same place as the network'],
    ['lon,lat,population\n1,51,many', 'row 2, column "population"'],
    ['lon,lat,year,population\n1,51,2011,5\n1,51,2021,6\n1.1,51,2011,7\n1.1,51,2021,8', '--where'],
  ])('is refused with its cause: %j', async (table, cause) => {
    expect(await refusal(readPopulation(file(table), {}, { within }))).toContain(cause);
  });

  test.skipIf(!hasRealData)("of Porto Alegre's hexagons has the totals that its source gives", async () => {
    const hexagons = real('cities/porto-alegre/poa_hexgrid.csv');
    const { value } = await readPopulation(hexagons, {}, { within: [-52, -31, -51, -29] });
    expect([value.lon.length, sum(value.residents), sum(value.jobs)]).toEqual([1227, 812_935, 337_921]);
  });
});

describe('residents and school places', () => {
  test('are kept on zones, added up by id, and on a table of origins', async () => {
    const table = file('zone,lon,lat,population,schools\na,1,51,100,1\nb,1.1,51,50,0\na,1,51.1,20,1');
    expect((await readZones(table, {})).value).toMatchObject([
      { id: 'a', residents: 120, schools: 700 },
      { id: 'b', residents: 50, schools: 0 },
    ]);
    expect(list((await readOrigins(file('zone,population,pupils\na,100,30'), {})).value.schools)).toEqual([30]);
  });

  test('are no fault of a file of zones if they cannot be read', async () => {
    for (const more of ['population\na,1,51,dense', 'pop2010,pop2020\na,1,51,5,6']) {
      const { value, notices } = await readZones(file(`zone,lon,lat,${more}`), {});
      expect(value).toEqual([{ id: 'a', name: 'a', centre: [1, 51], rings: [] }]);
      expect(kinds(notices)).toEqual(['note activity-unread']);
    }
  });
});
