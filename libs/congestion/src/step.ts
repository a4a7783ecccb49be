import { dot, joined } from '@modeshare/numerics';
import { Matrix, solve } from 'ml-matrix';
import { LEAST_SLOPE, parametersAt, type Segments, type Specification } from './problem.js';
import { slopesOf } from './traffic-state.js';

const MAX_PIVOTS = 60;
/** One step may take a slope, or an unknown's distance from its least value, down to this share of what it was. */
const LEAST_KEPT = 0.05;

/** A step y must have `Σ rows[u][i] · y[u] ≥ −room[i]` for every i. */
export interface Limits {
  rows: Float64Array[];
  room: Float64Array;
}

/** What keeps every slope positive, with and without a lane, and under its most; and every unknown above its least. */
export function limitsAt(segments: Segments, specification: Specification, values: number[]): Limits {
  const { features, featuresWithLane, mostSlope } = segments;
  const { unknowns } = specification;
  const theta = parametersAt(specification, values);
  // A slope that starts outside its range limits nothing: the model holds one below 0 at a floor.
  const roomOf = (distance: number): number =>
    distance > -LEAST_SLOPE ? (1 - LEAST_KEPT) * Math.max(0, distance) : Infinity;
  const parts = [features, featuresWithLane].map((columns) => ({
    rows: unknowns.map(({ direction }) => slopesOf(columns, direction)),
    room: slopesOf(columns, theta).map((slope) => roomOf(slope - LEAST_SLOPE)),
  }));
  if (mostSlope) {
    parts.push({
      rows: parts[0].rows.map((row) => row.map((value) => -value)),
      room: slopesOf(features, theta).map((slope, s) => roomOf(mostSlope[s] - slope)),
    });
  }
  parts.push({
    rows: unknowns.map((_, u) => Float64Array.from(unknowns, (_, other) => Number(other === u))),
    room: Float64Array.from(unknowns, ({ least = -Infinity }, u) => roomOf(values[u] - least)),
  });
  return {
    rows: unknowns.map((_, u) => joined(parts.map(({ rows }) => rows[u]))),
    room: joined(parts.map(({ room }) => room)),
  };
}

/**
 * Minimises ½·yᵀ(H + damping·diag H)y + gᵀy within the limits, by a primal active-set method from y = 0 (Nocedal and
 * Wright 2006, algorithm 16.3).
 */
export function limitedStep(hessian: number[][], gradient: number[], damping: number, limits: Limits): number[] {
  const size = gradient.length;
  const unit = hessian.map((row, u) => (row[u] > 0 ? row[u] ** -0.5 : 0));
  const scaled = hessian.map((row, u) => row.map((value, v) => (u === v ? 1 + damping : value * unit[u] * unit[v])));
  const normalOf = (limit: number): number[] => {
    const normal = limits.rows.map((row, u) => row[limit] * unit[u]);
    const length = Math.hypot(...normal);
    return normal.map((value) => value / length);
  };

  let y = gradient.map(() => 0);
  const room = limits.room.slice();
  const binding: number[] = [];
  for (let pivot = 0; pivot < MAX_PIVOTS; pivot++) {
    const normals = binding.map(normalOf);
    const system = [
      ...scaled.map((row, u) => [...row, ...normals.map((normal) => -normal[u])]),
      ...normals.map((normal) => [...normal, ...binding.map(() => 0)]),
    ];
    const downhill = [...scaled.map((row, u) => -gradient[u] * unit[u] - dot(row, y)), ...binding.map(() => 0)];
    const solution = solve(new Matrix(system), Matrix.columnVector(downhill), true).to1DArray();
    const move = solution.slice(0, size);

    const { share, blocking } = advance(
      limits.rows,
      room,
      move.map((value, u) => value * unit[u]),
      binding,
    );
    y = y.map((value, u) => value + share * move[u]);
    const multipliers = solution.slice(size);
    if (blocking >= 0) binding.push(blocking);
    else if (multipliers.every((multiplier) => multiplier >= 0)) break;
    else binding.splice(multipliers.indexOf(Math.min(...multipliers)), 1);
  }
  return y.map((value, u) => value * unit[u]);
}

/** Goes along a move until a limit blocks it, and takes that from the room. */
function advance(
  rows: Float64Array[],
  room: Float64Array,
  move: number[],
  binding: number[],
): { share: number; blocking: number } {
  const used = new Float64Array(room.length);
  let share = 1;
  let blocking = -1;
  for (let limit = 0; limit < room.length; limit++) {
    let size = 0;
    for (let u = 0; u < move.length; u++) {
      used[limit] -= rows[u][limit] * move[u];
      size += Math.abs(rows[u][limit] * move[u]);
    }
    // A copy of a binding limit is used only by rounding.
    if (used[limit] <= 1e-9 * size || share * used[limit] <= room[limit] || binding.includes(limit)) continue;
    share = room[limit] / used[limit];
    blocking = limit;
  }
  for (let limit = 0; limit < room.length; limit++) room[limit] = Math.max(0, room[limit] - share * used[limit]);
  return { share, blocking };
}
