import { hasCycleFacility, type Street } from '@modeshare/city';

/** What each direction of a street is like to cycle along, by arc. */
export interface CyclingCosts {
  /** The generalised cost that routes are chosen by: the length, less a share of it where it is covered. */
  perceivedM: Float64Array;
  /** The length that has a lane or a track, or no motor traffic. */
  coveredM: Float64Array;
}

/** Streets that are shared with a `base` keep its costs. */
export function cyclingCosts(
  streets: readonly Street[],
  taste: { lanePreference: number },
  base?: { streets: readonly Street[]; costs: CyclingCosts },
): CyclingCosts {
  const perceivedM = base?.costs.perceivedM.slice() ?? new Float64Array(2 * streets.length);
  const coveredM = base?.costs.coveredM.slice() ?? new Float64Array(2 * streets.length);
  streets.forEach((street, s) => {
    if (street === base?.streets[s]) return;
    const covered = hasCycleFacility(street);
    perceivedM[2 * s] = perceivedM[2 * s + 1] = street.lengthM * (covered ? 1 - taste.lanePreference : 1);
    coveredM[2 * s] = coveredM[2 * s + 1] = covered ? street.lengthM : 0;
  });
  return { perceivedM, coveredM };
}
