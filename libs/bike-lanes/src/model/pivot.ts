import { pivotOnObserved } from '@modeshare/mode-choice';
import { joined } from '@modeshare/numerics';
import { linkCosts, type Solution } from '@modeshare/traffic';
import { assuming, withEstimates } from './assumptions.js';
import type { Estimates } from './estimates.js';
import { coverageOf, gapsOf, ofJourneys, solverOf, TUNINGS, type Model } from './model.js';
import type { Preset } from './preset.js';

/** With other traffic routed, each round costs much more, and the journeys' own cars move their times much less. */
const PIVOT_ROUNDS: Record<Preset, number> = { full: 1, paper: 12 };

type Pivoted = Pick<Model, 'utilities' | 'today'>;

/** Today's equilibrium, and the utilities with which it gives the observed trips. */
export function pivot(model: Omit<Model, keyof Pivoted | 'cycleRoutes' | 'assumptionsRead'>, near?: Solution): Pivoted {
  const { pairs, journeys, assumed, driving, cycling, peakShare, other, preset } = model;
  const [solver, costs] = [solverOf(driving), linkCosts(driving, model.costs.driving)];
  let today = near;
  const utilities = pivotOnObserved({
    pairs,
    journeys,
    assumed,
    cyclingMinutes: cycling.lengthM.map((lengthM) => (lengthM / 1000 / assumed.cyclingSpeedKph) * 60),
    coverage: coverageOf(model),
    mostRounds: PIVOT_ROUNDS[preset],
    assign: (drivers, precision) => {
      const demand = { travellers: joined([drivers.map((trips, j) => trips * peakShare[j]), other.vehicles]) };
      today = solver.solve(costs, demand, {
        gap: gapsOf(model)[precision],
        start: today?.routes,
        tuning: TUNINGS[preset],
      });
      return ofJourneys(model, today.pairCost);
    },
  });
  if (!today) throw new Error('The pivot assigned no traffic.');
  return { utilities, today };
}

/** With estimates of how people choose their mode and their cycling route. Neither changes the streets or the other traffic. */
export function withChoiceEstimates(model: Model, estimates: Estimates[]): Model {
  const { overrides, estimated } = withEstimates(model.overrides, estimates);
  const assumed = assuming(overrides, model.preset);
  const changed = { ...model, overrides, assumed, estimated: { ...model.estimated, ...estimated } };
  const movesModes = Object.entries(estimated).some(([name, one]) => name.startsWith('choice.') && 'value' in one);
  // The paper's figures are those of a pivot from a cold start.
  return movesModes ? { ...changed, ...pivot(changed, model.preset === 'full' ? model.today : undefined) } : changed;
}
