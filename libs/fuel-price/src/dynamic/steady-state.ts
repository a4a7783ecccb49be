import { sum } from '@modeshare/numerics';
import type { Population } from './population.js';

const MODES = [0, 1, 2];
/** 2⁵⁰ years outlast any switching cost. */
const DOUBLINGS = 50;

/** Leaves each type spread over the modes as endless repeats of a year would. */
export function toSteadyState(population: Population, liveAYear: () => void): void {
  const ends = MODES.map((start) => {
    population.before.forEach((_, k) => (population.before[k] = Number(k % 3 === start)));
    liveAYear();
    return population.before.slice();
  });
  population.types.forEach((_, type) => {
    let moves = ends.map((end) => [...end.subarray(3 * type, 3 * type + 3)]);
    for (let k = 0; k < DOUBLINGS; k++) moves = twice(moves);
    population.before.set(moves[2], 3 * type);
  });
}

/** Rows are scaled back to 1, since squaring doubles their rounding errors. */
function twice(moves: number[][]): number[][] {
  return moves.map((row) => {
    const after = MODES.map((to) => sum(row.map((chance, through) => chance * moves[through][to])));
    return after.map((chance) => chance / sum(after));
  });
}
