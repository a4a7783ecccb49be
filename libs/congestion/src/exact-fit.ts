import { dot, gramMatrix, levenbergMarquardt } from '@modeshare/numerics';
import type { Routes } from '@modeshare/traffic';
import { constraintsAt } from './constraints.js';
import { sandwich } from './covariance.js';
import { parametersAt, type Fit, type Specification } from './problem.js';
import { lossOf, residualChange, residualsOf, standardised } from './residuals.js';
import type { TrafficState, TrafficModel } from './traffic-state.js';

const MAX_ITERATIONS = 30;
/** A fall in the loss this small moves the estimates by about a sixth of a standard error. */
const SETTLED = 0.03;
const ROUGH_DERIVATIVES = 3e-3;
const FINE_DERIVATIVES = 1e-4;

export interface FitOptions {
  /** The relative gap of each equilibrium. */
  gap: number;
  start?: Routes;
  onIteration?(iteration: number): void;
}

/** The residuals in standard deviations, and their derivative with respect to each unknown. */
function linearise(
  model: TrafficModel,
  { unknowns }: Specification,
  state: TrafficState,
  tolerance: number,
): { residuals: Float64Array; jacobian: Float64Array[] } {
  const raw = residualsOf(model.problem, state);
  const changes = model.derivatives(
    state,
    unknowns.map(({ direction }) => direction),
    tolerance,
  );
  return {
    residuals: standardised(raw, raw),
    jacobian: changes.map((change) => standardised(residualChange(model.problem, state, change), raw)),
  };
}

export function covarianceAt(
  model: TrafficModel,
  specification: Specification,
  state: TrafficState,
): number[][] | undefined {
  const { residuals, jacobian } = linearise(model, specification, state, FINE_DERIVATIVES);
  return sandwich(model.problem, jacobian, residuals);
}

/** Minimises the exact loss (Liu, Siddiq and Zhang 2024, eq. 12–13) by Levenberg–Marquardt. */
export function fitExactly(model: TrafficModel, specification: Specification, options: FitOptions): Fit {
  const { problem } = model;
  const evaluate = (values: number[], start?: Routes): { values: number[]; state: TrafficState; objective: number } => {
    const state = model.solve(parametersAt(specification, values), problem.drivers, options.gap, start);
    return { values, state, objective: lossOf(residualsOf(problem, state)) };
  };
  const first = specification.unknowns.map(({ start }) => start);
  const { point, status, predictedFall, iterations } = levenbergMarquardt(
    evaluate(first, options.start),
    ({ values, state }, iteration) => {
      options.onIteration?.(iteration);
      const { residuals, jacobian } = linearise(model, specification, state, ROUGH_DERIVATIVES);
      return {
        gradient: jacobian.map((column) => dot(column, residuals)),
        hessian: gramMatrix(jacobian),
        constraints: constraintsAt(problem.segments, specification, values),
        pointAfter: (step: number[]) =>
          evaluate(
            values.map((value, u) => value + step[u]),
            state.traffic.routes,
          ),
      };
    },
    // The loss has a kink wherever a route comes into use, so near its least a step can fail however well it is aimed.
    { tolerance: SETTLED, noise: SETTLED, maxIterations: MAX_ITERATIONS, hasKinks: true },
  );
  return {
    values: point.values,
    parameters: parametersAt(specification, point.values),
    covariance: covarianceAt(model, specification, point.state),
    loss: point.objective,
    converged: status !== 'out-of-iterations' && Number.isFinite(point.objective + predictedFall),
    iterations,
    drivers: problem.drivers,
    routes: point.state.traffic.routes,
  };
}
