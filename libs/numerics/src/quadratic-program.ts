import { dot } from './conjugate-gradients.js';
import { solveInPlace } from './small-systems.js';

/** On the multipliers' diagonal. It keeps the equations solvable where rounding makes a redundant constraint active. */
const REGULARISATION = 1e-14;

/** A step y must have `Σ rows[u][i] · y[u] ≥ −slack[i]` for every i. No slack is negative, so y = 0 is feasible. */
export interface Constraints {
  rows: Float64Array[];
  slack: Float64Array;
}

export interface Bounds {
  lower?: number;
  upper?: number;
}

/** On a step from these values. */
export function boundConstraints(values: number[], bounds: Bounds[]): Constraints {
  const slack = bounds.flatMap(({ lower = -Infinity, upper = Infinity }, u) => [values[u] - lower, upper - values[u]]);
  return {
    rows: bounds.map((_, u) => new Float64Array(slack.length).with(2 * u, 1).with(2 * u + 1, -1)),
    slack: Float64Array.from(slack, (distance) => Math.max(0, distance)),
  };
}

export function clamp(value: number, { lower = -Infinity, upper = Infinity }: Bounds): number {
  return Math.min(upper, Math.max(lower, value));
}

/**
 * Minimises ½·yᵀHy + gᵀy under the constraints, by a primal active-set method from y = 0 (Nocedal and
 * Wright 2006, algorithm 16.3). An unknown with no curvature stays at 0.
 */
export function solveQuadraticProgram(hessian: number[][], gradient: number[], constraints: Constraints): number[] {
  const size = gradient.length;
  const unit = hessian.map((row, u) => (row[u] > 0 ? row[u] ** -0.5 : 0));
  const scaled = hessian.map((row, u) => row.map((value, v) => (u === v ? 1 : value * unit[u] * unit[v])));
  const unscaled = (vector: number[]): number[] => vector.map((value, u) => value * unit[u]);
  const normalOf = (i: number): number[] => {
    const normal = unscaled(constraints.rows.map((row) => row[i]));
    const length = Math.hypot(...normal);
    return normal.map((value) => value / length);
  };

  let y = gradient.map(() => 0);
  const slack = constraints.slack.slice();
  const active: number[] = [];
  for (let pivot = 0; pivot < 60 + 10 * size; pivot++) {
    const normals = active.map(normalOf);
    const system = [
      ...scaled.map((row, u) => [...row, ...normals.map((normal) => -normal[u])]),
      ...normals.map((normal, a) => [...normal, ...active.map((_, b) => (a === b ? REGULARISATION : 0))]),
    ];
    const solution = new Float64Array(system.length);
    scaled.forEach((row, u) => (solution[u] = -gradient[u] * unit[u] - dot(row, y)));
    solveInPlace(Float64Array.from(system.flat()), solution, system.length);
    const [move, multipliers] = [[...solution.subarray(0, size)], [...solution.subarray(size)]];

    const { share, blocking } = advance(constraints.rows, slack, unscaled(move), active);
    y = y.map((value, u) => value + share * move[u]);
    if (blocking >= 0) active.push(blocking);
    else if (!multipliers.some((multiplier) => multiplier < 0)) break;
    else active.splice(multipliers.indexOf(Math.min(...multipliers)), 1);
  }
  return unscaled(y);
}

/** Goes along a move until a constraint blocks it, and takes that from the slack. */
function advance(
  rows: Float64Array[],
  slack: Float64Array,
  move: number[],
  active: number[],
): { share: number; blocking: number } {
  const used = new Float64Array(slack.length);
  let share = 1;
  let blocking = -1;
  // With as many active constraints as unknowns, the move is only rounding.
  for (let i = 0; i < slack.length && active.length < move.length; i++) {
    let size = 0;
    for (let u = 0; u < move.length; u++) {
      used[i] -= rows[u][i] * move[u];
      size += Math.abs(rows[u][i] * move[u]);
    }
    // So is what it uses of a copy of an active constraint.
    if (!(used[i] > 1e-9 * size && share * used[i] > slack[i]) || active.includes(i)) continue;
    share = slack[i] / used[i];
    blocking = i;
  }
  for (let i = 0; i < slack.length; i++) slack[i] = Math.max(0, slack[i] - share * used[i]);
  return { share, blocking };
}
