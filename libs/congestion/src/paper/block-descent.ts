import { dot } from '@modeshare/numerics';
import type { RouteChoices } from '@modeshare/traffic';
import { THETA_SIZE, type Fit, type Parameters, type Problem } from '../problem.js';
import { residualsOf } from '../residuals.js';
import { conditionsAt, predict, type Conditions, type Predictions } from '../traffic-state.js';
import { FlowBlock } from './flow-block.js';
import { byPair, overRoutes } from './route-sums.js';
import { bestTheta } from './theta-block.js';

const MAX_ITERATIONS = 50;
const SETTLED = 1e-4;
const SETTLED_IN_A_ROW = 3;

/** Flows that need not be an equilibrium, with their times. */
export interface Flows extends Predictions {
  linkFlow: Float64Array;
  routeCost: Float64Array;
  pairCost: Float64Array;
}

export function flowsAt(
  problem: Problem,
  choices: RouteChoices,
  conditions: Conditions,
  linkFlow: Float64Array,
): Flows {
  const { fixed, delayAtCapacity: slope } = conditions.costs;
  const routeCost = overRoutes(
    choices,
    linkFlow.map((flow, link) => fixed[link] + slope[link] * flow),
  );
  const pairCost = byPair(choices, routeCost, Math.min, Infinity);
  return { linkFlow, routeCost, pairCost, ...predict(problem, conditions, { linkFlow, pairCost }) };
}

/**
 * WLS-A by block coordinate descent (Liu, Siddiq and Zhang 2024, eq. 16 and §EC.1.3), from the flows that fit the counts
 * best. It estimates θ alone: the other parameters stay as `given`, and observed times are not used.
 */
export function fitByBlockDescent(
  problem: Problem,
  choices: RouteChoices,
  given: Parameters,
  lambda: number,
  onIteration?: (iteration: number) => void,
): Fit {
  let conditions = conditionsAt(problem, given);
  const block = new FlowBlock(problem, choices, conditions.background);
  block.fitCounts();

  let last = Infinity;
  let settled = 0;
  for (let iterations = 1; ; iterations++) {
    onIteration?.(iterations);
    const linkFlow = block.load(block.flow);
    const values = bestTheta(problem, choices, conditions, block.flow, linkFlow);
    const parameters = [...values, ...given.slice(THETA_SIZE)];
    conditions = conditionsAt(problem, parameters);
    const flows = flowsAt(problem, choices, conditions, linkFlow);
    const drivers = byPair(choices, block.flow, (a, b) => a + b, 0);
    const { counts } = residualsOf(problem, flows);
    const leastTime = dot(
      drivers,
      flows.pairCost.map((minutes) => (minutes < Infinity ? minutes : 0)),
    );
    const loss = dot(counts, counts) + lambda * (dot(block.flow, flows.routeCost) - leastTime);

    settled = last - loss <= SETTLED * loss ? settled + 1 : 0;
    last = loss;
    const converged = settled === SETTLED_IN_A_ROW;
    if (converged || iterations === MAX_ITERATIONS) {
      return { values, parameters, loss, converged, iterations, drivers, routes: { ...choices, flow: block.flow } };
    }
    block.solve(conditions, flows.pairCost, lambda);
  }
}
