import type { Point } from '@modeshare/network';
import { sum, type Random } from '@modeshare/numerics';
import { uniform } from '../draws.js';

export interface MarketSize {
  /** They fill a grid row by row, and the last is an airport. */
  zones: number;
  across: number;
  districtsAcross: number;
  districtsDown: number;
  areas: number;
  /** 0 for a Monday. */
  firstDay: number;
  days: number;
  /** By all modes, in the mean quarter hour. */
  travellers: number;
  /** Travel falls to 1/e of the centre's at this distance, and to a place this far away. */
  reachKm: number;
  /** Utility, beyond what fares and waits explain. At −∞ there are no taxis. */
  taxiLiking: number;
  /** As the paper had them: pick-ups by company, and a survey. Otherwise the apps' trips are whole. */
  pickUpsOnly: boolean;
}

export const MARKET_SIZES = {
  small: {
    zones: 13,
    across: 4,
    districtsAcross: 2,
    districtsDown: 1,
    areas: 2,
    firstDay: 0,
    days: 7,
    travellers: 6000,
    reachKm: 6,
    taxiLiking: 0,
    pickUpsOnly: false,
  },
  paper: {
    zones: 263,
    across: 17,
    districtsAcross: 8,
    districtsDown: 7,
    areas: 4,
    firstDay: 0,
    days: 92,
    travellers: 8400,
    reachKm: 1.3,
    taxiLiking: 2.05,
    pickUpsOnly: true,
  },
} satisfies Record<string, MarketSize>;

export const ZONE_M = 1000;
const AREAS = ['Centre', 'Inner ring', 'Outer ring', 'Suburbs'];

/** The companies are invented. `wait` is in minutes, where nothing is out of the ordinary. */
export const SERVICES = [
  { name: 'Taxi', company: -1, fare: [3.5, 1.55, 0.3], wait: 0, luxury: 0, large: 0 },
  { name: 'Arrow', company: 0, fare: [2.5, 1.3, 0.35], wait: 4, luxury: 0, large: 0 },
  { name: 'Arrow XL', company: 0, fare: [3.5, 1.5, 0.4], wait: 4.5, luxury: 0, large: 1 },
  { name: 'Arrow Lux', company: 0, fare: [5, 1.8, 0.5], wait: 4, luxury: 1, large: 0 },
  { name: 'Breeze', company: 1, fare: [2.5, 1.25, 0.35], wait: 4.5, luxury: 0, large: 0 },
];
export const COMPANIES = ['Arrow', 'Breeze'];

/** Utility for each unit of money and minute of waiting, and for a minute in a luxury car, a large one, and any car. */
export const TASTES = { price: 0.15, wait: 0.25, waitInRush: 0.35, luxury: 0.06, capacity: 0.02, comfort: 0.06 };

export interface CityZone {
  corner: Point;
  centre: Point;
  district: number;
  area: string;
  borough: string;
  isAirport: boolean;
  neighbours: number[];
  /** By district: travellers in the mean quarter hour, and the trip's length. */
  routes: { travellers: number; km: number }[];
  /** 1 in the centre, and more where cars are scarce. */
  remoteness: number;
}

export interface City {
  zones: CityZone[];
  /** The zones of each. */
  districts: number[][];
  taxiLiking: number;
}

export function rideCity(size: MarketSize, random: Random): City {
  const { across, reachKm } = size;
  const down = Math.ceil((size.zones - 1) / across);
  const cells = Array.from({ length: size.zones }, (_, z) => ({
    x: z % across,
    y: Math.floor(z / across),
    isAirport: z === size.zones - 1,
  }));
  const keys = cells.map(({ x, y, isAirport }) =>
    isAirport
      ? -1
      : Math.floor((x * size.districtsAcross) / across) + across * Math.floor((y * size.districtsDown) / down),
  );
  const districts = [...new Set(keys)].map((key) => [...keys.keys()].filter((z) => keys[z] === key));
  const centres = cells.map(({ x, y }): Point => [(x + 0.5 - across / 2) * ZONE_M, (y + 0.5 - down / 2) * ZONE_M]);
  const km = (a: Point, b: Point = [0, 0]): number => Math.hypot(a[0] - b[0], a[1] - b[1]) / 1000;
  const pull = centres.map((centre, z) =>
    cells[z].isAirport ? 1.5 : Math.exp(-km(centre) / reachKm) * uniform(random, 0.7, 1.3),
  );
  const farthest = Math.max(...centres.slice(0, -1).map((centre) => km(centre)));

  const zones = cells.map(({ x, y, isAirport }, z): CityZone => {
    const out = Math.min(0.999, km(centres[z]) / farthest);
    const lengths = districts.map(
      (members) => 0.6 + (1.25 * sum(members.map((other) => km(centres[z], centres[other])))) / members.length,
    );
    const weights = districts.map(
      (members, d) => sum(members.map((other) => pull[other])) * Math.exp(-lengths[d] / (2 * reachKm)),
    );
    return {
      corner: [centres[z][0] - ZONE_M / 2, centres[z][1] - ZONE_M / 2],
      centre: centres[z],
      district: districts.findIndex((members) => members.includes(z)),
      area: AREAS[Math.floor(out ** 1.5 * size.areas)],
      borough: (y < down / 2 ? 'South' : 'North') + (size.zones < 50 ? '' : x < across / 2 ? '-west' : '-east'),
      isAirport,
      neighbours: [...cells.keys()].filter(
        (other) => other !== z && Math.abs(cells[other].x - x) <= 1 && Math.abs(cells[other].y - y) <= 1,
      ),
      routes: weights.map((weight, d) => ({
        travellers: (((size.travellers * pull[z]) / sum(pull)) * weight) / sum(weights),
        km: lengths[d],
      })),
      remoteness: 1 + 0.6 * out,
    };
  });
  return { zones, districts, taxiLiking: size.taxiLiking };
}

const HOURS = [
  0.7, 0.5, 0.35, 0.3, 0.3, 0.4, 0.7, 1.2, 1.45, 1.3, 1.1, 1.1, 1.1, 1.1, 1.15, 1.15, 1.25, 1.45, 1.55, 1.45, 1.3, 1.2,
  1.1, 0.8,
];

/** An hour's travel, against the mean hour's. */
export const busyness = (hour: number): number => (24 * HOURS[hour]) / sum(HOURS);
export const driveMinutes = (km: number): number => 2 + 2.8 * km;
export const transitMinutes = (km: number, { remoteness }: CityZone): number => 4 + 3 * remoteness + 3.2 * km;
/** To hail one in the street, today. Without the apps it would be two minutes more. */
export const taxiWait = ({ remoteness }: CityZone): number => 2.5 * remoteness ** 2;

/** How a city departs from the paper's model. */
export interface RideWorld {
  /** λ of a nested logit, in which every car is in one nest and transit is outside it. 1 by default. */
  nesting?: number;
  /** Taxis are outside that nest too. */
  areTaxisApart?: boolean;
  /** Lasting shocks to travel, of the city and of each zone, which raise surge: the standard deviation of each one's logarithm. */
  demandShocks?: number;
  /** What a trip would be charged, for the truth about a fee. By default it is 1 on each app trip. `hour` is of the week. */
  charge?(trip: { origin: number; destination: number; service: number; hour: number }): number;
}
