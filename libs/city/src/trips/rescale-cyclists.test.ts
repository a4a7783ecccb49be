import { expect, test } from 'vitest';
import { withZoneCyclists } from './rescale-cyclists.js';

const KM = 1 / 111.195;
const ZONES = ['1', '2', '3'].map((id, k) => ({ id, name: id, centre: [4 * k * KM, 0], rings: [] }));
const TABLE = {
  origin: ['1', '1', '2', '2', '3'],
  destination: ['2', '3', '2', '1', '1'],
  trips: Float64Array.of(100, 100, 50, 50, 40),
  cyclists: Float64Array.of(20, 10, 0, 0, 4),
  drivers: Float64Array.of(40, 45, 25, 0, 20),
};
const close = (values) => values.map((value) => expect.closeTo(value, 3));

test('each zone gets its observed cyclists, where its own go or else nearby, and other modes keep their proportions', () => {
  const { trips } = withZoneCyclists(TABLE, ZONES, { id: ['01', '02'], cyclists: [15, 10] });
  const near = 10 / (1 + Math.exp(-1));
  expect([...trips.cyclists]).toEqual(close([10, 5, near, 10 - near, 4]));
  expect([...trips.drivers]).toEqual(close([45, 47.5, (50 - near) / 2, 0, 20]));
});

test('no pair gets more cyclists than it has trips, and a zone with too few is named', () => {
  const { trips, notices } = withZoneCyclists(TABLE, ZONES, { id: ['1', '3'], cyclists: [180, 50] });
  expect([...trips.cyclists]).toEqual(close([100, 80, 0, 0, 40]));
  expect(notices[1].message).toContain('than there are trips from 1 zone: 3.');
});
