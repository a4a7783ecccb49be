import { describe, expect, it } from 'vitest';
import type { Street } from '../streets/street-map.js';
import { at, told, town, way } from '../test/town.js';
import { matchCycleCounts } from './cycle-counts.js';
import type { TrafficCount } from './observations.js';

const PATH = { roadClass: 'path', driving: 'none' } as const;
const ONE_WAY = { name: 'High Street', driving: 'forward', cycling: 'forward' } as const;

function matched(streets: Street[], place: string, more: Partial<TrafficCount> = {}): string {
  const count = { site: 'A', road: '', place: at(place), vehicles: 0, per: 'hour', ...more } as const;
  return told(streets, matchCycleCounts(streets, [count])[0]);
}

describe('a road with a track beside it and a greenway further off', () => {
  const streets = town(
    way('road', '0 0, 200 0', { name: 'High Street' }),
    way('track', '200 8, 0 8', PATH),
    way('greenway', '0 -40, 200 -40', PATH),
    way('alley', '100 -3, 100 -30', PATH),
  );
  const WHOLE = 'road 1, -road 1, track 1, -track 1';

  it.each([
    ['the road takes in the track', '100 1', {}, WHOLE],
    ['a heading takes one way of each', '100 1', { heading: 270 }, '-road 1, track 1'],
    ['a counter on the track has it alone', '50 7', { road: 'High Street' }, 'track 1, -track 1'],
    ['a count of motor traffic too is of the road', '50 7', { isOfRoad: true }, WHOLE],
    ['a counter near the greenway has that', '50 -30', { heading: 90 }, 'greenway 1'],
    ['a line is the mean along it', '0 0, 200 0', {}, WHOLE],
    ['a line has a heading', '0 -40, 200 -40', { heading: 270 }, '-greenway 1'],
    ['a count far away has none', '100 500', {}, 'no street or path is within 50 m'],
  ])('%s', (_, place, more, expected) => {
    expect(matched(streets, place, more)).toBe(expected);
  });
});

it('takes both carriageways, and a track in pieces or between them once', () => {
  const streets = town(
    way('east', '0 0, 200 0', ONE_WAY),
    way('west', '200 20, 0 20', ONE_WAY),
    way('median', '0 10, 200 10', PATH),
    way('before', '0 -6, 95 -6', PATH),
    way('after', '95 -6, 200 -6', PATH),
  );
  expect(matched(streets, '100 0')).toBe('east 1, median 1, -median 1, after 1, -after 1, west 1');
});

it('takes a contraflow, and refuses a heading that has none', () => {
  const withContraflow = town(way('a', '0 0, 200 0', { ...ONE_WAY, cycling: 'both' }));
  expect(matched(withContraflow, '100 0', { heading: 270 })).toBe('-a 1');
  expect(matched(town(way('a', '0 0, 200 0', ONE_WAY)), '100 0', { heading: 270 })).toContain('one-way');
});

it("does not move a motorway's count to the next street", () => {
  const streets = town(way('m', '0 0, 200 0', { roadClass: 'motorway', cycling: 'none' }), way('a', '0 30, 200 30'));
  expect(matched(streets, '100 0', { isOfRoad: true })).toBe('its street is closed to cycling');
});

describe('a junction', () => {
  const ROADS = [way('w', '-100 0, 0 0'), way('e', '100 0, 0 0'), way('n', '0 0, 0 100', { driving: 'forward' })];
  const entering = (...ways: ReturnType<typeof way>[]) => matched(town(...ways), '0 0', { isJunction: true });

  it('is entered by its roads, a contraflow and a path', () => {
    expect(entering(...ROADS, way('s', '0 -100, 0 0', PATH))).toBe('w 1, e 1, -n 1, s 1');
  });

  it('is entered by a track that passes it, and not again by the link from that', () => {
    const track = [way('t', '-100 -8, 0 -8, 100 -8', PATH), way('link', '0 -8, 0 0', PATH)];
    expect(entering(...ROADS, ...track)).toBe('w 1, e 1, -n 1, t/1 1, -t/2 1');
  });

  it('may be of paths alone, or of a path across a road', () => {
    expect(entering(...ROADS.map((road) => ({ ...road, ...PATH })))).toBe('w 1, e 1, -n 1');
    expect(entering(ROADS[0], ROADS[1], way('s', '0 -100, 0 0', PATH))).toBe('w 1, e 1, s 1');
  });
});
