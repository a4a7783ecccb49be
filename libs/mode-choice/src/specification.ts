import { InputError } from '@modeshare/diagnostics';
import { dot } from '@modeshare/numerics';
import { basisOf, residualOn } from './orthonormal-basis.js';
import type { ChoicePairs } from './data.js';
import {
  firstStageOf,
  overidentificationOf,
  strengthOf,
  type Overidentification,
  type Strength,
} from './first-stage.js';
import type { InstrumentFamily } from './instruments.js';
import { fitLikelihood } from './likelihood.js';
import { fitLogOdds } from './log-odds.js';
import { EQUATIONS, type Term } from './terms.js';
import { ZoneClusters } from './zone-clusters.js';

export type Method = 'log-odds' | 'likelihood';

export interface Coefficient {
  estimate: number;
  stdError: number;
}

/** The model fitted with one family of instruments, or with none. */
export interface Fitted {
  instruments: InstrumentFamily | 'none';
  /** Empty if it could not be fitted. A column that others explain entirely has no entry. */
  coefficients: Record<string, Coefficient>;
  strength?: Strength;
  overidentification?: Overidentification;
  /** Why it could not be fitted, as a sentence. */
  failure?: string;
  /** Whether more lanes on the pairs round about go with fewer on a pair's own route. */
  mirrored?: boolean;
}

/** What every specification shares. */
export interface Sample {
  method: Method;
  pairs: ChoicePairs;
  exogenous: Term[];
  /** An orthonormal basis of their columns. */
  controls: Float64Array[];
  clusters: ZoneClusters;
}

export function sampleOf(method: Method, pairs: ChoicePairs, exogenous: Term[]): Sample {
  const columns = new Set(exogenous.flatMap((term) => EQUATIONS.flatMap((e) => term[e] ?? [])));
  return { method, pairs, exogenous, controls: basisOf([...columns]), clusters: new ZoneClusters(pairs) };
}

export function fitSpecification(
  sample: Sample,
  instruments: InstrumentFamily | 'none',
  columns: Float64Array[],
): Fitted {
  const { method, pairs, exogenous, controls, clusters } = sample;
  const first = instruments === 'none' ? undefined : firstStageOf(pairs, controls, columns);
  const failed = (failure: string): Fitted => ({ instruments, coefficients: {}, failure });
  if (first?.excluded.length === 0) return failed('The surroundings of the pairs do not differ enough to compare.');
  const endogenous = { lanes: pairs.coverage, 'driving time': pairs.drivingMinutes };
  for (const [what, column] of Object.entries(endogenous)) {
    if (basisOf([column], controls).length === 0) return failed(`The data cannot tell ${what} from the other terms.`);
  }
  try {
    const fit = (method === 'log-odds' ? fitLogOdds : fitLikelihood)(pairs, exogenous, first);
    const { cycling, driving } = first?.moved ?? { cycling: pairs.coverage, driving: pairs.drivingMinutes };
    const leverages = clusters.leverages([...controls, ...basisOf([cycling, driving], controls)]);
    const coefficients = [...fit.estimates].map(([name, estimate]): [string, Coefficient] => [
      name,
      { estimate, stdError: clusters.standardError(fit.influence(name), leverages) },
    ]);
    const fitted: Fitted = { instruments, coefficients: Object.fromEntries(coefficients) };
    if (!first) return fitted;
    const overidentification = overidentificationOf(first, fit.errors, clusters);
    return {
      ...fitted,
      strength: strengthOf(first, clusters),
      ...(overidentification && { overidentification }),
      ...(instruments === 'hausman' && { mirrored: dot(residualOn(controls, columns[0]), pairs.coverage) < 0 }),
    };
  } catch (error) {
    if (error instanceof InputError) return failed(error.message);
    throw error;
  }
}
