import { sum } from '@modeshare/numerics';
import type { Routes } from '@modeshare/traffic';
import type { Model } from '../model/model.js';
import type { Constraints } from './constraints.js';
import type { Ridership } from './ridership.js';
import { effectsOnTimes, type SearchCandidate, type Selection, type SolvedSelection } from './search-candidates.js';

/** Of the time that a lane adds to a route, drivers win back about this share, by other routes and by being fewer. */
const WON_BACK = 0.4;
/** Journeys that share this much of their driving time are nearly one constraint. */
const ALIKE = 0.6;
/** Derivatives are taken of delays above this share of their caps, and again once this share of a plan's units has changed. */
const [NEAR_CAP, STALE_SHARE] = [0.9, 0.3];
/** A surprise is put down mostly to the units already thought to matter. Those that changed count for at least this delay between them. */
const LEAST_BLAME = 0.02;

/** Visits what each option adds to the delay of each of some journeys, by their places in the list. It is a guess from today's busiest route. */
export function roughDelays(
  { today }: Model,
  options: SearchCandidate[],
  journeys: Int32Array,
  add: (option: number, row: number, delay: number) => void,
): void {
  const { routes, pairCost, linkFlow } = today;
  const onLink = Array.from(linkFlow, (): { option: number; minutes: number }[] => []);
  options.forEach(({ narrowing }, option) => {
    for (const { link, minutes, slope } of narrowing)
      onLink[link].push({ option, minutes: minutes + slope * linkFlow[link] });
  });
  journeys.forEach((j, row) => {
    for (const link of busiestRoute(routes, j))
      for (const { option, minutes } of onLink[link]) add(option, row, ((1 - WON_BACK) * minutes) / pairCost[j]);
  });
}

/** How much each option adds to each constraint: a rough guess for most, and derivatives for the delays that bind. */
export class DelayModel {
  /** By option, then by constraint. */
  readonly slopes: Float32Array[];
  /** By option: the minutes that it adds to all of today's drivers together. */
  private readonly burdens: number[];
  private readonly sharpenedAt = new Map<number, Selection>();

  constructor(
    private readonly model: Model,
    private readonly options: SearchCandidate[],
    private readonly constraints: Constraints,
    ridership: Ridership,
  ) {
    const { linkFlow } = model.today;
    this.slopes = options.map(() => new Float32Array(constraints.limits.length));
    roughDelays(model, options, constraints.journeys, (c, row, delay) => (this.slopes[c][row] += delay));
    constraints
      .slopesOfTotals(options, ridership)
      .forEach((totals, c) => this.slopes[c].set(totals, constraints.journeys.length));
    this.burdens = options.map(({ narrowing }) =>
      sum(narrowing.map(({ link, minutes, slope }) => Math.abs(linkFlow[link] * (minutes + slope * linkFlow[link])))),
    );
  }

  /** Takes derivatives, at this trial, of up to `most` of the delays near their caps or over: the worst, if unlike each other. */
  sharpen({ selection, outcome, values }: SolvedSelection, most: number): void {
    const { traffic } = outcome;
    const { journeys, limits } = this.constraints;
    const near = [...journeys.keys()]
      .filter((row) => values[row] > NEAR_CAP * limits[row])
      .sort((a, b) => values[b] - limits[b] - values[a] + limits[a]);
    const chosen: Set<number>[] = [];
    for (const row of near) {
      if (chosen.length === most) break;
      const j = journeys[row];
      const route = busiestRoute(traffic.routes, j);
      const shared = (links: Set<number>): number =>
        route.reduce((minutes, link) => minutes + (links.has(link) ? traffic.linkCost[link] : 0), 0);
      if (chosen.some((links) => shared(links) > ALIKE * traffic.pairCost[j])) continue;
      chosen.push(new Set(route));

      const before = this.sharpenedAt.get(row);
      if (before && selection.filter((isBuilt, c) => isBuilt !== before[c]).length < STALE_SHARE * sum(selection))
        continue;
      this.sharpenedAt.set(row, selection);

      const weights = new Float64Array(outcome.delay.length);
      weights[j] = 1 / this.model.today.pairCost[j];
      effectsOnTimes(this.options, outcome, weights).forEach((slope, c) => (this.slopes[c][row] = slope));
    }
  }

  /** Changes the slopes as little as it can so that they explain the step between two trials (Broyden's update). */
  learn(from: SolvedSelection, to: SolvedSelection): void {
    const changed = [...this.slopes.keys()].filter((c) => to.selection[c] !== from.selection[c]);
    const burden = sum(changed.map((c) => this.burdens[c]));
    const flipped = changed.map((c) => ({
      slopes: this.slopes[c],
      sign: to.selection[c] - from.selection[c],
      least: LEAST_BLAME * (burden > 0 ? this.burdens[c] / burden : 1 / changed.length),
    }));
    const surprise = to.values.map((value, row) => value - from.values[row]);
    const blame = new Float64Array(surprise.length);
    for (const { slopes, sign, least } of flipped) {
      for (let row = 0; row < blame.length; row++) {
        surprise[row] -= sign * slopes[row];
        blame[row] += Math.abs(slopes[row]) + least;
      }
    }
    for (const { slopes, sign, least } of flipped)
      for (let row = 0; row < blame.length; row++)
        slopes[row] += (sign * surprise[row] * (Math.abs(slopes[row]) + least)) / blame[row];
  }
}

function busiestRoute({ firstRoute, firstLink, links, flow }: Routes, journey: number): Int32Array {
  let busiest = firstRoute[journey];
  if (busiest === firstRoute[journey + 1]) return new Int32Array();
  for (let route = busiest; route < firstRoute[journey + 1]; route++) if (flow[route] > flow[busiest]) busiest = route;
  return links.subarray(firstLink[busiest], firstLink[busiest + 1]);
}
