import { expect, test } from 'vitest';
import { earlierCity, yearsOf } from '../src/index.js';

const observedIn = (...years) => ({
  by: 'zone',
  years,
  places: [{ id: 'A', cyclists: years.map((year) => year - 2000) }],
});

test.each([
  [[2006, 2016], {}, { from: 2006, to: 2016 }],
  [[2006, 2011, 2016], { from: 2011 }, { from: 2011, to: 2016 }],
  [[2006, 2011, 2016], { to: 2011 }, { from: 2006, to: 2011 }],
  [[2006, 2011, 2016, 2021], { from: 2006, to: 2016 }, { from: 2006, to: 2016 }],
])('of %j, %j means %j', (years, given, expected) => {
  expect(yearsOf(observedIn(...years), given)).toEqual(expected);
});

test.each([
  [[2006, 2011, 2016], { from: 2006 }, 'Choose two of those years with --from and --to'],
  [[2006, 2016], { to: 2015 }, 'is of 2006, 2016, so --to cannot be 2015'],
  [[2006, 2016], { from: 2016 }, 'needs an earlier year and a later one'],
])('of %j, %j is refused', (years, given, message) => {
  expect(() => yearsOf(observedIn(...years), given)).toThrow(message);
});

const YEARS = { from: 2006, to: 2016 };
const lane = (kind, opened, more = {}) => ({
  line: [
    [0, 0],
    [1 / 111.195, 0],
  ],
  cycleway: 'lane',
  kind,
  opened,
  isOffRoad: false,
  ...more,
});

test('the earlier city has what opened before its year, and a track as paint until its upgrade', () => {
  const lanes = [
    lane('bus lane', 2005),
    lane('cycle street', undefined),
    lane('contraflow lane', 2006),
    lane('track', 2001, { upgraded: 2012 }),
    lane('track', 2002, { upgraded: 2012, isOffRoad: true }),
    lane('lane', 2016, { upgraded: 2020 }),
  ];
  const { city, notices } = earlierCity(lanes, observedIn(2001, 2006, 2016), YEARS);
  expect(city.existingLanes.map(({ kind }) => kind)).toEqual(['bus lane', 'cycle street', 'lane', 'track']);
  expect(city.laterLanes.map(({ kind, year }) => `${kind} ${year}`)).toEqual([
    'contraflow lane 2006',
    'track 2012',
    'lane 2016',
  ]);
  expect(city.zoneCyclists).toEqual({ id: ['A'], cyclists: [6] });
  expect(notices.map(({ message }) => message)).toEqual([
    expect.stringMatching(/^1.0 km of lanes have no opening year/),
    expect.stringMatching(/^1.0 km of tracks on streets have a year of upgrade/),
    expect.stringMatching(/^1.0 km of lanes opened in 2016/),
  ]);
});

test('with no lane between the years there is nothing to forecast', () => {
  expect(() => earlierCity([lane('lane', 2005), lane('lane', 2016)], observedIn(2006, 2016), YEARS)).toThrow(
    /No lane opened from 2006 to 2015.* from 2005 to 2016/,
  );
});
