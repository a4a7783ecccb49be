import { DEFAULTS, parts } from '@modeshare/bike-share';
import { tCritical } from '@modeshare/econometrics';
import { planeAround, type LonLat, type Point } from '@modeshare/network';
import { normal, seededStream, sum, type Random } from '@modeshare/numerics';
import { TimeDomain } from './time-domain.js';

/** The simulation of Kabra, Belavina and Girotra (2020), §C.5. */
export const SLOPES = [-2.7, -15.734];
export const ESTIMATORS = ['time domain', 'all states', 'top states', 'top states, by distance'] as const;
type Estimator = (typeof ESTIMATORS)[number];

const STATIONS = 30;
const PERIODS = 50;
const CELLS_ACROSS = 80;
const CELL_M = 25;
const TERMS = parts.walkingTerms(DEFAULTS);
/** Away from the truth, which is also the product's own start. */
const START = Float64Array.of(-5, -10, 1);

const CHOICE_SET = 4;

/** The paper gives neither its stations nor their availabilities. */
export interface Design {
  /** The stations are scattered over a square of this side, no closer than `apartM`. */
  spanM: number;
  apartM: number;
  /** The nearest stations that a simulated user considers. */
  considered: number;
}

/** Over the whole grid, which is about the mean density of Paris's 946 stations. As in the paper, users consider all. */
export const SPREAD: Design = { spanM: 2000, apartM: 250, considered: STATIONS };
/** As close as the 30 nearest the Hôtel de Ville lay in 2024. */
export const CROWDED: Design = { spanM: 1300, apartM: 75, considered: STATIONS };

interface DataSet {
  stations: Point[];
  points: { at: Point; rate: number }[];
  /** By period and station; NaN where it is out of stock. */
  use: number[][];
}

export interface Recovered {
  estimates: number[];
  covers: boolean[];
  converged: boolean;
  seconds: number;
}

/** Straight from the logit. It shares no code with the estimator. */
export function simulate(seed: number, design: Design): DataSet {
  const stations = scatter(design, seededStream(0, 0));
  const random = seededStream(seed, 1);
  const availability = stations.map((_, s) => 0.4 + (0.55 * ((7 * s) % STATIONS)) / STATIONS);
  const points = Array.from({ length: CELLS_ACROSS ** 2 }, (_, i) => {
    const [x, y] = [i % CELLS_ACROSS, Math.floor(i / CELLS_ACROSS)].map(
      (cell) => (cell + 0.5 - CELLS_ACROSS / 2) * CELL_M,
    );
    // Lognormal, with mean 1 and variance 0.1.
    return {
      at: [x, y] satisfies Point,
      rate: Math.exp(Math.sqrt(Math.log(1.1)) * normal(random) - Math.log(1.1) / 2),
    };
  });
  const walkOdds = points.map(({ at }) => {
    const walks = stations.map(([x, y]) => Math.hypot(x - at[0], y - at[1]) / 1000);
    const furthest = walks.toSorted((a, b) => a - b)[design.considered - 1];
    return walks.map((km) =>
      km > furthest ? 0 : Math.exp(km <= 0.3 ? SLOPES[0] * km : SLOPES[0] * 0.3 + SLOPES[1] * (km - 0.3)),
    );
  });
  const use = Array.from({ length: PERIODS }, () => {
    const expDelta = availability.map((share) => (random() < share ? Math.exp(Math.sqrt(0.1) * normal(random)) : 0));
    const trips = stations.map(() => 0);
    points.forEach(({ rate }, i) => {
      const all = 1 + sum(expDelta.map((one, s) => one * walkOdds[i][s]));
      expDelta.forEach((one, s) => (trips[s] += (rate * one * walkOdds[i][s]) / all));
    });
    return trips.map((taken) => taken || NaN);
  });
  return { stations, points, use };
}

/**
 * §C.5 names no intercept, and its spreads are a fifth of what an estimated one allows, so by default it is known to
 * be 0. With `intercept`, it is estimated as the product does.
 */
export function recover(data: DataSet, estimator: Estimator, intercept = false): Recovered {
  const began = performance.now();
  const { inversion, observations, instruments } =
    estimator === 'time domain' ? inTime(data) : inStates(data, estimator);
  const delta = inversion.solve(START, new Float64Array(observations.length), 1e-4);
  if (!delta) throw new Error('No δ gives this use.');
  const moments = parts.momentsOf(
    observations,
    { always: [delta.map(() => 1), ...instruments], rings: [] },
    (counted) => (column) => {
      const mean = sum(counted.map(({ weight }, o) => weight * column[o])) / sum(counted.map(({ weight }) => weight));
      return intercept ? column.map((value) => value - mean) : column;
    },
  );
  const { parameters, covariance, converged } = parts.fitGmm(inversion, moments, { parameters: START, delta });
  const reachOf = (k: number): number => tCritical(0.025, moments.clusters - 1) * Math.sqrt(covariance.get(k, k));
  return {
    estimates: [...parameters.subarray(0, 2)],
    covers: SLOPES.map((truth, k) => Math.abs(parameters[k] - truth) <= reachOf(k)),
    converged,
    seconds: (performance.now() - began) / 1000,
  };
}

interface Problem {
  inversion: parts.Invertible;
  observations: parts.Observation[];
  instruments: Float64Array[];
}

function inTime({ stations, points, use }: DataSet): Problem {
  const km = points.map(({ at }) => stations.map(([x, y]) => Math.hypot(x - at[0], y - at[1]) / 1000));
  const inversion = new TimeDomain(
    TERMS,
    km,
    points.map(({ rate }) => rate),
    use,
  );
  const observations = use.flatMap((ofPeriod) =>
    ofPeriod.flatMap((tripsAnHour, station) =>
      tripsAnHour > 0
        ? [{ station, window: 0, unit: station, rivals: new Int32Array(), weight: 1, tripsAnHour, counts: true }]
        : [],
    ),
  );
  // How δ would move if every ξ were 0 depends only on which stations are in stock.
  return {
    inversion,
    observations,
    instruments: inversion.jacobian(START, new Float64Array(observations.length)).slice(0, 2),
  };
}

function inStates({ stations, points, use }: DataSet, estimator: Estimator): Problem {
  const [east, north] = planeAround([0, 0])([1, 1]);
  const place = ([x, y]: Point): LonLat => [x / east, y / north];
  const city = {
    stations: stations.map((at, s) => ({ id: String(s), name: '', place: place(at) })),
    places: points.map(({ at, rate }) => ({ place: place(at), category: 'rail', weight: rate })),
  };
  // The points carry all the demand, so the grid is made as coarse as can be.
  const geography = parts.geographyOf(city, {
    gridM: 1000,
    maxWalkM: 800,
    choiceSet: estimator.endsWith('by distance') ? 0 : CHOICE_SET,
  });
  const always = new Float64Array(STATIONS).fill(1);
  const all = parts.densityOf(geography, { present: always, renting: always }, Float64Array.of(1), false);
  const density = { ...all, origins: all.origins.filter(({ unit }) => unit === 'place') };
  const observations = statesOf(use, geography, estimator === 'all states' ? 1 : 0.75);
  const inversion = new parts.Inversion(geography, TERMS, density, observations, density.origins[0].total);
  return { inversion, observations, instruments: parts.modelInstruments(inversion, START, 0) };
}

/** Each station's commonest states, until they cover a share of its time in stock. */
function statesOf(
  use: number[][],
  { neighbours, closeNeighbours }: ReturnType<typeof parts.geographyOf>,
  share: number,
): parts.Observation[] {
  return neighbours.flatMap((others, station) => {
    const states = new Map<string, number[]>();
    const inStock = [...use.keys()].filter((t) => use[t][station] > 0);
    const isClose = others.map((other) => closeNeighbours[station].includes(other));
    const presence = Float64Array.from(others, (other, n) =>
      isClose[n] ? 1 : use.filter((trips) => trips[other] > 0).length / use.length,
    );
    for (const t of inStock) {
      const key = closeNeighbours[station].map((other) => use[t][other] > 0).join();
      states.set(key, [...(states.get(key) ?? []), t]);
    }
    let covered = 0;
    return [...states.values()]
      .sort((a, b) => b.length - a.length)
      .filter(({ length }) => (covered += length) - length < share * inStock.length)
      .map((times) => ({
        station,
        window: 0,
        unit: station,
        rivals: Int32Array.from(others, (other, n) => (!isClose[n] || use[times[0]][other] > 0 ? other : -1)),
        presence,
        weight: times.length / inStock.length,
        tripsAnHour: sum(times.map((t) => use[t][station])) / times.length,
        counts: true,
      }));
  });
}

function scatter({ spanM, apartM }: Design, random: Random): Point[] {
  const stations: Point[] = [];
  while (stations.length < STATIONS) {
    const [x, y] = [spanM * (random() - 0.5), spanM * (random() - 0.5)];
    if (stations.every(([u, v]) => Math.hypot(u - x, v - y) >= apartM)) stations.push([x, y]);
  }
  return stations;
}
