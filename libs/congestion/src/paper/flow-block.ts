import { groupBy, type Groups } from '@modeshare/network';
import { dot } from '@modeshare/numerics';
import type { RouteChoices } from '@modeshare/traffic';
import type { Problem } from '../problem.js';
import type { Conditions } from '../traffic-state.js';
import { CountErrors } from './count-errors.js';
import { ontoLinks, overRoutes, ownersOf } from './route-sums.js';

const MULTIPLIER_UPDATES = 4;
const STEPS_AN_UPDATE = 40;
const FIRST_FIT_STEPS = 500;
const POWER_ITERATIONS = 8;
/** The penalty on a broken limit has this many times the curvature of the objective. */
const STIFFNESS = 2;
const SAFETY = 1.2;

/**
 * The quadratic program in route flows (Liu, Siddiq and Zhang 2024, eq. EC.5), by an augmented Lagrangian whose inner
 * problems are solved by accelerated projected gradients. The effort is fixed, and each solve goes on from the last.
 */
export class FlowBlock {
  readonly flow: Float64Array;
  private readonly owner: Int32Array;
  /** Routes whose flows have a fixed total: a pair's, or an origin zone's where destinations are unknown. */
  private readonly groups: Groups;
  private readonly totals: Float64Array;
  /** By route, and the same within a group: smaller for routes that cross many others. */
  private readonly stride: Float64Array;
  private readonly counts: CountErrors;
  private multipliers?: Float64Array;

  constructor(
    private readonly problem: Problem,
    private readonly choices: RouteChoices,
    background: Float64Array,
  ) {
    this.counts = new CountErrors(problem, background);
    const { originZone, drivers } = problem;
    const { firstRoute } = choices;
    this.owner = ownersOf(choices);
    const groupOf = this.owner.map((pair) => originZone?.[pair] ?? pair);
    const groupCount = 1 + groupOf.reduce((last, group) => Math.max(last, group), 0);
    this.groups = groupBy(groupOf, groupCount);
    this.flow = Float64Array.from(this.owner, (pair) => drivers[pair] / (firstRoute[pair + 1] - firstRoute[pair]));
    this.totals = new Float64Array(groupCount);
    const crossings = overRoutes(choices, this.load(this.flow.map(() => 1)));
    const most = new Float64Array(groupCount);
    groupOf.forEach((group, route) => {
      this.totals[group] += this.flow[route];
      most[group] = Math.max(most[group], crossings[route], 1);
    });
    this.stride = Float64Array.from(groupOf, (group) => 1 / most[group]);
  }

  load(ofRoute: Float64Array, into?: Float64Array): Float64Array {
    return ontoLinks(this.choices, ofRoute, into ?? new Float64Array(this.problem.roads.from.length));
  }

  /** The flows nearest the counts, which is the start (λ = 0). */
  fitCounts(): void {
    const { counts } = this;
    const curvature = this.largestCurvature((change) => counts.gradient(change, 0));
    const gradient = (flow: Float64Array): Float64Array =>
      overRoutes(this.choices, counts.gradient(this.load(flow), 1));
    if (curvature > 0) this.descend(gradient, SAFETY * curvature, FIRST_FIT_STEPS);
  }

  /** `least` is each pair's b: no route of it may become quicker than that. */
  solve(conditions: Conditions, least: Float64Array, lambda: number): void {
    const { choices, owner } = this;
    const { fixed, delayAtCapacity: slope } = conditions.costs;
    const sloped = (ofLink: Float64Array): Float64Array => ofLink.map((value, link) => value * slope[link]);
    const ofObjective = this.largestCurvature((change) =>
      this.counts.gradient(change, 0).map((value, link) => value + 2 * lambda * slope[link] * change[link]),
    );
    const ofLimits = this.largestCurvature((change) => sloped(this.load(overRoutes(choices, sloped(change)))));
    const penalty = (STIFFNESS * ofObjective) / ofLimits;

    // At an equilibrium that fits the counts, each limit's multiplier is λ times its route's flow.
    const multipliers = (this.multipliers ??= this.flow.map((flow) => lambda * flow));
    const [linkFlow, linkCost, pressed] = [0, 1, 2].map(() => new Float64Array(slope.length));
    const ofRoute = new Float64Array(owner.length);
    const pressure = (flow: Float64Array): Float64Array => {
      this.load(flow, linkFlow);
      for (let link = 0; link < slope.length; link++) linkCost[link] = fixed[link] + slope[link] * linkFlow[link];
      overRoutes(choices, linkCost, ofRoute);
      for (let route = 0; route < ofRoute.length; route++) {
        ofRoute[route] = Math.max(0, multipliers[route] + penalty * (least[owner[route]] - ofRoute[route]));
      }
      return ofRoute;
    };
    const gradient = (flow: Float64Array): Float64Array => {
      this.load(pressure(flow), pressed);
      const ofLink = this.counts.gradient(linkFlow, 1);
      for (let link = 0; link < slope.length; link++) {
        ofLink[link] += lambda * linkCost[link] + slope[link] * (lambda * linkFlow[link] - pressed[link]);
      }
      overRoutes(choices, ofLink, ofRoute);
      for (let route = 0; route < ofRoute.length; route++) ofRoute[route] -= lambda * least[owner[route]];
      return ofRoute;
    };
    for (let update = 0; update < MULTIPLIER_UPDATES; update++) {
      this.descend(gradient, SAFETY * (1 + STIFFNESS) * ofObjective, STEPS_AN_UPDATE);
      multipliers.set(pressure(this.flow));
    }
  }

  /** The largest eigenvalue, in strides, of a Hessian that is given on link flows. */
  private largestCurvature(onLinks: (change: Float64Array) => Float64Array): number {
    let vector = this.stride.slice();
    let size = 0;
    for (let i = 0; i < POWER_ITERATIONS; i++) {
      const next = overRoutes(this.choices, onLinks(this.load(vector))).map(
        (value, route) => value * this.stride[route],
      );
      size = Math.sqrt(dot(next, next) / dot(vector, vector));
      if (size === 0) break;
      vector = next.map((value) => value / size);
    }
    return size;
  }

  /** FISTA (Beck and Teboulle 2009). */
  private descend(gradient: (flow: Float64Array) => Float64Array, curvature: number, steps: number): void {
    const { flow, stride, totals, groups } = this;
    const ahead = flow.slice();
    for (let step = 0; step < steps; step++) {
      const rise = gradient(ahead);
      for (let route = 0; route < flow.length; route++) ahead[route] -= (stride[route] * rise[route]) / curvature;
      for (let group = 0; group < totals.length; group++) project(ahead, groups, group, totals[group]);
      for (let route = 0; route < flow.length; route++) {
        const next = ahead[route];
        ahead[route] += (step / (step + 3)) * (next - flow[route]);
        flow[route] = next;
      }
    }
  }
}

/** Moves a group's flows to the nearest that are not negative and have the total (Michelot 1986). */
function project(flow: Float64Array, { first, members: routes }: Groups, group: number, total: number): void {
  let level = -Infinity;
  for (let kept = Infinity; ;) {
    let above = 0;
    let count = 0;
    for (let i = first[group]; i < first[group + 1]; i++) {
      if (flow[routes[i]] <= level) continue;
      above += flow[routes[i]];
      count++;
    }
    if (count === 0 || count >= kept) break;
    kept = count;
    level = (above - total) / count;
  }
  for (let i = first[group]; i < first[group + 1]; i++) flow[routes[i]] = Math.max(0, flow[routes[i]] - level);
}
