import { expect, it } from 'vitest';
import { feature, geoJson, kinds, refusal } from '#inputs/files';
import type { ReadOptions } from '@modeshare/files';
import { readWays } from './ways.js';

const PLACES = { Ohio: [-83, 40], Leeds: [-1.55, 53.8], Ontario: [-79.4, 43.7], Lyon: [4.83, 45.76] };

function read(rows: object[], place: keyof typeof PLACES = 'Lyon', options: ReadOptions = {}) {
  const [lon, lat] = PLACES[place];
  const line = (k: number) => [0, 1].map((end) => [lon + (k + end) / 1000, lat]);
  return readWays(geoJson(rows.map((row, k) => feature('LineString', line(k), { class: 'local', ...row }))), options);
}
const each = (header: string, values: unknown[]) => values.map((value) => ({ [header]: value }));

it.each([
  ['trafdir', ['FT', 'TF', 'TW']],
  ['flow_code', ['FT', 'TF', 'B']],
  ['dir_travel', ['F', 'T', 'B']],
  ['oneway', ['T', '-1', 'F']],
  ['oneway', ['With', 'Against', 'Two-way']],
])('%s of %j gives the directions, with no warning', async (header, values) => {
  const { value, notices } = await read(each(header, values));
  expect(value.ways.map(({ driving }) => driving)).toEqual(['forward', 'backward', 'both']);
  expect(notices.filter(({ level }) => level === 'warning')).toEqual([]);
});

it.each([
  ['class', 'Interstate', 'motorway'],
  ['class', 'Principal Arterial - Other Freeways and Expressways', 'motorway'],
  ['class', 'Urban Other Principal Arterial', 'primary'],
  ['class', 'Principal Arterial - Non-Interstate', 'primary'],
  ['class', 'Freeway Frontage Road', 'tertiary'],
  ['class', 'Rural Minor Arterial', 'secondary'],
  ['class', 'Major Collector', 'tertiary'],
  ['class', 'Urban Local', 'residential'],
  ['class', 'S1400', 'residential'],
  ['F_SYSTEM', 3, 'primary'],
])('%s %s is %s', async (header, label, roadClass) => {
  const [way] = (await read([{ class: undefined, [header]: label }])).value.ways;
  expect([way.roadClass, way.cycling === 'none']).toEqual([roadClass, roadClass === 'motorway']);
});

it.each([
  ['Ohio', 'speed_limit', [30, 30, 40], {}, 48.28],
  ['Leeds', 'speed_limit', [30, 20, 40], {}, 48.28],
  ['Ohio', 'speed_limit', [25, 35, 999], {}, 40.23],
  ['Ohio', 'speed_limit', [55, 45, 65], {}, 88.51],
  ['Leeds', 'speed_limit', [60, 60, 30, 70], {}, 96.56],
  ['Lyon', 'speed_limit', [15, 15, 30, 50], {}, 15],
  ['Ontario', 'speed_limit', [30, 40, 50], {}, 30],
  ['Ohio', 'speed_limit', [50, 50, 100], {}, 50],
  ['Ohio', 'speed_kph', [30, 30, 40], {}, 30],
  ['Ohio', 'MAXSPEED', [30, 30, 40], {}, 48.28],
  ['Ohio', 'limit', [30, 30, 40], { 'speed-limit-kph': 'limit' }, 30],
  ['Lyon', 'limit', [30, 30, 40], { 'speed-limit-mph': 'limit' }, 48.28],
])('in %s, %s of %j with %j starts with %d km/h', async (place, header, limits, columns, kph) => {
  expect((await read(each(header, limits), place, { columns })).value.ways[0].speedKph).toBeCloseTo(kph, 2);
});

it('widths that cannot be metres are feet in the United States, and asked about elsewhere', async () => {
  const [wide, narrow] = [[{ width: 30 }], [{ width: 16, lanes: 2 }]];
  const { value, notices } = await read(wide, 'Ohio');
  expect([value.ways[0].widthM, kinds(notices)]).toEqual([9.144, ['note width-unit']]);
  expect((await read(narrow, 'Ohio')).value.ways[0].widthM).toBeCloseTo(4.877, 3);
  expect((await read([{ width: 9, lanes: 2 }], 'Ohio')).value.ways[0].widthM).toBe(9);
  expect(await refusal(read(wide))).toContain('--column street-width-m="width"');
  expect((await read(wide, 'Lyon', { columns: { 'street-width-m': 'width' } })).value.ways[0].widthM).toBe(30);
});

it('a street of one lane may be 9 m wide, and a column of "FT" may be feet', async () => {
  const [way] = (await read([{ width: 9, lanes: 1, units: 'FT' }])).value.ways;
  expect([way.widthM, way.driving]).toEqual([9, 'both']);
});

it('a road that is proposed is left out', async () => {
  expect((await read(each('class', ['Proposed Arterial', 'Collector']))).value.ways).toHaveLength(1);
});

it("limits that end in 5 are asked about where signs are metric, and OpenStreetMap's keys are metric anywhere", async () => {
  expect(await refusal(read(each('speed_limit', [25, 35, 45])))).toContain('--column speed-limit-mph=');
  expect((await read([{ highway: 'primary', maxspeed: 30 }], 'Leeds')).value.ways[0].speedKph).toBe(30);
});
