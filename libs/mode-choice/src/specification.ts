import { InputError } from '@modeshare/diagnostics';
import { dot } from '@modeshare/numerics';
import { residualOn } from './basis.js';
import type { Pairs } from './data.js';
import {
  firstStageOf,
  overidentificationOf,
  strengthOf,
  type Overidentification,
  type Strength,
} from './first-stage.js';
import type { Family } from './instruments.js';
import { fitLikelihood } from './likelihood.js';
import { fitLogOdds } from './log-odds.js';
import type { Term } from './terms.js';
import type { ZoneClusters } from './zone-clusters.js';

export type Method = 'log-odds' | 'likelihood';

export interface Coefficient {
  estimate: number;
  stdError: number;
}

/** The model fitted with one family of instruments, or with none. */
export interface Fitted {
  instruments: Family | 'none';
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
  pairs: Pairs;
  exogenous: Term[];
  clusters: ZoneClusters;
}

export function fitSpecification(sample: Sample, instruments: Family | 'none', columns: Float64Array[]): Fitted {
  const { method, pairs, exogenous, clusters } = sample;
  const first = instruments === 'none' ? undefined : firstStageOf(pairs, exogenous, columns);
  const failed = (failure: string): Fitted => ({ instruments, coefficients: {}, failure });
  if (first?.excluded.length === 0) return failed('The surroundings of the pairs do not differ enough to compare.');
  try {
    const fit = (method === 'log-odds' ? fitLogOdds : fitLikelihood)(pairs, exogenous, first);
    const coefficients = [...fit.estimates].map(([name, estimate]): [string, Coefficient] => [
      name,
      { estimate, stdError: Math.sqrt(clusters.variance(fit.influence(name))) },
    ]);
    const fitted: Fitted = { instruments, coefficients: Object.fromEntries(coefficients) };
    if (!first) return fitted;
    const overidentification = overidentificationOf(first, fit.errors, clusters);
    return {
      ...fitted,
      strength: strengthOf(first, clusters),
      ...(overidentification && { overidentification }),
      ...(instruments === 'hausman' && { mirrored: dot(residualOn(first.controls, columns[0]), pairs.coverage) < 0 }),
    };
  } catch (error) {
    if (error instanceof InputError) return failed(error.message);
    throw error;
  }
}
