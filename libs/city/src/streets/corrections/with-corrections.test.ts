import { describe, expect, it } from 'vitest';
import { headOf, tailOf } from '@modeshare/network';
import { at, way } from '../../test/town.js';
import { splitIntoStreets, type StreetMap } from '../street-map.js';
import type { Correction } from './correction.js';
import { isDrivable, MapEditor } from './map-editor.js';
import { withCorrections } from './with-corrections.js';

const line = (text: string, values = {}, more = {}): Correction => ({
  row: 'row 2',
  line: at(text),
  values,
  missing: {},
  ...more,
});
const point = (text: string, more = {}): Correction => ({ row: 'row 3', place: at(text)[0], values: {}, ...more });
const mapOf = (...ways) => splitIntoStreets(ways);
const corrected = (map: StreetMap, ...corrections: Correction[]) => withCorrections(map, corrections).map;

const placeOf = ({ junctions }: StreetMap, node: number) =>
  junctions[node].place.map((degrees) => Math.round(degrees * 111_195) + 0).join(' ');
/** Arcs as the places that they pass. */
const path = (map: StreetMap, arcs: number[]) =>
  [tailOf(map.streets, arcs[0]), ...arcs.map((arc) => headOf(map.streets, arc))]
    .map((node) => placeOf(map, node))
    .join(', ');
const streetsWhere = (map: StreetMap, test) =>
  map.streets.flatMap((street, s) => (test(street) ? path(map, [2 * s]) : []));
const added = (map: StreetMap) => streetsWhere(map, ({ id }) => id.startsWith('added'));

const TEE = mapOf(
  way('a', '0 0, 300 0', { lanes: 3, lanesEachWay: [2, 1], capacity: 900 }),
  way('b', '600 0, 300 0'),
  way('c', '300 0, 300 200'),
);

describe('values', () => {
  it('go to the streets under a line, and new lanes discard what followed from the old', () => {
    const before = structuredClone(TEE);
    const { map, notices } = withCorrections(TEE, [line('5 8, 590 -6', { lanes: 2, widthM: 7 })]);
    expect(map.streets.map(({ widthM }) => widthM)).toEqual([7, 7, undefined]);
    expect(Object.keys(map.streets[0]).filter((key) => /lanes|capacity/.test(key))).toEqual(['lanes']);
    expect(notices.map(({ message }) => message)).toEqual(['The corrections set values on 2 streets (600 m).']);
    expect(TEE).toEqual(before);
  });

  it('by direction follow the drawn line', () => {
    const { streets } = corrected(TEE, line('0 0, 600 0', { lanes: 4, forwardLanes: 3 }));
    expect(streets.map(({ lanesEachWay }) => String(lanesEachWay))).toEqual(['3,1', '1,3', 'undefined']);
    expect(corrected(TEE, line('300 0, 0 0', { forwardLanes: 2 })).streets[0]).toMatchObject({
      lanes: 4,
      lanesEachWay: [2, 2],
    });
  });

  it('keep a bus lane, and a capacity that another correction gave', () => {
    const map = mapOf(way('a', '0 0, 300 0', { busLanes: [1, 0] }));
    const { streets } = corrected(map, point('9 9', { values: { capacity: 700 } }), line('0 0, 300 0', { lanes: 5 }));
    expect(streets[0]).toMatchObject({ lanesEachWay: [3, 2], capacity: 700 });
  });

  it('split a long street where the line ends, but not for a slip of the hand', () => {
    const narrow = (text: string) =>
      streetsWhere(corrected(TEE, line(text, { widthM: 4 })), ({ widthM }) => widthM === 4);
    expect(narrow('100 3, 120 3')).toEqual(['100 0, 120 0']);
    expect(narrow('20 3, 315 3')).toEqual(['0 0, 300 0']);
  });

  it('leave banned turns, give-way lines and signals where they were', () => {
    const streets = TEE.streets.with(0, { ...TEE.streets[0], givesWay: 'both', midBlockSignals: 1 });
    const map = corrected(
      {
        ...TEE,
        streets,
        bannedTurns: [
          [0, 4],
          [2, 1],
          [0, 1],
          [5, 1, 0],
        ],
      },
      line('0 0, 100 0', { widthM: 4 }),
    );
    expect(map.bannedTurns?.map((arcs) => path(map, arcs))).toEqual([
      '100 0, 300 0, 300 200',
      '600 0, 300 0, 100 0',
      '100 0, 300 0, 100 0',
      '300 200, 300 0, 100 0, 0 0, 100 0',
    ]);
    expect([map.streets[0].givesWay, map.streets[3].givesWay]).toEqual(['backward', 'forward']);
    expect(streetsWhere(map, ({ midBlockSignals }) => midBlockSignals)).toEqual(['100 0, 300 0']);
  });
});

describe('a control', () => {
  const controlled = (map: StreetMap) =>
    map.junctions.flatMap(({ control }, node) => (control ? placeOf(map, node) : []));

  it('is set on both halves of a divided road, but not on the next side road', () => {
    const oneWay = { driving: 'forward' } as const;
    const halves = [way('e', '-99 0, 0 0, 99 0', oneWay), way('w', '99 20, 0 20, -99 20', oneWay)];
    const map = mapOf(...halves, way('n', '0 -99, 0 -15, 0 0, 0 20, 0 99'), way('side', '0 -15, 99 -50'));
    expect(controlled(corrected(map, point('2 3', { control: 'signal' })))).toEqual(['0 0', '0 20']);
  });

  it('takes away the give-way signs of its junction', () => {
    const streets = TEE.streets.with(2, { ...TEE.streets[2], givesWay: 'both' });
    expect(corrected({ ...TEE, streets }, point('300 9', { control: 'signal' })).streets[2].givesWay).toBe('forward');
  });
});

describe('a missing street', () => {
  it('joins a junction at one end and splits a street at the other', () => {
    const map = corrected(TEE, line('100 8, 290 195', { lanes: 1 }, { missing: { name: 'Link', driving: 'forward' } }));
    expect(added(map)).toEqual(['100 0, 300 200']);
    expect(map.streets.at(-1)).toMatchObject({ name: 'Link', driving: 'forward', roadClass: 'primary', lanes: 1 });
  });

  it('fills a short gap in a straight road, and picks up a dead end on its way', () => {
    const ends = [way('a', '0 0, 100 0'), way('b', '130 0, 200 0'), way('c', '115 -99, 115 -8')];
    expect(added(corrected(mapOf(...ends), line('100 0, 130 0', { lanes: 2 })))).toEqual([
      '100 0, 115 -8',
      '115 -8, 130 0',
    ]);
  });

  it('may join only one that is listed after it, and a loose end is told', () => {
    const { map, notices } = withCorrections(TEE, [line('100 -200, 300 -200'), line('100 0, 100 -200')]);
    expect(added(map)).toEqual(['100 0, 100 -200', '100 -200, 300 -200']);
    expect(notices[1].message).toMatch(/1 end with no street .* row 2 \(longitude 0.00270/);
  });

  it('may lie beside another, if it has a class', () => {
    const map = corrected(TEE, line('0 15, 200 15', {}, { missing: { roadClass: 'path' } }));
    expect(map.streets.at(-1)).toMatchObject({ roadClass: 'path', driving: 'none', cycling: 'both' });
  });

  const RING = '20 0, 14 14, 0 20, -14 14, -20 0, -14 -14, 0 -20, 14 -14, 20 0';
  const GAP = mapOf(
    way('e', '24 0, 99 0', { roadClass: 'tertiary' }),
    way('n', '0 18, 0 99', { roadClass: 'secondary' }),
    way('w', '-20 0, -99 0', { roadClass: 'residential' }),
  );

  it.each([RING, RING.split(', ').reverse().join()])(
    'is a roundabout that turns by the side of the road: %s',
    (ring) => {
      const [left, right] = ['left', 'right'].map((roundabout) => corrected(GAP, line(ring, {}, { roundabout })));
      expect(added(left).sort()).toEqual(['-20 0, 0 18', '0 18, 24 0', '24 0, -20 0']);
      expect(added(right).sort()).toEqual(['-20 0, 24 0', '0 18, -20 0', '24 0, 0 18']);
      expect(left.streets.slice(3)).toMatchObject(
        Array(3).fill({ roundabout: true, driving: 'forward', roadClass: 'secondary' }),
      );
      expect(left.streets.slice(3).reduce((all, { lengthM }) => all + lengthM, 0) / (2 * Math.PI * 20)).toBeCloseTo(
        1,
        1,
      );
    },
  );

  it('is not added again once the network has it', () => {
    const ring = line(RING, { lanes: 2 }, { roundabout: 'left' });
    expect(corrected(corrected(GAP, ring), ring).streets).toHaveLength(6);
  });
});

it.each([
  [line('0 500, 200 500'), /^row 2: .* longitude 0.00000, latitude 0.00450 runs along no street, and joins none/],
  [line('0 0, 300 0'), /row 2: .* sets nothing/],
  [point('100 0', { control: 'signal' }), /row 3: .* no junction/],
  [point('100 25', { values: { lanes: 2 } }), /row 3: .* no street/],
  [line('320 0, 300 20, 280 0, 300 -20, 320 0', {}, { roundabout: 'left' }), /row 2: .* no dead end/],
])('a correction that does nothing is refused: %#', (correction, message) => {
  expect(() => withCorrections(TEE, [correction])).toThrow(message);
});

it('a place is on the nearest street for cars within 20 m', () => {
  const { streets } = mapOf(way('path', '0 10, 99 10', { driving: 'none' }), way('a', '0 0, 99 0'));
  expect(
    at('50 12, 50 21').map(
      (place) => new MapEditor({ junctions: [], streets }).nearestStreet(place, isDrivable)?.street,
    ),
  ).toEqual([1, undefined]);
});
