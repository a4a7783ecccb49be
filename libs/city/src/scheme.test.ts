import { describe, expect, it } from 'vitest';
import { applyScheme, builtEdits, schemeLengthM } from './scheme.js';
import { gradientsBetween } from './schemes/path-gradients.js';
import { lanesFor } from './streets/road-space.js';
import { splitIntoStreets } from './streets/street-map.js';
import { way } from './test/town.js';

const SPACE = { 'laneWidth.primary': 3.65, 'laneWidth.residential': 3, bikeLaneWidthM: 1.5, minRoadWidthM: 3 };
const FORWARD = { treatment: 'one-way', direction: 'forward' };
const mapOf = (more = {}) => splitIntoStreets([way('a', '0 0, 100 0', more)]);
const editsFrom = (edits) => edits.map((edit) => ({ street: 0, ...(edit.treatment ? edit : { treatment: edit }) }));
const edited = (more, ...edits) => applyScheme(mapOf(more), editsFrom(edits)).streets[0];

describe('the facilities, and the lanes and width that cars keep going forward', () => {
  const paint = (...facilities) => ({ cycleway: 'lane', facilities });
  const oneWay = { driving: 'forward', cycling: 'forward' };
  const buses = { lanes: 4, lanesEachWay: [2, 2], busLanes: [1, 1], facilities: ['bus-lane', 'bus-lane'] };

  it.each([
    ['a track', {}, ['track'], 'track track', 1, 3.65 - 1.5],
    ['a track on paint', paint('lane', 'lane'), ['track'], 'track track', 1, 3.65],
    ['a track on paint on one side', paint('lane', 'none'), ['track'], 'track track', 1, 3.65 - 0.75],
    [
      'paint opposite a track',
      { cycleway: 'track', facilities: ['track', 'none'], widthM: 9 },
      ['lane'],
      'track lane',
      1,
      3.75,
    ],
    ['a track beside bus lanes', buses, ['track'], 'track track', 1, 3.65 - 1.5],
    ['a track on a one-way street', oneWay, ['track'], 'track none', 2, 7.3 - 1.5],
    ['a track with a contraflow', oneWay, ['track', 'contraflow'], 'track track', 1, 7.3 - 3],
    ['a contraflow beside paint', { ...oneWay, cycleway: 'lane' }, ['contraflow'], 'lane none', 2, 7.3],
    ['bus lanes on four lanes', { lanes: 4 }, ['bus-lane'], 'bus-lane bus-lane', 1, 3.65],
    ['bus lanes on two assumed lanes', {}, ['bus-lane'], 'bus-lane bus-lane', 1, 2.75],
    ['bus lanes on a measured width', { widthM: 21 }, ['bus-lane'], 'bus-lane bus-lane', 2, 10.5 - 3.65],
    ['a bus lane beside paint', { ...oneWay, ...paint('lane', 'none') }, ['bus-lane'], 'lane none', 1, 3.65],
    ['one-way working', { roadClass: 'residential' }, [FORWARD], 'none none', 2, 6],
    ['one-way working between tracks', {}, ['track', FORWARD], 'track track', 1, 7.3 - 3],
    [
      'a reversal',
      { driving: 'backward', cycling: 'backward', lanes: 3, lanesEachWay: [0, 3] },
      [FORWARD],
      'none none',
      3,
      10.95,
    ],
  ])('with %s', (_, more, edits, facilities, lanes, widthM) => {
    const street = edited(more, ...edits);
    expect(street.facilities.join(' ')).toBe(facilities);
    expect(lanesFor(street, 0, SPACE)).toEqual({ lanes, laneWidthM: expect.closeTo(widthM / lanes, 9) });
  });
});

it('a street is built once, whatever it gets', () => {
  const scheme = editsFrom(['track', 'bus-lane', 'filter']);
  expect(builtEdits(scheme)).toEqual([scheme[0]]);
  expect(schemeLengthM(mapOf().streets, scheme)).toBeCloseTo(100, 2);
});

it('a part of a street has the gradients over it', () => {
  expect(gradientsBetween([2, 4, 6, 8], 0.5, 1)).toEqual([6, 8]);
  expect(gradientsBetween([2, 4, 6, 8], 0.125, 0.625)).toEqual([3, 5]);
});
