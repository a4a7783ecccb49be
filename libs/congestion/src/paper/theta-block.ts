import { dot } from '@modeshare/numerics';
import { LEAST_SLOPE, type RouteChoices } from '@modeshare/traffic';
import { THETA_SIZE, type Problem } from '../problem.js';
import { byLink, bySegment, type Conditions } from '../traffic-state.js';
import { overRoutes } from './route-sums.js';

/** Θ is a ball, in which each entry alone could make the mean route this many times slower than at free flow. */
const RADIUS = 1000;
const MAX_CUTS = 900;
const PRECISION = 1e-6;

/**
 * The linear program in θ and b (Liu, Siddiq and Zhang 2024, eq. EC.6): the least time that drivers lose by not taking
 * their pair's quickest route. With b eliminated it is convex in four unknowns, which suits the ellipsoid method.
 */
export function bestTheta(
  problem: Problem,
  choices: RouteChoices,
  conditions: Conditions,
  flow: Float64Array,
  linkFlow: Float64Array,
): number[] {
  const { segments } = problem;
  const { firstRoute } = choices;
  const traffic = bySegment(segments, linkFlow).map((modelled, s) => modelled + conditions.background[s]);
  const free = overRoutes(choices, byLink(problem, conditions.freeMinutes));
  const perTheta = segments.features.map((feature) =>
    overRoutes(
      choices,
      byLink(
        problem,
        feature.map((value, s) => value * traffic[s]),
      ),
    ),
  );
  const [a, b, c, d] = perTheta;
  const spent = perTheta.map((column) => dot(column, flow));
  const spentFree = dot(free, flow);

  const lostTime = (theta: number[]): { value: number; gradient: number[] } => {
    const [ta, tb, tc, td] = theta;
    const gradient = [...spent];
    let value = spentFree + dot(theta, spent);
    for (let pair = 0; pair < firstRoute.length - 1; pair++) {
      let least = Infinity;
      let best = 0;
      let drivers = 0;
      for (let route = firstRoute[pair]; route < firstRoute[pair + 1]; route++) {
        const minutes = free[route] + ta * a[route] + tb * b[route] + tc * c[route] + td * d[route];
        drivers += flow[route];
        if (minutes >= least) continue;
        least = minutes;
        best = route;
      }
      if (drivers === 0) continue;
      value -= drivers * least;
      for (let k = 0; k < THETA_SIZE; k++) gradient[k] -= drivers * perTheta[k][best];
    }
    return { value, gradient };
  };
  const brokenLimit = (theta: number[]): number[] | undefined => {
    for (const [e, f, g, h] of [segments.features, segments.featuresWithLane]) {
      for (let s = 0; s < e.length; s++) {
        const slope = theta[0] * e[s] + theta[1] * f[s] + theta[2] * g[s] + theta[3] * h[s];
        if (slope < LEAST_SLOPE && e[s] > 0) return [-e[s], -f[s], -g[s], -h[s]];
      }
    }
    return undefined;
  };

  const ellipsoid = new Ellipsoid(spent.map((minutes) => (RADIUS * spentFree) / minutes));
  let best = { value: Infinity, theta: [LEAST_SLOPE, 0, 0, 0] };
  for (let cut = 0; cut < MAX_CUTS; cut++) {
    const theta = ellipsoid.centre;
    const broken = brokenLimit(theta);
    if (broken) {
      ellipsoid.cut(broken);
      continue;
    }
    const { value, gradient } = lostTime(theta);
    if (value < best.value) best = { value, theta };
    if (!(ellipsoid.cut(gradient) > PRECISION * best.value)) break;
  }
  return best.theta;
}

/** The points `centre + axes · u` for u in the unit ball. */
class Ellipsoid {
  centre: number[];
  private axes: number[][];

  constructor(radii: number[]) {
    this.centre = radii.map(() => 0);
    this.axes = radii.map((radius, i) => radii.map((_, j) => (i === j ? radius : 0)));
  }

  /** Shrinks to cover the half against `gradient`. Returns how far a function with that gradient could fall in it. */
  cut(gradient: number[]): number {
    const n = gradient.length;
    const inBall = gradient.map((_, j) =>
      dot(
        gradient,
        this.axes.map((row) => row[j]),
      ),
    );
    const fall = Math.hypot(...inBall);
    const reach = this.axes.map((row) => dot(row, inBall) / fall);
    const across = n / Math.sqrt(n * n - 1);
    this.centre = this.centre.map((value, i) => value - reach[i] / (n + 1));
    this.axes = this.axes.map((row, i) =>
      row.map((value, j) => across * value + ((n / (n + 1) - across) * reach[i] * inBall[j]) / fall),
    );
    return fall;
  }
}
