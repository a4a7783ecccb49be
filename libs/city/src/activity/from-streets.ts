import { sum } from '@modeshare/numerics';
import { sumsWithin, type Frontage } from './frontage.js';

/** A home of 2.3 people every 15 m, on both sides. */
export const RESIDENTS_A_KM = 300;
/** As many as commute, by the default of tripsPerResident. Trips depend only on where the jobs are, and not on their total. */
const JOBS_A_RESIDENT = 0.45;
/** Twelve of some eighty years. */
export const PUPILS_A_RESIDENT = 0.15;
/** About the radius of a city's centre. */
const CENTRE_M = 1000;

export function residentsOfStreets({ homesM }: Frontage): Float64Array {
  return homesM.map((metres) => (RESIDENTS_A_KM * metres) / 1000);
}

/**
 * A third of jobs serve people where they live, a third lie along main and service roads, and a third are in centres. A
 * centre is where those roads are densest: its buildings are both closer and taller, so the density counts twice.
 */
export function jobsOfStreets({ places, workM }: Frontage, residents: Float64Array): Float64Array {
  const density = sumsWithin(places, workM, CENTRE_M);
  const central = workM.map((metres, i) => metres * density[i] ** 2);
  const parts = [residents, workM, central]
    .map((weights) => ({ weights, total: sum(weights) }))
    .filter(({ total }) => total > 0);
  const each = (JOBS_A_RESIDENT * sum(residents)) / parts.length;
  return residents.map((_, i) => sum(parts.map(({ weights, total }) => (each * weights[i]) / total)));
}
