import { mean, sum } from '@modeshare/numerics';
import type { RouteChoices } from '@modeshare/traffic';
import type { Model } from '../model/model.js';
import type { Outcome } from '../model/simulator.js';
import { coverageGains } from '../problem/scheme-footprint.js';
import type { SearchCandidate } from '../search/search-candidates.js';
import { LinearProgram, term, terms, type Entries } from './linear-program.js';

/** A mode's sample points run from its trips today over this, to this times as many; or for cyclists, times all that lanes could add. */
const REACH = 1.6;

/**
 * The linearised equilibrium (30) of Liu, Siddiq and Zhang 2024, in vehicles an hour. A convex term's tangents are written as a
 * column for each piece, whose cost is its slope. Lanes then change only costs.
 */
export interface Linearised {
  program: LinearProgram;
  /** By option: what it adds to each column's cost. */
  changes: Entries[];
  /** Columns, by journey. */
  cycling: number[][];
  driving: number[][];
  /** Columns, by link; none where no route runs. */
  flow: number[][];
  /** For Theorem 1. */
  ranges: { leastTrips: number; mostTrips: number; mostFlow: number };
}

/** `base` is the equilibrium with none of the options. */
export function linearise(
  model: Model,
  base: Outcome,
  options: SearchCandidate[],
  routes: RouteChoices,
  pieces: number,
): Linearised {
  const { 'choice.coverage': perCoverage, peakHourShare: vehicles } = model.assumed;
  const perMinute = -model.assumed['choice.drivingTime'];
  const program = new LinearProgram();
  const ranges = { leastTrips: Infinity, mostTrips: 0, mostFlow: 0 };
  const steps = Array.from({ length: pieces }, (_, r) => r / (pieces - 1));
  /** `meet` is where the tangents at two points cross. */
  const piecesOf = (
    points: number[],
    most: number,
    slopeAt: (point: number) => number,
    meet: (a: number, b: number) => number,
  ): number[] => {
    const ends = points.map((point, r) => (r + 1 < pieces ? Math.min(most, meet(point, points[r + 1])) : most));
    return points.map((point, r) => program.column({ cost: slopeAt(point), upper: ends[r] - (ends[r - 1] ?? 0) }));
  };

  const onLink = Array.from(base.traffic.linkFlow, () => ({ routes: [] as number[], journeys: new Set<number>() }));
  const modes = Array.from(base.demand.travellers, (travellers, j) => {
    const utilities = [
      model.utilities.cycling[j] + base.riding.gain[j],
      model.utilities.driving[j],
      model.utilities.other[j],
    ];
    const today = [base.cyclists[j], base.drivers[j], model.journeys.trips[j] - base.cyclists[j] - base.drivers[j]].map(
      (trips) => trips * vehicles,
    );
    const [cycling, driving, other] = today.map((trips, mode) => {
      if (!(utilities[mode] > -Infinity && trips > 1e-9 * travellers)) return [];
      const least = trips / REACH;
      const most = Math.min(travellers, trips * REACH * (mode === 0 ? Math.exp(perCoverage) : 1));
      [ranges.leastTrips, ranges.mostTrips] = [Math.min(ranges.leastTrips, least), Math.max(ranges.mostTrips, most)];
      const points = steps.map((step) => least * (most / least) ** step);
      // Less the log of the travellers, which is the same for each mode and keeps the costs small.
      const slopeAt = (point: number): number => Math.log(point / travellers) - utilities[mode];
      return piecesOf(points, travellers, slopeAt, (a, b) => (b - a) / Math.log(b / a));
    });
    program.row(terms(1, [...cycling, ...driving, ...other]), travellers, travellers);
    const own: Entries = [];
    for (let route = routes.firstRoute[j]; route < routes.firstRoute[j + 1]; route++) {
      const column = program.column();
      own.push([column, 1]);
      for (const link of routes.links.subarray(routes.firstLink[route], routes.firstLink[route + 1])) {
        onLink[link].routes.push(column);
        onLink[link].journeys.add(j);
      }
    }
    program.row([...own, ...terms(-1, driving)], 0, 0);
    return { cycling, driving };
  });

  const { fixed, slope } = base.costs;
  const usualFlow = mean(base.traffic.linkFlow.filter((flow) => flow > 0)) || 0;
  const points = onLink.map(({ journeys }, link) => {
    const most = sum([...journeys].map((j) => base.demand.travellers[j]));
    const top = Math.min(most, REACH * base.traffic.linkFlow[link] + usualFlow / 2);
    ranges.mostFlow = Math.max(ranges.mostFlow, top);
    return { most, at: steps.map((step) => step * top) };
  });
  const flow = onLink.map(({ routes: over }, link) => {
    if (over.length === 0) return [];
    const slopeAt = (point: number): number => perMinute * (fixed[link] + slope[link] * point);
    const columns = piecesOf(points[link].at, points[link].most, slopeAt, (a, b) => (a + b) / 2);
    program.row([...terms(1, columns), ...terms(-1, over)], 0, 0);
    return columns;
  });

  const reaches = coverageGains(
    model,
    options.map(({ scheme }) => scheme),
  );
  const changes = options.map(({ narrowing }, c): Entries => [
    ...narrowing.flatMap(({ link, minutes, slope: added }) =>
      flow[link].map((column, r) => term(perMinute * (minutes + added * points[link].at[r]), column)),
    ),
    ...[...reaches[c].journeys].flatMap((j, i) => terms(-perCoverage * reaches[c].coverage[i], modes[j].cycling)),
  ]);
  const [cycling, driving] = [modes.map((one) => one.cycling), modes.map((one) => one.driving)];
  return { program, changes, cycling, driving, flow, ranges };
}

/** The time of each route at these link costs. */
export function routeMinutes({ firstLink, links }: RouteChoices, linkCost: ArrayLike<number>): number[] {
  return Array.from({ length: firstLink.length - 1 }, (_, route) =>
    sum(Array.from(links.subarray(firstLink[route], firstLink[route + 1]), (link) => linkCost[link])),
  );
}
