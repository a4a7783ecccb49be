import type { Limits } from '@modeshare/bike-lanes';
import { splitIntoStreets, type CityInputs, type RoadClass, type Way } from '@modeshare/city';
import type { LonLat } from '@modeshare/network';
import { seededRandom } from '@modeshare/numerics';

const COLUMNS = 7;
const ROWS = 5;
const BLOCK_DEGREES = 0.004;
const MAIN_CLASSES: RoadClass[] = ['primary', 'secondary', 'tertiary'];

/**
 * A generated grid with up to 17 corridors, few enough to try every plan. Its widths, its existing lanes, its
 * congestion, its share of cyclists and its limits all vary with the seed.
 */
export function smallCity(seed: number): { city: CityInputs; limits: Required<Pick<Limits, 'budget' | 'maxDelay'>> } {
  const random = seededRandom(seed);
  const between = (low: number, high: number): number => low + random() * (high - low);
  const places = Array.from({ length: COLUMNS * ROWS }, (_, node): LonLat => {
    const [x, y] = [node % COLUMNS, Math.floor(node / COLUMNS)];
    return [(x + between(-0.15, 0.15)) * BLOCK_DEGREES, (y + between(-0.15, 0.15)) * BLOCK_DEGREES];
  });

  const ways: Way[] = [];
  for (const { along, across, roads, blocks } of [
    { along: 1, across: COLUMNS, roads: ROWS, blocks: COLUMNS - 1 },
    { along: COLUMNS, across: 1, roads: COLUMNS, blocks: ROWS - 1 },
  ]) {
    for (let road = 0; road < roads; road++) {
      const roadClass = road % 2 === 0 ? MAIN_CLASSES[Math.floor(random() * 3)] : 'residential';
      const widthM = between(6.2, 11);
      for (let block = 0; block < blocks; block++) {
        if (roadClass === 'residential' && road === 1 && random() < 0.3) continue;
        const ends = [block, block + 1].map((step) => road * across + step * along);
        ways.push({
          id: String(ways.length),
          name: `${along === 1 ? 'Street' : 'Avenue'} ${road}`,
          roadClass,
          widthM,
          line: ends.map((node) => places[node]),
          nodeIds: ends.map(String),
          driving: 'both',
          cycling: 'both',
          cycleway: random() < 0.08 ? 'lane' : 'none',
          roundabout: false,
          slipRoad: false,
        });
      }
    }
  }

  const zones = [...places.keys()].filter((node) => node === 0 || node === places.length - 1 || random() < 0.35);
  const pairs = zones.flatMap((from) => zones.filter((to) => to !== from).map((to) => [from, to]));
  const meanTrips = between(3000, 30_000) / pairs.length;
  const cyclingShare = between(0.02, 0.3);
  const trips = Float64Array.from(pairs, () => Math.ceil(meanTrips * 3 * random() ** 2));
  return {
    city: {
      map: splitIntoStreets(ways),
      trips: {
        origin: pairs.map(([from]) => String(from)),
        destination: pairs.map(([, to]) => String(to)),
        trips,
        cyclists: trips.map((all) => Math.round(all * cyclingShare * between(0.2, 1.6))),
        drivers: trips.map((all) => Math.floor(all * between(0.25, 0.5))),
      },
    },
    limits: { budget: between(2700, 4700), maxDelay: between(0.02, 0.25) },
  };
}
