import type { ChoiceData } from './data.js';

export const EQUATIONS = ['cycling', 'driving'] as const;

/** Something for each of the two log-odds against the outside option (Liu, Siddiq and Zhang 2024, eq. 18). */
export type ByEquation<T> = Record<(typeof EQUATIONS)[number], T>;

/** What one coefficient multiplies, by pair, in the equations that have it. */
export interface Term extends Partial<ByEquation<Float64Array>> {
  name: string;
}

const INCOME_UNIT = 10_000;

/** The exogenous terms of eq. 39, as far as the data go. Without transit times, `otherTimeRatio` × cycling's stand in. */
export function exogenousTerms({ pairs, zones }: ChoiceData, otherTimeRatio: number): Term[] {
  const { origin, destination, cyclingMinutes, gradient } = pairs;
  const { income, carOwnership, stations, pointsOfInterest = [] } = zones;
  const atBothEnds = (values: Float64Array): Float64Array =>
    cyclingMinutes.map((_, p) => values[origin[p]] + values[destination[p]]);
  const outside = (name: string, values: Float64Array): Term => {
    const against = values.map((value) => -value);
    return { name, cycling: against, driving: against };
  };
  const inEach = (name: string, values: Float64Array): Term[] =>
    EQUATIONS.map((equation) => ({ name: `${equation}: ${name}`, [equation]: values }));

  const terms = [
    ...inEach('constant', new Float64Array(origin.length).fill(1)),
    { name: 'cyclingTime', cycling: cyclingMinutes },
    outside('otherTime', pairs.transitMinutes ?? cyclingMinutes.map((minutes) => otherTimeRatio * minutes)),
  ];
  if (gradient) terms.push({ name: 'gradient', cycling: gradient });
  if (carOwnership) terms.push({ name: 'carOwnership', driving: Float64Array.from(origin, (z) => carOwnership[z]) });
  if (income) terms.push({ name: 'income', driving: atBothEnds(income).map((both) => both / 2 / INCOME_UNIT) });
  if (stations) terms.push(outside('stations', atBothEnds(stations)));
  for (const { kind, counts } of pointsOfInterest) {
    terms.push(...inEach(`near ${kind}`, atBothEnds(counts).map(Math.sign)));
  }
  return terms;
}

export function endogenousTerms({ cycling, driving }: ByEquation<Float64Array>): Term[] {
  return [
    { name: 'coverage', cycling },
    { name: 'drivingTime', driving },
  ];
}

/** A column for each term: the cycling rows, the driving rows, and 0 in any further blocks. */
export function stacked(terms: Term[], pairCount: number, blocks: number): Record<string, Float64Array> {
  return Object.fromEntries(
    terms.map(({ name, cycling = [], driving = [] }) => {
      const column = new Float64Array(blocks * pairCount);
      column.set(cycling);
      column.set(driving, pairCount);
      return [name, column];
    }),
  );
}

export function unstacked(column: Float64Array, pairCount: number): ByEquation<Float64Array> {
  return { cycling: column.subarray(0, pairCount), driving: column.subarray(pairCount, 2 * pairCount) };
}
