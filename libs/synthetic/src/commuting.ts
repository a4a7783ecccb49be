import { normal, sum, type Random } from '@modeshare/numerics';
import type { District } from './districts.js';
import { uniform } from './draws.js';
import { distanceBetween, type Cell, type Terrain } from './terrain.js';

/** Travel from one district to another, by their places in the list. */
export interface Flow {
  origin: number;
  destination: number;
  /** As the crow flies. */
  km: number;
  trips: number;
}

export interface Gravity {
  /** Jobs at the very centre, as a multiple of those in a suburb. */
  centrePull: number;
  /** The distance over which a job's attraction falls by a factor of e. */
  decayKm: number;
}

export interface ModeSplit {
  cyclists: number;
  drivers: number;
}

const SHARES: ModeSplit = { cyclists: 0.05, drivers: 0.45 };
const FITTING_ROUNDS = 20;

/** Home-to-work flows between all pairs of different districts, in proportion only. */
export function gravityFlows(terrain: Terrain, districts: District[], gravity: Gravity, random: Random): Flow[] {
  const jobsAt = jobDensity(terrain, gravity.centrePull, random);
  const jobs = districts.map(({ junctions }) => sum(junctions.map(jobsAt)) * Math.exp(0.25 * normal(random)));
  return districts.flatMap((home, origin) => {
    const residents = home.junctions.length * Math.exp(0.2 * normal(random));
    const flows = districts
      .map(({ centre }, destination) => {
        const km = distanceBetween(home.centre, centre) / 1000;
        const trips = jobs[destination] * Math.exp(-km / gravity.decayKm) * uniform(random, 0.75, 1.25);
        return { origin, destination, km, trips };
      })
      .filter(({ destination }) => destination !== origin);
    return scaledTo(flows, residents);
  });
}

export function scaledTo(flows: Flow[], total: number): Flow[] {
  const factor = total / sum(flows.map(({ trips }) => trips));
  return flows.map((flow) => ({ ...flow, trips: flow.trips * factor }));
}

/** Whole people by a logit on distance, with its constants fitted to the city-wide shares. */
export function splitByMode(flows: Flow[], random: Random): ModeSplit[] {
  // Odds against walking or transit. The shortest trips are walked, so cycling peaks at a few kilometres.
  const odds = flows.map(({ km }) => ({
    cyclists: Math.exp(0.9 * Math.log(km) - 0.3 * km + 0.3 * normal(random)),
    drivers: Math.exp(0.6 * Math.log(km) + 0.25 * normal(random)),
  }));
  const constants = { cyclists: 1, drivers: 1 };
  const split = (): ModeSplit[] =>
    flows.map(({ trips }, k) => {
      const [cycle, drive] = [constants.cyclists * odds[k].cyclists, constants.drivers * odds[k].drivers];
      return { cyclists: (trips * cycle) / (1 + cycle + drive), drivers: (trips * drive) / (1 + cycle + drive) };
    });

  const total = sum(flows.map(({ trips }) => trips));
  for (let round = 0; round < FITTING_ROUNDS; round++) {
    const fitted = split();
    constants.cyclists *= (SHARES.cyclists * total) / sum(fitted.map(({ cyclists }) => cyclists));
    constants.drivers *= (SHARES.drivers * total) / sum(fitted.map(({ drivers }) => drivers));
  }
  return split().map(({ cyclists, drivers }) => ({ cyclists: Math.round(cyclists), drivers: Math.round(drivers) }));
}

/** Jobs gather at the centre, and at a sub-centre on each side of the river. */
function jobDensity({ reach }: Terrain, centrePull: number, random: Random): (cell: Cell) => number {
  const subCentre = (angle: number): Cell => [0.6 * reach * Math.cos(angle), 0.6 * reach * Math.sin(angle)];
  const hubs: { at: Cell; pull: number; spread: number }[] = [
    { at: [0, 0], pull: centrePull, spread: 0.25 * reach },
    { at: subCentre(uniform(random, 0.3, 2.8)), pull: 0.45 * centrePull, spread: 0.16 * reach },
    { at: subCentre(uniform(random, -2.3, -0.8)), pull: 0.3 * centrePull, spread: 0.16 * reach },
  ];
  return (cell) =>
    1 + sum(hubs.map(({ at, pull, spread }) => pull * Math.exp(-((distanceBetween(cell, at) / spread) ** 2))));
}
