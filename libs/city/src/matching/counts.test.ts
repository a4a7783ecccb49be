import { describe, expect, it } from 'vitest';
import type { TrafficCount } from './observations.js';
import type { Street } from '../streets/street-map.js';
import { at, told, town, way } from '../test/town.js';
import { matchCounts } from './counts.js';

function matched(streets: Street[], place: string, more: Partial<TrafficCount> = {}): string {
  const count: TrafficCount = { site: '1', road: '', place: at(place), vehicles: 9000, per: 'day', ...more };
  return told(streets, matchCounts(streets, [count])[0]);
}

const junction = town(
  way('main', '-200 0, 0 0, 300 0', { name: 'High Street', ref: 'A38;A4' }),
  way('side', '0 0, 0 200', { name: 'North Mill Lane', roadClass: 'residential' }),
  way('yard', '100 12, 200 12', { roadClass: 'service' }),
  way('path', '100 -8, 200 -8', { roadClass: 'path', driving: 'none' }),
);
const dual = town(
  way('east', '0 10, 400 10', { name: 'Ring Road', driving: 'forward' }),
  way('west', '0 -20, 400 -20', { name: 'Ring Road', driving: 'backward' }),
  way('filter', '400 0, 0 0', { driving: 'forward' }),
  way('frontage', '0 28, 400 28', { name: 'Shop Row', roadClass: 'residential' }),
);
const oneWay = town(
  way('only', '0 0, 400 0', { name: 'First Street', driving: 'forward' }),
  way('next', '400 35, 0 35', { name: 'Second Street', driving: 'forward' }),
);

describe('a point', () => {
  it.each([
    ['prefers the main road to a nearer side street', '3 12', {}, 'main/2 1, -main/2 1'],
    ['prefers it to a nearer service road', '150 10', {}, 'main/2 1, -main/2 1'],
    ['never takes a path', '150 -8', { vehicles: 2000 }, 'main/2 1, -main/2 1'],
    ['takes the side street when its flow is that small', '3 12', { vehicles: 300 }, 'side 1, -side 1'],
    ['takes the street of its name, however spelt', '10 4', { road: 'N MILL LN' }, 'side 1, -side 1'],
    ['takes the road of its number', '2 40', { road: 'A 4', vehicles: 900 }, 'main/2 1, -main/2 1'],
    ['takes the street that runs its way', '5 8', { heading: 180, vehicles: 2500 }, '-side 1'],
    ['takes the arc of its heading', '-100 5', { heading: 250 }, '-main/1 1'],
    ['is refused far from any street', '150 70', { vehicles: 20 }, 'no drivable street is within 50 m'],
    [
      'is refused on a street too small',
      '0 150',
      { vehicles: 80_000 },
      'the streets within 50 m are too small to carry it',
    ],
    ['is refused across its street', '-150 0', { heading: 0 }, 'its heading is at right angles to its street'],
  ])('%s', (_, place, more, expected) => {
    expect(matched(junction, place, more)).toBe(expected);
  });

  it('takes both carriageways when it is of both directions', () => {
    expect(matched(dual, '200 14')).toBe('east 1, -west 1');
  });

  it('finds the other carriageway, and not a nearer street, when it heads against its own', () => {
    expect(matched(dual, '200 14', { heading: 270 })).toBe('-west 1');
  });

  it('does not take the next street for a carriageway', () => {
    expect(matched(oneWay, '200 2')).toBe('only 1');
    expect(matched(oneWay, '200 2', { heading: 270 })).toBe('its street is one-way against its heading');
  });

  it('follows the course of a street that bends across its heading', () => {
    const bend = town(way('bend', '0 0, 200 0, 190 100, 400 100'));
    expect(matched(bend, '195 50', { heading: 90 })).toBe('bend 1');
  });

  it("puts a site's directions on one road, however unequal their flows", () => {
    const streets = town(way('big', '0 0, 400 0'), way('small', '0 30, 400 30', { roadClass: 'residential' }));
    const site = { site: '1', road: '', place: at('200 15'), per: 'day' } as const;
    const counts = [
      { ...site, heading: 90, vehicles: 14_000 },
      { ...site, heading: 270, vehicles: 200 },
    ];
    expect(matchCounts(streets, counts).map((match) => told(streets, match))).toEqual(['big 1', '-big 1']);
  });

  it('has a reason where nothing can be driven', () => {
    expect(matched([], '0 0')).toBe('no drivable street is within 50 m');
  });
});

describe('a line', () => {
  it('gives the mean by length in each direction', () => {
    expect(matched(junction, '-100 -3, 300 -3')).toBe('main/1 0.25, main/2 0.75, -main/1 0.25, -main/2 0.75');
  });

  it('follows its heading, whichever way it was drawn', () => {
    expect(matched(junction, '-100 -3, 300 -3', { heading: 270 })).toBe('-main/2 0.75, -main/1 0.25');
  });

  it('takes both carriageways from a centre line', () => {
    expect(matched(dual.slice(0, 2), '50 -2, 350 -2')).toBe('east 1, -west 1');
  });

  it('stays on a one-way street that it was drawn against', () => {
    expect(matched(oneWay, '350 2, 50 2')).toBe('only 1');
    expect(matched(oneWay, '350 2, 50 2', { heading: 270 })).toBe('its street is one-way against its heading');
  });

  it('is refused off the map', () => {
    expect(matched(junction, '0 900, 300 900')).toBe('no drivable street is within 60 m');
  });
});
