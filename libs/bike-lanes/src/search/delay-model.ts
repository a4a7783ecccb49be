import type { Routes } from '@modeshare/traffic';
import type { Model } from '../model/model.js';
import type { Constraints } from './constraints.js';
import { effectsOnTimes, type SearchCandidate, type Selection, type SolvedSelection } from './search-candidates.js';

/** Of the time that a lane adds to a route, drivers win back about this share, by other routes and by being fewer. */
const WON_BACK = 0.4;
/** Journeys that share this much of their driving time are nearly one constraint. */
const ALIKE = 0.6;
/** Derivatives are taken again once this many options have changed. */
const STALE_AFTER = 8;
/** A surprise is put down mostly to the options already thought to matter; each counts for at least this delay. */
const LEAST_BLAME = 0.002;

/** Visits what each option adds to each journey's delay, at a guess from today's busiest route. A pair may come more than once. */
export function roughDelays(
  { today }: Model,
  options: SearchCandidate[],
  add: (option: number, journey: number, delay: number) => void,
): void {
  const { routes, pairCost, linkFlow } = today;
  const onLink = Array.from(linkFlow, (): { option: number; minutes: number }[] => []);
  options.forEach(({ narrowing }, option) => {
    for (const { link, minutes, slope } of narrowing)
      onLink[link].push({ option, minutes: minutes + slope * linkFlow[link] });
  });
  pairCost.forEach((now, j) => {
    for (const link of busiestRoute(routes, j))
      for (const { option, minutes } of onLink[link]) add(option, j, ((1 - WON_BACK) * minutes) / now);
  });
}

/** How much each option adds to each constraint: a rough guess for most, and derivatives for the delays that bind. */
export class DelayModel {
  /** By option, then by constraint. */
  readonly slopes: Float32Array[];
  private readonly sharpenedAt = new Map<number, Selection>();

  constructor(
    private readonly model: Model,
    private readonly options: SearchCandidate[],
    constraints: Constraints,
  ) {
    this.slopes = options.map(() => new Float32Array(constraints.limits.length));
    roughDelays(model, options, (c, j, delay) => (this.slopes[c][j] += delay));
    constraints.slopesOfTotals(options).forEach((totals, c) => this.slopes[c].set(totals, model.today.pairCost.length));
  }

  /** Takes derivatives, at this trial, of up to `most` of the delays above `floor`: the worst, if unlike each other. */
  sharpen({ selection, outcome }: SolvedSelection, floor: number, most: number): void {
    const { delay, traffic } = outcome;
    const near = [...delay.keys()].filter((j) => delay[j] > floor).sort((a, b) => delay[b] - delay[a]);
    const chosen: Set<number>[] = [];
    for (const j of near) {
      if (chosen.length === most) break;
      const route = busiestRoute(traffic.routes, j);
      const shared = (links: Set<number>): number =>
        route.reduce((minutes, link) => minutes + (links.has(link) ? traffic.linkCost[link] : 0), 0);
      if (chosen.some((links) => shared(links) > ALIKE * traffic.pairCost[j])) continue;
      chosen.push(new Set(route));

      const before = this.sharpenedAt.get(j);
      if (before && selection.filter((isBuilt, c) => isBuilt !== before[c]).length < STALE_AFTER) continue;
      this.sharpenedAt.set(j, selection);

      const weights = new Float64Array(delay.length);
      weights[j] = 1 / this.model.today.pairCost[j];
      effectsOnTimes(this.model, this.options, outcome, weights).forEach((slope, c) => (this.slopes[c][j] = slope));
    }
  }

  /** Changes the slopes as little as it can so that they explain the step between two trials (Broyden's update). */
  learn(from: SolvedSelection, to: SolvedSelection): void {
    const flipped = this.slopes
      .map((slopes, c) => ({ slopes, sign: to.selection[c] - from.selection[c] }))
      .filter(({ sign }) => sign !== 0);
    to.values.forEach((value, j) => {
      let surprise = value - from.values[j];
      let blame = 0;
      for (const { slopes, sign } of flipped) {
        surprise -= sign * slopes[j];
        blame += Math.abs(slopes[j]) + LEAST_BLAME;
      }
      for (const { slopes, sign } of flipped)
        slopes[j] += (sign * surprise * (Math.abs(slopes[j]) + LEAST_BLAME)) / blame;
    });
  }
}

function busiestRoute({ firstRoute, firstLink, links, flow }: Routes, journey: number): Int32Array {
  let busiest = firstRoute[journey];
  if (busiest === firstRoute[journey + 1]) return new Int32Array();
  for (let route = busiest; route < firstRoute[journey + 1]; route++) if (flow[route] > flow[busiest]) busiest = route;
  return links.subarray(firstLink[busiest], firstLink[busiest + 1]);
}
