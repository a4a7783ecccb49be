import { sum } from '@modeshare/numerics';
import { metresBetween, type ChoiceData, type ChoiceZones } from './data.js';
import { linkedMeans, ringMeans, type Means } from './neighbourhoods.js';

/** In order of preference. The paper adopts the ring, and doubts that Hausman's are excluded. */
export const INSTRUMENT_FAMILIES = ['ring', 'network', 'hausman'] as const;
export type InstrumentFamily = (typeof INSTRUMENT_FAMILIES)[number];

/** As it is written in a sentence. */
export const familyName = (family: string): string => family.replace('hausman', 'Hausman');

export interface Instruments {
  columns: Float64Array[];
  /** Pairs with no neighbourhood. They have each instrument's mean, which says nothing about them. */
  isolated: number;
}

/** Metres, from Liu, Siddiq and Zhang 2024, Table EC.6. */
const [RING, HAUSMAN, NETWORK] = [{ from: 500, to: 8000 }, { from: 1500, to: 7500 }, { beyond: 8000 }];
/** Nine in ten of the paper's pairs are shorter than this (§5.3.1). */
const CHICAGO_REACH_M = 8000;

/** What the paper's distances are multiplied by: below 1 where trips are shorter than Chicago's. */
export function distanceScale({ pairs, zones }: ChoiceData): number {
  const lengths = pairs.trips.map((_, p) => metresBetween(zones, pairs.origin[p], pairs.destination[p])).sort();
  return Math.min(1, lengths[Math.floor(0.9 * lengths.length)] / CHICAGO_REACH_M);
}

/** The columns by zone of eq. 41. */
function characteristics({ density, income, pointsOfInterest = [] }: ChoiceZones): Float64Array[] {
  const places = pointsOfInterest.map(({ counts }) => counts);
  const bustle = places.length > 0 ? density?.map((people, z) => people * sum(places.map((of) => of[z]))) : undefined;
  return [density, ...places, bustle, income].filter((column) => column !== undefined);
}

export function familiesPossible(zones: ChoiceZones): InstrumentFamily[] {
  return INSTRUMENT_FAMILIES.filter((family) => family === 'hausman' || characteristics(zones).length > 0);
}

function meansOf(family: InstrumentFamily, data: ChoiceData, scale: number): Means {
  const { origin, destination, coverage, drivingMinutes } = data.pairs;
  const traits = characteristics(data.zones);
  switch (family) {
    case 'ring': {
      const at = (end: Int32Array): Float64Array[] => traits.map((trait) => coverage.map((_, p) => trait[end[p]]));
      return ringMeans(data, [...at(origin), ...at(destination)], scale * RING.from, scale * RING.to);
    }
    case 'hausman':
      return ringMeans(data, [coverage, drivingMinutes], scale * HAUSMAN.from, scale * HAUSMAN.to);
    case 'network':
      return linkedMeans(data, traits, scale * NETWORK.beyond);
  }
}

export function instrumentsOf(family: InstrumentFamily, data: ChoiceData, scale: number): Instruments {
  const means = meansOf(family, data, scale);
  const isolated = data.pairs.trips.filter((_, p) => means.some((column) => Number.isNaN(column[p]))).length;
  const columns = means.map((column) => {
    const known = column.filter(Number.isFinite);
    const mean = sum(known) / Math.max(1, known.length);
    return column.map((value) => (Number.isNaN(value) ? mean : value));
  });
  return { columns, isolated };
}
