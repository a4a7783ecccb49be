import { feature, file, geoJson, points, real, refusal, sum } from '#inputs/files';
import { hasRealData } from '#testing';
import { expect, it } from 'vitest';
import { readObservedCycling } from './observed-cycling.js';

const read = async (text, options = {}, sites?) =>
  (await readObservedCycling(typeof text === 'string' ? file(text) : text, options, sites && file(sites))).value;

const zones = (withCommuters) => ({
  by: 'zone',
  years: [2006, 2016],
  places: [
    { id: '007', road: '', place: [], cyclists: [10, 30], ...(withCommuters && { commuters: [100, 150] }) },
    { id: 'B', road: '', place: [], cyclists: [5, NaN], ...(withCommuters && { commuters: [80, NaN] }) },
  ],
});

it.each([
  ['zone,year,all,bicycle\n007,2016,150,30\n007,2006,100,10\nB,2006,80,5', true],
  ['Tract ID,bike_2006,bike_2016,total_2006,total_2016,car_2006\n007,10,30,100,150,1\nB,5,,80,,2', true],
  ['id,2006 Bicycle,2016 Bicycle,2016 bicycle share\n007,10,30,0.2\nB,5,NA,', false],
  ['zone,2006,2016\n007,10,30\nB,5,\nTotal,15,30', false],
  ['geography code,lon,lat,date,cyclists\n007,1,2,2006,10\n007,1,2,2016,30\nB,1,3,2006,5', false],
])('reads zones from %j', async (text, withCommuters) => {
  expect(await read(text)).toEqual(zones(withCommuters));
});

it('reads a layer of areas as zones', async () => {
  const area = (properties) => feature('Polygon', [points('0 0, 1 0, 1 1, 0 0')], properties);
  expect(await read(geoJson([area({ id: '007', y2006: 10, y2016: 30 }), area({ id: 'B', y2006: 5 })]))).toEqual(
    zones(false),
  );
});

it('takes the user’s names, for one column or for one of each year', async () => {
  const columns = { 'observed-zone': 'nh', 'observed-cyclists': 'pedal' };
  expect(await read('nh,pedal06,pedal_2006,pedal_2016\n007,1,10,30\nB,1,5,', { columns })).toEqual(zones(false));
  expect(await read('nh,year,pedal\n007,2006,10\n007,2016,30\nB,2006,5', { columns })).toEqual(zones(false));
});

const COUNTER = { by: 'counter', places: [{ id: 'C1', road: 'High St', place: [[-2.5, 51.4]], cyclists: [10, 30] }] };

it.each([
  ['counter,road_name,longitude,latitude,2006,2016\nC1,High St,-2.5,51.4,10,30'],
  [
    'count_point_id,year,road_name,latitude,longitude,pedal_cycles,all_motor_vehicles\nC1,2006,High St,51.4,-2.5,10,900\nC1,2016,High St,51.4,-2.5,30,800',
  ],
  ['site,year,count\nC1,2006,10\nC1,2016,30', 'site,street,lon,lat\nC1,High St,-2.5,51.4'],
  [geoJson([feature('Point', [-2.5, 51.4], { id: 'C1', street: 'High St', count_2006: 10, count_2016: 30 })])],
])('reads counters, layout %#', async (text, sites?) => {
  expect(await read(text, {}, sites)).toMatchObject(COUNTER);
});

it.each([
  ['zone,year,sex,bicycle\nA,2006,f,1\nA,2006,m,2', /row 3.*"A" has another figure for 2006[^]*--where "sex=f"/],
  ['zone,year,all,bicycle\nA,2006,10,12', /row 2, column "bicycle": 12 cyclists, but only 10 in "all"/],
  ['zone,year,bicycle\nA,2006,-5', /-5 is below 0/],
  ['zone,year,bicycle\nA,06,5', /"06" is not a year/],
  ['zone,2006,2016\nA,0.02,0.03', /seem to be shares/],
  ['zone,year,bicycle\nA,2006,2%\nA,2016,3%', /seem to be shares/],
  ['zone,before,after\nA,1,2', /--column observed-cyclists=HEADER/],
  ['counter,2006,2016\nC1,1,2', /counters have no places.*--count-sites/],
])('refuses %j', async (text, message) => {
  expect(await refusal(read(text))).toMatch(message);
});

it.skipIf(!hasRealData)('reads Toronto’s censuses as they are', async () => {
  const { years, places } = await read(real('cities/toronto/census_commute.csv'));
  const shares = years.map(
    (_, k) => sum(places.map((one) => one.cyclists[k])) / sum(places.map((one) => one.commuters[k])),
  );
  expect(years).toEqual([2006, 2011, 2016, 2021]);
  expect(shares.map((share) => (100 * share).toFixed(2))).toEqual(['1.70', '1.98', '2.74', '1.98']);
});
