import { chiSquareTail } from '@modeshare/econometrics';
import { dot, sum } from '@modeshare/numerics';
import { basisOf, fittedOn, residualOn } from './orthonormal-basis.js';
import type { ChoicePairs } from './data.js';
import { EQUATIONS, type ByEquation } from './terms.js';
import type { ZoneClusters } from './zone-clusters.js';

/** Coverage and driving time, each regressed on every exogenous column and the instruments. */
export interface FirstStage {
  /** Orthonormal: the exogenous columns, and what the instruments add to them. */
  controls: Float64Array[];
  excluded: Float64Array[];
  /** The part of each that the instruments alone move. */
  moved: ByEquation<Float64Array>;
  residuals: ByEquation<Float64Array>;
}

export interface Strength {
  /** In the stack, where each instrument counts once for each equation. */
  instruments: number;
  craggDonald: number;
  criticalValue: number;
  /** The first-stage F with errors clustered by zone (Montiel Olea and Pflueger 2013). */
  effectiveF: { coverage: number; drivingTime: number };
}

export interface Overidentification {
  statistic: number;
  /** Not a whole number, since it is matched to the clustering. */
  degreesOfFreedom: number;
  pValue: number;
}

/**
 * Stock and Yogo 2005, Table 1: two endogenous regressors, a bias of at most 10% of least squares', at the 5% level,
 * for 4, 6, … 30 instruments. The table is all but flat at its end. It has no entry for 2; their Table 2 gives that.
 */
const STOCK_YOGO = [7.03, 7.56, 9.48, 10.22, 10.58, 10.78, 10.89, 10.96, 11, 11.03, 11.05, 11.05, 11.06, 11.05, 11.05];

export function firstStageOf(pairs: ChoicePairs, controls: Float64Array[], instruments: Float64Array[]): FirstStage {
  const excluded = basisOf(instruments, controls);
  const all = [...controls, ...excluded];
  return {
    controls,
    excluded,
    moved: { cycling: fittedOn(excluded, pairs.coverage), driving: fittedOn(excluded, pairs.drivingMinutes) },
    residuals: { cycling: residualOn(all, pairs.coverage), driving: residualOn(all, pairs.drivingMinutes) },
  };
}

const times = (a: Float64Array, b: Float64Array): Float64Array => a.map((value, p) => value * b[p]);

export function strengthOf({ controls, excluded, moved, residuals }: FirstStage, clusters: ZoneClusters): Strength {
  const left = moved.cycling.length - controls.length - excluded.length;
  const [cycling, driving] = EQUATIONS.map((e) => {
    const explained = dot(moved[e], moved[e]);
    return {
      plain: explained / excluded.length / (dot(residuals[e], residuals[e]) / left),
      effective: explained / sum(excluded.map((unit) => clusters.variance(times(unit, residuals[e])))),
    };
  });
  return {
    instruments: 2 * excluded.length,
    // The two equations share no row, so the least F of any combination is the lesser of their own.
    craggDonald: Math.min(cycling.plain, driving.plain),
    criticalValue: STOCK_YOGO[Math.min(excluded.length, STOCK_YOGO.length) - 1],
    effectiveF: { coverage: cycling.effective, drivingTime: driving.effective },
  };
}

/**
 * Sargan's test that the surplus instruments do not explain the errors in the log-odds, referred to a χ² with the
 * mean and variance that clustering gives it (Rao and Scott 1981). Hansen's J would invert the moments' covariance,
 * which a city has too few zones to estimate.
 */
export function overidentificationOf(
  { excluded, moved }: FirstStage,
  errors: ByEquation<Float64Array>,
  clusters: ZoneClusters,
): Overidentification | undefined {
  const moments = EQUATIONS.flatMap((e) => {
    const size = Math.sqrt(dot(errors[e], errors[e]));
    const scaled = errors[e].map((error) => error / size);
    return basisOf(excluded, basisOf([moved[e]])).map((unit) => times(unit, scaled));
  });
  if (moments.length === 0) return undefined;
  const pooled = moments.map((moment) => clusters.pool(moment));
  const mean = sum(moments.map((moment) => clusters.variance(moment)));
  const spread = sum(pooled.flatMap((a) => pooled.map((b) => clusters.covariance(a, b) ** 2)));
  const degreesOfFreedom = Math.min(moments.length, Math.max(1, mean ** 2 / spread));
  const statistic = (sum(moments.map((moment) => sum(moment) ** 2)) * degreesOfFreedom) / mean;
  return { statistic, degreesOfFreedom, pValue: chiSquareTail(statistic, degreesOfFreedom) };
}
