import type { Place, Residents, StatusHistory, Weather } from '@modeshare/bike-share';
import type { Zone } from '@modeshare/city';
import type { LonLat } from '@modeshare/network';
import { seededStream } from '@modeshare/numerics';
import { liveDays, PERIOD_MINUTES, PERIODS_A_DAY, RAIN_EFFECT } from './bike-share-days.js';
import { growTown } from './bike-share-town.js';
import { SHARES, WALKING } from './bike-share-users.js';
import { toLonLat } from './files.js';
import { placeNamer } from './names.js';

export interface SystemSize {
  stations: number;
  radiusM: number;
  snapshots: number;
  /** Districts are squares, so many across. */
  districtsAcross: number;
}

/** The paper's is that of Paris in Kabra, Belavina and Girotra (2020). */
export const SYSTEM_SIZES = {
  small: { stations: 150, radiusM: 2200, snapshots: 14 * PERIODS_A_DAY, districtsAcross: 2 },
  paper: { stations: 946, radiusM: 6050, snapshots: 22_744, districtsAcross: 5 },
} satisfies Record<string, SystemSize>;

const FIRST_MINUTE = Date.UTC(2025, 4, 5) / 60_000;

export interface GeneratedSystem {
  history: StatusHistory;
  weather: Required<Pick<Weather, 'localMinute' | 'minutes' | 'rainMm'>>;
  places: Place[];
  residents: Residents[];
  districts: Zone[];
  truth: { coefficients: Record<string, number>; rainEffect: number; tripsADay: number; lostADay: number };
}

/** A bike-share system whose riders follow the paper's model, with known parameters. */
export function bikeShareSystem(
  { stations, radiusM, snapshots, districtsAcross }: SystemSize,
  seed: number,
): GeneratedSystem {
  const random = seededStream(seed, 0);
  const town = growTown(stations, radiusM, random);
  const sideM = (2 * radiusM) / districtsAcross;
  const districtOf = town.stations.map(
    ([x, y]) => Math.floor((x + radiusM) / sideM) + districtsAcross * Math.floor((y + radiusM) / sideM),
  );
  const { bikes, isRaining, trips, lost } = liveDays(town, districtOf, snapshots, random);

  const nameOf = placeNamer(random);
  const minute = Float64Array.from({ length: snapshots }, (_, t) => FIRST_MINUTE + PERIOD_MINUTES * t);
  const days = snapshots / PERIODS_A_DAY;
  return {
    history: {
      stations: town.stations.map((at, s) => ({ id: `S${s + 1}`, name: nameOf(String(s)), place: toLonLat(at) })),
      minute,
      localMinute: minute,
      bikes,
    },
    weather: {
      localMinute: Float64Array.from(isRaining, (_, hour) => FIRST_MINUTE + 60 * hour),
      minutes: 60,
      rainMm: Float64Array.from(isRaining, (is) => (is ? 1.5 : 0)),
    },
    places: town.places.map(({ at, category }) => ({ place: toLonLat(at), category, weight: 1 })),
    residents: town.blocks.map(({ at, people }) => ({ centre: toLonLat(at), rings: [], people })),
    districts: Array.from({ length: districtsAcross ** 2 }, (_, d) => {
      const corner = ([across, up]: number[]): LonLat =>
        toLonLat([
          ((d % districtsAcross) + across) * sideM - radiusM,
          (Math.floor(d / districtsAcross) + up) * sideM - radiusM,
        ]);
      return {
        id: `D${d + 1}`,
        name: `District ${d + 1}`,
        centre: corner([0.5, 0.5]),
        rings: [
          [
            [0, 0],
            [1, 0],
            [1, 1],
            [0, 1],
            [0, 0],
          ].map(corner),
        ],
      };
    }),
    truth: {
      coefficients: {
        'walk.near': WALKING.near,
        'walk.far': WALKING.far,
        ...Object.fromEntries(Object.entries(SHARES).map(([origin, share]) => [`share.${origin}`, share])),
      },
      rainEffect: RAIN_EFFECT,
      tripsADay: trips / days,
      lostADay: lost / days,
    },
  };
}
