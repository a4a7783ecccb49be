// The cycling that today's commuters do not show. None of it enters `before` and `after`.
import { gapsOf, potentialCyclists, ridesOf, Simulator, type Outcome } from '@modeshare/bike-lanes';
import { totalsByPair, type Scheme } from '@modeshare/city';
import { ebikeUtility, type Scenario } from '@modeshare/cycling';
import type { FutureYear, PlanFigures, Potential, Purposes } from '@modeshare/figures';
import { logistic, mapNumbers, sum } from '@modeshare/numerics';
import { scopeOf, type Values } from '../money/values.js';
import { schoolCycling } from './school.js';

/** Trips to school, if there were one for each trip in the OD file. */
export function pupilsOf({ model }: Simulator, { riding }: Outcome): Purposes['school'] {
  const { trips, before, after } = schoolCycling(model, riding.gain);
  return { trips: sum(trips), cyclistsBefore: sum(before), cyclistsAfter: sum(after) };
}

export function purposesOf({ before, after }: PlanFigures, pupils: Purposes['school'], values: Values): Purposes {
  const { pupilsPerCommuter, otherPurposes: factor } = scopeOf(values);
  return {
    school: mapNumbers(pupils, [], (own) => pupilsPerCommuter * own),
    other: { factor, cyclistsBefore: factor * before.cyclists, cyclistsAfter: factor * after.cyclists },
  };
}

/** By pair of zones. No scenario has fewer cyclists than today. */
export function potentialByPair({ model, before }: Simulator): Record<keyof Potential, Float64Array> {
  const fitted = totalsByPair(model.journeys, before.cyclists);
  const under = (scenario: Scenario): Float64Array =>
    totalsByPair(model.journeys, potentialCyclists(model, scenario)).map((own, p) => {
      const { trips, cyclists: today = fitted[p] } = model.pairs[p];
      return scenario === 'governmentTarget' ? Math.min(trips, today + own) : Math.max(today, own);
    });
  return { governmentTarget: under('governmentTarget'), goDutch: under('goDutch'), ebike: under('ebike') };
}

/** Two more equilibria, with all trips and all other traffic grown alike, and with a share of people who have an e-bike. */
export function futureYear(
  { model, before }: Simulator,
  scheme: Scheme,
  after: Outcome,
  { growth, ebikeShare }: Pick<FutureYear, 'growth' | 'ebikeShare'>,
): FutureYear {
  const grown = (values: Float64Array): Float64Array => values.map((own) => (1 + growth) * own);
  const { journeys, other } = model;
  const later = {
    ...model,
    journeys: { ...journeys, trips: grown(journeys.trips) },
    other: { ...other, vehicles: grown(other.vehicles) },
  };
  const { km, gradient } = ridesOf(model);
  // One shift of a journey's utility gives as many cyclists as its two kinds of people would.
  const withEbikes = ({ riding }: Outcome): Outcome['riding'] => {
    const gain = riding.gain.map((own, j) => {
      const today = Math.log(before.cyclists[j] / (journeys.trips[j] - before.cyclists[j]));
      const powered = Math.max(0, ebikeUtility(km[j], gradient[j]));
      const share = (1 - ebikeShare) * logistic(today + own) + ebikeShare * logistic(today + own + powered);
      return share > 0 && share < 1 ? Math.log(share / (1 - share)) - today : own;
    });
    return { ...riding, gain };
  };
  const { exact } = gapsOf(model);
  const without = new Simulator(later).solveWith([], withEbikes(before), exact, model.today);
  const onBase = new Simulator({ ...later, today: without.traffic });
  const { totalCyclists, worstDelay, totalDelay } =
    scheme.length > 0
      ? onBase.solveWith(scheme, withEbikes(after), exact, without.traffic)
      : { ...without, worstDelay: 0, totalDelay: 0 };
  return {
    ...{ growth, ebikeShare, trips: sum(later.journeys.trips) },
    ...{ cyclistsBefore: without.totalCyclists, cyclistsAfter: totalCyclists, worstDelay, totalDelay },
  };
}
