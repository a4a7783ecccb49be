import { estimatesOf } from '@modeshare/econometrics';
import { Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { assumptionsOf, estimateDemand, weekStart, welfareOf } from '../src/index.js';
import { recordsOf, times, townOf } from './town.js';

const unusedIn = ({ notices }) => notices.filter(({ kind }) => kind === 'no-effect').map(({ option }) => option);

const ridesBy = (service, more = {}) =>
  times(12, { minute: 1, service, from: 'A', to: 'B', km: 2, minutes: 5, fare: 9, ...more });
const taxis = recordsOf('trips', ridesBy('Taxi'));
const files = [taxis, recordsOf('trips', ridesBy('Uber', { wait: 3, surge: 1.5 }))];
const everywhere = (value) => ({
  origin: [''],
  destination: [''],
  hour: Float64Array.of(NaN),
  value: Float64Array.of(value),
});

test('the choices of the equation have no effect where there is one service', () => {
  expect(unusedIn(townOf([taxis]))).toEqual(['reference', 'block', 'luxury', 'large']);
});

test('nor has naming a service that is left out, unless that unmarks one that is not', () => {
  const all = [...files, recordsOf('trips', [{ minute: 1, service: 'Via', from: 'A' }])];
  expect(unusedIn(townOf(all, { luxury: ['Via'], large: ['Uber'] }))).toEqual(['luxury']);
  const black = recordsOf('trips', ridesBy('Uber Black', { wait: 3 }));
  expect(unusedIn(townOf([...all, black], { luxury: ['Via'], large: ['Via'] }))).toEqual(['large']);
});

test('nor has dry weather, or a least number of trips that every whole count reaches', () => {
  const unusedWith = (mm, leastTrips) => {
    const rain = { localMinute: Float64Array.of(weekStart(1)), minutes: 60, rainMm: Float64Array.of(mm) };
    return unusedIn(estimateDemand({ ...townOf(files), rain }, assumptionsOf({ leastTrips })));
  };
  expect([unusedWith(0, 0.5), unusedWith(2, 3)]).toEqual([['weather', 'assume.leastTrips'], []]);
});

const marketSize = everywhere(1000);
const scenario = (surgeCap) => ({ fee: 1, taxiFee: 0, surgeCap, extraWait: 0 });

test.each([
  [
    'every table',
    { marketSize, transit: everywhere(30), taxiWaits: everywhere(5), scenario: scenario(1.2) },
    ['assume.carShare', 'assume.taxiCapacity'],
  ],
  [
    'a cap above all surge',
    { marketSize, transit: everywhere(30), scenario: scenario(2) },
    ['assume.carShare', 'assume.taxiCapacity', 'transit', 'taxiWaits', 'surgeCap'],
  ],
  [
    'no market size',
    { transit: everywhere(30), taxiWaits: everywhere(5), scenario: scenario(1.2) },
    [
      'assume.taxiCapacity',
      'marketSizes',
      'assume.carShare',
      'fee',
      'taxiFee',
      'fees',
      'surgeCap',
      'extraWait',
      'assume.nesting',
    ],
  ],
  ['no table', {}, ['assume.taxiCapacity', 'transit', 'taxiWaits', 'marketSizes', 'assume.carShare', 'assume.nesting']],
])('welfare with %s names the options that it could not use', (_, given, unused) => {
  const pooled = estimatesOf(['price', 'wait'], [0.2, 0.1], Matrix.zeros(2, 2), Infinity);
  expect(unusedIn(welfareOf(townOf(files), { pooled }, { ...given, assumptions: assumptionsOf({}), seed: 1 }))).toEqual(
    unused,
  );
});
