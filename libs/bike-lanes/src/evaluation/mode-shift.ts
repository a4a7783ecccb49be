import type { ModeShift, PlanFigures } from '@modeshare/figures';
import { sum } from '@modeshare/numerics';
import { simulatorOf } from '../model/simulator.js';
import type { Comparison } from './comparison.js';

/** The change in two steps: cycling gets better at today's driving times, and then those times change. */
export function modeShiftOf({
  model,
  before,
  after,
}: Comparison): Pick<PlanFigures, 'gain'> & { modeShift: ModeShift } {
  const between = simulatorOf(model).splitAt(after.riding, model.today);
  const drawnByLanes = between.totalCyclists - before.totalCyclists;
  const pushedByDelay = after.totalCyclists - between.totalCyclists;
  const drawnFromCars = sum(before.drivers) - sum(between.drivers);
  // In a logit, a journey's own elasticity is β · t · (1 − its share).
  const responses = before.drivers.map(
    (drivers, j) =>
      drivers * model.assumed['choice.drivingTime'] * before.minutes[j] * (1 - drivers / model.journeys.trips[j]) || 0,
  );
  return {
    gain: { drawnByLanes, pushedByDelay },
    modeShift: {
      cyclistsFromDriving: drawnFromCars + pushedByDelay,
      cyclistsFromOtherModes: drawnByLanes - drawnFromCars,
      driversToOtherModes: sum(between.drivers) - sum(after.drivers) - pushedByDelay,
      drivingTimeElasticity: sum(responses) / sum(before.drivers) || 0,
    },
  };
}
