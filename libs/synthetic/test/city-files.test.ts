import { lineLengthM, type LonLat } from '@modeshare/network';
import { sum } from '@modeshare/numerics';
import { describe, expect, it } from 'vitest';
import { cityFiles, type CitySize } from '../src/index.js';
import { isStronglyConnected, pieces, reversed, type Arc } from './reach.js';

interface Feature<Coordinates> {
  properties: Record<string, string>;
  geometry: { coordinates: Coordinates };
}
type Street = Feature<LonLat[]>;

function city(size: CitySize, seed: number) {
  const [streetFile, zoneFile, odFile] = cityFiles({ size, seed });
  const streets: Street[] = JSON.parse(streetFile.text).features;
  const zones: Feature<LonLat[][]>[] = JSON.parse(zoneFile.text).features;
  const od = odFile.text.trim().split('\n').slice(1);
  return { streets, zones, od: od.map((row) => row.split(',')) };
}

const arcs = (streets: Street[]): Arc[] =>
  streets.flatMap(({ properties, geometry: { coordinates } }) => {
    const forward: Arc[] = [[coordinates[0].join(), coordinates.at(-1)!.join()]];
    return properties.oneway === 'yes' ? forward : [...forward, ...reversed(forward)];
  });
const lengthM = (streets: Street[]) => sum(streets.map(({ geometry }) => lineLengthM(geometry.coordinates)));
const isArterial = ({ properties }: Street) => ['primary', 'secondary', 'tertiary'].includes(properties.highway);

function contains(ring: LonLat[], [x, y]: LonLat) {
  const crossings = ring.slice(1).filter(([x1, y1], k) => {
    const [x0, y0] = ring[k];
    return y0 > y !== y1 > y && x < x0 + ((x1 - x0) * (y - y0)) / (y1 - y0);
  });
  return crossings.length % 2 === 1;
}

const SIZES = [
  { size: 'small', streets: 900, pairs: 300, zones: 20, commuters: 25_000, bridges: 3 },
  { size: 'paper', streets: 4127, pairs: 887, zones: 64, commuters: 90_000, bridges: 5 },
] as const;

describe.each(SIZES.flatMap((wanted) => [0, 1, 2].map((seed) => ({ ...wanted, seed }))))(
  'the $size city of seed $seed',
  (wanted) => {
    const { streets, zones, od } = city(wanted.size, wanted.seed);

    it('has its stated numbers of streets, zones and pairs', () => {
      expect([streets.length, zones.length, od.length]).toEqual([wanted.streets, wanted.zones, wanted.pairs]);
    });

    it('lets cars and bicycles get from anywhere to anywhere, despite its one-way streets', () => {
      expect(streets.some(({ properties }) => properties.oneway === 'yes')).toBe(true);
      expect(isStronglyConnected(arcs(streets))).toBe(true);
      expect(isStronglyConnected(arcs(streets.filter((s) => s.properties.highway !== 'cycleway')))).toBe(true);
    });

    it('falls into two banks without its few bridges', () => {
      const onLand = streets.filter(({ properties }) => !properties.bridge);
      expect(streets.length - onLand.length).toBe(wanted.bridges);
      expect(pieces(arcs(onLand)).filter((junctions) => junctions > 40)).toHaveLength(2);
    });

    it('has unbroken, named arterials that are about a quarter of its length', () => {
      const arterials = streets.filter(isArterial);
      expect(Math.abs(lengthM(arterials) / lengthM(streets) - 0.25)).toBeLessThan(0.05);
      for (const name of new Set(arterials.map(({ properties }) => properties.name))) {
        expect(pieces(arcs(arterials.filter(({ properties }) => properties.name === name))), name).toHaveLength(1);
      }
    });

    it('has a riverside path, and lanes that do not join up', () => {
      expect(lengthM(streets.filter(({ properties }) => properties.highway === 'cycleway'))).toBeGreaterThan(1000);
      expect(pieces(arcs(streets.filter(({ properties }) => properties.cycleway === 'lane'))).length).toBeGreaterThan(
        1,
      );
    });

    it('has zones that cover its streets without overlapping', () => {
      const points = streets.filter(({ properties }) => !properties.bridge).map((s) => s.geometry.coordinates[1]);
      const inOneZone = points.filter(
        (at) => zones.filter((z) => contains(z.geometry.coordinates[0], at)).length === 1,
      );
      expect(inOneZone.length / points.length).toBeGreaterThan(0.99);
    });

    it('has whole commuters between different zones, of whom 5% cycle and 45% drive', () => {
      const ids = zones.map(({ properties }) => properties.id);
      for (const [origin, destination, all, ...modes] of od) {
        expect(origin !== destination && ids.includes(origin) && ids.includes(destination)).toBe(true);
        expect(modes.join()).toMatch(/^\d+,\d+,\d+$/);
        expect(sum(modes.map(Number))).toBe(Number(all));
      }
      const share = (column: number) => sum(od.map((row) => Number(row[column]))) / wanted.commuters;
      expect([2, 3, 4].map((column) => share(column).toFixed(2))).toEqual(['1.00', '0.05', '0.45']);
    });
  },
);

describe('cityFiles', () => {
  it('gives the same files for the same seed, and others for another', () => {
    const files = cityFiles({ size: 'small', seed: 7 });
    expect(cityFiles({ size: 'small', seed: 7 })).toEqual(files);
    cityFiles({ size: 'small', seed: 8 }).forEach(({ text }, k) => expect(text).not.toBe(files[k].text));
  });

  it('says in both maps that the city is not real', () => {
    const [streets, zones, od] = cityFiles({ size: 'small', seed: 1 });
    expect([streets.name, zones.name, od.name]).toEqual(['streets.geojson', 'zones.geojson', 'od.csv']);
    for (const { text } of [streets, zones]) expect(JSON.parse(text).generated).toMatch(/not a real place/);
  });
});
