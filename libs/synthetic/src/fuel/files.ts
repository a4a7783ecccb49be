import { monthName } from '@modeshare/calendar';
import { normal, seededStream, sum, type Random } from '@modeshare/numerics';
import { uniform } from '../draws.js';
import { GENERATED, type TextFile } from '../files.js';
import { FUEL_TASTES, gridFor, HORIZONS, Travellers, type RouteMonth } from './travellers.js';

export const CORRIDOR_SIZES = {
  small: { routes: 3, months: 60, travellers: 50_000 },
  paper: { routes: 5, months: 84, travellers: 100_000 },
};

const FIRST_MONTH = 12 * 2003;
/** Before the first month, so that nobody is where they were put. */
const UNRECORDED_MONTHS = 12;
const INFLATION = 1.002;
const [SHOCK_SD, SHARED_SHOCK_SD] = [0.04, 0.02];
/** Of each mode on each route, in one month a year. */
const RESPONDENTS = 400;
const NAMES = ['Harbour', 'Lakeside', 'Northway', 'Ridge', 'Valley'];

export interface FuelTruth {
  tastes: typeof FUEL_TASTES;
  /** To a lasting rise in the price of fuel, at the last year's means: car, then transit. */
  longRunElasticities: number[];
}

export interface Corridors extends Record<keyof (typeof CORRIDOR_SIZES)['small'], number> {
  /** What transit's utility gains in a year, for reasons other than fuel. */
  transitGrowth?: number;
  /** With it, each mode has shocks that all routes share, and of which this much is left after a month. */
  persistence?: number;
}

/** A generated city's corridors. `realPrices`, one for each month, take the place of generated ones. */
export function fuelFiles(size: Corridors, seed: number, realPrices?: number[]): TextFile[] {
  const random = seededStream(seed, 0);
  const { crude, prices } = pricesOf(size.months, random, realPrices);
  const index = (t: number): number => INFLATION ** (t - size.months + 1);
  const nominalFare = (t: number): number => 1.5 + 0.25 * Math.floor(t / 28);
  const grid = gridFor(prices);
  const counts: string[][] = [[], []];
  const [routes, stayers] = [new Array<string>(), new Array<string>()];
  const cityWide = cityWideOf(size, seededStream(seed, size.routes + 1));
  const steady = [0, 1].map(() => [0, 0]);

  for (let r = 0; r < size.routes; r++) {
    const name = NAMES[r] ?? `Route ${r + 1}`;
    const fuel = Number((0.25 + (0.5 * r) / Math.max(1, size.routes - 1)).toFixed(2));
    const usual = [
      uniform(random, 0.2, 0.4) - (FUEL_TASTES.cost * fuel * sum(prices)) / prices.length,
      uniform(random, -0.3, -0.1) - FUEL_TASTES.cost * 1.9,
    ];
    const months = prices.map((price, t): RouteMonth => ({
      price,
      fare: nominalFare(t) / index(t),
      appeal: usual.map(
        (own, mode) =>
          own + cityWide[mode][t] + 0.04 * Math.sin((Math.PI * (t + 3 * mode)) / 6) + SHOCK_SD * normal(random),
      ),
    }));
    const people = new Travellers(size.travellers, fuel, grid, seededStream(seed, r + 1));
    for (let t = 0; t < UNRECORDED_MONTHS; t++) people.live(months[0]);
    const past: Uint8Array[] = [];
    months.forEach((month, t) => {
      people.live(month).forEach((trips, mode) => counts[mode].push(`${name},${monthName(FIRST_MONTH + t)},${trips}`));
      past[t] = people.modes.slice(0, 40 * RESPONDENTS);
      if (t > 12 && t % 12 === 3)
        stayers.push(...surveyOf(people, past, t).map((row) => `${name},${monthName(FIRST_MONTH + t)},${row}`));
    });
    routes.push(`${name},${size.travellers},${fuel}`);

    const mean = (valueOf: (month: RouteMonth) => number): number => sum(months.slice(-12).map(valueOf)) / 12;
    const last = {
      price: mean(({ price }) => price),
      fare: mean(({ fare }) => fare),
      appeal: [0, 1].map((mode) => mean(({ appeal }) => appeal[mode])),
    };
    [1e-9, 0.01].forEach((fuelChange, k) =>
      people.steadyShares({ ...last, fuelChange }).forEach((share, mode) => (steady[k][mode] += share)),
    );
  }

  const table = (name: string, header: string, rows: string[]): TextFile => ({
    name,
    text: `# ${GENERATED}\n${header}\n${rows.join('\n')}\n`,
  });
  const series = (name: string, header: string, valueOf: (t: number) => number): TextFile =>
    table(
      name,
      `month,${header}`,
      prices.map((_, t) => `${monthName(FIRST_MONTH + t)},${valueOf(t).toFixed(5)}`),
    );
  const truth: FuelTruth = {
    tastes: FUEL_TASTES,
    longRunElasticities: [0, 1].map((mode) => Math.log(steady[1][mode] / steady[0][mode]) / Math.log(1.01)),
  };
  return [
    table('traffic.csv', 'route,month,avg_weekday_vehicles', counts[0]),
    table('ridership.csv', 'route,month,avg_weekday_rides', counts[1]),
    table('routes.csv', 'route,market_size,gallons_a_trip', routes),
    table('stayers.csv', 'route,month,mode,months,share,respondents', stayers),
    series('prices.csv', 'price', (t) => prices[t] * index(t)),
    series('crude.csv', 'price', (t) => crude[t] * index(t)),
    series('fares.csv', 'fare', nominalFare),
    series('cpi.csv', 'index', (t) => 200 * index(t)),
    { name: 'truth.json', text: `${JSON.stringify(truth, null, 2)}\n` },
  ];
}

/** By mode and month. */
function cityWideOf({ months, transitGrowth = 0, persistence }: Corridors, random: Random): number[][] {
  return [0, transitGrowth].map((growth) => {
    let shock = 0;
    return Array.from({ length: months }, (_, t) => {
      if (persistence !== undefined) shock = persistence * shock + SHARED_SHOCK_SD * normal(random);
      return (growth * t) / 12 + shock;
    });
  });
}

/** Real. The pump's price follows crude oil's, which wanders. */
function pricesOf(months: number, random: Random, given?: number[]): { crude: number[]; prices: number[] } {
  let deviation = 0.15 * normal(random);
  const prices =
    given ?? Array.from({ length: months }, () => 3 * Math.exp((deviation = 0.93 * deviation + 0.08 * normal(random))));
  return { prices, crude: prices.map((price) => 10 * price ** 1.6 * Math.exp(0.03 * normal(random))) };
}

/** Each year's survey asks other people. */
function surveyOf({ modes, tenures }: Travellers, past: Uint8Array[], t: number): string[] {
  return ['car', 'transit'].flatMap((name, mode) =>
    HORIZONS.map((months) => {
      const first = (Math.floor(t / 12) * 5 * RESPONDENTS) % past[t].length;
      const asked = [...past[t].keys()]
        .map((i) => (i + first) % past[t].length)
        .filter((i) => past[t - months][i] === mode)
        .slice(0, RESPONDENTS);
      return `${name},${months},${(asked.filter((i) => modes[i] === mode && tenures[i] >= months).length / asked.length).toFixed(4)},${asked.length}`;
    }),
  );
}
