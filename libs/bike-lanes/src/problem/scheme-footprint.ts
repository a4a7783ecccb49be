import { editedStreets, type Scheme } from '@modeshare/city';
import { membersOf, streetOf } from '@modeshare/network';
import { drivingCostsWith, type Model } from '../model/model.js';

/** The journeys whose cyclists ride along a scheme's streets, and the share of each one's route that it would cover. */
export interface CoverageGain {
  journeys: Int32Array;
  coverage: Float64Array;
}

/** The schemes share no street. */
export function coverageGains({ streets, cycling }: Model, schemes: Scheme[]): CoverageGain[] {
  const schemeOf = new Int32Array(streets.length).fill(-1);
  schemes.forEach((scheme, k) => scheme.forEach(({ street }) => (schemeOf[street] = k)));
  const reaches = schemes.map((): { journeys: number[]; coverage: number[] } => ({ journeys: [], coverage: [] }));

  const { first, members } = cycling.arcs;
  cycling.lengthM.forEach((routeM, j) => {
    for (let i = first[j]; i < first[j + 1]; i++) {
      const s = streetOf(members[i]);
      if (schemeOf[s] < 0) continue;
      const { journeys, coverage } = reaches[schemeOf[s]];
      if (journeys[journeys.length - 1] !== j) {
        journeys.push(j);
        coverage.push(0);
      }
      coverage[coverage.length - 1] += streets[s].lengthM / routeM;
    }
  });
  return reaches.map(({ journeys, coverage }) => ({
    journeys: Int32Array.from(journeys),
    coverage: Float64Array.from(coverage),
  }));
}

/** What an edit does to one arc of a link: the slope that it adds, and the other traffic that is slowed by that. */
export interface Narrowing {
  street: number;
  slope: number;
  background: number;
}

/** By link: its arcs that the scheme edits. */
export function narrowingOf(model: Model, scheme: Scheme): Narrowing[][] {
  const [before, after] = [model.costs.driving, drivingCostsWith(model, scheme)];
  const edited = new Set(editedStreets(scheme));
  return Array.from(model.driving.roads.from, (_, link) =>
    [...membersOf(model.driving.arcsOfLink, link)]
      .filter((arc) => edited.has(streetOf(arc)))
      .map((arc) => ({
        street: streetOf(arc),
        slope: after.slope[arc] - before.slope[arc],
        background: after.background[arc],
      })),
  );
}
