// Cities whose trips come from known mode choice coefficients. Nothing here is shared with the estimator.
import type { ByCoefficient, ChoiceData } from '@modeshare/mode-choice';
import { normal, seededRandom, sum, type Random } from '@modeshare/numerics';

export const TRUTH: ByCoefficient<number> = { coverage: 1.9, cyclingTime: -0.08, drivingTime: -0.1, otherTime: -0.03 };
export const TRUE_COVARIATES = { gradient: -0.2, carOwnership: 1.5, income: 0.05, stations: 0.02 };

export interface CityShape {
  zones: number;
  /** The share of all pairs of zones that have trips. */
  linked: number;
  /** The trips of a typical pair. */
  trips: number;
  /** How much lanes follow the surroundings. At 0, no instrument is relevant. */
  relevance?: number;
  coefficients?: Partial<ByCoefficient<number>>;
}

const SIDE_M = 22_000;
/** The spread of the Gaussian over which a zone's surroundings bear on its lanes and traffic. */
const REACH_M = 5000;
/** Standard deviations of ξ: the part that a zone gives to all its pairs, and a pair's own. */
const [ZONE_XI, PAIR_XI] = [0.15, 0.3];
/** Planners build lanes where people like cycling, and roads are slow where people like driving. */
const [LANES_PER_XI, MINUTES_PER_XI] = [0.12, 2];

function standardised(values: Float64Array): Float64Array {
  const mean = sum(values) / values.length;
  const deviation = Math.sqrt(sum(values.map((value) => (value - mean) ** 2)) / values.length);
  return values.map((value) => (value - mean) / deviation);
}

function drawZones(
  count: number,
  random: Random,
): Required<ChoiceData['zones']> & Record<'lanes' | 'traffic', Float64Array> {
  const each = (draw: (zone: number) => number): Float64Array =>
    Float64Array.from({ length: count }, (_, z) => draw(z));
  const [x, y] = [each(() => SIDE_M * random()), each(() => SIDE_M * random())];
  const around = (values: Float64Array): Float64Array =>
    standardised(
      each((z) => {
        const weights = each((k) =>
          k === z ? 0 : Math.exp(-((x[k] - x[z]) ** 2 + (y[k] - y[z]) ** 2) / 2 / REACH_M ** 2),
        );
        return sum(values.map((value, k) => value * weights[k])) / sum(weights);
      }),
    );
  const patchy = (): Float64Array => around(each(() => normal(random))).map((level) => level + 0.5 * normal(random));
  const density = patchy().map((level) => 4000 * Math.exp(0.3 * level));
  const shops = patchy().map((level) => Math.max(0, Math.round(3 + 2.5 * level)));
  return {
    x,
    y,
    density,
    pointsOfInterest: [{ kind: 'shop', counts: shops }],
    income: each(() => 50_000 * Math.exp(0.3 * normal(random))),
    carOwnership: each(() => 0.4 + 0.5 * random()),
    stations: each(() => Math.floor(10 * random())),
    lanes: around(density),
    traffic: around(shops),
  };
}

/** Each traveller chooses alone. */
function choose(trips: number, cycling: number, driving: number, random: Random): [number, number] {
  const total = 1 + Math.exp(cycling) + Math.exp(driving);
  const [cycles, drives] = [Math.exp(cycling) / total, Math.exp(driving) / total];
  let [cyclists, drivers] = [0, 0];
  for (let trip = 0; trip < trips; trip++) {
    const draw = random();
    if (draw < cycles) cyclists++;
    else if (draw < cycles + drives) drivers++;
  }
  return [cyclists, drivers];
}

export function drawCity(shape: CityShape, seed: number): ChoiceData {
  const { relevance = 1 } = shape;
  const beta = { ...TRUTH, ...TRUE_COVARIATES, ...shape.coefficients };
  const random = seededRandom(seed);
  const { lanes, traffic, ...zones } = drawZones(shape.zones, random);
  const [likesCycling, likesDriving] = [0, 1].map(() => lanes.map(() => ZONE_XI * normal(random)));
  const ends = [...lanes.keys()].flatMap((from) =>
    [...lanes.keys()].filter((to) => to !== from && random() < shape.linked).map((to) => [from, to]),
  );

  const rows = ends.map(([from, to]) => {
    const both = (values: Float64Array): number => values[from] + values[to];
    const km = 0.5 + Math.hypot(zones.x[from] - zones.x[to], zones.y[from] - zones.y[to]) / 1000;
    const xiCycling = both(likesCycling) + PAIR_XI * normal(random);
    const xiDriving = both(likesDriving) + PAIR_XI * normal(random);
    const lanesWanted = 0.45 + 0.08 * relevance * both(lanes) + LANES_PER_XI * xiCycling + 0.05 * normal(random);
    const coverage = Math.min(1, Math.max(0, lanesWanted));
    const drivingMinutes = Math.max(
      1,
      9 + km + 1.5 * relevance * both(traffic) + MINUTES_PER_XI * xiDriving + normal(random),
    );
    const cyclingMinutes = 3 * km * (1 + 0.2 * random());
    const transitMinutes = 10 + 3 * km + 20 * random();
    const gradient = 3 * random();

    const other = beta.otherTime * transitMinutes + beta.stations * both(zones.stations);
    const cycling = -0.8 + beta.cyclingTime * cyclingMinutes + beta.coverage * coverage + beta.gradient * gradient;
    const means = beta.carOwnership * zones.carOwnership[from] + (beta.income * both(zones.income)) / 20_000;
    const driving = -0.5 + beta.drivingTime * drivingMinutes + means;
    const trips = Math.ceil(shape.trips * Math.exp(0.5 * normal(random)));
    const [cyclists, drivers] = choose(trips, cycling + xiCycling - other, driving + xiDriving - other, random);
    return { trips, cyclists, drivers, cyclingMinutes, drivingMinutes, coverage, transitMinutes, gradient };
  });
  const column = (name: keyof (typeof rows)[number]): Float64Array => Float64Array.from(rows, (row) => row[name]);
  return {
    zones,
    pairs: {
      origin: Int32Array.from(ends, ([from]) => from),
      destination: Int32Array.from(ends, ([, to]) => to),
      trips: column('trips'),
      cyclists: column('cyclists'),
      drivers: column('drivers'),
      cyclingMinutes: column('cyclingMinutes'),
      drivingMinutes: column('drivingMinutes'),
      coverage: column('coverage'),
      transitMinutes: column('transitMinutes'),
      gradient: column('gradient'),
    },
  };
}
