import { dot } from '@modeshare/numerics';
import type { Routes } from '@modeshare/traffic';
import { crossProducts, sandwich } from './covariance.js';
import { parametersAt, type Fit, type Specification } from './problem.js';
import { lossOf, residualChange, residualsOf, standardised } from './residuals.js';
import { limitedStep, limitsAt } from './step.js';
import type { State, TrafficModel } from './traffic-state.js';

const MAX_ITERATIONS = 30;
/** A fall in the loss this small moves the estimates by about a sixth of a standard error. */
const SETTLED = 0.03;
const FIRST_DAMPING = 1e-4;
const LEAST_DAMPING = 1e-10;
const MAX_REFUSALS = 5;
const ROUGH_DERIVATIVES = 3e-3;
const FINE_DERIVATIVES = 1e-4;

export interface Working {
  /** The relative gap of each equilibrium. */
  gap: number;
  start?: Routes;
  onIteration?(iteration: number): void;
}

/** The residuals in standard deviations, and their derivative with respect to each unknown. */
export function linearise(
  model: TrafficModel,
  { unknowns }: Specification,
  state: State,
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

export function covarianceAt(model: TrafficModel, specification: Specification, state: State): number[][] | undefined {
  const { residuals, jacobian } = linearise(model, specification, state, FINE_DERIVATIVES);
  return sandwich(model.problem, jacobian, residuals);
}

/** Minimises the exact loss (Liu, Siddiq and Zhang 2024, eq. 12–13) by Levenberg–Marquardt. */
export function fitExactly(model: TrafficModel, specification: Specification, working: Working): Fit {
  const { problem } = model;
  const evaluate = (values: number[], start?: Routes): { values: number[]; state: State; loss: number } => {
    const state = model.solve(parametersAt(specification, values), problem.drivers, working.gap, start);
    return { values, state, loss: lossOf(residualsOf(problem, state)) };
  };

  let best = evaluate(
    specification.unknowns.map(({ start }) => start),
    working.start,
  );
  let damping = FIRST_DAMPING;
  let converged = specification.unknowns.length === 0;
  let iterations = 0;
  while (!converged && iterations < MAX_ITERATIONS) {
    iterations++;
    working.onIteration?.(iterations);
    const { residuals, jacobian } = linearise(model, specification, best.state, ROUGH_DERIVATIVES);
    const hessian = crossProducts(jacobian);
    const gradient = jacobian.map((column) => dot(column, residuals));
    const limits = limitsAt(problem.segments, specification, best.values);
    const promised = (step: number[]): number =>
      -2 * dot(gradient, step) -
      dot(
        step,
        hessian.map((row) => dot(row, step)),
      );

    // The loss has a kink wherever a route comes into use, so near its least a step can fail however well it is aimed.
    const before = best;
    let step = limitedStep(hessian, gradient, damping, limits);
    for (let refusals = 0; best === before && refusals < MAX_REFUSALS && promised(step) > SETTLED; refusals++) {
      const trial = evaluate(
        before.values.map((value, u) => value + step[u]),
        before.state.traffic.routes,
      );
      if (trial.loss < before.loss) best = trial;
      else {
        damping = Math.max(10 * damping, FIRST_DAMPING);
        step = limitedStep(hessian, gradient, damping, limits).map((value) => value / 2 ** (refusals + 1));
      }
    }
    damping = Math.max(LEAST_DAMPING, damping / 30);
    converged = before.loss - best.loss < SETTLED;
  }

  return {
    values: best.values,
    parameters: parametersAt(specification, best.values),
    covariance: covarianceAt(model, specification, best.state),
    loss: best.loss,
    converged,
    iterations,
    drivers: problem.drivers,
    routes: best.state.traffic.routes,
  };
}
