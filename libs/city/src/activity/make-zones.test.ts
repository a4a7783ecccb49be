import { isInside, type LonLat } from '@modeshare/network';
import { sum } from '@modeshare/numerics';
import { describe, expect, test } from 'vitest';
import { splitIntoStreets, type StreetMap } from '../streets/street-map.js';
import type { Way } from '../streets/way.js';
import { at, way } from '../test/town.js';
import type { Zone } from '../zones/zone.js';
import type { LandUse, Population } from './activity.js';
import { makeZones, type PeopledZone } from './make-zones.js';

const STEPS = Array.from({ length: 20 }, (_, i) => 100 * i);

/** Twenty streets each way, 100 m apart: 76 km in all, of which half is west of the middle. */
function gridTown(classOf: (x: number) => Way['roadClass'] = () => 'residential', ...more: Way[]): StreetMap {
  return splitIntoStreets([
    ...STEPS.map((y) => way(`y${y}`, STEPS.map((x) => `${x} ${y}`).join(), { roadClass: 'residential' })),
    ...STEPS.map((x) => way(`x${x}`, STEPS.map((y) => `${x} ${y}`).join(), { roadClass: classOf(x) })),
    ...more,
  ]);
}

const strip = (west: number, east: number): LonLat[][] => [at(`${west} -50, ${east} -50, ${east} 1950, ${west} 1950`)];
const area = (id: string, west: number, east: number): Zone => ({
  id,
  name: id,
  centre: at(`${(west + east) / 2} 950`)[0],
  rings: strip(west, east),
});
const HALVES = [area('west', -50, 950), area('east', 950, 1950)];
const each = (zones: PeopledZone[], kind: 'residents' | 'jobs' | 'schools'): number[] =>
  zones.map((zone) => Math.round(zone[kind]));

function cells(places: string, residents: number[], more: Partial<Population> = {}): Population {
  const [lon, lat] = [0, 1].map((axis) => Float64Array.from(at(places), (place) => place[axis]));
  return { lon, lat, residents: Float64Array.from(residents), ...more };
}

/** A building of `residents` at each junction whose x is one of these. */
function landUse(xs: number[], residents: number, more: Partial<LandUse> = {}): LandUse {
  const places = xs.flatMap((x) => STEPS.flatMap((y) => at(`${x + 10} ${y + 10}`)));
  const [lon, lat] = [0, 1].map((axis) => Float64Array.from(places, (place) => place[axis]));
  const buildings = { lon, lat, residents: lon.map(() => residents), jobs: lon.map(() => 0) };
  return { buildings, workplaces: [], workLand: [], schools: [], localities: [], ...more };
}

describe('from the streets alone', () => {
  test('300 people live on a kilometre, in zones of about equal activity that hold every junction once', () => {
    const map = gridTown();
    const { zones, notices } = makeZones(map, {});
    expect(sum(zones.map(({ residents }) => residents))).toBeCloseTo(76 * 300, 0);
    expect(zones).toHaveLength(40);
    for (const { residents } of zones) expect(Math.abs(residents / 570 - 1)).toBeLessThan(0.15);
    for (const { place } of map.junctions) expect(zones.some(({ rings }) => isInside(place, rings))).toBe(true);
    expect(notices).toMatchObject([{ level: 'warning', message: expect.stringContaining('22,800 residents') }]);
  });

  test('nobody lives on a motorway, and few on a road through open country', () => {
    const roads = [way('m', '1900 0, 9900 0', { roadClass: 'motorway' }), way('a', '0 0, -1000 0, -11000 0')];
    const spur = way('b', '-1000 0, -1000 10');
    const { zones } = makeZones(gridTown(undefined, ...roads, spur), {});
    const added = sum(zones.map(({ residents }) => residents)) - 76 * 300;
    // In town, its 11 km would house 3,300.
    expect([added > 0, added < 400]).toEqual([true, true]);
  });

  test('three quarters of the jobs are at the main roads, and the rest where people live', () => {
    const map = gridTown((x) => (x === 1400 || x === 1500 ? 'primary' : 'residential'));
    const [west, east] = each(makeZones(map, { zones: HALVES }).zones, 'jobs');
    expect(west / (west + east)).toBeCloseTo(0.25 / 2, 2);
  });

  test('a map of only main roads gets a warning, and one of only paths is refused', () => {
    const main = splitIntoStreets([way('a', '0 0, 1000 0'), way('b', '1000 0, 2000 0')]);
    expect(makeZones(main, {}).notices.map(({ kind }) => kind)).toContain('few-residential-streets');
    const paths = splitIntoStreets([way('a', '0 0, 1000 0', { roadClass: 'path', driving: 'none' })]);
    expect(() => makeZones(paths, {})).toThrow('open to both cars and bicycles');
  });
});

describe('with buildings', () => {
  test('they take the place of the streets where all are mapped, though they hold fewer', () => {
    expect(each(makeZones(gridTown(), { landUse: landUse(STEPS, 5), zones: HALVES }).zones, 'residents')).toEqual([
      1000, 1000,
    ]);
  });

  test('the streets stand in where none is mapped', () => {
    const zones = [area('mapped', -50, 450), area('unmapped', 1450, 1950)];
    const made = makeZones(gridTown(), { landUse: landUse(STEPS.slice(0, 10), 5), zones });
    // The last five columns have 9.5 km of streets along them, and 9 km across.
    expect(each(made.zones, 'residents')).toEqual([500, 18.5 * 300]);
    expect(made.notices[0].message).toMatch(/are in no zone/);
  });

  test('industrial land has jobs and no residents, a school has its places, and a suburb names a zone', () => {
    const [place] = at('300 300');
    const mapped = landUse([], 0, {
      workLand: [{ centre: HALVES[1].centre, rings: HALVES[1].rings, jobs: 9000 }],
      schools: [{ place: at('900 900')[0], pupils: 420 }],
      localities: [{ place, name: 'Easton' }],
    });
    const { zones } = makeZones(gridTown(), { landUse: mapped, zones: HALVES });
    expect([each(zones, 'residents'), each(zones, 'schools')]).toEqual([
      [38 * 300, 0],
      [420, 0],
    ]);
    expect(each(zones, 'jobs')[1]).toBe(9000);
    const made = makeZones(gridTown(), { landUse: { ...mapped, workLand: [] } }).zones;
    const nameAt = (text: string): unknown => made.find(({ rings }) => isInside(at(text)[0], rings))?.name;
    expect([nameAt('300 300'), nameAt('1900 1900')]).toEqual(['Easton', expect.stringMatching(/^Z0\d\d$/)]);
  });
});

describe('with a population', () => {
  test('a coarse cell is spread over its streets, and one far from them is left out and counted', () => {
    const population = cells('450 450, 450 1450, 1450 450, 1450 1450, 9000 0', [4000, 2000, 100, 0, 77], {
      jobs: Float64Array.of(0, 0, 0, 900, 5),
    });
    const { zones, notices } = makeZones(gridTown(), { population, zones: HALVES });
    expect([each(zones, 'residents'), each(zones, 'jobs')]).toEqual([
      [6000, 100],
      [0, 900],
    ]);
    expect(notices.map(({ message }) => message).join()).toContain('77 residents of --population are left out');
    expect(Math.max(...each(makeZones(gridTown(), { population }).zones, 'residents'))).toBeLessThan(400);
  });

  test('a district counts by the share of it that the network reaches, and streets that none covers get a warning', () => {
    const population = cells('0 950', [100_000], { rings: [[at('-950 0, 950 0, 950 1900, -950 1900')]] });
    const { zones, notices } = makeZones(gridTown(), { population, zones: HALVES });
    expect(each(zones, 'residents')).toEqual([50_000, 0]);
    expect(notices.map(({ kind }) => kind)).toContain('population-gaps');
  });

  test('one of another place is refused', () => {
    expect(() => makeZones(gridTown(), { population: cells('2800 0', [10]) })).toThrow('of the same place');
  });
});
