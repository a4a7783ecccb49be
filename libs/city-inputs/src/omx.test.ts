import { expect, it } from 'vitest';
import { file, kinds, real, refusal } from '#inputs/files';
import { omx } from '#inputs/omx';
import { hasRealData } from '#testing';
import { readTrips } from './trips.js';

const pairsOf = ({ origin, destination, trips }) =>
  origin.flatMap((from, row) => (trips[row] > 0 ? [`${from}>${destination[row]} ${trips[row]}`] : [])).sort();

it('has origins in rows, under the ids of the lookup that has no repeats', async () => {
  const lookups = { district: Int32Array.of(1, 1), taz: BigInt64Array.of(30n, 9000000001n) };
  expect(pairsOf((await readTrips(omx({ am: [0, 5, 7, 0] }, lookups), {})).value)).toEqual([
    '30>9000000001 5',
    '9000000001>30 7',
  ]);
});

it('finds modes by the names of the matrices', async () => {
  const { value } = await readTrips(
    omx({ auto: [0, 5, 7, 0], bike: [0, 1, 0, 0], walk: [0, 2, 0, 3] }, { z: ['a', 'b'] }),
    {},
  );
  expect(pairsOf(value)).toEqual(['a>b 8', 'b>a 7', 'b>b 3']);
  expect([...value.cyclists]).toEqual([0, 1, 0, 0]);
});

it('follows DIM and NA', async () => {
  const attributes = { 'lookup/homes': ['DIM', 0], 'lookup/works': ['DIM', 1], 'data/m': ['NA', -1] };
  const { value, notices } = await readTrips(
    omx({ m: [-1, 5, 7, 0] }, { homes: ['a', 'b'], works: ['x', 'y'] }, attributes),
    {},
  );
  expect(pairsOf(value)).toEqual(['a>y 5', 'b>x 7']);
  expect(kinds(notices)).toContain('warning omx-gaps');
});

it('asks which matrix and which lookup, and takes the answers', async () => {
  const [matrices, lookups] = [
    { am: [0, 1, 0, 0], pm: [0, 0, 2, 0] },
    { old: ['a', 'b'], new: ['x', 'y'] },
  ];
  expect(await refusal(readTrips(omx(matrices, lookups), {}))).toContain('--column lookup=NAME');
  const columns = { lookup: 'new' };
  expect(await refusal(readTrips(omx(matrices, lookups), { columns }))).toMatch(/"am", "pm"[^]*--column trips=/);
  expect(pairsOf((await readTrips(omx(matrices, lookups, {}, 'f.omx:pm'), { columns })).value)).toEqual(['y>x 2']);
});

it('warns that zones with no lookup are numbered, and refuses a file that is cut short', async () => {
  const files = omx({ m: [0, 5, 0, 0] });
  const { value, notices } = await readTrips(files, {});
  expect([pairsOf(value), kinds(notices)[0]]).toEqual([['1>2 5'], 'warning omx-no-lookup']);
  expect(await refusal(readTrips(file(files[0].bytes.subarray(0, 600)), {}))).toContain('cannot be read as OMX');
});

it('refuses a heap of texts that HDF5 would loop on', async () => {
  const bytes = Buffer.from(omx({ m: [0, 5, 0, 0] }, { z: ['a', 'b'] })[0].bytes);
  const firstObject = bytes.indexOf('GCOL') + 16;
  bytes.fill(0, firstObject, firstObject + 16);
  expect(await refusal(readTrips(file(bytes), {}))).toMatch(/cannot be read as OMX.*heap of texts is damaged/);
});

it.skipIf(!hasRealData)("Sioux Falls's OMX has the trips of its TNTP file", async () => {
  const [fromOmx, fromTntp] = [real('formats/omx/SiouxFalls.omx'), real('tntp/SiouxFalls/SiouxFalls_trips.tntp')];
  expect(pairsOf((await readTrips(fromOmx, {})).value)).toEqual(pairsOf((await readTrips(fromTntp, {})).value));
});

const onePair = (amounts: Record<string, number>, name?: string) =>
  omx(Object.fromEntries(Object.entries(amounts).map(([key, n]) => [key, [0, n, 0, 0]])), { z: ['a', 'b'] }, {}, name);
const warningsOf = (notices) => notices.flatMap(({ level, message }) => (level === 'warning' ? [message] : []));

it.each([
  [{ SOV: 700, HOV2: 100, bike: 20, walk: 50, transit: 130 }, 1000, 750],
  [{ DA: 700, SR2: 100, SR3: 30 }, 830, 760],
  [{ total: 900, SOV: 700, HOV: 100, walk: 50 }, 900, 750],
])('counts a driver for each shared car in %o', async (amounts, trips, drivers) => {
  const { value, notices } = await readTrips(onePair(amounts), {});
  expect([value.trips[1], value.drivers[1], warningsOf(notices)]).toEqual([trips, drivers, []]);
});

it('warns of matrices that it did not use, and counts no car twice', async () => {
  const { value, notices } = await readTrips(onePair({ auto: 800, SOV: 700, HOV2: 100, truck: 9 }), {});
  expect(value.trips[1]).toBe(800);
  expect(warningsOf(notices)).toEqual([expect.stringMatching(/"HOV2".*"SOV".*"truck" went unused/)]);
});

it('warns of a wrong name for its only matrix', async () => {
  const { notices } = await readTrips(onePair({ am: 5 }, 'f.omx:pm'), {});
  expect(warningsOf(notices)).toEqual([expect.stringContaining('no matrix "pm"')]);
});
