import type { Problem } from '@modeshare/congestion';
import { note, warning, type Notice } from '@modeshare/diagnostics';
import type { CongestionFigures, MatrixChange } from '@modeshare/figures';
import { byArc } from '@modeshare/traffic';
import type { Estimates } from '../model/estimates.js';
import type { Model } from '../model/model.js';
import type { Adopted } from './adopt.js';
import { countedBackground } from './counted-background.js';
import { countTable, timeTable, type CountTable, type TimeTable } from './fit-tables.js';
import type { Observations } from './observations.js';
import type { Assessment, Verdict } from './select-fit.js';
import { againstBaseline, scaledFreeFlow, timedRoutes, timeErrors } from './time-errors.js';

/** What an estimator made of the observations. */
export interface Estimation extends Pick<Adopted, 'coefficients' | 'assumptions'> {
  verdict: Verdict;
  /** With nothing estimated, and with what was. */
  assumed: Assessment;
  result: Assessment;
}

/** What validation needs of a calibration. Arrays are by observation. */
export interface Predicted {
  priorCounts: Float64Array;
  crossValidated?: Float64Array;
  times: Float64Array;
  baselineTimes: number[];
  matrix?: MatrixChange;
}

export interface Calibration {
  estimates: Estimates;
  figures: CongestionFigures;
  counts: CountTable;
  times: TimeTable;
  predicted: Predicted;
  notices: Notice[];
}

/** Says how well the model predicts with the estimates. */
export function conclude(
  model: Model,
  observations: Observations,
  whole: Problem,
  estimation: Estimation,
): Calibration {
  const { assumed, result, coefficients, assumptions } = estimation;
  const { isDoubtful, ...verdict } = estimation.verdict;
  const { counts, times, unplacedCounts, unplacedTimes } = observations;
  const sites = new Set(counts.map(({ site }) => site)).size;
  const unseen = times.filter(({ heldOut }) => heldOut);
  const routes = timedRoutes(model, whole);
  const predictions = { 'This model': result.times, 'The model with nothing estimated': assumed.times };
  const errors = timeErrors(model, whole, times, routes, predictions, ({ heldOut }) => heldOut || unseen.length === 0);
  return {
    estimates: {
      assumptions,
      background: countedBackground(model.streets, counts, byArc(model.driving, result.linkFlow, model.streets.length)),
      restsOn: whole.originZone ? ['destinationDecayKm'] : [],
    },
    figures: {
      method: verdict.attempts.some(({ lambda }) => lambda !== undefined) ? 'paper' : 'exact',
      ...verdict,
      coefficients,
      counts: { matched: counts.length, unmatched: unplacedCounts.length, sites },
      times: { fitted: times.length - unseen.length, heldOut: unseen.length, unmatched: unplacedTimes.length },
      flowError: result.flowError,
      flowErrorAssumed: assumed.flowError,
      wardropError: result.wardropError,
      timeErrors: errors,
    },
    counts: countTable(model, observations, result.counts),
    times: timeTable(observations, result.times, routes, whole),
    predicted: {
      priorCounts: assumed.counts,
      times: result.times,
      baselineTimes: scaledFreeFlow(whole, times, routes),
    },
    notices: [(isDoubtful ? warning : note)('congestion', verdict.verdict), ...againstBaseline(errors)],
  };
}
