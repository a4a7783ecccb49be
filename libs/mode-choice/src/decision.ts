import { count } from '@modeshare/diagnostics';
import { tCritical } from '@modeshare/econometrics';
import { contradicts, pooled } from './pooling.js';
import type { Coefficient, Fitted } from './specification.js';

/** Something for each of the coefficients that a plan uses. */
export type ByCoefficient<T> = Record<'coverage' | 'cyclingTime' | 'drivingTime' | 'otherTime', T>;

/** An estimate to use, or why the borrowed value stays, as a sentence. */
export type Decision = (Coefficient & { isPooled?: true }) | { why: string };

export interface Judgement {
  verdict:
    | 'usable'
    | 'comparison'
    | 'not-identified'
    | 'few-zones'
    | 'weak'
    | 'mirrored'
    | 'inconsistent'
    | 'too-wide'
    | 'wrong-sign';
  /** As a sentence for a planner. */
  why: string;
}

/** With fewer clusters than about this, their standard errors are too small to rely on. */
const LEAST_ZONES = 30;
/** Staiger and Stock's (1997) rule of thumb. */
const LEAST_EFFECTIVE_F = 10;
/** Strict, since every city departs from the model a little. Between this and 5%, there is a warning. */
const INCONSISTENT_BELOW = 0.01;

const MEANINGS: ByCoefficient<{ subject: string; sign: number; absurdity: string }> = {
  coverage: { subject: 'the worth of lanes', sign: 1, absurdity: 'lanes put people off cycling' },
  cyclingTime: { subject: 'the cost of cycling time', sign: -1, absurdity: 'longer rides draw more cyclists' },
  drivingTime: { subject: 'the cost of driving time', sign: -1, absurdity: 'slower roads draw more drivers' },
  otherTime: { subject: 'the cost of time by other modes', sign: -1, absurdity: 'slower transit draws more riders' },
};

const brief = (value: number): string => String(Number(value.toPrecision(2)));

export function forEachCoefficient<T>(of: (name: keyof ByCoefficient<T>) => T): ByCoefficient<T> {
  return {
    coverage: of('coverage'),
    cyclingTime: of('cyclingTime'),
    drivingTime: of('drivingTime'),
    otherTime: of('otherTime'),
  };
}

/** What is wrong with a specification whatever its estimates are. */
export function faultOfDesign({ failure, strength, mirrored }: Fitted, zones: number): Judgement | undefined {
  if (zones < LEAST_ZONES) {
    const why = `The trips join only ${zones} zones, and it takes about ${LEAST_ZONES} to tell the effect of lanes from what else sets zones apart.`;
    return { verdict: 'few-zones', why };
  }
  if (!strength) return { verdict: 'not-identified', why: `The model could not be fitted. ${failure}` };
  const { craggDonald, criticalValue, effectiveF } = strength;
  const weakest = Math.min(effectiveF.coverage, effectiveF.drivingTime);
  if (!(craggDonald >= criticalValue && weakest >= LEAST_EFFECTIVE_F)) {
    const what = effectiveF.coverage === weakest ? 'how much of it has lanes' : 'how long it takes to drive';
    const test =
      craggDonald >= criticalValue
        ? `first-stage F ${count(weakest)}, where ${LEAST_EFFECTIVE_F} is needed`
        : `Cragg–Donald ${count(craggDonald)}, where ${criticalValue} is needed`;
    const why = `A route's surroundings say too little about ${what} to separate cause from effect (weak instruments: ${test}).`;
    return { verdict: 'weak', why };
  }
  if (!mirrored) return undefined;
  // An average over most of a city, less a pair's own neighbourhood, is low just where that neighbourhood is high.
  const why =
    'Routes have fewer lanes where the routes round about have more, so those only mirror their own, and cannot separate cause from effect.';
  return { verdict: 'mirrored', why };
}

function inconsistency({ overidentification }: Fitted): Judgement | undefined {
  if (!overidentification || overidentification.pValue >= INCONSISTENT_BELOW) return undefined;
  const why = `Different features of a route's surroundings point to different answers, so some of them must sway the choice of mode directly (over-identification test, p = ${brief(overidentification.pValue)}).`;
  return { verdict: 'inconsistent', why };
}

function faultOfEstimate(
  name: keyof ByCoefficient<number>,
  { coefficients }: Fitted,
  zones: number,
  borrowed: number,
): Judgement | undefined {
  const { subject, sign, absurdity } = MEANINGS[name];
  if (!(name in coefficients)) {
    return { verdict: 'not-identified', why: `The data cannot tell ${subject} from the model's other terms.` };
  }
  const { estimate, stdError } = coefficients[name];
  const margin = tCritical(0.025, zones - 1) * stdError;
  const interval = `between ${brief(estimate - margin)} and ${brief(estimate + margin)}`;
  // A small effect that is well measured is a finding, though its interval takes in 0.
  if (!(margin <= Math.max(Math.abs(borrowed), Math.abs(estimate)))) {
    return { verdict: 'too-wide', why: `The data put ${subject} anywhere ${interval}, which is too vague to plan on.` };
  }
  if (sign * estimate > 0) return undefined;
  const why = `The data put ${subject} ${interval}. At the best estimate, ${brief(estimate)}, ${absurdity}, which no plan can rest on.`;
  return { verdict: 'wrong-sign', why };
}

/** A plan turns on the balance of coverage and driving time, so they are taken together or not at all. */
export function judge(fitted: Fitted, zones: number, borrowed: ByCoefficient<number>): Judgement {
  if (fitted.instruments === 'none') {
    const why = 'For comparison only: it takes no account of why lanes were built where they are.';
    return { verdict: 'comparison', why: fitted.failure ?? why };
  }
  return (
    faultOfDesign(fitted, zones) ??
    inconsistency(fitted) ??
    faultOfEstimate('coverage', fitted, zones, borrowed.coverage) ??
    faultOfEstimate('drivingTime', fitted, zones, borrowed.drivingTime) ?? {
      verdict: 'usable',
      why: 'The instruments are strong, and the effects of lanes and of driving time have the expected signs.',
    }
  );
}

/** A coefficient with one of `borrowedErrors` is pooled with its borrowed value, however vague the estimate. The rest are taken whole, or not at all. */
export function decide(
  fitted: Fitted,
  zones: number,
  borrowed: ByCoefficient<number>,
  borrowedErrors: Partial<ByCoefficient<number>> = {},
): ByCoefficient<Decision> {
  const whole = judge(fitted, zones, borrowed);
  return forEachCoefficient((name) => {
    const unsound = faultOfDesign(fitted, zones) ?? inconsistency(fitted);
    const [local, stdError] = [fitted.coefficients[name], borrowedErrors[name]];
    const other = stdError && { estimate: borrowed[name], stdError };
    if (!unsound && local && other && !contradicts(local, other)) return { ...pooled(local, other), isPooled: true };
    const own = unsound ?? faultOfEstimate(name, fitted, zones, borrowed[name]);
    if (own) return { why: own.why };
    if (whole.verdict === 'usable') return fitted.coefficients[name];
    return { why: `It is estimated together with another coefficient, which failed. ${whole.why}` };
  });
}
