import type { Scheme } from '@modeshare/city';
import type { CorridorRow } from '@modeshare/figures';
import type { Progress } from '../model/model.js';
import type { Simulator } from '../model/simulator.js';

/** Each starts from the whole plan's equilibrium, so that this is enough to tell a loss to about a cyclist. */
const GAP = 1e-4;

/** What a plan would be without each of its corridors in turn. */
export function leaveOneOut(
  simulator: Simulator,
  corridors: Scheme[],
  { onProgress }: Progress = {},
): CorridorRow['without'][] {
  const whole = simulator.exact(corridors.flat());
  return corridors.map((_, c) => {
    onProgress?.(`corridor ${c + 1} of ${corridors.length}`);
    const { totalCyclists, worstDelay } = simulator.solve(corridors.toSpliced(c, 1).flat(), GAP, whole.traffic);
    return { cyclistsLost: whole.totalCyclists - totalCyclists, worstDelay };
  });
}
