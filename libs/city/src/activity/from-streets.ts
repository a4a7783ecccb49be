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
/** Jobs crowd far more than streets do. With this power they crowd about as in Porto Alegre, Burnley and the Isle of Wight. */
const CENTRE_POWER = 4;

export function residentsOfStreets({ homesM }: Frontage): Float64Array {
  return homesM.map((metres) => (RESIDENTS_A_KM * metres) / 1000);
}

/** A quarter of jobs serve people where they live, a quarter lie along main and service roads, and half are in centres. */
export function jobsOfStreets({ places, workM, centreM }: Frontage, residents: Float64Array): Float64Array {
  const density = sumsWithin(places, centreM, CENTRE_M);
  const parts = [
    { share: 0.25, weights: residents },
    { share: 0.25, weights: workM },
    { share: 0.5, weights: centreM.map((metres, i) => metres * density[i] ** CENTRE_POWER) },
  ].filter(({ weights }) => sum(weights) > 0);
  const jobs = (JOBS_A_RESIDENT * sum(residents)) / sum(parts.map(({ share }) => share));
  const perWeight = parts.map(({ share, weights }) => (jobs * share) / sum(weights));
  return residents.map((_, i) => sum(parts.map(({ weights }, part) => perWeight[part] * weights[i])));
}
