import {
  fitParameters,
  flowError,
  LEAST_COUNT_VARIANCE,
  linearPredictor,
  type Predictions,
  type Segments,
} from '@modeshare/congestion';
import { dot, groupByKey } from '@modeshare/numerics';
import { adopt, type Adopted } from '../adopt.js';
import { exactAttempts } from '../attempts.js';
import { assumedParameters, isThetaGiven, specify, type NamedSpecification } from '../congestion-problem.js';
import { isUsable, stdErrorOf, type Tried } from '../identification.js';
import { selectFit, type Assessed, type Verdict } from '../select-fit.js';
import type { RoutedState, RoutedTraffic } from './routed-traffic.js';

const MOST_ROUNDS = 4;
/** The rounds end when no estimate moves by this many standard errors. */
const SETTLED = 0.5;
const WIDTH_STEP_M = 0.1;
/** The last entry of θ, which has most of its effect; and the length of a secant, as a multiple of the assumed θ. */
const CROWDING = 3;
const PROBE = 0.5;

/** The observations that a fit may see, by their positions. */
export type Seen = Record<keyof Predictions, number[]>;

/**
 * θ and the multipliers, before the matrix can absorb them. Each round linearises the equilibrium once, fits every attempt
 * to that, and moves to the fullest that the data identify: Gauss–Newton, with one equilibrium a step.
 */
export function estimateParameters(
  traffic: RoutedTraffic,
  start: RoutedState,
  seen: Seen,
): Adopted & { state: RoutedState; verdict: Verdict } {
  const { model, problem: whole } = traffic;
  const atStart = traffic.assess(start);
  // Weights that followed the counts would favour the low ones, and leave too little traffic everywhere.
  const deviations = seen.counts.map((c) => Math.sqrt(LEAST_COUNT_VARIANCE + atStart.counts[c]));
  const visible = ({ counts, times }: Predictions): Predictions => ({
    counts: Float64Array.from(seen.counts, (c, k) => counts[c] / deviations[k]),
    times: Float64Array.from(seen.times, (t) => times[t]),
  });
  const counts = seen.counts.map((c) => whole.counts[c]);
  const problem = {
    ...whole,
    counts: counts.map((count, k) => ({ ...count, vehicles: count.vehicles / deviations[k] })),
    times: seen.times.map((t) => whole.times[t]),
  };

  const bounding = boundingSegments(whole.segments);
  let state = start;
  let before: Adopted['coefficients'] = {};
  for (let round = 1; ; round++) {
    const there = traffic.assess(state);
    const predictor = linearPredictor(
      { ...problem, segments: bounding },
      state.parameters,
      visible(there),
      changesAt(traffic, state, there).map(visible),
    );
    const vagueOf = new Map<Assessed['fit'], Adopted['coefficients']>();
    const assessed = exactAttempts(model).map((attempt): Assessed => {
      const { specification, fit, predicted, vague } = fitUsable(
        predictor,
        specify(model, problem, attempt.freedom, attempt.start),
      );
      vagueOf.set(fit, vague);
      const assessment = {
        ...there,
        flowError: flowError(
          predicted.counts.map((own, k) => own * deviations[k]),
          counts,
        ),
      };
      return { problem, specification, fit, attempt, assessment, score: fit.loss };
    });
    const { chosen, verdict } = selectFit(model, assessed);
    const adopted = adopt(model, chosen);
    const vehicles = traffic.vehiclesAt(adopted.parameters);
    state = traffic.solve(adopted.parameters, vehicles, state);
    const isSettled = Object.entries(adopted.coefficients).every(
      ([name, { estimate, stdError }]) => Math.abs(estimate - before[name]?.estimate) < SETTLED * stdError,
    );
    const coefficients = { ...(chosen && vagueOf.get(chosen.fit)), ...adopted.coefficients };
    if (isSettled || round === MOST_ROUNDS) return { ...adopted, coefficients, state, verdict };
    before = adopted.coefficients;
  }
}

/** Multipliers that the data say too little of go back to 1, the vaguest first, and the rest are fitted again without them. Their `vague` estimates are only reported. */
function fitUsable(
  predictor: ReturnType<typeof linearPredictor>,
  specification: NamedSpecification,
): Tried & { predicted: Predictions; vague: Adopted['coefficients'] } {
  const { state: predicted, ...fit } = fitParameters(predictor, predictor.stateAt, specification);
  const tried = { problem: predictor.problem, specification, fit };
  const { unknowns, fixed } = specification;
  const [vaguest] = [...unknowns.keys()]
    .filter((u) => fit.covariance && !unknowns[u].name.startsWith('congestion.') && !isUsable(tried, u))
    .sort((a, b) => stdErrorOf(tried, b) - stdErrorOf(tried, a));
  if (vaguest === undefined) return { ...tried, predicted, vague: {} };
  const held = fixed.map((value, k) => value + unknowns[vaguest].direction[k]);
  const rest = fitUsable(predictor, { unknowns: unknowns.toSpliced(vaguest, 1), fixed: held });
  const dropped = { estimate: fit.values[vaguest], stdError: stdErrorOf(tried, vaguest) };
  return { ...rest, vague: { ...rest.vague, [unknowns[vaguest].name]: dropped } };
}

/** A slope is linear in a street's length, so the shortest and the longest of each width keep the rest within its limits. */
function boundingSegments(segments: Segments): Segments {
  const [directions, length, width] = segments.features;
  const ofCars = [...directions.keys()].filter((s) => directions[s] > 0);
  const byWidth = groupByKey(ofCars, (s) => Math.round(width[s] / directions[s] / WIDTH_STEP_M));
  const kept = [...byWidth.values()].flatMap((own) => {
    own.sort((a, b) => length[a] / directions[a] - length[b] / directions[b]);
    return [own[0], own[own.length - 1]];
  });
  const some = (values: Float64Array): Float64Array => Float64Array.from(kept, (s) => values[s]);
  const { features, featuresWithLane, mostSlope } = segments;
  return {
    ...segments,
    features: features.map(some),
    featuresWithLane: featuresWithLane.map(some),
    mostSlope: mostSlope && some(mostSlope),
  };
}

/**
 * The derivatives hold only until a minor route empties, and so overstate how far θ moves traffic: steps along them would
 * stop short, with errors that are too small. Along θ's own size they are replaced by the secant to another equilibrium.
 */
function changesAt(traffic: RoutedTraffic, state: RoutedState, there: Predictions): Predictions[] {
  const changes = traffic.derivatives(state);
  if (isThetaGiven(traffic.model)) return changes;
  const assumed = assumedParameters(traffic.model);
  const sign = state.parameters[CROWDING] > PROBE * assumed[CROWDING] ? -1 : 1;
  const step = assumed.map((value, k) => (k <= CROWDING ? sign * PROBE * value : 0));
  const probed = traffic.assess(
    traffic.solve(
      state.parameters.map((value, k) => value + step[k]),
      state.traffic.pairDrivers,
      state,
    ),
  );
  const corrected = (kind: keyof Predictions): Float64Array =>
    changes[CROWDING][kind].map(
      (own, i) =>
        own +
        (probed[kind][i] -
          there[kind][i] -
          dot(
            step,
            changes.map((change) => change[kind][i]),
          )) /
          step[CROWDING],
    );
  return changes.with(CROWDING, { counts: corrected('counts'), times: corrected('times') });
}
