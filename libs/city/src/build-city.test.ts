import { describe, expect, it } from 'vitest';
import { largestStrongComponent, WALK_M_A_MINUTE } from '@modeshare/network';
import { buildCity } from './build-city.js';
import type { ExistingLane, LaneKind } from './streets/existing-lanes.js';
import { withLooseFerries } from './streets/ferries.js';
import { hasCycleFacility } from './streets/road-space.js';
import { arcsFor, facilityOf, lengthOf, splitIntoStreets, type StreetMap } from './streets/street-map.js';
import type { Way } from './streets/way.js';
import { at, way } from './test/town.js';

const one = (value: number) => Float64Array.of(value);

function built(map: StreetMap, existingLanes?: ExistingLane[], hasAllTrips = true) {
  const zones = at('0 0, 0 1000').map((centre, k) => ({ id: `${k}`, name: `${k}`, centre, rings: [] }));
  const trips = { origin: ['0'], destination: ['1'], trips: one(10), cyclists: one(1), drivers: one(5) };
  const { city, notices } = buildCity(
    { map, zones, trips, existingLanes },
    { gapM: 60, pointsPerZone: 1 },
    { hasAllTrips },
  );
  return { ...city, told: notices.map(({ message }) => message).join() };
}

/** Two roads a kilometre apart, joined at their western ends. */
const town = (south: Partial<Way> = {}, ...more: Way[]): StreetMap => ({
  ...splitIntoStreets([
    way('south', '0 0, 1000 0', south),
    way('west', '0 0, 0 1000'),
    way('north', '0 1000, 1000 1000'),
    ...more,
  ]),
  drivingSide: 'left',
});
const lane = (kind: LaneKind, line: string): ExistingLane => ({ kind, cycleway: 'lane', line: at(line) });
const paths = ({ streets }: StreetMap) => [...streets.keys()].filter((s) => streets[s].id.startsWith('trail'));
const roadIds = ({ streets }: StreetMap) => streets.flatMap(({ id, roadClass }) => (roadClass === 'path' ? [] : id));
const isConnected = (map: StreetMap) => largestStrongComponent(arcsFor(map, 'cycling')).every(Boolean);
/** A network has as many loops as streets, less those of a tree. */
const loops = ({ streets, junctions }: StreetMap) => streets.length - junctions.length + 1;

it("a bollard closes its street and ends its turn bans, but not in the paper's model", () => {
  const map = {
    ...town(),
    bannedTurns: [
      [1, 2],
      [2, 4],
    ],
  };
  map.streets[0].hasBollard = true;
  const city = built(map);
  expect(city.streets[0]).toMatchObject({ driving: 'none', cycling: 'both', roadClass: 'primary' });
  expect(city.bannedTurns).toEqual([[2, 4]]);
  expect(built(map, undefined, false).streets).toEqual(map.streets);
});

describe('a ferry', () => {
  const ferried = (line: string) =>
    withLooseFerries(town(), [
      way('ferry', line, { roadClass: 'path', driving: 'none', ferry: { crossingMinutes: 5, waitMinutes: 10 } }),
    ]);

  it('is reached along its piers, and is no provision', () => {
    const city = built(ferried('990 80, 500 1000'));
    const ferry = city.streets.at(-1)!;
    expect([isConnected(city), loops(city), city.drivingSide]).toEqual([true, 1, 'left']);
    expect(ferry.ferry?.crossingMinutes).toBeCloseTo(5 + Math.hypot(10, 80) / WALK_M_A_MINUTE, 2);
    expect(hasCycleFacility(ferry)).toBe(false);
  });

  it('is left out if only one bank has streets', () => {
    const city = built(ferried('500 10, 500 100'));
    expect(city.streets).toEqual(town().streets);
    expect(city.told).toContain('way ferry');
  });

  it("leaves the paper's network as it is without it", () => {
    expect(built(ferried('500 0, 500 1000'), undefined, false)).toEqual(built(town(), undefined, false));
  });
});

it.each<[LaneKind, Partial<Way>, string]>([
  ['lane', {}, 'lane lane both'],
  ['track', { cycleway: 'lane' }, 'track track both'],
  ['lane', { cycleway: 'track' }, 'track track both'],
  ['bus lane', { cycleway: 'lane', facilities: ['lane', 'none'] }, 'lane bus-lane both'],
  ['lane', { driving: 'forward' }, 'lane none both'],
  ['contraflow lane', { driving: 'backward', cycling: 'backward' }, 'lane none both'],
  ['contraflow track', {}, 'none track both'],
  ['cycle street', {}, 'none none both'],
])('an existing %s drawn westward on %o gives %s', (kind, south, expected) => {
  const [street] = built(town(south), [lane(kind, '1000 5, 0 5')]).streets;
  expect(`${facilityOf(street, 0)} ${facilityOf(street, 1)} ${street.cycling}`).toBe(expected);
  expect(street.isCycleStreet ?? false).toBe(kind === 'cycle street');
});

describe('trails', () => {
  const withTrails = (map: StreetMap, ...lines: string[]) =>
    built(
      map,
      lines.map((line) => lane('track', line)),
    );

  it('take the junctions near their ends, and split no street there', () => {
    const city = withTrails(town(), '990 5, 990 995');
    expect([roadIds(city), loops(city), city.drivingSide]).toEqual([['south', 'west', 'north'], 1, 'left']);
    expect(lengthOf(city.streets, paths(city))).toBeCloseTo(1000, -1);
  });

  it('join a street that they cross, unless it is on a bridge', () => {
    const line = '500 -200, 500 1000';
    expect(loops(withTrails(town(), line))).toBe(1);
    expect(loops(withTrails(town({ structure: 'bridge' }), line))).toBe(0);
  });

  it('join each other in any order, at their ends and where they cross', () => {
    const lines = ['500 0, 500 300', '500 300, 500 600', '500 605, 500 1000', '0 450, 800 450', '700 450, 700 700'];
    for (const city of [lines, lines.toReversed()].map((order) => withTrails(town(), ...order))) {
      expect([isConnected(city), loops(city)]).toEqual([true, 2]);
      expect(lengthOf(city.streets, paths(city)) / 2050).toBeCloseTo(1, 2);
    }
  });

  it('close on themselves if they are rings', () => {
    const city = withTrails(town(), '500 0, 500 300', '300 500, 300 300, 700 300, 700 500, 300 500');
    expect([isConnected(city), loops(city)]).toEqual([true, 1]);
  });

  it('are routes only once they leave the street that they follow', () => {
    const city = withTrails(town(), '0 10, 700 10, 700 1000');
    expect([facilityOf(city.streets[0], 0), loops(city)]).toEqual(['track', 1]);
    expect(lengthOf(city.streets, paths(city))).toBeCloseTo(1000, -1);
  });

  it('repeat neither each other nor a path of the network, which takes them from the road beside it', () => {
    const path = way('path', '0 0, 10 15, 990 15, 1000 0', { roadClass: 'path', driving: 'none' });
    expect(withTrails(town({}, path), '10 12, 990 12').streets).toEqual(town({}, path).streets);
    expect(paths(withTrails(town(), '500 0, 500 1000', '505 0, 505 1000'))).toHaveLength(1);
  });

  it("are counted if they join nothing, and are never in the paper's model", () => {
    const city = withTrails(town(), '500 0, 500 1000', '200 300, 200 700');
    expect(city.told).toMatch(/1.0 km become paths.* 0.4 km of paths that join nothing/);
    const lanes = ['0 0, 1000 0', '500 0, 500 1000'].map((line) => lane('track', line));
    expect(built(town(), lanes, false).streets).toHaveLength(3);
  });
});
