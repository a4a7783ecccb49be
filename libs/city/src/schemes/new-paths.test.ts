import { describe, expect, it } from 'vitest';
import { applyScheme, editsOf, schemeLengthM } from '../scheme.js';
import { splitIntoStreets } from '../streets/street-map.js';
import { at, way } from '../test/town.js';
import { newPaths } from './new-paths.js';

/** Two banks of a river, which a road joins in the west. */
const BANKS = splitIntoStreets([
  way('south', '0 0, 1000 0', { cycling: 'forward' }),
  way('north', '0 200, 1000 200'),
  way('west', '0 0, 0 200'),
]);
const paths = (map, ...lines) =>
  newPaths(
    map,
    lines.map((text, k) => ({ treatment: 'path', row: `row ${k + 1}`, id: '', line: at(text) })),
  );
const metres = ({ place }) => place.map((degrees) => Math.round(degrees * 111_195)).join(' ');

/** The new streets by their ends, with the parts of streets in brackets. */
function added(map, ...lines) {
  const { scheme, faults } = paths(map, ...lines);
  expect(faults).toEqual([]);
  const { streets, junctions } = applyScheme(map, scheme);
  expect(new Set(junctions.map(metres)).size).toBe(junctions.length);
  return streets.slice(map.streets.length).map(({ from, to, partOf }) => {
    const ends = `${metres(junctions[from])}, ${metres(junctions[to])}`;
    return partOf === undefined ? ends : `(${ends})`;
  });
}

describe('a path joins', () => {
  it('the junctions near its ends', () => expect(added(BANKS, '990 10, 1005 190')).toEqual(['1000 0, 1000 200']));

  it('a street part of the way along, where two ends reach each other', () => {
    expect(added(BANKS, '700 5, 1000 200', '300 -5, 0 200')).toEqual([
      ...['(0 0, 300 0)', '(300 0, 700 0)', '(700 0, 1000 0)'],
      ...['700 0, 1000 200', '300 0, 0 200'],
    ]);
  });

  it('other paths, end to end or in a T, in any order', () => {
    const lines = ['0 0, 500 100', '500 100, 1000 100, 1000 200', '750 95, 1000 0'];
    const expected = ['0 0, 500 100', '500 100, 750 100', '750 100, 1000 0', '750 100, 1000 200'];
    for (const order of ['012', '021', '102', '120', '201', '210'])
      expect(added(BANKS, ...[...order].map((k) => lines[k])).sort()).toEqual(expected);
  });

  it('two streets across a gap that is shorter than the reach of its ends', () => {
    const map = splitIntoStreets([way('main', '0 0, 200 0'), way('close', '100 12, 100 100')]);
    expect(added(map, '100 12, 100 0')).toEqual(['(0 0, 100 0)', '(100 0, 200 0)', '100 12, 100 0']);
  });

  it("the part of a street that a base's path has made", () => {
    const base = applyScheme(BANKS, paths(BANKS, '700 0, 1000 200').scheme);
    expect(added(base, '300 0, 0 200')).toEqual(['(0 0, 300 0)', '(300 0, 700 0)', '300 0, 0 200']);
  });
});

it('paths that join only each other are refused', () => {
  expect(paths(BANKS, '300 100, 400 50, 500 100', '500 100, 400 150, 300 100').faults).toHaveLength(2);
});

it('a path is closed until it is built, and its streets are added once', () => {
  const { scheme } = paths(BANKS, '500 0, 1000 200');
  const before = applyScheme(BANKS, editsOf(scheme, 'new-street'));
  const uses = ({ streets }) => streets.slice(3).map(({ driving, cycling }) => `${driving} ${cycling}`);
  expect(before.streets.slice(0, 3)).toEqual(BANKS.streets);
  expect(uses(before)).toEqual(['none forward', 'none forward', 'none none']);
  expect(applyScheme(before, scheme)).toEqual(applyScheme(BANKS, scheme));
  expect(uses(applyScheme(before, [...scheme, { treatment: 'contraflow', street: 0 }]))).toEqual(
    Array(3).fill('none both'),
  );
  expect(schemeLengthM(BANKS.streets, scheme)).toBeCloseTo(Math.hypot(500, 200), 1);
});

it('a path climbs evenly between the heights of its ends', () => {
  const slopes = [[1, 3], [0], [10]];
  const hilly = { ...BANKS, streets: BANKS.streets.map((street, s) => ({ ...street, gradients: slopes[s] })) };
  const { scheme } = paths(hilly, '500 0, 500 50', '500 50, 500 200');
  // The north bank is 20 m up, and the middle of the south bank 5 m.
  const even = [expect.closeTo((100 * 15) / 200, 2)];
  const { streets } = applyScheme(hilly, scheme);
  expect(editsOf(scheme, 'path').map(({ street }) => streets[street].gradients)).toEqual([even, even]);
});
