import { ridesOf, type Model } from '@modeshare/bike-lanes';
import { schoolShare } from '@modeshare/cycling';
import { memoised } from '@modeshare/numerics';

/** Assumed: each stage's share of the pupils, and the distance that makes a school e times less likely. */
const STAGES = [
  { stage: 'primary', share: 0.55, decayKm: 1 },
  { stage: 'secondary', share: 0.45, decayKm: 2.5 },
] as const;

/** So that pupils with no school in reach still go somewhere. */
const LEAST_PLACES = 1e-6;

/**
 * By journey: the trips to school and their cyclists today, if a zone had a pupil for each of its trips in the OD file. They go along the model's own
 * journeys, to zones in proportion to their school places, or where those are not known, to their residents' trips.
 */
const schoolTripsOf = memoised((model: Model) => {
  const { pairs, zones, journeys } = model;
  const { km, gradient } = ridesOf(model);
  const leaving = new Float64Array(zones.length);
  for (const { from, trips } of pairs) leaving[from] += trips;
  const places = zones.some(({ schools }) => schools) ? zones.map(({ schools = 0 }) => schools) : leaving;
  const pairOf = new Int32Array(km.length);
  pairs.forEach((_, p) => pairOf.fill(p, journeys.firstOfPair[p], journeys.firstOfPair[p + 1]));

  const [trips, cyclists] = [new Float64Array(km.length), new Float64Array(km.length)];
  for (const { stage, share, decayKm } of STAGES) {
    const total = new Float64Array(zones.length);
    const pull = km.map((own, j) => {
      const p = pairOf[j];
      const weight =
        (Math.max(places[pairs[p].to], LEAST_PLACES) * Math.exp(-own / decayKm)) /
        (journeys.firstOfPair[p + 1] - journeys.firstOfPair[p]);
      total[pairs[p].from] += weight;
      return weight;
    });
    pull.forEach((weight, j) => {
      const { from } = pairs[pairOf[j]];
      const pupils = (share * leaving[from] * weight) / total[from] || 0;
      trips[j] += pupils;
      cyclists[j] += pupils * schoolShare(stage, km[j], gradient[j]);
    });
  }
  return { trips, cyclists };
});

/** Pupils are taken to respond to a better route as commuters do. `gain` is in utility. */
export function schoolCycling(model: Model, gain: Float64Array): Record<'trips' | 'before' | 'after', Float64Array> {
  const { trips, cyclists: before } = schoolTripsOf(model);
  const after = before.map((cyclists, j) => {
    const drawn = cyclists * Math.exp(gain[j]);
    return (trips[j] * drawn) / (trips[j] - cyclists + drawn) || 0;
  });
  return { trips, before, after };
}
