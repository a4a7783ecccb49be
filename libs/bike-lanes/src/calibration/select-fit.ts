import {
  fitErrors,
  bySegment,
  timeError,
  TrafficModel,
  type FitErrors,
  type Fit,
  type Parameters,
  type Problem,
} from '@modeshare/congestion';
import { note, warning, type Notice } from '@modeshare/diagnostics';
import type { CongestionFigures } from '@modeshare/figures';
import type { Model } from '../model/model.js';
import { adopt, imputedTrips } from './adopt.js';
import { FIT_GAP, setUp, type Attempt, type FittedAttempt } from './attempts.js';
import { assumedParameters, congestionProblem } from './congestion-problem.js';
import { countedBackground } from './counted-background.js';
import type { Estimates } from '../model/estimates.js';
import { countTable, timeTable, type CountTable, type TimeTable } from './fit-tables.js';
import type { Observations } from './observations.js';
import { againstBaseline, timedRoutes, timeErrors } from './time-errors.js';
import { doubtAbout, doubtAboutScale, stdErrorOf, type Tried } from './identification.js';

/** As a multiple of the assumed congestion. */
const WEAK = 0.5;

export interface Calibration {
  estimates: Estimates;
  figures: CongestionFigures;
  counts: CountTable;
  times: TimeTable;
  notices: Notice[];
}

interface Judged extends Tried {
  attempt: Attempt;
  assessment: FitErrors;
  doubt?: string;
  /** Lower is better, among attempts with the same freedom. */
  score: number;
}

/** Takes the fullest fit that the data identify, and says how well the model then predicts. */
export function concludeCongestion(model: Model, observations: Observations, fits: FittedAttempt[]): Calibration {
  const whole = congestionProblem(model, observations);
  const judged = fits.map(({ attempt, fit }) => judge(model, observations, whole, attempt, fit));
  const [theta, scale, none] = (['theta', 'scale', 'none'] as const).map((freedom) =>
    judged
      .filter(({ attempt }) => attempt.freedom === freedom)
      .sort((a, b) => a.score - b.score)
      .at(0),
  );
  if (theta && scale && none) scale.doubt = doubtAboutScale(scale, scale.assessment.linkFlow, theta.fit, none.fit);
  const chosen = [theta, scale].find((one) => one && !one.doubt) ?? none;
  const identified = chosen?.attempt.freedom ?? 'none';
  const isPaper = fits.some(({ attempt }) => attempt.lambda !== undefined);
  const verdict = verdictOn(identified, theta, scale);

  const traffic = new TrafficModel(whole);
  const settle = (parameters: Parameters, drivers: Float64Array): FitErrors => {
    const { routes } = traffic.solve(parameters, drivers, FIT_GAP).traffic;
    return fitErrors(whole, { parameters, drivers, routes });
  };
  const assumed = settle(assumedParameters(model), whole.drivers);
  const { parameters, coefficients, assumptions } = adopt(model, chosen);
  const drivers = (chosen ?? theta)?.fit.drivers ?? whole.drivers;
  const result = isPaper && chosen ? chosen.assessment : settle(parameters, drivers);

  const { counts, times, unplacedCounts, unplacedTimes } = observations;
  const sites = new Set(counts.map(({ site }) => site)).size;
  const unseen = times.filter(({ heldOut }) => heldOut);
  const routes = timedRoutes(model, whole);
  const predictions = { 'This model': result.times, 'The model with nothing estimated': assumed.times };
  const errors = timeErrors(model, whole, times, routes, predictions, ({ heldOut }) => heldOut || unseen.length === 0);
  return {
    estimates: {
      assumptions,
      background: countedBackground(model.streets, counts, bySegment(whole.segments, result.linkFlow)),
      trips: whole.originZone && imputedTrips(model, drivers),
      restsOn: [
        ...(counts.some(({ source }) => source.per === 'day') ? ['peakShareOfDay'] : []),
        ...(whole.originZone ? ['destinationDecayKm'] : []),
      ],
    },
    figures: {
      method: isPaper ? 'paper' : 'exact',
      identified,
      verdict,
      coefficients,
      counts: { matched: counts.length, unmatched: unplacedCounts.length, sites },
      times: { fitted: times.length - unseen.length, heldOut: unseen.length, unmatched: unplacedTimes.length },
      flowError: result.flowError,
      flowErrorAssumed: assumed.flowError,
      wardropError: result.wardropError,
      timeErrors: errors,
      attempts: judged.map(({ attempt, fit: { loss, iterations, converged }, assessment, doubt }) => {
        const { flowError, wardropError } = assessment;
        return { ...attempt, loss, iterations, converged, flowError, wardropError, doubt };
      }),
    },
    counts: countTable(model, observations, result.counts),
    times: timeTable(observations, result.times, routes, whole),
    notices: [(identified === 'theta' || !theta ? note : warning)('congestion', verdict), ...againstBaseline(errors)],
  };
}

/** The paper's method is scored by the sum of its three errors (eq. EC.27), without the held-out times. */
function judge(model: Model, observations: Observations, whole: Problem, attempt: Attempt, fit: Fit): Judged {
  const tried = { ...setUp(model, observations, whole, attempt), fit };
  const assessment = fitErrors(whole, fit);
  const seen = observations.times.filter(({ heldOut }) => !heldOut);
  const predicted = assessment.times.filter((_, t) => !observations.times[t].heldOut);
  const [minutes, drives] = [seen.map((time) => time.minutes), seen.map((time) => time.drives)];
  const ofTimes = timeError(predicted, minutes, drives) || 0;
  return {
    ...tried,
    attempt,
    assessment,
    doubt: attempt.freedom === 'theta' ? doubtAbout(tried, assessment.linkFlow) : undefined,
    score: attempt.lambda === undefined ? fit.loss : assessment.flowError + assessment.wardropError + ofTimes,
  };
}

function verdictOn(identified: CongestionFigures['identified'], theta?: Judged, scale?: Judged): string {
  if (identified === 'theta') return "The city's data identify all four congestion parameters.";
  if (!theta) return 'The congestion parameters were set for this run, and so were not estimated.';
  const four = `The data do not identify the four congestion parameters: ${theta.doubt}.`;
  if (!scale) return `${four} Chicago's are kept.`;
  if (scale.doubt) return `${four} Nor do they identify one multiple of them: ${scale.doubt}. Chicago's are kept.`;
  const [multiple] = scale.fit.values;
  const caution =
    scale.problem.times.length > 0
      ? ' If the observed times include quiet hours, that understates the delay at the peak.'
      : '';
  return (
    `${four} They do show congestion overall to be ${multiple.toPrecision(2)} times Chicago's ` +
    `(standard error ${stdErrorOf(scale, 0).toPrecision(2)}), so its parameters are scaled by that.` +
    (multiple < WEAK ? ` Lanes then delay drivers little.${caution}` : '')
  );
}
