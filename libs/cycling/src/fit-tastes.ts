import type { OnArcs } from '@modeshare/city';
import { groupBy, membersOf } from '@modeshare/network';
import { dot, levenbergMarquardt, mean, solveInPlace, sum } from '@modeshare/numerics';
import type { CyclingCosts } from './costs.js';
import { chooseRoutes, type Tastes } from './route-choice.js';
import { routeCosts, type RouteSet } from './route-set.js';

/** In logs. Another city's weight is thought to lie within a factor of 2 of the published one, two times in three. */
const PRIOR_DEVIATION = Math.LN2;
/** Added to both flows before their logarithms are compared, as a share of the mean count, so that empty streets do not rule. */
const OFFSET_SHARE = 0.1;
const DERIVATIVE_STEP = 1e-4;

/** The cyclists that a model puts at each counted site, under any tastes. */
export function siteFlows(
  routes: RouteSet,
  costs: CyclingCosts,
  cyclists: Float64Array,
  sites: OnArcs[],
): (tastes: Tastes) => Float64Array {
  const { minutes, discomfort, climb, hindrance, junctions } = costs;
  const [fixed, ofDiscomfort, ofClimb, ofJunctions] = [
    { ofArc: minutes.map((own, arc) => own + hindrance[arc]) },
    { ofArc: discomfort },
    { ofArc: climb },
    { ofArc: minutes.map(() => 0), junctions },
  ].map((part) => routeCosts(routes, part));

  const terms = sites.flatMap(({ arcs, weights }, site) => arcs.map((arc, i) => ({ arc, site, weight: weights[i] })));
  const onArc = groupBy(
    Int32Array.from(terms, ({ arc }) => arc),
    minutes.length,
  );
  const [passing, passed, riders]: number[][] = [[], [], []];
  cyclists.forEach((all, j) => {
    for (let route = routes.firstRoute[j]; route < routes.firstRoute[j + 1]; route++) {
      for (const arc of membersOf(routes.arcs, route)) {
        for (let k = onArc.first[arc]; k < onArc.first[arc + 1]; k++) {
          passing.push(route);
          passed.push(terms[onArc.members[k]].site);
          riders.push(all * terms[onArc.members[k]].weight);
        }
      }
    }
  });

  return (tastes) => {
    const { 'cycling.discomfort': perDiscomfort, 'cycling.climb': perClimb, 'cycling.junctions': perTurn } = tastes;
    const perceived = fixed.map(
      (own, r) => own + perDiscomfort * ofDiscomfort[r] + perClimb * ofClimb[r] + perTurn * ofJunctions[r],
    );
    const { shares } = chooseRoutes(routes, perceived, tastes['cycling.spread']);
    const flows = new Float64Array(sites.length);
    for (let k = 0; k < passing.length; k++) flows[passed[k]] += riders[k] * shares[passing[k]];
    return flows;
  };
}

export interface FittedTastes {
  tastes: Tastes;
  stdErrors: Partial<Tastes>;
  /** Counted cyclists for each modelled one. */
  expansionFactor: number;
  /** At every site, whether the fit saw it or not. */
  modelled: Float64Array;
}

/**
 * The `free` tastes that best give the counts of the `seen` sites, in logs, each drawn toward its value in `prior`. The
 * expansion factor then matches their total.
 */
export function fitTastes(
  flowsAt: (tastes: Tastes) => Float64Array,
  { counts, seen }: { counts: number[]; seen: number[] },
  prior: Tastes,
  free: (keyof Tastes)[],
): FittedTastes {
  const counted = sum(seen.map((site) => counts[site]));
  const offset = Math.max(1, (OFFSET_SHARE * counted) / seen.length);
  const pointAt = (logs: number[]): Omit<FittedTastes, 'stdErrors'> & { logs: number[]; errors: number[] } => {
    const tastes = { ...prior, ...Object.fromEntries(free.map((name, k) => [name, prior[name] * Math.exp(logs[k])])) };
    const flows = flowsAt(tastes);
    const expansionFactor = counted / sum(seen.map((site) => flows[site]));
    const modelled = flows.map((flow) => (flow > 0 && expansionFactor < Infinity ? expansionFactor * flow : 0));
    const errors = seen.map((site) => Math.log((modelled[site] + offset) / (counts[site] + offset)));
    return { logs, tastes, expansionFactor, modelled, errors };
  };
  const start = pointAt(free.map(() => 0));
  // A count is never surer than its own chance variation.
  const variance = Math.max(
    mean(start.errors.map((error) => error ** 2)),
    mean(seen.map((site) => 1 / (counts[site] + offset))),
  );
  const scored = (point: typeof start): typeof start & { objective: number } => ({
    ...point,
    objective: dot(point.errors, point.errors) / variance + dot(point.logs, point.logs) / PRIOR_DEVIATION ** 2,
  });

  const { point, model } = levenbergMarquardt(
    scored(start),
    ({ logs, errors }) => {
      const slopes = logs.map((own, k) =>
        pointAt(logs.with(k, own + DERIVATIVE_STEP)).errors.map((error, i) => (error - errors[i]) / DERIVATIVE_STEP),
      );
      return {
        gradient: slopes.map((slope, k) => dot(slope, errors) / variance + logs[k] / PRIOR_DEVIATION ** 2),
        hessian: slopes.map((one, k) =>
          slopes.map((other, l) => dot(one, other) / variance + Number(k === l) / PRIOR_DEVIATION ** 2),
        ),
        constraints: { rows: [], slack: new Float64Array() },
        pointAfter: (step: number[]) => scored(pointAt(logs.map((own, k) => own + step[k]))),
      };
    },
    { tolerance: 0.01, maxIterations: 30 },
  );
  const size = free.length;
  const covariance = new Float64Array(size * size).map((_, i) => Number(i % (size + 1) === 0));
  solveInPlace(Float64Array.from(model.hessian.flat()), covariance, size, size);
  const { tastes, expansionFactor, modelled } = point;
  const stdErrors = Object.fromEntries(
    free.map((name, k) => [name, tastes[name] * Math.sqrt(covariance[k * (size + 1)])]),
  );
  return { tastes, stdErrors, expansionFactor, modelled };
}
