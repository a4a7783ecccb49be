import { bySegment, slopesOf, type Fit, type Problem } from '@modeshare/congestion';
import { dot } from '@modeshare/numerics';
import type { NamedSpecification } from './congestion-problem.js';

/** An effect counts as measured when it is this many standard errors above 0. */
const CLEARLY = 3;
const OBSERVATIONS_AN_UNKNOWN = 5;

/** A fit, with what it saw and what it estimated. */
export interface Tried {
  problem: Problem;
  specification: NamedSpecification;
  fit: Fit;
}

export function stdErrorOf({ fit }: Tried, unknown: number): number {
  return Math.sqrt(fit.covariance?.[unknown][unknown] ?? NaN);
}

/**
 * Why a fit's θ is not identified, or nothing if it is. A plan rests on two things that θ decides: how much traffic
 * slows the streets that the modelled drivers use, and how much more it would if they had a lane. Both must be measured.
 */
export function doubtAbout(tried: Tried, linkFlow: Float64Array): string | undefined {
  const { problem, specification, fit } = tried;
  const { segments } = problem;
  const observations = problem.counts.length + problem.times.length;
  if (observations < OBSERVATIONS_AN_UNKNOWN * fit.values.length) {
    return `${observations} observations are too few for ${fit.values.length} unknowns`;
  }
  const { covariance } = fit;
  if (!covariance) return 'quite different values fit the data equally well';
  if (!fit.converged) return 'the fit did not converge';

  // A multiple near 0 is measured too, if it is well known and the data reject the assumed one.
  const [scale, error] = [fit.values[0], stdErrorOf(tried, 0)];
  if (specification.unknowns[0].name === 'congestion.scale' && scale + CLEARLY * error < 1) return undefined;

  const flow = bySegment(segments, linkFlow);
  const today = (theta: number[]): number => dot(flow, slopesOf(segments.features, theta));
  const effects = {
    'the delay from traffic': today,
    'the delay from narrowing a street': (theta: number[]): number =>
      dot(flow, slopesOf(segments.featuresWithLane, theta)) - today(theta),
  };
  for (const [name, effect] of Object.entries(effects)) {
    const gradient = specification.unknowns.map(({ direction }) => effect(direction));
    const variance = dot(
      gradient,
      covariance.map((row) => dot(row, gradient)),
    );
    // Nothing to measure, where lanes would change no width.
    if (gradient.every((value) => value === 0)) continue;
    const t = effect(fit.parameters) / Math.sqrt(variance);
    if (t < 0) return `${name} comes out negative`;
    if (!(t >= CLEARLY)) return `${name} is only ${t.toFixed(1)} standard errors from zero`;
  }
  return undefined;
}

/** A multiplier is used if it is known to within half of its default, or of itself where that is more. */
export function isUsable(tried: Tried, unknown: number): boolean {
  return stdErrorOf(tried, unknown) < Math.max(1, tried.fit.values[unknown]) / 2;
}
