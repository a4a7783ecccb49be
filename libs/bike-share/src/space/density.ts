import { sum } from '@modeshare/numerics';
import type { Availability } from '../history/totals.js';
import type { Geography } from './geography.js';

/** One of the things that would-be trips come from (Kabra et al. 2020, §B.2). */
export interface Origin {
  name: string;
  unit: string;
  /** "area" and "availability" are of the cells, "people" of their residents, and a number is a `kind` of place. */
  from: 'area' | 'availability' | 'people' | number;
  /** Whether it counts in each window. */
  during: boolean[];
  /** Its amount within reach of today's stations, added over the hours of a day. */
  total: number;
}

/** The density of would-be trips, but for its coefficients. */
export interface Density {
  origins: Origin[];
  /** naba: for each window and choice set, the mean availability of the set's closest stations while they rent; or else their steadiness. */
  nearby: Float64Array[];
}

export function densityOf(
  geography: Geography,
  availability: Availability,
  hoursADay: Float64Array,
  steadiness: boolean,
): Density {
  const nearby = nearbyAvailability(geography, availability, hoursADay.length, steadiness);
  const always = Array.from(hoursADay, () => true);
  const atNight = always.map((_, w) => isNight(w, hoursADay.length));
  const ofPlaces = geography.categories.flatMap((category, c) =>
    category === 'rail' || !atNight.includes(true)
      ? [{ name: category, during: always, from: c + 1 }]
      : [
          { name: `${category}.day`, during: atNight.map((is) => !is), from: c + 1 },
          { name: `${category}.night`, during: atNight, from: c + 1 },
        ],
  );
  const origins: Omit<Origin, 'total'>[] = [
    { name: 'area', unit: 'km²', from: 'area', during: always },
    { name: steadiness ? 'steadiness' : 'availability', unit: 'km²', from: 'availability', during: always },
    { name: 'residents', unit: 'resident', from: 'people', during: always },
    ...ofPlaces.map((origin) => ({ ...origin, name: `places.${origin.name}`, unit: 'place' })),
  ];
  const served = geography.sets.filter(({ stations }) => stations.length > 0);
  const withTotal = origins.map((origin) => {
    const mass = massOf(geography, { origins: [{ ...origin, total: 0 }], nearby }, [1]);
    const total = sum(
      mass.map((ofWindow, w) => hoursADay[w] * sum(served.map(({ first, end }) => sum(ofWindow.subarray(first, end))))),
    );
    return { ...origin, total };
  });
  // Where availability never varies, it is land by another name.
  const varies = availability.present.some((share, at) => share < availability.renting[at]);
  return { origins: withTotal.filter(({ total, from }) => total > 0 && (varies || from !== 'availability')), nearby };
}

export function isNight(window: number, windows: number): boolean {
  const middle = (24 * (window + 0.5)) / windows;
  return middle < 5 || middle >= 20;
}

/** Steadiness is 1 less four times the variance of being in stock, so that its coefficient is positive like the others. */
export function nearbyAvailability(
  { sets }: Geography,
  { present, renting }: Availability,
  windows: number,
  steadiness: boolean,
): Float64Array[] {
  const valueOf = (share: number): number => (steadiness ? 1 - 4 * share * (1 - share) : share);
  return Array.from({ length: windows }, (_, w) => {
    const meanOver = (stations: number[]): number => {
      const units = stations.map((s) => s * windows + w).filter((at) => renting[at] > 0);
      return (
        units.length &&
        sum(units.map((at) => renting[at] * valueOf(present[at] / renting[at]))) / sum(units.map((at) => renting[at]))
      );
    };
    const usual = meanOver([...Array(present.length / windows).keys()]);
    return Float64Array.from(sets, ({ closest }) => (closest.length > 0 ? meanOver(closest) : usual));
  });
}

/** α: trips an hour for each unit of each origin, given the origins' shares of a market of so many trips a day. */
export function densityCoefficients({ origins }: Density, shares: ArrayLike<number>, market: number): number[] {
  return origins.map(({ total }, k) => (market * shares[k]) / total);
}

/** For each window, the would-be trips an hour from each source. */
export function massOf(
  { sets, kind, size, people, categories }: Geography,
  { origins, nearby }: Density,
  alpha: number[],
): Float64Array[] {
  return nearby.map((ofSet, w) => {
    const alphaOf = (from: Origin['from']): number =>
      sum(alpha.filter((_, k) => origins[k].from === from && origins[k].during[w]));
    const [area, availability, perPerson] = [alphaOf('area'), alphaOf('availability'), alphaOf('people')];
    const byKind = Float64Array.of(0, ...categories.map((_, c) => alphaOf(c + 1)));
    const mass = new Float64Array(kind.length);
    sets.forEach(({ first, end }, set) => {
      byKind[0] = area + availability * ofSet[set];
      for (let i = first; i < end; i++) mass[i] = byKind[kind[i]] * size[i] + perPerson * people[i];
    });
    return mass;
  });
}
